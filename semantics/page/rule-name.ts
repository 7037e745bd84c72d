import { NO_RULE } from '../engine/why-not';
import type { RuleSet } from '../language/rule-set';
import { originOf } from '../render/rule-text';
import { button, element } from './dom';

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
      element(
        'small',
        {},
        ` ${originOf(rule) ?? ''}${rule.repair ? `, repair ${rule.repair}` : ''}`,
      ),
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

/** The name of a rule, which opens the rule when it is pressed. */
export function ruleName(rule: string, rules: RuleSet): HTMLElement {
  return rule === NO_RULE
    ? element('span', { class: 'rule-name failed' }, 'no rule')
    : button(rule, () => showRule(rules, rule), { class: 'rule-name' });
}
