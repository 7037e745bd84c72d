// Mode analysis, as in logic programming: orders the premises of a rule so that the inputs of each
// are known by the time it runs. A slot is the number of a metavariable within its rule. Matching
// the inputs of the conclusion binds some slots. Then, again and again, the first premise that can
// run is placed, in the mode with the most inputs, and the slots of its outputs become bound too.
// For `x ⇝ z  if  y ⟶ z and x ⟶ y`, with `x` given, the order is `x ⟶ y` and then `y ⟶ z`.
//
// If a slot is still wanted when no premise can run, an instruction is placed to give it values
// (instantiator.ts): a new name if the rule declares it fresh or binds it, or else each member of
// its class, a guess at a type, or any name. If none of those applies, the rule cannot run in this
// mode, and search gives it up when it gets that far. A slot that only negated premises have gets its
// values inside each of them, since the premise must fail for them all.
import { present } from '../core/errors';
import { memoize } from '../core/memoize';
import { isNegative } from '../core/rules/bound-names';
import { type Pattern, slotsBoundBy, slotsOf } from '../core/rules/pattern';
import { hasSubtrees } from '../core/rules/premise-instances';
import {
  type CompiledRule,
  inputsOf,
  patternsIn,
  type Premise,
  rangeOf,
  RuleError,
} from '../core/rules/rule';
import type { Theory } from '../language/theory';
import { canGenerate } from './generate';

export interface PremiseInstruction {
  readonly kind: 'premise';
  readonly premise: Premise;
  readonly mode: string;
  /** For a negated premise: what lists the values of its own metavariables among its inputs. */
  readonly open?: readonly Instruction[];
}

type Source = Exclude<Instruction['kind'], 'premise' | 'give up'>;

/** One thing to do in running a rule. */
export type Instruction =
  | PremiseInstruction
  | { readonly kind: 'fresh'; readonly slot: number }
  /** Try each name in use, and one that is not. */
  | { readonly kind: 'name'; readonly slot: number }
  /** Try every member of the metavariable's class. */
  | { readonly kind: 'generate'; readonly slot: number }
  /** Try some of the values that the metavariable could have. */
  | { readonly kind: 'guess'; readonly slot: number }
  /** The rule cannot go on, so it is not known whether it applies. */
  | { readonly kind: 'give up'; readonly error: RuleError };

const CONDITION_MODES = new Map([
  ['equal', ['io', 'oi']],
  ['member', ['oi']],
  ['subset', ['ii']],
  ['less', ['ii']],
  ['atMost', ['ii']],
  ['entry', ['ooi']],
  ['lookup', ['io']],
]);

/** The types of a rule whose judgment has subsumption, and the label sets of their rows. */
export function typeSlots(rule: CompiledRule): number[] {
  if (!rule.judgment.data.subsumption) return [];
  return rule.metavariables.flatMap(({ sort, name }, slot) => {
    const typeLike = sort.data.interned === true && sort.op.kind === 'node';
    const labelSet =
      sort.data.set !== undefined &&
      rule.premises.some(
        (premise) =>
          premise.judgment.data.subsumption && premise.args.flatMap(slotsOf).includes(slot),
      );
    return (typeLike && !name.startsWith('#')) || labelSet ? [slot] : [];
  });
}

type Orders = Map<string, readonly Instruction[]>;

const orders = new WeakMap<Theory, WeakMap<CompiledRule, Orders>>();

/** How a rule runs in one mode, given values for the slots `assumed`. */
export function instructionsFor(
  theory: Theory,
  rule: CompiledRule,
  mode: string,
  assumed: readonly number[] = [],
): readonly Instruction[] {
  const byRule = memoize(orders, theory, () => new WeakMap<CompiledRule, Orders>());
  const known = memoize(byRule, rule, (): Orders => new Map());
  return memoize(known, `${mode} ${assumed.join()}`, () => ordered(theory, rule, mode, assumed));
}

function ordered(
  theory: Theory,
  rule: CompiledRule,
  mode: string,
  assumed: readonly number[],
): readonly Instruction[] {
  const inputs = inputsOf(rule.conclusion, mode);
  // A hint may be absent, and then its type is guessed like any other.
  const optional = typeSlots(rule).filter((slot) => slot === rule.hint);
  const matched = inputs.flatMap(slotsBoundBy).filter((slot) => !optional.includes(slot));
  const order = new PremiseOrder(theory, rule, [...assumed, ...matched]).choose();
  const undecided = inputs
    .flatMap(slotsOf)
    .find((slot) => !order.bound.has(slot) && !optional.includes(slot));
  if (undecided !== undefined) {
    const complaint = `the metavariable ${rule.metavariables[undecided].name} cannot be found by matching its conclusion`;
    return [{ kind: 'give up', error: new RuleError(rule.name, complaint) }];
  }
  try {
    return order.finish(rule.conclusion);
  } catch (error) {
    if (!(error instanceof RuleError)) throw error;
    return [...order.instructions, { kind: 'give up', error }];
  }
}

