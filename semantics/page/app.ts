// The page. After each edit of the program or the rules it opens a new session, and refreshes the
// verdict, the elaborated program, the stepper, the state graph and the typing from it. Each
// question goes through `tried`, so half-written rules show an error or time out, and never hang
// the page.
import { calculusOf } from '../api/calculi';
import { checkResult, type CheckResult } from '../api/results';
import { Session } from '../session';
import { hasCode, InputError, LimitError, present } from '../core/errors';
import type { Span } from '../core/terms/term';
import type { Lang } from '../gradual-gv/reading/languages';
import { IllTyped, problemOf } from '../language/input/problem';
import { type Source, sourceOf } from '../language/input/source';
import { PROSE } from '../language/notation/printer';
import { outcomeSummary } from '../render/outcomes';
import { plural } from '../render/style';
import { tried } from './attempts';
import { button, element, menu, prose, tabs } from './dom';
import { Editor } from './editor';
import type { Example } from './examples';
import { forestView } from './forest-view';
import { GraphView } from './graph-view';
import { presentationOf } from './presentation';
import type { PageData } from './protocol';
import { RulesPanel } from './rules-panel';
import { Stepper } from './stepper';

/** The run under the verdict follows every edit, so it is a short one. */
const PREVIEW = { steps: 10_000, seconds: 1 };
const LANGUAGES: [Lang, string][] = [
  ['ggve', 'external'],
  ['ggvi', 'internal'],
  ['uni', 'Uni GV'],
  ['gv', 'static GV'],
];

function placesOf(error: Error): { span: Span; message: string }[] {
  const own =
    error instanceof IllTyped || error instanceof InputError || error instanceof LimitError
      ? [error]
      : [];
  return [...own, ...(error instanceof IllTyped ? error.related : [])].flatMap(
    ({ span, message }) => (span ? { span, message } : []),
  );
}

/** How one schedule ends, so that an edit shows its effect at once. */
function preview(session: Session): string {
  const text = tried(() => {
    const running = session.run({ maxSteps: PREVIEW.steps });
    const { steps, incompleteness } = running.advance().execution;
    const outcome = running.outcome();
    const ending = outcome
      ? outcomeSummary(outcome)
      : incompleteness
        ? 'not known'
        : 'still running';
    return `after ${plural(steps, 'step')}: ${ending.length > 200 ? `${ending.slice(0, 200)}…` : ending}`;
  }, PREVIEW.seconds);
  return `One run, ${text instanceof Error ? text.message : text}`;
}

class App {
  private readonly source = element('div', { class: 'editor' });
  private readonly editor = new Editor(this.source, 'Program', () => this.refresh());
  private readonly verdict = element('div', { class: 'verdict', role: 'status' });
  private readonly effect = element('div', { class: 'effect' });
  private readonly elaborated = element('div', { class: 'elaborated' });
  private readonly title = element('small');
  private readonly example = menu('Example', [], () => this.openExample());
  private readonly typing = element('div', { class: 'panel typing' });
  private readonly stepper = new Stepper();
  private readonly language = menu('Language', LANGUAGES, () => this.refresh());
  private readonly rules: RulesPanel;
  private readonly lower: ReturnType<typeof tabs>;
  private readonly graph: GraphView;
  private readonly given: Example[];

  private examples: Example[] = [];
  private session: Session | undefined;
  private runnable: Session | undefined;
  private lit: string | undefined;

