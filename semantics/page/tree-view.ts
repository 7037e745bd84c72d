import type { Derivation } from '../core/derivation';
import type { RuleSet } from '../language/rule-set';
import { showTerm } from '../render/style';
import { button, element } from './dom';
import { ruleName } from './rule-name';

/** So many levels are open at first. */
const OPEN_LEVELS = 2;

function nodeView(
  { rule, conclusion, premises }: Derivation,
  rules: RuleSet,
  levels: number,
): HTMLElement {
  const above = element('div', { class: 'premises' });
  const text = element(
    'pre',
    {},
    showTerm(conclusion, { ascii: false }, { width: 84, indent: 2, hints: false }),
  );
  const expand = (depth: number): void => {
    const folded =
      premises.length > 0
        ? [
            button('⋯', () => (expand(2), toggle.focus()), {
              class: 'folded',
              tabindex: '-1',
              'aria-label': 'Show the premises',
            }),
          ]
        : [];
    above.replaceChildren(
      ...(depth > 0 ? premises.map((premise) => nodeView(premise, rules, depth - 1)) : folded),
    );
    if (premises.length > 0) toggle.setAttribute('aria-expanded', String(depth > 0));
  };
  const toggle =
    premises.length > 0
      ? button(text, () => expand(toggle.getAttribute('aria-expanded') === 'true' ? 0 : 2), {
          class: 'conclusion',
        })
      : element('div', { class: 'conclusion' }, text);
  expand(levels);
  return element('div', { class: 'inference' }, above, toggle, ruleName(rule, rules));
}

/** A whole tree as the paper draws one. It folds. */
export function treeView(tree: Derivation, rules: RuleSet): HTMLElement {
  const drawing = element('div', { class: 'tree-drawing' }, nodeView(tree, rules, OPEN_LEVELS));
  // The root is in the middle, at the bottom.
  requestAnimationFrame(() =>
    drawing.scrollTo((drawing.scrollWidth - drawing.clientWidth) / 2, drawing.scrollHeight),
  );
  return drawing;
}
