// Writes programs in which the forms of a patch meet the paper's, and each other. It goes about it
// as programs.ts does, and knows the new forms only as operations (operations.ts). An operation makes
// a value of a new type, or takes a variable of one a step further. While fuel lasts, one may also
// stand for any expression of its type, or be applied to any variable that it accepts.
//
// Operations meet because a value of a new, unrestricted type is bound to a variable, on which other
// threads operate as well, and because the operation that the program has used least is preferred:
//
//     let x1 = newap end! in fork (close (accept x1)); wait (request x1)
//
// Where the rules lack `new` or `fork`, operations open the channels and start the threads.
//
// The text is only likely to be well typed, since the rules of a patch need not allow subtypes or DYN
// where the paper's do. Where no operation gets any further, the writer throws `DeadEnd`.
import { formOf } from '../../core/grammar';
import { partsIn } from '../../core/terms/collections';
import { type Term, UNKNOWN } from '../../core/terms/term';
import { print } from '../../language/notation/layout';
import { grammar } from '../reading/grammar';
import { type Demand, useOf } from './operation-uses';
import { DeadEnd, OperationWriter, type FocusedUse } from './operation-writer';
import type { Operation } from './operations';
import { type Rest, sequence, type Variable } from './programs';
import { BOOL, DC, DYN, INT, isFromPatch, isSession, LIN, UNIT } from './types';

function contains(type: Term, part: Term): boolean {
  return partsIn([type]).includes(part);
}

export class PatchWriter extends OperationWriter {
  protected optional = this.settings.operations;

  protected override untyped(): PatchWriter {
    const settings = { ...this.settings, typed: false, size: 0, operations: 0 };
    return new PatchWriter(this.random, settings, this.repertoire);
  }

  protected override dual(session: Term): Term {
    const { answers } = this.facts.ask(grammar.judgment('dual'), [session, UNKNOWN]);
    if (answers.length === 0) throw new DeadEnd();
    return answers[0].args[1];
  }

  /** The rule that makes a new type may refuse some of its instances, such as those with linear parts. */
  protected override isInhabited(type: Term): boolean {
    const makers = this.operations.filter(
      ({ result }) => isFromPatch(type) && result.op === type.op,
    );
    const isMade =
      makers.length === 0 || makers.some((maker) => useOf(maker, this.supplies, { type }));
    return isMade && super.isInhabited(type);
  }

  protected override expression(type: Term, variables: Variable[]): string {
    const { random } = this;
    const rest: Rest = (left) => this.expression(type, left);
    if (this.isDue) {
      this.isDue = false;
      return this.someOperation(variables, rest) ?? rest(variables);
    }
    const awaited = this.awaited.find((variable) => variables.includes(variable));
    if (awaited) {
      this.awaited = this.awaited.filter((other) => other !== awaited);
      return this.use(awaited, variables, rest);
    }
    const linear = variables.filter((variable) => this.isLinear(variable));
    // A statement leaves the linear variables to the context around it.
    const optional = this.perhaps(this.nesting > 0 ? 60 : 25, () =>
      random.chance(linear.length > 0 ? 30 : 70)
        ? this.made(type, variables)
        : this.someOperation(variables, rest),
    );
    if (optional !== undefined) return optional;
    const isHeld = type === DYN && linear.length === 1 && random.chance(50);
    return isHeld
      ? this.injected(linear[0].name, linear[0].type, DYN)
      : super.expression(type, variables);
  }

  protected override construct(type: Term, variables: Variable[]): string {
    if (type === DYN || type === DC) {
      const actual = type === DC ? this.someSession() : this.openType();
      return this.injected(this.expression(actual, variables), actual, type);
    }
    if (!isFromPatch(type) || isSession(type)) return super.construct(type, variables);
    // To make a value from another of its type gets no nearer to the end.
    const text = this.made(
      type,
      variables,
      ({ operation: { result }, operands }) =>
        (result.op === type.op ? 0 : this.isHurried ? Infinity : 2) +
        Number(operands.some((each) => contains(each.type, type)) && this.random.chance(60)),
    );
    if (text !== undefined) return text;
    const linear = variables.find((variable) => this.isLinear(variable));
    if (!linear) throw new DeadEnd();
    return this.use(linear, variables, (left) => this.expression(type, left));
  }