/** Why search cannot run a rule in one of these modes, if it cannot. */
export function obstacleToRunning(
  theory: Theory,
  rule: CompiledRule,
  modes: readonly string[] = rule.judgment.data.modes,
): RuleError | undefined {
  for (const mode of modes) {
    const last = instructionsFor(theory, rule, mode, typeSlots(rule)).at(-1);
    if (last?.kind === 'give up') return last.error;
  }
  return undefined;
}

export function canRun(theory: Theory, rule: CompiledRule, mode: string): boolean {
  return instructionsFor(theory, rule, mode).at(-1)?.kind !== 'give up';
}

/** Whether a tree has all that is needed to decide the side conditions of a rule. */
export function canCheck(theory: Theory, rule: CompiledRule): boolean {
  const shown = [...rule.conclusion, ...rule.premises.filter(hasSubtrees).flatMap(patternsIn)];
  const conditions = rule.premises.filter((premise) => !hasSubtrees(premise));
  try {
    new PremiseOrder(theory, rule, shown.flatMap(slotsBoundBy), conditions).finish(shown);
    return true;
  } catch (error) {
    if (error instanceof RuleError) return false;
    throw error;
  }
}

export class PremiseOrder {
  readonly instructions: Instruction[] = [];
  readonly bound: Set<number>;
  readonly remaining: Premise[];

  constructor(
    private readonly theory: Theory,
    private readonly rule: CompiledRule,
    bound: readonly number[],
    premises: readonly Premise[] = rule.premises,
  ) {
    this.bound = new Set(bound);
    // Premises about interned terms are small, so they go first and cut hopeless rules short.
    const isCheap = ({ judgment }: Premise): boolean =>
      !rule.judgment.data.subsumption &&
      judgment.form.slots.every(({ sort }) => sort.data.interned);
    const recursive = premises.some(({ judgment }) => judgment === rule.judgment);
    this.remaining = recursive
      ? [...premises.filter(isCheap), ...premises.filter((premise) => !isCheap(premise))]
      : [...premises];
  }

  /** Places the rule's own choices, a family after the labels that it ranges over. */
  choose(): this {
    const isFamily = (slot: number): number =>
      Number(this.rule.metavariables[slot].range !== undefined);
    for (const slot of this.rule.chosen
      .map(([slot]) => slot)
      .sort((a, b) => isFamily(a) - isFamily(b)))
      this.place('guess', slot);
    return this;
  }

  /** Places the premises that can run, in the order written where there is a choice. */
  advance(): this {
    for (let i = 0; i < this.remaining.length; i++) {
      const premise = this.remaining[i];
      const mode = this.modeOf(premise);
      if (mode === undefined) continue;
      this.instructions.push({ kind: 'premise', premise, mode });
      this.remaining.splice(i, 1);
      const { local } = rangeOf(premise);
      if (premise.kind !== 'fails' && premise.judgment.data.builtin !== 'unequal')
        for (const slot of patternsIn(premise).flatMap(slotsBoundBy))
          if (!local.includes(slot)) this.bound.add(slot);
      i = -1;
    }
    return this;
  }

