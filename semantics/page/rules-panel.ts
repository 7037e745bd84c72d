// The tab "Rule file": the menu of rule sets, an editor for the chosen one, and what is wrong with it.
import { ruleFiles } from '../../rules/files';
import { present } from '../core/errors';
import type { Span } from '../core/terms/term';
import { namedRules } from '../gradual-gv/reading/rule-sets';
import { problemOf } from '../language/input/problem';
import type { Location } from '../language/input/source';
import type { RuleSet } from '../language/rule-set';
import { plural } from '../render/style';
import { tried } from './attempts';
import { button, element, menu, prose } from './dom';
import { Editor } from './editor';
import { FindingsView } from './findings-view';
import type { PageData, RuleFile, Rules } from './protocol';
import { loadChosen } from './rule-files';
import { RULE_TOKENS } from './tokens';

/** A file of the menu. `value` is what `--rules` would call it. */
interface Choice extends RuleFile {
  readonly value: string;
  text: string;
}

function patchOf(base: string): Choice {
  const text = `extends ${base}\n\n-- A rule that you write here replaces the one of its name.\n`;
  return { value: base, name: `${base.replace(/\W+/g, '-')}-patch.rules`, text };
}

function spanOf(
  text: string,
  { line, column = 1, length = 1 }: Partial<Location>,
): Span | undefined {
  if (line === undefined) return undefined;
  const lines = text.split('\n');
  const cells = lines.at(line - 1)?.match(/\P{M}\p{M}*/gu) ?? [];
  const start = lines.slice(0, line - 1).reduce((total, each) => total + each.length + 1, 0);
  const at = (count: number): number => start + cells.slice(0, count).join('').length;
  return { start: at(column - 1), end: at(column - 1 + length) };
}

/** Every file keeps its edits. */
export class RulesPanel {
  /** The last rules that loaded, which stay in force while the text has an error. */
  inForce: { rules: Rules; ruleSet: RuleSet };
  readonly menu: [HTMLLabelElement, HTMLSelectElement];
  private readonly frame = element('div', { class: 'editor' });
  private readonly editor = new Editor(this.frame, 'Rule text', () => this.load());
  private readonly status = element('span', { class: 'rules-status', role: 'status' });
  readonly root = element(
    'div',
    { class: 'rules-panel' },
    this.frame,
    element(
      'div',
      { class: 'rules-bar' },
      this.status,
      button('Save', () => this.save()),
    ),
  );
  private readonly findings: FindingsView;
  private readonly choices: Choice[];
  private chosen: Choice;

  constructor(
    { rules, files }: PageData,
    workerUrl: string,
    private readonly onChange: () => void,
  ) {
    this.findings = new FindingsView(workerUrl, (finding) => {
      const span = spanOf(this.chosen.text, finding);
      this.editor.light(span ? [span] : []);
    });
    this.frame.after(this.findings.root);
    const builtIn = [...ruleFiles].map(([value, text]) => ({
      value,
      name: `${value}.rules`,
      text,
    }));
    const bases = [
      'repaired',
      'printed',
      ...(files.length === 0 && !ruleFiles.has(rules) ? [rules] : []),
    ];
    this.choices = [
      ...files.map((file) => ({ ...file, value: file.name })),
      ...[...new Set(bases)].map(patchOf),
      ...builtIn.map((each) =>
        files.some(({ name }) => name === each.name)
          ? { ...each, name: `built-in-${each.name}` }
          : each,
      ),
    ];
    this.chosen = this.choiceOf(rules);
    this.inForce = {
      rules: { chosen: 'repaired-patch.rules', files: [patchOf('repaired')] },
      ruleSet: namedRules(),
    };
    this.menu = menu(
      'Rules',
      this.choices.map(({ value }) => [value, value]),
      () => this.choose(),
    );
    this.menu[1].value = rules;
    this.editor.highlight(RULE_TOKENS);
  }

  /** Shows the file that the menu names, and loads it. */
  choose(): void {
    if (this.editor.isOpen) this.chosen.text = this.editor.text;
    this.chosen = this.choiceOf(this.menu[1].value);
    this.editor.open(this.chosen.text);
    this.load();
  }

  private choiceOf(value: string): Choice {
    return present(this.choices.find((each) => each.value === value));
  }

  private load(): void {
    const { chosen, editor, status } = this;
    chosen.text = editor.text;
    const rules = { chosen: chosen.name, files: this.choices.map((file) => ({ ...file })) };
    const ruleSet = tried(() => loadChosen(rules));
    status.classList.toggle('failed', ruleSet instanceof Error);
    this.menu[1].classList.toggle('failed', ruleSet instanceof Error);
    if (!(ruleSet instanceof Error)) {
      editor.underline([]);
      status.textContent = `✓ ${plural(ruleSet.rules.length, 'rule')} in force`;
      this.inForce = { rules, ruleSet };
      this.findings.check(rules);
      return this.onChange();
    }
    this.findings.clear();
    const problem = problemOf(ruleSet);
    const { file = chosen.name, line, column, message } = problem;
    const span = file === chosen.name ? spanOf(chosen.text, problem) : undefined;
    const place = [
      file !== chosen.name && file,
      line && `line ${line}`,
      column && `column ${column}`,
    ]
      .filter(Boolean)
      .join(', ');
    editor.underline(span ? [{ span, message }] : []);
    status.replaceChildren(
      element('span', {}, `✗ ${place && `${place}: `}`, ...prose(message)),
      element('small', {}, ' The last rules that loaded stay in force.'),
    );
  }

  private save(): void {
    const href = URL.createObjectURL(new Blob([this.editor.text], { type: 'text/plain' }));
    element('a', { href, download: this.chosen.name.replace(/^.*\//, '') }).click();
    URL.revokeObjectURL(href);
  }
}
