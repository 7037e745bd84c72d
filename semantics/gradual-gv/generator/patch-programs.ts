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
import { partsIn } from '../../core/terms/collections';
import { formOf } from '../../core/grammar';
import { node, type Term, UNKNOWN, withArgs } from '../../core/terms/term';
import type { Random } from '../../explore/random';
import { TermSource } from '../../falsify/drawing/terms';
import { print } from '../../language/notation/layout';
import { grammar } from '../reading/grammar';
import { AddedTypeSource } from './added-types';
import {
  type Demand,
  type Operand,
  type OperationUse,
  PLACEHOLDERS,
  type Supplies,
  useOf,
} from './operation-uses';
import type { Operation } from './operations';
import {
  type GeneratorSettings,
  ProgramWriter,
  type Rest,
  sequence,
  type Variable,
} from './programs';
import type { Repertoire } from './repertoire';
import { BOOL, DC, DYN, INT, isAdded, isSession, LIN, make, sortAt, UN, UNIT } from './types';

export interface PatchSettings extends GeneratorSettings {
  /** Roughly the number of operations that no type calls for. */
  readonly operations: number;
  /** Operands are ascribed the very types that their rule was read at. */
  readonly ascribes?: boolean;
  /** The text is of the internal language, which has casts in place of ascriptions. */
  readonly internal?: boolean;
}

export class DeadEnd extends Error {}

/** A use, with the operand that a variable is to fill. */
interface Step extends OperationUse {
  readonly subject?: Operand;
}

/** A program with more operations than this is too long, if it ends at all. */
const MOST_OPERATIONS = 14;

function contains(type: Term, part: Term): boolean {
  return partsIn([type]).includes(part);
}

export class PatchWriter extends ProgramWriter {
  declare protected readonly types: AddedTypeSource;
  /** The operations in the text so far, in order. */
  readonly written: Operation[] = [];
  private readonly operations: readonly Operation[];
  private readonly supplies: Supplies;
  private optional: number;
  /** How many operations the text that is being written is an operand of. */
  private nesting = 0;
  /** Unrestricted variables that the next expression to see them is to use. */
  private awaited: Variable[] = [];

  constructor(
    random: Random,
    protected override readonly settings: PatchSettings,
    protected readonly repertoire: Repertoire,
  ) {
    const terms = new TermSource(repertoire.choices, random);
    const { theory, prover } = repertoire.engine;
    super(random, settings, new AddedTypeSource(repertoire, terms), prover);
    this.optional = settings.operations;
    this.operations = repertoire.operations[settings.internal ? 'ggvi' : 'ggve'].filter(
      ({ form }) => settings.typed || repertoire.untypedForm(form.op),
    );
    this.supplies = {
      theory,
      prover,
      terms,
      type: (): Term =>
        this.isHurried || random.chance(35)
          ? random.pick([UNIT, INT, BOOL])
          : random.chance(65)
            ? this.types.type(1)
            : this.someType(),
      session: (): Term =>
        this.isHurried || random.chance(35) ? this.types.session(1) : this.someSession(),
      relative: (type): Term =>
        type === DYN
          ? this.supplies.type()
          : type === DC
            ? this.supplies.session()
            : this.shifted(type, random.chance(50)),
      variable: (type): Variable => this.fresh(type),
    };
  }

  /** A program that starts with something new: an operation, or a value of a new type. */
  novelProgram(): string {
    const { random, repertoire } = this;
    const result = random.pick([UNIT, UNIT, INT]);
    const finish: Rest = (left) => this.expression(result, left);
    const start: Rest = (variables) => {
      if (repertoire.types.length === 0 || random.chance(40))
        return this.someOperation(variables, finish) ?? finish(variables);
      const type = this.addedType();
      if (!this.isInhabited(type)) throw new DeadEnd();
      if (isSession(type)) return this.channel(type, variables, (end) => finish([end]));
      const [some, others] = this.split(variables, 30);
      return this.shared(`(${this.expression(type, some)})`, type, others, (variable, left) =>
        this.use(variable, left, finish),
      );
    };
    return random.chance(repertoire.types.length > 0 ? 25 : 65)
      ? this.channel(this.supplies.session(), [], (end) => start([end]))
      : start([]);
  }

