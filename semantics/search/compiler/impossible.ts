// Proves from the rules that a judgment holds of no term of some form: that no value takes a step, say.
//
// The form is a pattern, whose metavariables are taken to be unrelated. Each rule must either fail to
// match it, or have a premise that is impossible in turn. A question that comes up again counts as
// impossible, which is induction on the height of a derivation. With `v ::= n | (v, w)`:
//
//     v ⟶ _    unfolds to n and (v, w). No rule matches n. PairL and PairR match (v, w), and each asks v ⟶ _.
//
// The answer "not proved" is always safe, and is given when the proof grows too large.
import type { JudgmentInfo, Slot } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { partsAt } from '../../core/rules/bound-names';
import {
  mayOverlap,
  type MetaPattern,
  type Pattern,
  slotOf,
  slotsOf,
  takesAll,
} from '../../core/rules/pattern';
import { type CompiledRule, inputsOf, patternsOf, type Premise } from '../../core/rules/rule';
import { instructionsFor } from '../../engine/premise-order';
import type { Theory } from '../../language/theory';
import { mayHaveOp, opOf } from './constructors';

/** What is known of the metavariables of a rule, by slot. */
type Narrowing = ReadonlyMap<number, Pattern>;

const [DEEPEST, MOST_RULES] = [8, 5_000];

export function narrowed(source: Pattern, narrowing: Narrowing): Pattern {
  if (source.kind === 'meta') return narrowing.get(source.slot) ?? source;
  return source.kind === 'node'
    ? { ...source, args: source.args.map((arg) => narrowed(arg, narrowing)) }
    : source;
}

/** The inputs of a rule, where a premise such as `value(e)` makes `e` a metavariable of that class. */
function formsOf({ conclusion, premises }: CompiledRule, mode: string): Pattern[] {
  const classes = premises.flatMap(
    ({ kind, judgment, args: [only, ...more] }): [number, MetaPattern][] =>
      kind === 'holds' && more.length === 0 && only.kind === 'meta' && judgment.mainMode === 'i'
        ? [
            [
              only.slot,
              {
                ...only,
                termClass: only.termClass ?? {
                  stems: [],
                  sort: only.op.sort,
                  judgment: judgment.name,
                },
              },
            ],
          ]
        : [],
  );
  return inputsOf(conclusion, mode).map((source) => narrowed(source, new Map(classes)));
}

/** The place of a metavariable in some patterns, outside any binder, as the constructors and indices on the way. */
function placeOf(slot: number | undefined, sources: readonly Pattern[]): string | undefined {
  for (const [i, source] of sources.entries()) {
    if (source.kind === 'meta' && source.slot === slot) return `${i}`;
    const inside = source.kind === 'node' && source.op.scope < 0 && placeOf(slot, source.args);
    if (inside) return `${i} ${source.op.id} ${inside}`;
  }
  return undefined;
}

/** Whether one rule says of some parts of its inputs that a judgment has no answer, and the other needs one. */
function denies(denying: CompiledRule, asking: CompiledRule, mode: string): boolean {
  const placesIn = ({ conclusion }: CompiledRule, { judgment, args }: Premise): unknown[] =>
    partsAt(judgment, args, 'i').map((arg) =>
      arg.kind === 'meta' ? placeOf(arg.slot, inputsOf(conclusion, mode)) : undefined,
    );
  const slots = patternsOf(denying).flatMap(slotsOf);
  const isOpen = (arg: Pattern, { sort }: Slot): boolean =>
    takesAll(arg, sort) && slots.indexOf(arg.slot) === slots.lastIndexOf(arg.slot);
  return denying.premises.some((denial) => {
    const { kind, judgment, args } = denial;
    const places = placesIn(denying, denial);
    return (
      kind === 'fails' &&
      !places.includes(undefined) &&
      args.every((arg, i) => judgment.mainMode[i] === 'i' || isOpen(arg, judgment.form.slots[i])) &&
      asking.premises.some(
        (each) =>
          each.kind === 'holds' &&
          each.judgment === judgment &&
          placesIn(asking, each).join() === places.join(),
      )
    );
  });
}