  protected override use(variable: Variable, all: Variable[], rest: Rest): string {
    const { type } = variable;
    const linear = this.isLinear(variable);
    const others = all.filter((other) => other !== variable);
    if (type === DC || (type === DYN && this.gradual && this.random.chance(40))) {
      // What it really holds is not known, so this may well be blamed.
      const guess = type === DC ? this.types.session(1) : this.openType();
      const cast = { name: this.injected(variable.name, type, guess), type: guess };
      return this.use(cast, [...others, cast], rest);
    }
    if (!isFromPatch(type))
      return (
        this.perhaps(25, () => this.applied(variable, all, rest)) ?? super.use(variable, all, rest)
      );
    if (this.errs())
      return linear ? this.misuse(variable, others, rest) : this.mistaken(variable, all, rest);
    const wider =
      this.settings.typed && !this.isHurried && this.random.chance(75)
        ? this.relative(type, true)
        : type;
    if (wider !== type) {
      const parameter = this.fresh(wider);
      const text = this.applied(parameter, [...(linear ? others : all), parameter], rest);
      if (text === undefined) throw new DeadEnd();
      return `${this.lambda(LIN, parameter, text)} ${variable.name}`;
    }
    const text = this.applied(variable, all, rest);
    if (text === undefined && linear) throw new DeadEnd();
    return text ?? rest(all);
  }

  protected override thread(given: Variable[], others: Variable[], rest: Rest): string {
    if (this.repertoire.hasFork) return super.thread(given, others, rest);
    const forking = this.operations.filter((operation) => this.repertoire.startsThread(operation));
    const use = this.chosen(forking, (operation) => this.holding(operation, given));
    if (!use) throw new DeadEnd();
    return this.continued(this.write(use, given), use.result, others, rest);
  }

  protected override channel(
    session: Term,
    given: Variable[],
    rest: (end: Variable) => string,
  ): string {
    if (this.repertoire.hasNew) return super.channel(session, given, rest);
    const actual = this.errs() ? this.someSession() : session;
    const text = this.made(actual, given, ({ operation }) =>
      Number(!this.repertoire.startsThread(operation)),
    );
    if (text === undefined) throw new DeadEnd();
    const end = this.fresh(session);
    return `let ${end.name} = ${actual === session ? text : this.as(text, 'DC')} in ${rest(end)}`;
  }

  /** Spends fuel on an optional operation, if one can be written. */
  private perhaps(percent: number, write: () => string | undefined): string | undefined {
    if (this.optional <= 0 || this.isHurried || !this.random.chance(percent)) return undefined;
    this.optional--;
    const text = write();
    if (text === undefined) this.optional++;
    return text;
  }

  private injected(text: string, from: Term, to: Term): string {
    return this.settings.internal
      ? `((${text}) : ${print(from)} => ${print(to)})`
      : this.as(text, print(to));
  }

  /** Goes on as if the variable had another type of its kind. */
  private mistaken({ name, type }: Variable, variables: Variable[], rest: Rest): string {
    const form = formOf(type.op);
    const other = form ? this.types.built(form, type.size) : type;
    const cast = this.as(this.as(name, 'DYN'), this.annotation(other));
    return this.bind(cast, other, (variable) =>
      this.use(variable, [...variables, variable], (left) => {
        this.awaited.push(...left.filter((each) => each.name === name));
        return rest(left);
      }),
    );
  }

  private isShareable(type: Term): boolean {
    return isFromPatch(type) && !this.isHurried && !this.isLinear({ type });
  }

  /** Binds a value. If it is unrestricted, others operate on it before `rest` does. */
  protected shared(
    text: string,
    type: Term,
    variables: Variable[],
    rest: (variable: Variable, left: Variable[]) => string,
  ): string {
    const { random } = this;
    const variable = this.fresh(type);
    const users = (count: number, left: Variable[]): string => {
      if (count === 0) return rest(variable, left);
      const next: Rest = (remaining) => users(count - 1, remaining);
      if (random.chance(25)) return this.use(variable, left, next);
      const [given, kept] = this.split(left, 30);
      this.awaited.push(variable);
      return this.thread(given, kept, next);
    };
    const count = this.isLinear(variable) ? 0 : random.pick([0, 1, 1, 1, 1, 2, 3]);
    return `let ${variable.name} = ${text} in ${users(count, [...variables, variable])}`;
  }

  /** A use that has room for the linear ones among these variables. */
  private holding(
    operation: Operation,
    variables: Variable[],
    demand?: Demand,
  ): FocusedUse | undefined {
    const use = useOf(operation, this.supplies, demand);
    const isFull = use?.linearShares.length === 0 && variables.some((each) => this.isLinear(each));
    return isFull ? undefined : use;
  }