  /** Two threads on a channel. With `delegates`, the first message is an endpoint. */
  conversation(delegates: boolean): string {
    const { random, types } = this;
    const session = delegates
      ? make(random.pick(['output', 'input']), types.session(1 + random.below(2)), types.session(1))
      : this.someSession();
    return this.channel(session, [], (end) => this.expression(random.pick([UNIT, INT]), [end]));
  }

  /** Its result still holds an endpoint: in DYN, or in a function that has it in DYN. */
  escapingProgram(): string {
    const result = this.random.pick([DYN, DYN, make('function', UNIT, UN, DYN)]);
    return this.channel(this.someSession(), [], (end) => {
      const hidden = this.fresh(DYN);
      const text = this.expression(DYN, [end]);
      return result === DYN
        ? text
        : `let ${hidden.name} = (${text}) in ${this.lambda(UN, this.fresh(UNIT), hidden.name)}`;
    });
  }

  /** Now and then it is one with a supertype, if any turns up, so that its variance is tried. */
  private addedType(): Term {
    const { random, types } = this;
    const form = random.pick(this.repertoire.types);
    for (let tries = random.chance(30) ? 12 : 0; tries > 0; tries--) {
      const type = types.built(form, 1 + 3 * form.slots.length);
      if (this.shifted(type, true) !== type) return type;
    }
    return types.built(form, 2 + random.below(3));
  }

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
    const makers = this.operations.filter(({ result }) => isAdded(type) && result.op === type.op);
    const isMade =
      makers.length === 0 || makers.some((maker) => useOf(maker, this.supplies, { type }));
    return isMade && super.isInhabited(type);
  }

  protected override expression(type: Term, variables: Variable[]): string {
    const { random } = this;
    const rest: Rest = (left) => this.expression(type, left);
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
      const actual = type === DC ? this.someSession() : this.supplies.type();
      return this.injected(this.expression(actual, variables), actual, type);
    }
    if (!isAdded(type) || isSession(type)) return super.construct(type, variables);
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
      const guess = type === DC ? this.types.session(1) : this.supplies.type();
      const cast = { name: this.injected(variable.name, type, guess), type: guess };
      return this.use(cast, [...others, cast], rest);
    }
    if (!isAdded(type))
      return (
        this.perhaps(25, () => this.applied(variable, all, rest)) ?? super.use(variable, all, rest)
      );
    if (this.errs())
      return linear ? this.misuse(variable, others, rest) : this.mistaken(variable, all, rest);
    const wider = this.settings.typed && !this.isHurried ? this.shifted(type, true) : type;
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

  /** Each operation may call for several more, so there comes a time to write only what is needed. */
  private get isHurried(): boolean {
    return this.written.length > this.settings.operations + 2;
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
    return isAdded(type) && !this.isHurried && !this.isLinear({ type });
  }

  /** Binds a value. If it is unrestricted, others operate on it before `rest` does. */
  private shared(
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

  /**
   * The best use by `penalty`. Among equals, an operation that has been written less tends to
   * come first, and so does one with operands on the outside, and one without on the inside.
   */
  private chosen(
    operations: readonly Operation[],
    find: (operation: Operation) => Step | undefined,
    penalty: (use: Step) => number = (): number => 0,
  ): Step | undefined {
    const ranked = operations.map((operation) => ({
      operation,
      rank:
        this.written.filter((other) => other === operation).length * 60 +
        Math.min(operation.operands.length, 2) * (this.nesting > 0 ? 15 : -15) +
        this.random.below(100),
    }));
    let best: { use: Step; cost: number } | undefined;
    for (const { operation } of ranked.sort((a, b) => a.rank - b.rank)) {
      const use = find(operation);
      const cost = use ? penalty(use) : Infinity;
      if (use && cost < (best?.cost ?? Infinity)) best = { use, cost };
      if (cost === 0) break;
    }
    return best?.use;
  }

  /** A use that has room for the linear ones among these variables. */
  private holding(operation: Operation, variables: Variable[], demand?: Demand): Step | undefined {
    const use = useOf(operation, this.supplies, demand);
    const isFull = use?.linearShares.length === 0 && variables.some((each) => this.isLinear(each));
    return isFull ? undefined : use;
  }

  /** An operation with a result of this type. */
  private made(
    type: Term,
    variables: Variable[],
    penalty?: (use: Step) => number,
  ): string | undefined {
    const find = (operation: Operation): Step | undefined =>
      this.holding(operation, variables, { type });
    const use = this.chosen(this.operations, find, penalty);
    return use && `(${this.prepared(use, variables)})`;
  }

  /** An operation as a statement: on a variable that is at hand, or on operands of its own. */
  private someOperation(variables: Variable[], rest: Rest): string | undefined {
    const { random } = this;
    const added = variables.filter(({ type }) => isAdded(type));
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
    const find = (operation: Operation): Step | undefined => {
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
      isAdded(type) && this.random.chance(85)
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
  private continued(text: string, result: Term, variables: Variable[], rest: Rest): string {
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
  private prepared(use: Step, variables: Variable[]): string {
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

  private count({ operation }: OperationUse): void {
    if (this.written.push(operation) > MOST_OPERATIONS) throw new DeadEnd();
  }

  /** The text of a use, whose operands use up the linear variables between them. */
  private write(use: Step, variables: Variable[], argument?: Variable): string {
    const { random } = this;
    const { subject, linearShares } = use;
    this.count(use);
    const [taken, free] = [true, false].map((isTaken) =>
      linearShares.filter((share) => (subject?.shares.includes(share) ?? false) === isTaken),
    );
    const places = new Map(
      variables.filter((each) => this.isLinear(each)).map((each) => [each, random.pick(free)]),
    );
    const isMoved = argument !== undefined && this.isLinear(argument);
    if (isMoved) places.set(argument, random.pick(taken));
    const texts = new Map(
      use.operands.map((operand) => {
        const { placeholder, shares, bound } = operand;
        if (argument && operand === subject)
          return [placeholder, this.exactly(this.mention(argument), argument.type, this.gradual)];
        const visible = [...variables, ...(isMoved ? [argument] : [])].filter((variable) => {
          const place = places.get(variable);
          return place === undefined ? shares.length > 0 : shares.includes(place);
        });
        return [placeholder, this.operand(operand, [...visible, ...bound])];
      }),
    );
    return print(this.annotated(use.form)).replace(PLACEHOLDERS, (placeholder) => {
      const text = texts.get(placeholder) ?? placeholder;
      return `(${text})`;
    });
  }

  private operand({ type, bound, isValue }: Operand, variables: Variable[]): string {
    const { random } = this;
    if (isValue) return this.construct(type, variables);
    if (!this.isHurried)
      this.awaited.push(...bound.filter((each) => !this.isLinear(each) && random.chance(50)));
    this.nesting++;
    const text = this.exactly(
      this.expression(type, variables),
      type,
      this.gradual || type.args.length > 0,
    );
    this.nesting--;
    // An operand that has a step to take needs an evaluation context.
    return random.chance(10) ? `(); ${text}` : text;
  }

  /** A rule may ask for just this type, where the text may have a subtype or a less precise one. */
  private exactly(text: string, type: Term, mayDiffer: boolean): string {
    const { typed, internal, ascribes } = this.settings;
    return typed && !internal && ascribes && mayDiffer ? this.as(text, print(type)) : text;
  }

  /** The form as this program has it: with its annotations blurred, or as Uni GV writes it. */
  private annotated(form: Term): Term {
    const { typed, blur, ascribes } = this.settings;
    if (!typed) {
      const untyped = this.repertoire.untypedForm(form.op);
      if (untyped?.op === form.op) return form;
      const args = form.args.filter(
        (arg) => !arg.op.sorts.has('Type') && arg.op.sort !== 'Multiplicity',
      );
      if (!untyped?.op || untyped.slots.length !== args.length) throw new DeadEnd();
      return node(untyped.op, args);
    }
    return withArgs(
      form,
      form.args.map((arg, i) =>
        arg.op.sorts.has('Type') && !(ascribes && this.random.chance(50))
          ? this.types.blur(arg, blur, sortAt(form, i) === 'Session')
          : arg,
      ),
    );
  }
}
