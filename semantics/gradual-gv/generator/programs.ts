// Writes random programs, as source text, that are well typed by construction. Generation is
// type-directed: `expression` is given a type and the variables in scope, and writes an expression
// that uses each linear variable exactly once. It builds a value of the type, or takes a variable
// one step further as its type prescribes, or spends fuel on something optional, such as a new
// channel with a thread at its other end. Text that is still to come is passed as a continuation,
// `Rest`, which is given the variables that are then left.
//
// Every expression is made for a static type, one without DYN or DC, and has a negative subtype of
// it (the paper's `<:-`). So the program stays well typed when its annotations are blurred, that
// is, when parts of them are replaced by DYN or DC. Deliberate mistakes, such as a wrong protocol
// or a linear value that is used twice, go through casts to DYN or DC, so they show only when it
// runs.
import { present } from '../../core/errors';
import { RecursiveEquations } from '../../core/terms/recursive-equations';
import { isInfinite, isOnCycle, labelsOf, type Term, textOf, UNKNOWN } from '../../core/terms/term';
import type { Prover } from '../../engine/prover';
import type { Random } from '../../explore/random';
import { print } from '../../language/notation/layout';
import { engineFor } from '../engines';
import { grammar } from '../reading/grammar';
import { namedRules } from '../reading/rule-sets';
import {
  BOOL,
  choice,
  CLOSE,
  INT,
  isSession,
  LABELS,
  LIN,
  make,
  STRING,
  TypeSource,
  UN,
  UNIT,
  WAIT,
} from './types';

/** `type` is what the value really is. The type that the checker sees may be less precise. */
export interface Variable {
  readonly name: string;
  readonly type: Term;
}

export interface GeneratorSettings {
  /** Without `typed` there are no annotations: the text is Uni GV. */
  readonly typed: boolean;
  /** In percent: how often a part of an annotation is dynamic, and how often a mistake is made. */
  readonly blur: number;
  readonly mistakes: number;
  /** Roughly the number of optional constructs. */
  readonly size: number;
}

export type Rest = (variables: Variable[]) => string;

/** Every step multiplies the states, so a final `; ()` is left out. */
export function sequence(first: string, rest: string): string {
  return rest === '()' ? first : `${first}; ${rest}`;
}

let standard: Prover | undefined;

export class ProgramWriter {
  private fuel: number;
  private names = 0;
  /** For each end of a protocol that loops: how the function that takes it round is called. */
  protected readonly loops = new Map<Term, () => string>();

  constructor(
    protected readonly random: Random,
    protected readonly settings: GeneratorSettings,
    protected readonly types = new TypeSource(random),
    /** Says what is linear and what is dual: the repaired rules, whichever are under test. */
    protected readonly facts = (standard ??= engineFor(namedRules(), 'ggvi').prover),
  ) {
    this.fuel = settings.size;
  }

  program(): string {
    const { random, settings } = this;
    const result = random.pick([UNIT, UNIT, INT]);
    if (!random.chance(6)) return this.expression(result, []);
    const helper = settings.typed
      ? ['helper : int -> int', 'helper n = if n <= 0 then 1 else helper (n - 1)']
      : ['helper n = n * 2'];
    const loose = this.gradual ? ['loose n = helper n'] : [];
    return [
      ...helper,
      ...loose,
      `main = let _ = ${loose.length > 0 ? 'loose' : 'helper'} ${random.below(2)} in ${this.expression(result, [])}`,
    ].join('\n');
  }