  /** An operation with a result of this type. */
  private made(
    type: Term,
    variables: Variable[],
    penalty?: (use: FocusedUse) => number,
  ): string | undefined {
    const find = (operation: Operation): FocusedUse | undefined =>
      this.holding(operation, variables, { type });
    const use = this.chosen(this.operations, find, penalty);
    return use && `(${this.prepared(use, variables)})`;
  }

  /** An operation as a statement: on a variable that is at hand, or on operands of its own. */
  protected someOperation(variables: Variable[], rest: Rest): string | undefined {
    const { random } = this;
    const added = variables.filter(({ type }) => isFromPatch(type));
    if (added.length > 0 && random.chance(60)) return this.use(random.pick(added), variables, rest);
    const use = this.chosen(this.operations, (operation) => useOf(operation, this.supplies));
    if (!use) return undefined;
    const [some, others] = this.split(variables, use.linearShares.length > 0 ? 70 : 0);
    return this.continued(`(${this.prepared(use, some)})`, use.result, others, rest);
  }

  /** An operation on this variable, and then the rest. One that takes its value apart is preferred. */
  private applied(variable: Variable, all: Variable[], rest: Rest): string | undefined {
    const { type } = variable;
    const linear = this.isLinear(variable);
    const find = (operation: Operation): FocusedUse | undefined => {
      for (const premise of this.random.shuffled(operation.operands)) {
        const use = premise.kind === 'holds' && useOf(operation, this.supplies, { type, premise });
        if (!use) continue;
        const subject = use.operands.find((operand) => operand.premise === premise);
        const fits = !linear || subject?.shares.some((share) => use.linearShares.includes(share));
        if (subject && fits && !subject.bound.some((each) => this.isLinear(each)))
          return { ...use, subject };
      }
      return undefined;
    };
    const use = this.chosen(this.operations, find, ({ result, operands }) =>
      isFromPatch(type) && this.random.chance(85)
        ? 2 *
            Number(
              [result, ...operands.map((each) => each.type)].some(
                (each) => each !== type && contains(each, type),
              ),
            ) +
          Number(result === type && !isSession(type)) +
          Number(operands.some(({ bound }) => bound.some((each) => contains(each.type, type))))
        : 0,
    );
    if (!use) return undefined;
    const hasRoom = use.linearShares.some((share) => !use.subject?.shares.includes(share));
    const left = linear ? all.filter((other) => other !== variable) : all;
    const [some, others] = this.split(left, hasRoom ? 40 : 0);
    return this.continued(this.write(use, some, variable), use.result, others, rest);
  }

  /** Binds the result of an operation. To use it at its type is what shows that it has another. */
  protected continued(text: string, result: Term, variables: Variable[], rest: Rest): string {
    if (result === UNIT) return sequence(`(${text})`, rest(variables));
    if (result === INT && this.random.chance(50)) return `let _ = -(${text}) in ${rest(variables)}`;
    if (result === BOOL && this.random.chance(50))
      return sequence(`(if (${text}) then () else ())`, rest(variables));
    if (this.isShareable(result))
      return this.shared(text, result, variables, (next, left) => this.use(next, left, rest));
    return this.bind(text, result, (next) =>
      this.isLinear(next) || this.isHurried || this.random.chance(25)
        ? rest([...variables, next])
        : this.use(next, [...variables, next], rest),
    );
  }

  /** An operand of a new, unrestricted type is mostly made beforehand, so that others can have it too. */
  private prepared(use: FocusedUse, variables: Variable[]): string {
    const subject = use.operands.find(
      ({ type, bound }) =>
        this.isShareable(type) &&
        bound.length === 0 &&
        !contains(use.result, type) &&
        variables.every((variable) => variable.type !== type),
    );
    if (!subject || this.random.chance(25)) return this.write(use, variables);
    // It counts from here on, so that the others prefer another operation.
    this.count(use);
    const made = `(${this.expression(subject.type, this.split(variables, 0)[0])})`;
    return this.shared(made, subject.type, variables, (variable, left) => {
      this.written.splice(this.written.indexOf(use.operation), 1);
      const hasRoom = use.linearShares.some((share) => !subject.shares.includes(share));
      const [some, others] = this.split(left, hasRoom ? 100 : 0);
      const text = this.write({ ...use, subject }, some, variable);
      return others.some((other) => this.isLinear(other))
        ? this.bind(text, use.result, (next) => this.expression(use.result, [...others, next]))
        : text;
    });
  }
}
