// Some rules only carry a step from a part of a process to the whole, as from `P ⟶ Q` to
// `(νx)P ⟶ (νx)Q`. If their judgment is marked `structural`, a brief tree shows a chain of them as
// one node. This file finds the chain again, by a depth-first search that goes to ever smaller
// conclusions, and the kernel judges each link with the rest.
import type { Derivation } from '../../core/derivation';
import { equationsOf } from '../../core/rules/match';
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

type Link = Omit<Derivation, 'premises'>;

/** The nodes by which such rules lead from `premise` to `conclusion`, from the premise on. The last is by `last`. */
export function chainBetween(
  checker: Checker,
  last: CompiledRule,
  conclusion: Term,
  premise: Term,
): Link[] | undefined {
  const { theory } = checker;
  const carrying = theory.rulesOf(last.judgment).filter(isCarrying);
  const stack = [{ whole: conclusion, rules: [last], links: [] as Link[] }];
  for (let top = stack.pop(); top; top = stack.pop()) {
    const { whole, rules } = top;
    for (const rule of rules) {
      const equations = equationsOf(rule.conclusion, whole.args);
      for (const bindings of checker.matcherFor(rule, whole).solutions(equations, [])) {
        const args = theory.builder.buildAll(rule.premises[0].args, bindings);
        const inner = args && node(whole.op, args);
        if (!inner || inner.size >= whole.size) continue;
        const links = [{ rule: rule.name, conclusion: whole }, ...top.links];
        if (equal(inner, premise)) return links;
        stack.push({ whole: inner, rules: carrying, links });
      }
    }
  }
  return undefined;
}
