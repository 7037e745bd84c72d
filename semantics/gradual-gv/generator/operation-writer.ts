// Writes one use of an operation (operation-uses.ts) as text. The linear variables are dealt out to its
// shares, and each operand is an expression that uses up those of its own. When to write one is for
// patch-programs.ts to say.
import { node, type Term, withArgs } from '../../core/terms/term';
import type { Random } from '../../explore/random';
import { TermSource } from '../../falsify/drawing/terms';
import { print } from '../../language/notation/layout';
import { AddedTypeSource } from './added-types';
import { type Operand, type OperationUse, PLACEHOLDERS, type Supplies } from './operation-uses';
import type { Operation } from './operations';
import { type GeneratorSettings, ProgramWriter, type Variable } from './programs';
import type { Repertoire } from './repertoire';
import { DC, DYN, isFromPatch, argumentSort } from './types';

export interface PatchSettings extends GeneratorSettings {
  /** Roughly the number of operations that no type calls for. */
  readonly operations: number;
  /** Operands are ascribed the very types that their rule was read at. */
  readonly ascribes?: boolean;
  /** The text is of the internal language, which has casts in place of ascriptions. */
  readonly internal?: boolean;
  /** The program tries out subtyping: its types have subtypes and supertypes, which it uses. */
  readonly varies?: boolean;
}

export class DeadEnd extends Error {}

/** A use, with an operand that is singled out. */
export interface FocusedUse extends OperationUse {
  readonly subject?: Operand;
}

/** A program with more operations than this is too long, if it ends at all. */
const MOST_OPERATIONS = 14;

export class OperationWriter extends ProgramWriter {
  declare protected readonly types: AddedTypeSource;
  /** The operations in the text so far, in order. */
  readonly written: Operation[] = [];
  protected readonly operations: readonly Operation[];
  protected readonly supplies: Supplies;
  /** How many operations the text that is being written is an operand of. */
  protected nesting = 0;
  /** The next expression is to begin with an operation. */
  protected isDue = false;
  /** Unrestricted variables that the next expression to see them is to use. */
  protected awaited: Variable[] = [];

  constructor(
    random: Random,
    protected override readonly settings: PatchSettings,
    protected readonly repertoire: Repertoire,
  ) {
    const terms = new TermSource(repertoire.choices, random);
    const { theory, prover } = repertoire.engine;
    super(
      random,
      settings,
      new AddedTypeSource(repertoire, terms, settings.varies ?? false),
      prover,
    );
    this.operations = repertoire.operations[settings.internal ? 'ggvi' : 'ggve'].filter(
      ({ form }) => settings.typed || repertoire.untypedForm(form.op),
    );
    this.supplies = {
      theory,
      prover,
      terms,
      type: (): Term => this.openType(),
      session: (): Term => this.openSession(),
      relative: (type): Term => this.relative(type, random.chance(50)),
      differing: settings.varies ? 60 : 20,
      variable: (type): Variable => this.fresh(type),
    };
  }

  /** Each operation may call for several more, so there comes a time to write only what is needed. */
  protected get isHurried(): boolean {
    return this.written.length > this.settings.operations + 2;
  }

  /** For a type that a rule leaves open. */
  protected openType(): Term {
    if (this.isHurried || this.settings.varies || this.random.chance(35)) return this.types.plain();
    return this.random.chance(65) ? this.types.type(1) : this.someType();
  }

  protected openSession(): Term {
    const isPlain = this.isHurried || this.settings.varies === true || this.random.chance(35);
    return isPlain ? this.types.plainSession() : this.someSession();
  }

  /** A supertype if `up`, or else a subtype. For DYN or DC it is a type that they can stand for. */
  protected relative(type: Term, up: boolean): Term {
    if (type === DYN || type === DC) return type === DC ? this.openSession() : this.openType();
    for (let tries = this.settings.varies ? 5 : 1; tries > 0; tries--) {
      // A value can be seen at a supertype at which none can be made.
      const other = up && isFromPatch(type) ? this.types.shift(type, up) : this.shifted(type, up);
      if (other !== type) return other;
    }
    return type;
  }

  /**
   * The best use by `penalty`. Among equals, an operation that has been written less tends to
   * come first, and so does one with operands on the outside, and one without on the inside.
   */
  protected chosen(
    operations: readonly Operation[],
    find: (operation: Operation) => FocusedUse | undefined,
    penalty: (use: FocusedUse) => number = (): number => 0,
  ): FocusedUse | undefined {
    const ranked = operations.map((operation) => ({
      operation,
      rank:
        this.written.filter((other) => other === operation).length * 60 +
        Math.min(operation.operands.length, 2) * (this.nesting > 0 ? 15 : -15) +
        this.random.below(100),
    }));
    let best: { use: FocusedUse; cost: number } | undefined;
    for (const { operation } of ranked.sort((a, b) => a.rank - b.rank)) {
      const use = find(operation);
      const cost = use ? penalty(use) : Infinity;
      if (use && cost < (best?.cost ?? Infinity)) best = { use, cost };
      if (cost === 0) break;
    }
    return best?.use;
  }

  protected count({ operation }: OperationUse): void {
    if (this.written.push(operation) > MOST_OPERATIONS) throw new DeadEnd();
  }

  /**
   * The text of a use, whose operands use up the linear variables between them. Its subject, if it has
   * one, is `argument`. Without that, the subject gets the linear variables, and begins with an operation.
   */
  protected write(use: FocusedUse, variables: Variable[], argument?: Variable): string {
    const { random } = this;
    const { subject, linearShares } = use;
    this.count(use);
    const [taken, free] = [true, false].map((isTaken) =>
      linearShares.filter((share) => (subject?.shares.includes(share) ?? false) === isTaken),
    );
    const open = subject && !argument && taken.length > 0 ? taken : free;
    const places = new Map(
      variables.filter((each) => this.isLinear(each)).map((each) => [each, random.pick(open)]),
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
        this.isDue = operand === subject;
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
          ? this.types.blur(arg, blur, argumentSort(form, i) === 'Session')
          : arg,
      ),
    );
  }
}
