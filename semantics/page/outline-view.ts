import type { RuleSet } from '../language/rule-set';
import { showTerm } from '../render/style';
import type { BriefTree } from '../trees/abridge';
import { button, element } from './dom';
import { ruleName } from './rule-name';

/** So many nodes are drawn at once. The others wait behind a button. */
const MOST_NODES = 400;

function nodeView(brief: BriefTree, rules: RuleSet, budget: { nodes: number }): HTMLElement {
  const view = element('div', { class: 'node' });
  const draw = (open: boolean, room: { nodes: number }): HTMLElement => {
    const { rule, conclusion, premises } = open ? brief.opened() : brief;
    const text = showTerm(conclusion, { ascii: false }, { width: 76, indent: 2, hints: false });
    const toggle = button(
      element('pre', {}, text),
      () => draw(!open, { nodes: MOST_NODES }).focus(),
      {
        class: 'conclusion',
        'aria-expanded': String(open),
        title: open ? 'Show this node in brief' : 'Show all that this node leaves out',
      },
    );
    const below =
      premises.length > 0 && --room.nodes < 0
        ? [
            button('⋯', () => draw(open, { nodes: MOST_NODES }).focus(), {
              class: 'folded',
              'aria-label': 'Show the premises',
            }),
          ]
        : premises.map((premise) => nodeView(premise, rules, room));
    view.replaceChildren(
      element('div', { class: 'line' }, ruleName(rule, rules), toggle),
      element('div', { class: 'below' }, ...below),
    );
    return toggle;
  };
  draw(false, budget);
  return view;
}

/** A brief tree with its conclusion first. A click on a node opens it. */
export function outlineView(tree: BriefTree, rules: RuleSet): HTMLElement {
  return element(
    'div',
    { class: 'tree-drawing outline' },
    nodeView(tree, rules, { nodes: MOST_NODES }),
  );
}