function keyOf(source: Pattern): string {
  if (source.kind === 'node') return `${source.op.id}(${source.args.map(keyOf).join()})`;
  if (source.kind === 'meta') return `${source.op.id}:${source.termClass?.judgment}`;
  return `#${memoize(numbers, source, () => count++)}`;
}

const numbers = new WeakMap<Pattern, number>();
let count = 0;

export class Impossibility {
  private left = MOST_RULES;

  constructor(private readonly theory: Theory) {}

  /** Whether no goal with inputs of these forms has an answer. */
  of(
    judgment: JudgmentInfo,
    mode: string,
    forms: readonly Pattern[],
    assumed: readonly string[] = [],
  ): boolean {
    if (judgment.data.builtin || judgment.data.coinductive) return false;
    const key = `${judgment.name} ${mode} ${forms.map(keyOf).join()}`;
    return (
      assumed.includes(key) ||
      (assumed.length < DEEPEST &&
        this.theory
          .rulesOf(judgment)
          .every((rule) => this.rulesOut(rule, mode, forms, [...assumed, key])))
    );
  }

  /** Whether two rules of one judgment never apply to the same inputs. */
  areExclusive(first: CompiledRule, second: CompiledRule, mode: string): boolean {
    return (
      denies(first, second, mode) ||
      denies(second, first, mode) ||
      this.rulesOut(first, mode, formsOf(second, mode), []) ||
      this.rulesOut(second, mode, formsOf(first, mode), [])
    );
  }

  private rulesOut(
    rule: CompiledRule,
    mode: string,
    forms: readonly Pattern[],
    assumed: readonly string[],
  ): boolean {
    if (--this.left < 0) return false;
    const fails = (premise: Premise, used: string, narrowing: Narrowing): boolean =>
      premise.kind === 'holds' &&
      premise.args.some((arg) => isNarrowed(arg, narrowing)) &&
      this.of(
        premise.judgment,
        used,
        inputsOf(premise.args, used).map((arg) => narrowed(arg, narrowing)),
        assumed,
      );
    return this.meetAll(inputsOf(rule.conclusion, mode), forms, new Map(), 0).every((narrowing) =>
      instructionsFor(this.theory, rule, mode).some(
        (each) => each.kind === 'premise' && fails(each.premise, each.mode, narrowing),
      ),
    );
  }

  private meetAll(
    own: readonly Pattern[],
    forms: readonly Pattern[],
    start: Narrowing,
    depth: number,
    hint = -1,
  ): Narrowing[] {
    return own.reduce(
      (ways, source, i) =>
        i === hint ? ways : ways.flatMap((way) => this.meet(source, forms[i], way, depth)),
      [start],
    );
  }

  /** Covers every way in which a term of the form matches a rule's own pattern. */
  private meet(own: Pattern, form: Pattern, narrowing: Narrowing, depth: number): Narrowing[] {
    const { theory } = this;
    const [ownOp, formOp] = [own, form].map((source) => opOf(theory, source));
    if (
      (ownOp && !mayHaveOp(theory, form, ownOp)) ||
      (formOp && !mayHaveOp(theory, own, formOp)) ||
      !mayOverlap(own, form)
    )
      return [];
    if (own.kind === 'meta')
      return [
        form.kind === 'meta' && !form.termClass && !formOp
          ? narrowing
          : new Map(narrowing).set(own.slot, form),
      ];
    if (own.kind !== 'node' || --this.left < 0) return [narrowing];
    if (form.kind === 'node') return this.meetAll(own.args, form.args, narrowing, 0, own.op.hint);
    const defining =
      form.kind === 'meta' && form.termClass && theory.grammar.judgment(form.termClass.judgment);
    if (!defining || depth > DEEPEST) return [narrowing];
    return theory
      .rulesOf(defining)
      .flatMap((rule) => this.meet(own, formsOf(rule, 'i')[0], narrowing, depth + 1));
  }
}

function isNarrowed(source: Pattern, narrowing: Narrowing): boolean {
  return (
    source.kind === 'node' ||
    source.kind === 'constant' ||
    narrowing.has(slotOf(source) ?? -1) ||
    (source.kind === 'meta' && source.termClass !== undefined)
  );
}
