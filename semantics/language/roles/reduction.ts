// Infers which judgment of a calculus takes its steps, and what each of its slots is for.
//
// A judgment marked `@reduction` wins. Otherwise a small-step judgment written with an arrow is
// preferred to a big-step one, and that to any other relation of one input and one output. A
// judgment whose rules make it reflexive or transitive, like `⟶*`, does not count as a small step.
// Of equal candidates, one that only serves another is dropped: given `e ⇝ f`, and `e ⟶ f` defined
// from it, the reduction is `⟶`. If several are left, the user is asked to mark one.
//
// Its steps are big if it is written with `⇓`, if its result is of another sort or of a class, or if
// it has no label, and its rules give some form as its own result and never step in just a part.
// `@big-step` and `@small-step` overrule that.
import { InputError } from '../../core/errors';
import type { JudgmentInfo, Slot } from '../../core/grammar';
import { isSamePattern, type Pattern, slotOf } from '../../core/rules/pattern';
import type { CompiledRule } from '../../core/rules/rule';
import type { Theory } from '../theory';
import {
  ARROW,
  declarationOf,
  emptyOf,
  evaluates,
  hasSign,
  listed,
  outermost,
  slotsInMode,
} from './inference';

export interface Reduction {
  readonly judgment: JudgmentInfo;
  readonly mode: string;
  /** A state is made of these. */
  readonly inputs: readonly Slot[];
  readonly outputs: readonly Slot[];
  /** The input that is the program, as against a store or an environment. */
  readonly subject: Slot;
  /** For each input, the output that takes its place in the next state. One that has none stays. */
  readonly successors: readonly (Slot | undefined)[];
  /** The outputs that are no part of the next state. */
  readonly labels: readonly Slot[];
  /** It goes to its result at once, and no step follows. */
  readonly isBigStep: boolean;
}

/** As in `e ⇒ v`, where `v` is a class. */
function givesClass(subject: Slot, next: Slot): boolean {
  return next.subset !== undefined && next.subset !== subject.subset;
}

/** Whether some form is its own result, and another is evaluated by its parts and never given back. */
function givesResults(rules: readonly CompiledRule[], subject: Slot, next: Slot): boolean {
  const sides = rules.map(({ conclusion }) => [conclusion[subject.index], conclusion[next.index]]);
  const isOwnResult = ([from, to]: Pattern[], i: number): boolean =>
    rules[i].premises.length === 0 &&
    isSamePattern(from, to) &&
    (from.kind !== 'meta' || from.termClass !== undefined || from.op !== subject.sort.op);
  const recurs = ({ premises, judgment }: CompiledRule): boolean =>
    premises.some((premise) => premise.judgment === judgment);
  const isConsumed = ([from]: Pattern[], i: number): boolean =>
    from.kind === 'node' && recurs(rules[i]) && !sides.some(([, to]) => to.op === from.op);
  // As in `P | Q ⟶ P' | Q`.
  const stepsInPart = ([from, to]: Pattern[], i: number): boolean =>
    from.kind === 'node' &&
    to.kind === 'node' &&
    from.op === to.op &&
    recurs(rules[i]) &&
    from.args.some((arg, k) => arg.op === subject.sort.op && isSamePattern(arg, to.args[k]));
  return sides.some(isOwnResult) && sides.some(isConsumed) && !sides.some(stepsInPart);
}

