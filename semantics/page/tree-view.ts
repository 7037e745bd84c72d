import type { RuleSet } from '../gradual-gv/reading/rule-set';
import type { Derivation } from '../kernel/derivation';
import { NO_RULE } from '../kernel/plain/why-not';
import { latexDocument, treeLatex } from '../render/latex';
import { originOf } from '../render/reports';
import { showTerm } from '../render/style';
import { treeJson } from '../render/trees';
import { button, element } from './dom';

/** So many levels are open at first. */
const OPEN_LEVELS = 2;

function showRule(rules: RuleSet, name: string): void {
  const rule = rules.rules.find((each) => each.name === name);
  if (rule === undefined) return;
  const dialog = element(
    'dialog',
    { 'aria-label': `Rule ${name}` },
    element(
      'h2',
      {},
      name,
      element('small', {}, ` ${originOf(rule)}${rule.repair ? `, repair ${rule.repair}` : ''}`),
    ),
    element(
      'div',
      { class: 'rule-premises' },
      ...rule.premises.map((premise) => element('span', {}, premise)),
    ),
    element('div', { class: 'rule-conclusion' }, rule.conclusion),
    button('Close', () => dialog.close()),
  );
  dialog.addEventListener('close', () => dialog.remove());
  document.body.appendChild(dialog).showModal();
}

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
  const name =
    rule === NO_RULE
      ? element('span', { class: 'rule-name failed' }, 'no rule')
      : button(rule, () => showRule(rules, rule), { class: 'rule-name' });
  return element('div', { class: 'inference' }, above, toggle, name);
}

/** The clipboard is closed to pages from files in some browsers, where a selection still copies. */
async function copy(text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    const area = document.body.appendChild(element('textarea', {}, text));
    area.select();
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- the only way left
    document.execCommand('copy');
    area.remove();
  }
}

/** An inference tree that folds, with buttons that copy it. */
export function treeView(title: string, tree: Derivation, rules: RuleSet): HTMLElement {
  const said = element('span', { class: 'quiet', role: 'status' });
  const copier = (format: string, text: () => string): HTMLElement =>
    button(`Copy as ${format}`, () => {
      Promise.resolve()
        .then(() => copy(text()))
        .then(
          () => (said.textContent = `${format} copied`),
          (error: unknown) => (said.textContent = String(error)),
        );
    });
  const root = nodeView(tree, rules, OPEN_LEVELS);
  const drawing = element('div', { class: 'tree-drawing' }, root);
  // The root is in the middle, at the bottom.
  requestAnimationFrame(() =>
    drawing.scrollTo((drawing.scrollWidth - drawing.clientWidth) / 2, drawing.scrollHeight),
  );
  const bar = element(
    'div',
    { class: 'bar' },
    element('h3', {}, title),
    said,
    copier('LaTeX', () => latexDocument([treeLatex(tree)], false)),
    copier('JSON', () => JSON.stringify(treeJson(tree))),
  );
  return element('section', { class: 'tree' }, bar, drawing);
}