  /** A protocol that goes round a few times, or for ever, between two recursive functions. */
  loopingProgram(): string {
    const { random, settings } = this;
    const equations = new RecursiveEquations(present(grammar.recursion).variable);
    const start = equations.variable();
    const round = Array.from({ length: random.below(3) }).reduce<Term>(
      (rest) => make(random.pick(['output', 'input']), random.pick([UNIT, INT]), rest),
      start,
    );
    equations.define(
      start,
      choice('externalChoice', LABELS.slice(0, 2), [round, random.pick([CLOSE, WAIT])]),
    );
    const offer = present(equations.close(start));
    const selection = this.dual(offer);
    const signature = (text: string): string[] =>
      settings.typed && !(this.gradual && random.chance(20)) ? [text] : [];
    // A definition with no signature is Uni GV code, which has no annotations.
    const definition = (stated: string[], body: (writer: ProgramWriter) => string): string[] => {
      const writer = stated.length > 0 ? this : this.untyped();
      writer.loops.set(offer, () => 'serve').set(selection, () => `drive ${count}`);
      return [...stated, body(writer)];
    };
    let count = random.chance(15) ? 'n' : '(n - 1)';
    const branch = (writer: ProgramWriter, type: Term, index: number): string =>
      writer.expression(UNIT, [{ name: 'c', type: type.args[0].args[index] }]);
    const lines = [
      ...definition(
        signature(`serve : ${this.parameter(offer)} -> unit`),
        (writer) =>
          `serve c = case c of {a: c. (${branch(writer, offer, 0)}), b: c. (${branch(writer, offer, 1)})}`,
      ),
      ...definition(
        signature(`drive : int -> ${this.parameter(selection)} -> unit`),
        (writer) =>
          `drive n c = if n <= 0 then (let c = select b c in ${branch(writer, selection, 1)}) else (let c = select a c in ${branch(writer, selection, 0)})`,
      ),
    ];
    count = String(1 + random.below(2));
    this.loops.set(offer, () => 'serve').set(selection, () => `drive ${count}`);
    return [
      ...lines,
      `main = ${this.channel(offer, [], (end) => this.expression(UNIT, [end]))}`,
    ].join('\n');
  }

  /** A writer for the Uni GV definitions of a typed program. */
  protected untyped(): ProgramWriter {
    return new ProgramWriter(this.random, { ...this.settings, typed: false, size: 0 });
  }

  protected parameter(type: Term): string {
    return `(${this.annotation(type, true)})`;
  }

  protected get gradual(): boolean {
    return this.settings.typed && this.settings.blur > 0;
  }

  protected isLinear({ type }: Pick<Variable, 'type'>): boolean {
    return !this.facts.holds(grammar.judgment('multiplicity'), [UN, type]);
  }

  protected dual(session: Term): Term {
    return present(this.facts.ask(grammar.judgment('dual'), [session, UNKNOWN]).answers.at(0))
      .args[1];
  }

  protected fresh(type: Term): Variable {
    return { name: `${isSession(type) ? 'c' : 'x'}${++this.names}`, type };
  }

  private spend(percent: number): boolean {
    return this.fuel > 0 && this.random.chance(percent) && this.fuel-- > 0;
  }

  protected errs(): boolean {
    return this.random.chance(this.settings.mistakes);
  }

  protected someType(): Term {
    const type = this.types.type(this.random.pick([1, 2, 3, 3, 3, 3, 4]));
    return this.isInhabited(type) ? type : INT;
  }

  /** An unrestricted pair with a linear part can only be made through a cast. */
  protected isInhabited(type: Term): boolean {
    const odd = type.op.name === 'product' && type.args[1] === UN && this.isLinear({ type });
    return (
      this.gradual ||
      !this.settings.typed ||
      isOnCycle(type) ||
      (!odd && type.args.every((part) => this.isInhabited(part)))
    );
  }

  protected shifted(type: Term, up: boolean): Term {
    // The functions that go round a loop are for just that type.
    if (isInfinite(type)) return type;
    const shifted = this.types.shift(type, up);
    return this.isInhabited(shifted) ? shifted : type;
  }

  protected annotation(type: Term, session = false): string {
    return print(this.types.blur(type, this.settings.blur, session));
  }

  protected as(text: string, type: string): string {
    return this.settings.typed
      ? `(${/^\w+$|^\([^()]*\)$/.test(text) ? text : `(${text})`} : ${type})`
      : `(${text})`;
  }

