import { checkResult } from '../api/results';
import { Session } from '../api/session';
import { type Lang, langOf, namedRules } from '../gradual-gv/reading/rule-set';
import { InputError, LimitError, present } from '../kernel/errors';
import { IllTyped, problemOf } from '../kernel/input/problem';
import { sourceOf } from '../kernel/input/source';
import { PROSE } from '../kernel/syntax/printer';
import { type Span } from '../kernel/terms/term';
import { programText } from '../render/program';
import { code } from './code';
import { button, element, menu, tabs } from './dom';
import { Editor } from './editor';
import { examples } from './examples';
import { forestView } from './forest-view';
import { GraphView } from './graph-view';
import type { PageData, Setup } from './protocol';
import { Stepper } from './stepper';

const PAUSE_MS = 200;
const LANGUAGES: [Lang, string][] = [
  ['ggve', 'external'],
  ['ggvi', 'internal'],
  ['uni', 'Uni GV'],
  ['gv', 'static GV'],
];

/** The result of `work`, or the refusal that it met. */
function tried<T>(work: () => T): T | Error {
  try {
    return work();
  } catch (error) {
    problemOf(error);
    return error as Error;
  }
}

function placesOf(error: Error): { span: Span; message: string }[] {
  const own =
    error instanceof IllTyped || error instanceof InputError || error instanceof LimitError
      ? [error]
      : [];
  return [...own, ...(error instanceof IllTyped ? error.related : [])].flatMap(
    ({ span, message }) => (span ? { span, message } : []),
  );
}

class App {
  private readonly source = element('div', { class: 'editor' });
  private readonly editor = new Editor(this.source, () => this.schedule());
  private readonly verdict = element('div', { class: 'verdict', role: 'status' });
  private readonly elaborated = element('div', { class: 'elaborated' });
  private readonly typing = element('div', { class: 'panel typing' });
  private readonly stepper = new Stepper();
  private readonly language = menu('Language', LANGUAGES, () => this.refresh());
  private readonly rules = menu(
    'Rules',
    [
      ['repaired', 'repaired'],
      ['printed', 'printed'],
    ],
    () => this.refresh(),
  );
  private readonly graph: GraphView;
  private session: Session | undefined;
  private runnable: Session | undefined;
  private timer = 0;
  private lit: string | undefined;

  constructor({ program, rules, worker }: PageData) {
    this.graph = new GraphView(worker, this.stepper, () => panels.show(0));
    const panels = tabs(
      [
        ['Stepper', this.stepper.root],
        ['State graph', this.graph.root],
        ['Typing', this.typing],
      ],
      () => this.showTyping(),
    );
    const choices = [
      ...(program ? [{ title: program.name, ...program }] : []),
      ...examples.map((example) => ({ ...example, lang: langOf(example.file) })),
    ];
    const choose = (): void => {
      const { text, lang } = choices[Number(example.value)];
      this.language[1].value = lang;
      this.editor.text = text;
      this.refresh();
    };
    const [exampleLabel, example] = menu(
      'Example',
      choices.map(({ title }, i) => [String(i), title]),
      choose,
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
        element('h1', {}, 'ggv', element('small', {}, ' Gradual GV')),
        exampleLabel,
        this.language[0],
        this.rules[0],
        theme,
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
          element(
            'h2',
            {},
            'Elaborated',
            element('small', {}, ' point at a cast to see its source'),
          ),
          this.elaborated,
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
    this.rules[1].value = rules;
    panels.show(0);
    choose();
  }

  private schedule(): void {
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.refresh(), PAUSE_MS);
  }

  private refresh(): void {
    clearTimeout(this.timer);
    const setup = {
      text: this.editor.text,
      lang: this.language[1].value,
      rules: this.rules[1].value,
    } as Setup;
    const session = tried(
      () =>
        new Session(sourceOf(setup.text), setup.lang, namedRules(setup.rules), { typeface: PROSE }),
    );
    const checked = session instanceof Error ? session : tried(() => checkResult(session, true));
    // An ill-typed internal term still runs, and so does whatever Fig. 12 translates.
    const configuration = session instanceof Error ? session : tried(() => session.configuration);
    this.session = session instanceof Error ? undefined : session;
    this.runnable = configuration instanceof Error ? undefined : this.session;

    const problem = checked instanceof Error ? problemOf(checked, sourceOf(setup.text)) : undefined;
    this.verdict.classList.toggle('failed', problem !== undefined);
    this.verdict.textContent =
      checked instanceof Error
        ? `✗ ${problem?.line ? `line ${problem.line}: ` : ''}${checked.message}${problem?.rule ? ` (${problem.rule})` : ''}`
        : `✓ well typed${checked.type ? `: ${checked.type}` : ''}`;
    this.editor.underline(checked instanceof Error ? placesOf(checked) : []);
    this.elaborated.replaceChildren(
      configuration instanceof Error
        ? element('p', { class: 'quiet' }, configuration.message)
        : code((locate) => programText(configuration.program, { ascii: false }, 70, locate)),
    );
    this.stepper.load(this.runnable);
    this.graph.load(setup, this.runnable);
    this.typing.replaceChildren();
    this.showTyping();
  }

  private showTyping(): void {
    const { session, typing } = this;
    if (typing.hidden || typing.hasChildNodes() || session === undefined) return;
    const derived = tried(() => session.derive());
    if (derived instanceof Error)
      return typing.append(element('p', { class: 'quiet' }, derived.message));
    const { whyNot, error, trees, titles = [] } = derived;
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
    this.editor.light(
      (label === undefined ? undefined : this.runnable?.configuration.casts().get(label))?.flatMap(
        ({ span }) => span ?? [],
      ) ?? [],
    );
  }
}

new App(JSON.parse(present(document.getElementById('data')).textContent) as PageData);