function reductionBy(theory: Theory, judgment: JudgmentInfo, mode: string): Reduction | undefined {
  const { grammar } = theory;
  const { bigStep, program } = declarationOf(grammar, judgment);
  const [inputs, outputs] = ['i', 'o'].map((letter) => slotsInMode(judgment, mode, letter));
  if (inputs.length === 0 || outputs.length === 0) return undefined;
  const full = inputs.filter((slot) => !emptyOf(grammar, slot));
  const subject =
    inputs.find(({ name }) => name === program) ??
    full.find(({ sort }) => !sort.data.token) ??
    full.at(0) ??
    inputs[0];
  // From the right, since a label or a fixed environment comes first.
  const labels = [...outputs];
  const successors = inputs
    .toReversed()
    .map((input) => {
      const index = labels.findLastIndex(({ sort }) => sort === input.sort);
      return index < 0 ? undefined : labels.splice(index, 1)[0];
    })
    .reverse();
  const next = successors[inputs.indexOf(subject)];
  const isBigStep =
    next === undefined ||
    (bigStep ??
      (evaluates(judgment) ||
        givesClass(subject, next) ||
        (labels.length === 0 && givesResults(theory.rulesOf(judgment), subject, next))));
  return {
    judgment,
    mode,
    inputs,
    outputs,
    subject,
    successors,
    labels: isBigStep ? [] : labels,
    isBigStep,
  };
}

/** Whether a rule takes no step, or several in a row, as those of `⟶*` do. */
function isClosureRule(
  { judgment, conclusion, premises }: CompiledRule,
  reduction: Reduction,
): boolean {
  const { subject, inputs, successors } = reduction;
  const [from, to] = [subject, successors[inputs.indexOf(subject)]].map(
    (slot) => slot && conclusion[slot.index],
  );
  if (from?.kind !== 'meta' || from.termClass || to?.kind !== 'meta') return false;
  const alike = premises.filter(
    (premise) =>
      premise.judgment.form.slots.length === judgment.form.slots.length &&
      hasSign(premise.judgment, ARROW),
  );
  return premises.length === 0 ? from.slot === slotOf(to) : alike.length > 1;
}

/** How much it looks like a reduction: 0 is most, and `undefined` not at all. */
function rankOf(theory: Theory, reduction: Reduction): number | undefined {
  const { grammar } = theory;
  const { judgment, isBigStep, inputs, outputs, subject } = reduction;
  const rules = theory.rulesOf(judgment);
  if (judgment.data.role || judgment.data.result !== undefined || rules.length === 0)
    return undefined;
  if (isBigStep) {
    const givesTerm = outputs.some(({ sort }) => sort.within.has(subject.sort.name));
    return evaluates(judgment) || (givesTerm && hasSign(judgment, ARROW)) ? 1 : undefined;
  }
  if (rules.some((rule) => isClosureRule(rule, reduction))) return undefined;
  if (hasSign(judgment, ARROW)) return 0;
  const isRelation = inputs.length === 1 && outputs.length === 1 && !emptyOf(grammar, subject);
  return isRelation && !hasSign(judgment, /^[:=]$/) ? 2 : undefined;
}

/** The judgment marked `@reduction`, or else the one that looks like it; or why there is none. */
export function reductionOf(theory: Theory): Reduction | InputError {
  const { grammar } = theory;
  const all = grammar.language.judgments.flatMap(({ name, modes, reduction: isMarked }) => {
    const judgment = grammar.judgment(name);
    const found = modes.flatMap((mode) => reductionBy(theory, judgment, mode) ?? []);
    // The mode with the fewest inputs lists the most steps.
    const reduction = found.sort((a, b) => a.inputs.length - b.inputs.length).at(0);
    const rank = reduction && (isMarked ? -1 : rankOf(theory, reduction));
    return reduction && rank !== undefined ? [{ ...reduction, rank }] : [];
  });
  const best = Math.min(...all.map(({ rank }) => rank));
  const candidates = outermost(
    theory,
    all.filter(({ rank }) => rank === best),
  );
  if (candidates.length === 1) return candidates[0];
  return new InputError(
    'usage',
    candidates.length === 0
      ? 'this calculus has no reduction, so nothing runs: no judgment takes a term to another, as `judgment step: e --> f` would; if one does, mark it `@reduction`'
      : `it is not clear which judgment is the reduction: ${listed(candidates)}; mark one, and only one, \`@reduction\``,
  );
}