  protected lambda(multiplicity: Term, parameter: Variable, body: string): string {
    return this.settings.typed
      ? `(\\_${multiplicity.op.name} ${parameter.name}:${this.annotation(parameter.type)}. ${body})`
      : `(\\${parameter.name}. ${body})`;
  }

  /** Two parts of the variables: each linear one goes to one side, the others to both. */
  protected split(variables: Variable[], percent = 50): [Variable[], Variable[]] {
    const moved = variables.filter(
      (variable) => this.isLinear(variable) && this.random.chance(percent),
    );
    return [
      variables.filter((variable) => !this.isLinear(variable) || moved.includes(variable)),
      variables.filter((variable) => !moved.includes(variable)),
    ];
  }

  protected bind(text: string, type: Term, rest: (variable: Variable) => string): string {
    if (this.random.chance(75)) {
      const variable = this.fresh(type);
      const body = rest(variable);
      const operation = new RegExp(`^(close|wait) ${variable.name}(?=;|$)`);
      return operation.test(body)
        ? body.replace(operation, (_, name: string) => `${name} (${text})`)
        : `let ${variable.name} = ${text} in ${body}`;
    }
    const parameter = this.fresh(this.shifted(type, true));
    return `${this.lambda(LIN, parameter, rest(parameter))} (${text})`;
  }

  /** An expression of this type that uses each linear variable exactly once. */
  protected expression(type: Term, variables: Variable[]): string {
    const { random } = this;
    const rest: Rest = (left) => this.expression(type, left);
    const linear = variables.filter((variable) => this.isLinear(variable));
    const ready = (linear.length === 1 ? linear : linear.length === 0 ? variables : []).filter(
      (variable) => variable.type === type,
    );
    if (ready.length > 0 && random.chance(70)) return random.pick(ready).name;
    if (this.spend(variables.length === 0 && this.names === 0 ? 100 : 35))
      return this.statement(type, variables, rest);
    const holds = !isSession(type) && type.args.length > 0 && type.args[1] === LIN;
    if (linear.length === 0 || (holds && random.chance(60))) return this.value(type, variables);
    return this.use(random.pick(linear), variables, rest);
  }

  /** An optional construct, such as a new channel, a fork or a conditional, and then the rest. */
  private statement(type: Term, variables: Variable[], rest: Rest): string {
    const { random } = this;
    const [some, others] = this.split(variables);
    const usable = variables.filter(
      (variable) => !this.isLinear(variable) && variable.type.args.length > 0,
    );
    const roll = random.below(100);
    if (roll < 28) return this.channel(this.someSession(), some, (end) => rest([...others, end]));
    if (roll < 31) return this.thread(some, others, rest);
    if (roll < 34)
      return `(if ${this.expression(BOOL, some)} then (${this.expression(type, others)}) else (${this.expression(type, others)}))`;
    if (roll < 42 && usable.length > 0) return this.use(random.pick(usable), variables, rest);
    if (roll >= 94 && this.settings.typed)
      return `let _ = ${this.unalikeBranches()} in ${rest(variables)}`;
    const made =
      variables.length > 0 && random.chance(30) ? random.pick(variables).type : this.someType();
    const use = (text: string, result: Term): string =>
      this.bind(text, result, (variable) => this.use(variable, [...others, variable], rest));
    if (roll >= 58) return use(`(${this.expression(made, some)})`, made);

    // Two ways to one value, at different types where there are any, so that its type is a join.
    const pairs = [made, this.someType(), this.someType(), this.someType()].map((upper) => [
      upper,
      this.shifted(upper, false),
    ]);
    const [upper, lower] = pairs.find(([a, b]) => a !== b) ?? pairs[0];
    const parameter = this.fresh(upper);
    const joined = `if ${random.pick(['true', 'true', 'false'])} then ${parameter.name} else (${this.expression(lower, [parameter])})`;
    return use(`${this.lambda(LIN, parameter, joined)} (${this.expression(upper, some)})`, upper);
  }

