// Some rules only carry a step from a part of a process to the whole, as from `P ⟶ Q` to
// `(νx)P ⟶ (νx)Q`. If their judgment is marked `structural`, a brief tree shows a chain of them as
// one node. This file finds the chain again, by a depth-first search that goes to ever smaller
// conclusions, and has the checker judge each link.
import { equationsOf, Matcher } from '../../core/rules/match';
import type { CompiledRule } from '../../core/rules/rule';
import { equal } from '../../core/terms/equality';
import { node, type Term } from '../../core/terms/term';
import type { Checker } from './checker';

/** Whether a rule only carries a judgment about processes from a part to the whole. */
export function isCarrying({ judgment, premises }: CompiledRule): boolean {
  return (
    judgment.data.structural === true &&
    premises.length === 1 &&
    premises[0].kind === 'holds' &&
    premises[0].judgment === judgment &&
    premises[0].args.every(({ kind }) => kind === 'meta')
  );
}

/** Whether such rules lead from `premise` to `conclusion`, the last of them being `last`. */
export function isCarried(
  checker: Checker,
  last: CompiledRule,
  conclusion: Term,
  premise: Term,
): boolean {
  const { theory, plain } = checker;
  const matcher = new Matcher(theory.builder, plain, { ignoresHints: true });
  const carrying = theory.rulesOf(last.judgment).filter(isCarrying);
  const stack = [{ whole: conclusion, rules: [last] }];
  for (let top = stack.pop(); top; top = stack.pop()) {
    const { whole, rules } = top;
    for (const rule of rules)
      for (const bindings of matcher.solutions(equationsOf(rule.conclusion, whole.args), [])) {
        const args = theory.builder.buildAll(rule.premises[0].args, bindings);
        const inner = args && node(whole.op, args);
        if (
          !inner ||
          inner.size >= whole.size ||
          'fault' in checker.check(rule.name, whole, [inner])
        )
          continue;
        if (equal(inner, premise)) return true;
        stack.push({ whole: inner, rules: carrying });
      }
  }
  return false;
}
