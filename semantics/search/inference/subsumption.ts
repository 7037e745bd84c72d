// Inference uses the subsumption rule once at each subterm. That loses no typing if the order behind
// the rule is transitive, which this file tries to see from the form of the rules.
import { present } from '../../core/errors';
import type { JudgmentInfo } from '../../core/grammar';
import { admitsOp, type Pattern, slotOf, slotsOf } from '../../core/rules/pattern';
import type { CompiledRule, Premise } from '../../core/rules/rule';
import type { Op } from '../../core/terms/term';
import { constantsOf } from '../../engine/generate';
import type { Prover } from '../../engine/prover';
import { isSubsumption } from '../recursion';

/** Whether a rule fits any subject, as subsumption does, but asks about another subject or environment. */
export function changesMoreThanType(rule: CompiledRule): boolean {
  const differs = ({ judgment, args }: Premise): boolean =>
    judgment === rule.judgment &&
    [0, 1].some((i) => slotOf(args[i]) !== slotOf(rule.conclusion[i]));
  return isSubsumption(rule) && rule.premises.some(differs);
}

/**
 * Whether chains of subsumption add nothing, among types with these constructors. The order must
 * relate only terms with one constructor, by one rule for each, and argument by argument.
 */
export function subsumesOnce(
  prover: Prover,
  judgment: JudgmentInfo,
  met: ReadonlySet<Op>,
): boolean {
  const { theory } = prover;
  const order = theory.grammar.judgment(present(judgment.data.subsumption));
  const rules = theory.rulesOf(order);
  const subsumptions = theory.rulesOf(judgment).filter(isSubsumption);
  const { prefixes, infixes } = theory.grammar.productionsOf(order.form.slots[0].sort);
  const ops = [...prefixes, ...infixes].flatMap(({ op, data }) =>
    op?.kind === 'node' && !data.placeholder ? [op] : [],
  );
  return (
    subsumptions.length <= 1 &&
    subsumptions.every(({ premises }) =>
      premises.every((premise) => [judgment, order].includes(premise.judgment)),
    ) &&
    rules.every(
      ({ conclusion: [low, high] }) => low.op === high.op && slotOf(low) === slotOf(high),
    ) &&
    ops.every((op) => {
      const own = rules.filter(({ conclusion }) => admitsOp(conclusion[0], op));
      return own.length === 1 && (!met.has(op) || goesByArgument(prover, own[0]));
    })
  );
}

/** The metavariables that face each other in two patterns. Undefined if their shapes differ. */
function facing(low: Pattern, high: Pattern): [number, number][] | undefined {
  if ((low.kind === 'meta' || low.kind === 'member') && high.kind === low.kind)
    return [[low.slot, high.slot]];
  if (low.kind === 'constant' && high.kind === 'constant')
    return low.term === high.term ? [] : undefined;
  const [ours, theirs] = [low, high].map((source) => {
    if (source.kind === 'node') return source.args;
    const only = source.kind === 'row' && source.segments.length === 1 && source.segments[0];
    return only && only.kind === 'range' ? [only.labels, only.value] : undefined;
  });
  if (!ours || !theirs || low.op !== high.op) return undefined;
  const parts = ours.map((part, i) => facing(part, theirs[i]));
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}

function goesByArgument(prover: Prover, rule: CompiledRule): boolean {
  const pairs = facing(rule.conclusion[0], rule.conclusion[1]);
  if (pairs === undefined) return false;
  const slots = pairs.flatMap((pair) => [...new Set(pair)]);
  const relatesPair = ({ args }: Premise): boolean => {
    const [first, second] = args.map((arg) => ('slot' in arg ? arg.slot : -1));
    return (
      args.length === 2 &&
      pairs.some(([a, b]) => (a === first && b === second) || (a === second && b === first))
    );
  };
  const isCondition = ({ args }: Premise): boolean =>
    args.flatMap(slotsOf).every((slot) => pairs.some(([a, b]) => a === slot && b === slot));
  return (
    new Set(slots).size === slots.length &&
    rule.premises.every(
      (premise) =>
        isCondition(premise) ||
        ((premise.kind === 'holds' || premise.kind === 'each') &&
          relatesPair(premise) &&
          (premise.judgment === rule.judgment || isTransitive(prover, premise.judgment))),
    )
  );
}

function isTransitive(prover: Prover, judgment: JudgmentInfo): boolean {
  const { builtin } = judgment.data;
  if (builtin) return builtin === 'subset' || builtin === 'equal';
  const [left, right] = judgment.form.slots;
  const all = left.sort === right.sort ? constantsOf(prover.theory.grammar, left.sort) : undefined;
  const pairs = all?.flatMap((a) =>
    all.filter((b) => prover.holds(judgment, [a, b])).map((b) => [a, b]),
  );
  return (
    pairs?.every(([a, b]) => pairs.every(([c, d]) => b !== c || prover.holds(judgment, [a, d]))) ===
    true
  );
}