  /** A function that joins two types of which neither is above the other, if their choices allow it. */
  private unalikeBranches(): string {
    const [first, second] = this.types
      .diverging(this.someSession())
      .map((type) => this.fresh(make('function', UNIT, UN, type)));
    return this.lambda(
      UN,
      first,
      this.lambda(UN, second, `if true then ${first.name} else ${second.name}`),
    );
  }

  protected someSession(): Term {
    const session = this.types.session(this.random.pick([1, 2, 2, 2, 3, 3, 4, 5]));
    return this.isInhabited(session) ? session : this.types.session(1);
  }

  /** Starts a thread that uses up `given`, and goes on with `others`. */
  protected thread(given: Variable[], others: Variable[], rest: Rest): string {
    return `fork (${this.expression(UNIT, given)}); ${rest(others)}`;
  }

  /** Opens a channel whose other end is served by a new thread. */
  protected channel(session: Term, given: Variable[], rest: (end: Variable) => string): string {
    const mismatched = this.errs();
    const [ours, theirs] = [
      this.fresh(session),
      this.fresh(mismatched ? this.someSession() : this.dual(session)),
    ];
    const protocol = !this.settings.typed
      ? ''
      : mismatched
        ? ' DC'
        : ` (${this.annotation(session, true)})`;
    return `let ${ours.name},${theirs.name} = new${protocol} in ${this.thread([...given, theirs], [], (left) => this.after(left, () => rest(ours)))}`;
  }

  /** Uses up these variables first. */
  protected after(variables: Variable[], rest: () => string): string {
    return variables.length > 0 ? `(${this.expression(UNIT, variables)}); ${rest()}` : rest();
  }

  /** Builds a value, out of the linear variables if there are any. */
  private value(wanted: Term, variables: Variable[]): string {
    const { random } = this;
    const linear = variables.some((variable) => this.isLinear(variable));
    if (!linear && this.errs())
      return this.as(
        this.as(this.value(this.someType(), variables), 'DYN'),
        this.annotation(wanted),
      );
    const type = linear ? wanted : this.shifted(wanted, false);
    const text = this.construct(type, variables);
    return this.gradual && random.chance(this.settings.blur)
      ? this.as(text, this.annotation(wanted))
      : text;
  }

  protected construct(type: Term, variables: Variable[]): string {
    const { random } = this;
    const operand = (): string => `(${this.expression(INT, variables)})`;
    if (type === INT && (this.spend(25) || random.chance(8)))
      return random.chance(35)
        ? `-${operand()}`
        : `${operand()} ${random.pick(['+', '-', '*', '/'])} ${operand()}`;
    if (type === BOOL && this.spend(40))
      return `${operand()} ${random.pick(['==', '<', '<=', '>', '>='])} ${operand()}`;
    if (isSession(type)) return `(${this.channel(type, variables, (end) => end.name)})`;
    if (type.args.length === 0)
      return type === INT
        ? String(random.below(3))
        : type === BOOL
          ? random.pick(['true', 'false'])
          : type === STRING
            ? '"s"'
            : '()';
    const [first, multiplicity, second] = type.args;
    if (type.op.name === 'function') {
      const parameter = this.fresh(first);
      return this.lambda(
        multiplicity,
        parameter,
        this.expression(second, [...variables, parameter]),
      );
    }
    const [left, right] = this.split(variables);
    const hidden = multiplicity === UN && this.isLinear({ type });
    const [a, b] = [this.expression(first, left), this.expression(second, right)].map((part) =>
      hidden ? this.as(part, 'DYN') : part,
    );
    const pair = `(${a}, ${b})${this.settings.typed ? `_${multiplicity.op.name}` : ''}`;
    return hidden ? this.as(pair, this.annotation(type)) : pair;
  }