  /** Places everything, or says what stands in the way of computing `outputs`. */
  finish(outputs: readonly Pattern[]): Instruction[] {
    const { theory, rule } = this;
    const isName = (slot: number): boolean => rule.metavariables[slot].sort.op.kind === 'name';
    const sources = [
      [
        'fresh',
        (slot: number): boolean =>
          rule.fresh.includes(slot) || (isName(slot) && rule.names.apart.includes(slot)),
      ],
      [
        'generate',
        (slot: number): boolean => canGenerate(theory, rule.metavariables[slot].pattern.termClass),
      ],
      ['guess', (slot: number): boolean => typeSlots(rule).includes(slot)],
      ['name', (slot: number): boolean => isName(slot) && !rule.metavariables[slot].range],
    ] as const;
    for (;;) {
      if (this.advance().placeNegation(sources.filter(([kind]) => kind !== 'guess'))) continue;
      const wanted = [
        ...this.remaining.flatMap((premise) => this.missing(patternsIn(premise), premise)),
        ...this.missing(outputs),
      ];
      const unbound = [...rule.fresh.filter((slot) => wanted.includes(slot)), ...wanted].filter(
        (slot) => !this.isWildcard(slot),
      );
      const source = sources.find(([, gives]) => unbound.some(gives));
      if (source === undefined) break;
      this.place(source[0], present(unbound.find(source[1])));
    }
    if (this.remaining.length > 0) {
      const [premise] = this.remaining;
      const [mode = 'i'.repeat(premise.args.length)] = premise.judgment.data.modes;
      const { over } = rangeOf(premise);
      const missing = this.missing(
        [...inputsOf(premise.args, mode), ...(over ? [over] : [])],
        premise,
      );
      const what =
        typeof premise.source === 'string'
          ? `the premise \`${premise.source}\``
          : `a use of ${premise.judgment.name}`;
      throw new RuleError(
        rule.name,
        `${what} cannot run: nothing gives ${this.names(missing)} a value first`,
        typeof premise.source === 'string' ? { text: premise.source } : undefined,
      );
    }
    const missing = this.missing(outputs);
    if (missing.length > 0)
      throw new RuleError(
        rule.name,
        `the metavariable ${this.names(missing)} in its conclusion is unbound`,
        { text: rule.data.conclusion },
      );
    return this.instructions;
  }

  /** Places a negated premise that lacks only inputs of its own, if their values can be listed. */
  private placeNegation(
    sources: readonly (readonly [Source, (slot: number) => boolean])[],
  ): boolean {
    for (const [i, premise] of this.remaining.entries()) {
      const [mode] = premise.judgment.data.modes;
      const isOwn = this.missing(premise.args).every((slot) => this.isWildcard(slot));
      if (premise.kind !== 'fails' || mode === undefined || !isOwn) continue;
      const slots = [...new Set(this.missing(inputsOf(premise.args, mode)))];
      const open = slots.flatMap((slot) =>
        sources.filter(([, gives]) => gives(slot)).map(([kind]) => ({ kind, slot })),
      );
      if (open.length < slots.length) continue;
      this.instructions.push({ kind: 'premise', premise, mode, open });
      this.remaining.splice(i, 1);
      return true;
    }
    return false;
  }

  private place(kind: Source, slot: number): void {
    this.instructions.push({ kind, slot });
    this.bound.add(slot);
  }

  private names(slots: number[]): string {
    return (
      [...new Set(slots.map((slot) => this.rule.metavariables[slot].name))]
        .filter((name) => !name.startsWith('#'))
        .join(', ') || 'a result'
    );
  }

  private missing(patterns: readonly Pattern[], premise?: Premise): number[] {
    const local = premise ? rangeOf(premise).local : [];
    return patterns
      .flatMap(slotsOf)
      .filter((slot) => !this.bound.has(slot) && !local.includes(slot));
  }

  /** Whether only negated premises and the right sides of `≠` have it. */
  private isWildcard(slot: number): boolean {
    const { conclusion, premises, fresh, chosen } = this.rule;
    const used = premises.flatMap((premise) =>
      premise.kind === 'fails'
        ? []
        : patternsIn(premise).filter((_, i) => i !== 1 || !isNegative(premise)),
    );
    return ![
      ...[...conclusion, ...used].flatMap(slotsOf),
      ...fresh,
      ...chosen.map(([own]) => own),
    ].includes(slot);
  }

  /** The mode in which the premise can run now; for a side condition, any string. */
  private modeOf(premise: Premise): string | undefined {
    const { args, kind, judgment } = premise;
    const { over } = rangeOf(premise);
    const known = (source: Pattern): boolean => this.missing([source], premise).length === 0;
    const matchable = (source: Pattern): boolean => {
      const binds = args.flatMap(slotsBoundBy);
      return this.missing([source], premise).every((slot) => binds.includes(slot));
    };
    const onlyWildcards = (source: Pattern): boolean =>
      this.missing([source], premise).every((slot) => this.isWildcard(slot));
    const accepts = kind === 'fails' ? onlyWildcards : matchable;
    if (over && !known(over)) return undefined;
    if (judgment.data.builtin === 'unequal')
      return known(args[0]) && onlyWildcards(args[1]) ? 'ii' : undefined;
    return (CONDITION_MODES.get(judgment.data.builtin ?? '') ?? judgment.data.modes)
      .filter((mode) => args.every((arg, i) => (mode[i] === 'i' ? known(arg) : accepts(arg))))
      .sort((a, b) => b.split('i').length - a.split('i').length)
      .at(0);
  }
}