  constructor(data: PageData) {
    const { program } = data;
    const worker = URL.createObjectURL(new Blob([data.worker], { type: 'text/javascript' }));
    this.given = program ? [{ title: program.name, ...program }] : [];
    this.rules = new RulesPanel(data, worker, () => this.rulesChanged());
    this.lower = tabs(
      [
        ['Elaborated', this.elaborated],
        ['Rule file', this.rules.root],
      ],
      () => undefined,
    );
    this.graph = new GraphView(worker, this.stepper, () => panels.show(0));
    const panels = tabs(
      [
        ['Stepper', this.stepper.root],
        ['State graph', this.graph.root],
        ['Typing', this.typing],
      ],
      () => this.showTyping(),
    );
    const theme = button('Light / dark', () => {
      const { dataset } = document.documentElement;
      dataset.theme =
        (dataset.theme ??
          (matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light')) === 'dark'
          ? 'light'
          : 'dark';
    });
    document.body.prepend(
      element(
        'header',
        {},
        element('h1', {}, 'ggv', this.title),
        this.example[0],
        this.language[0],
        this.rules.menu[0],
        theme,
        element('button', { popovertarget: 'licences' }, 'Licences'),
      ),
      element(
        'main',
        {},
        element(
          'section',
          { class: 'programs' },
          element('h2', {}, 'Source'),
          this.source,
          this.verdict,
          this.effect,
          this.lower.bar,
          this.elaborated,
          this.rules.root,
        ),
        element(
          'section',
          { class: 'work' },
          panels.bar,
          this.stepper.root,
          this.graph.root,
          this.typing,
        ),
      ),
    );
    for (const type of ['mouseover', 'focusin'])
      document.addEventListener(type, ({ target }) => this.point(target as Element));
    panels.show(0);
    this.lower.show(['repaired', 'printed'].includes(data.rules) ? 0 : 1);
    this.rules.choose();
  }

  /** The program stays, unless it is an example that these rules do not have. */
  private rulesChanged(): void {
    const presentation = presentationOf(this.rules.inForce.ruleSet);
    const { title, hasLanguages, tokens } = presentation;
    const [, select] = this.example;
    const { text, isOpen } = this.editor;
    const shown = select.selectedIndex < 0 ? undefined : this.examples[select.selectedIndex];
    this.examples = [...this.given, ...presentation.examples()];
    select.replaceChildren(...this.examples.map((each) => element('option', {}, each.title)));
    select.selectedIndex = this.examples.findIndex(
      (each) => each.text === shown?.text && each.title === shown.title,
    );
    this.example[0].hidden = this.examples.length === 0;
    this.title.textContent = ` ${title}`;
    this.language[0].hidden = this.lower.bar.hidden = !hasLanguages;
    if (!hasLanguages) this.lower.show(1);
    document.body.classList.toggle('own-calculus', !hasLanguages);
    this.editor.highlight(tokens);
    const isLost = select.selectedIndex < 0 && (text === shown?.text || text === '');
    if (this.examples.length === 0 || (isOpen && !isLost)) return this.refresh();
    select.selectedIndex =
      isOpen && this.examples.length > this.given.length ? this.given.length : 0;
    this.openExample();
  }

  private openExample(): void {
    const { text, lang } = this.examples[this.example[1].selectedIndex];
    this.language[1].value = lang;
    this.editor.replace(text);
    this.refresh();
  }

  private refresh(): void {
    const { rules, ruleSet } = this.rules.inForce;
    const setup = { text: this.editor.text, lang: this.language[1].value as Lang, rules };
    const source = sourceOf(setup.text);
    const session = tried(() =>
      new Session(calculusOf(ruleSet, setup.lang), source, { typeface: PROSE }).opened(),
    );
    const checked = session instanceof Error ? session : tried(() => checkResult(session, true));
    // An ill-typed internal term still runs, and so does whatever Fig. 12 translates.
    const machine = session instanceof Error ? session : tried(() => session.machine);
    this.session = session instanceof Error ? undefined : session;
    const runnable = (this.runnable = machine instanceof Error ? undefined : this.session);

    this.showVerdict(checked, source);
    this.effect.textContent = runnable ? preview(runnable) : '';
    const program = runnable && presentationOf(ruleSet).elaborated(runnable);
    this.elaborated.replaceChildren(
      ...(program
        ? [element('small', {}, 'Point at a cast to see its source.'), program]
        : [element('p', { class: 'quiet' }, machine instanceof Error ? machine.message : '')]),
    );
    const excuse = (verb: string): string =>
      hasCode(machine, 'usage')
        ? machine.message
        : `There is nothing to ${verb} until the program is mended.`;
    this.stepper.load(runnable, excuse('run'));
    this.graph.load(setup, runnable, excuse('explore'));
    this.typing.replaceChildren();
    this.showTyping();
  }

  private showVerdict(checked: CheckResult | Error, source: Source): void {
    // A calculus need not have types.
    const isUntyped = hasCode(checked, 'usage');
    const problem = checked instanceof Error && !isUntyped ? problemOf(checked, source) : undefined;
    this.verdict.classList.toggle('failed', problem !== undefined);
    this.verdict.textContent = problem
      ? `✗ ${problem.line ? `line ${problem.line}: ` : ''}${problem.message}${problem.rule ? ` (${problem.rule})` : ''}`
      : checked instanceof Error
        ? '✓ well formed'
        : `✓ well typed${checked.type ? `: ${checked.type}` : ''}`;
    this.editor.underline(checked instanceof Error ? placesOf(checked) : []);
  }

  private showTyping(): void {
    const { session, typing } = this;
    if (typing.hidden || typing.hasChildNodes() || session === undefined) return;
    const derived = tried(() => session.derive());
    if (derived instanceof Error)
      return typing.append(element('p', { class: 'quiet' }, ...prose(derived.message)));
    const { whyNot, error, trees, titles = trees.map(() => 'Typing') } = derived;
    typing.append(
      whyNot
        ? forestView(
            session,
            [whyNot.tree],
            [`Not derivable: ${error?.message.split('\n')[0] ?? whyNot.reason}`],
          )
        : forestView(session, trees, titles),
    );
  }

  /** Lights up the source of the cast or blame under the pointer or the keyboard's focus. */
  private point(target: Element): void {
    const label = target.closest<HTMLElement>('[data-label]')?.dataset.label;
    if (label === this.lit) return;
    this.lit = label;
    for (const marked of document.querySelectorAll<HTMLElement>('.label'))
      marked.classList.toggle('lit', marked.dataset.label === label);
    const { runnable } = this;
    this.editor.light(
      runnable && label !== undefined
        ? presentationOf(runnable.calculus.rules).castsLabelled(runnable, label)
        : [],
    );
  }
}

new App(JSON.parse(present(document.getElementById('data')).textContent) as PageData);