  /** Casts there and back leave wrappers, which an operation then has to get through. */
  protected mention(variable: Variable): string {
    const { name, type } = variable;
    const recast = (times: number): string =>
      times > 0 ? this.as(recast(times - 1), this.annotation(type)) : name;
    return this.gradual && (this.isLinear(variable) || type.args.length > 0)
      ? recast(this.random.pick([0, 0, 1, 2]))
      : name;
  }

  /** Takes a variable one step further, as its type prescribes. */
  protected use(variable: Variable, all: Variable[], rest: Rest): string {
    const { type } = variable;
    const linear = this.isLinear(variable);
    const name = this.mention(variable);
    const variables = linear ? all.filter((other) => other !== variable) : all;
    const then = (text: string, result: Term, left = variables): string =>
      this.bind(text, result, (next) => rest([...left, next]));
    if (linear && this.errs()) return this.misuse(variable, variables, rest);

    const call = this.loops.get(type);
    if (call) return sequence(`${call()} ${name}`, rest(variables));
    const [some, others] = this.split(variables, 30);
    const [first, second] = [type.args.at(0) ?? type, type.args.at(-1) ?? type];
    switch (type.op.name) {
      case 'function':
        return then(`${name} (${this.expression(first, some)})`, second, others);
      case 'output':
        return then(`send (${this.expression(first, some)}) ${name}`, second, others);
      case 'product':
      case 'input': {
        const [x, y] = [this.fresh(first), this.fresh(second)];
        return `let ${x.name},${y.name} = ${isSession(type) ? 'receive ' : ''}${name} in ${rest([...variables, x, y])}`;
      }
      case 'internalChoice': {
        const index = this.random.below(first.args.length);
        return then(`select ${textOf(labelsOf(first)[index])} ${name}`, first.args[index]);
      }
      case 'externalChoice':
        return this.offer({ name, type }, some, others, rest);
      default:
        return isSession(type)
          ? sequence(`${type.op.name === 'endOutput' ? 'close' : 'wait'} ${name}`, rest(variables))
          : rest(variables);
    }
  }

  /** What a branch on this channel binds, and the variable by which it goes on. */
  protected residual(_channel: string, type: Term): [binder: string, end: Variable] {
    const end = this.fresh(type);
    return [end.name, end];
  }

  private offer(
    { name, type }: Variable,
    some: Variable[],
    others: Variable[],
    rest: Rest,
  ): string {
    const [choices] = type.args;
    const labels = this.random.chance(50)
      ? [
          ...labelsOf(choices),
          this.random.pick(LABELS.filter((label) => !labelsOf(choices).includes(label))),
        ].filter(Boolean)
      : labelsOf(choices);
    const result = this.random.chance(70) ? UNIT : this.someType();
    const branches = labels.map((label, i) => {
      const [binder, end] = this.residual(name, choices.args.at(i) ?? this.types.session(1));
      return `${textOf(label)}: ${binder}. (${this.expression(result, [...some, end])})`;
    });
    const text = `case ${name} of {${branches.join(', ')}}`;
    return result === UNIT
      ? sequence(text, rest(others))
      : this.bind(text, result, (next) => rest([...others, next]));
  }

  /** The wrong protocol, or a linear value that is dropped, used twice, or raced for. */
  protected misuse({ name, type }: Variable, variables: Variable[], rest: Rest): string {
    const roll = this.random.below(isSession(type) ? 4 : 3);
    const dynamic = this.fresh(type);
    const copy = (): Variable => ({ name: this.as(dynamic.name, this.annotation(type)), type });
    const opening = `let ${dynamic.name} = ${this.as(name, 'DYN')} in`;
    if (roll === 0) return `${opening} ${rest(variables)}`;
    if (roll === 3)
      return `${opening} ${rest([...variables, { ...dynamic, type: this.someSession() }])}`;
    const again: Rest = (left) => rest([...left, copy()]);
    return `${opening} ${roll === 1 ? this.thread([copy()], variables, again) : this.after([copy()], () => again(variables))}`;
  }
}
