// A rule file may define `P ⟶* Q` for itself. The prover would follow every order of steps apart, so as a
// hypothesis it is taken for `P reaches Q`, which visits each state once and gives a schedule.
//
// Precondition: its rules are reflexivity, and others that join steps and itself end to end, among them one
// that adds a single step. Then it holds of every state that is reached.
import type { JudgmentInfo } from '../../core/grammar';
import { slotOf, takesAll } from '../../core/rules/pattern';
import type { CompiledRule, Premise } from '../../core/rules/rule';
import { asRunJudgment, claimOf } from '../../language/rules/run-premises';
import type { CompiledPart } from '../../language/rules/statements';
import type { Theory } from '../../language/theory';

/** The premises from the first argument to the second, `s` for a step and `j` for itself. Undefined if they are no such chain. */
function chainIn(rule: CompiledRule, step: JudgmentInfo): string | undefined {
  const { conclusion, premises, judgment, metavariables } = rule;
  const { sort } = step.form.slots[0];
  const all = [conclusion, ...premises.map(({ args }) => args)];
  if (!all.every((args) => args.length === 2 && args.every((arg) => takesAll(arg, sort))))
    return undefined;
  const left = new Set(premises.filter(({ kind }) => kind === 'holds'));
  let [at, chain] = [slotOf(conclusion[0]), ''];
  for (let next; (next = [...left].find(({ args }) => slotOf(args[0]) === at)); left.delete(next)) {
    chain += next.judgment === step ? 's' : next.judgment === judgment ? 'j' : '?';
    at = slotOf(next.args[1]);
  }
  const isSimple = chain.length === premises.length && metavariables.length === chain.length + 1;
  return isSimple && at === slotOf(conclusion[1]) && !chain.includes('?') ? chain : undefined;
}

function isClosureOf(step: JudgmentInfo, judgment: JudgmentInfo, theory: Theory): boolean {
  if (judgment === step || judgment.data.builtin || claimOf({ judgment })) return false;
  const chains = theory.rulesOf(judgment).map((rule) => chainIn(rule, step));
  const has = (chain: string | undefined): boolean => chains.includes(chain);
  return !has(undefined) && has('') && (has('sj') || has('js') || (has('s') && has('jj')));
}

export function withClosuresAsRuns(
  part: CompiledPart,
  theory: Theory,
  step: JudgmentInfo | undefined,
): CompiledPart {
  const asRun = (premise: Premise): Premise => {
    const { kind, judgment, args } = premise;
    const isOpen = !part.hypotheses.some(
      (other) =>
        other.place < premise.place && other.args.some((arg) => slotOf(arg) === slotOf(args[1])),
    );
    return step &&
      kind === 'holds' &&
      args[1]?.kind === 'meta' &&
      isOpen &&
      isClosureOf(step, judgment, theory)
      ? {
          ...premise,
          judgment: asRunJudgment(judgment, { phrase: 'reaches', subjects: 1, words: '' }),
        }
      : premise;
  };
  const hypotheses = part.hypotheses.map(asRun);
  const premises = part.rule.premises.map((premise, i) => hypotheses.at(i) ?? premise);
  return { ...part, hypotheses, rule: { ...part.rule, premises } };
}
