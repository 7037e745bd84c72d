// Programs with the forms that a patch adds, of which only its typing rules know.
import { lazy } from '../../core/memoize';
import type { Random } from '../../explore/random';
import type { Drawer } from '../../falsify/written/drawn';
import { planOf } from '../../falsify/written/plan';
import { print } from '../../language/notation/layout';
import { compileStatement } from '../../language/rules/statements';
import type { ProgramText } from '../hunt/inputs';
import { grammar } from '../reading/grammar';

const typings = lazy(() =>
  compileStatement(grammar, {
    name: 'programs',
    parts: ['⊢_e e : T', '⊢_i e : T'].map((typing) => ({
      hypotheses: [typing, 'un(T)'],
      conclusions: [['e = e']],
    })),
  }),
);

export function drawnProgram(
  drawer: Drawer,
  lang: 'ggve' | 'ggvi',
  random: Random,
  size: number,
): ProgramText {
  const part = typings()[lang === 'ggve' ? 0 : 1];
  const { inputs } = planOf(drawer.theory, part);
  const [{ term }] = drawer.proposal(part.rule, part.hypotheses, inputs, {
    random,
    size: 2 + size,
  });
  return { lang, text: print(term) };
}
