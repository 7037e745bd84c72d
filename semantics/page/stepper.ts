import { Immer } from 'immer';
import type { Session } from '../api/session';
import { dynamics, isThread, outcomeOf } from '../gradual-gv/outcome';
import { Aliases } from '../gradual-gv/reading/aliases';
import { soups } from '../gradual-gv/soups';
import { type Consequence, fociOf } from '../kernel/plain/engine';
import { positive } from '../kernel/syntax/label-names';
import { print } from '../kernel/syntax/layout';
import { UNICODE } from '../kernel/syntax/printer';
import { type Term, textOf } from '../kernel/terms/term';
import { type Explanation, type Incident } from '../machine/machine';
import { outcomeSummary } from '../render/outcomes';
import { plural, showTerm } from '../render/style';
import { code } from './code';
import { button, element, prose } from './dom';
import { forestView } from './forest-view';

/** The steps taken, and those undone. Each is a function, so that immer leaves its terms alone. */
interface History {
  done: (() => Consequence)[];
  undone: (() => Consequence)[];
}

const { produce } = new Immer({ autoFreeze: false });
const LONGEST_RUN = 2000;
const KINDS = new Map([
  ['thread', 'thread'],
  ['cell', 'cell'],
  ['locked', 'locked cell'],
  ['divisionByZero', 'division by zero'],
]);

function explanationView({ message, places }: Explanation): HTMLElement {
  const items = places.map(({ label, line, message: text }) =>
    element(
      'li',
      label ? { 'data-label': positive(label), tabindex: '0' } : {},
      ...prose(`line ${line}: ${text}`),
    ),
  );
  return element(
    'div',
    { class: 'explanation' },
    ...prose(message),
    items.some((item) => item.dataset.label) && element('ul', {}, ...items),
  );
}

/** Threads and cells side by side, with a button for each enabled reduction. */
export class Stepper {
  readonly root = element('div', { class: 'panel stepper' });
  private session: Session | undefined;
  private history: History = { done: [], undone: [] };
  private showsTree = false;

  load(session: Session | undefined): void {
    this.session = session;
    this.history = { done: [], undone: [] };
    this.render();
  }

  /** The steps that lead through states with these texts. */
  replay(texts: readonly string[]): Consequence[] {
    const steps: Consequence[] = [];
    for (const text of texts) {
      const step = this.stepsFrom(this.after(steps)).find(
        ({ outputs }) => print(outputs[0]) === text,
      );
      if (step === undefined) throw new Error('the search took a step that the page cannot repeat');
      steps.push(step);
    }
    return steps;
  }

  after(steps: readonly Consequence[]): Term {
    const term = steps.at(-1)?.outputs[0] ?? this.session?.configuration.initial;
    if (term === undefined) throw new Error('there is no program');
    return term;
  }

  stepsFrom(term: Term): readonly Consequence[] {
    return this.session?.engine.consequences(dynamics.step, term).found ?? [];
  }

  goTo(steps: readonly Consequence[]): void {
    this.history = { done: steps.map((step) => () => step), undone: [] };
    this.render();
  }

  private get steps(): Consequence[] {
    return this.history.done.map((step) => step());
  }

  private change(recipe: (history: History) => void, focus: string): void {
    this.history = produce(this.history, recipe);
    this.render();
    (
      this.root.querySelector<HTMLElement>(`${focus}:not(:disabled)`) ??
      this.root.querySelector<HTMLElement>('.reduction, .undo')
    )?.focus({ preventScroll: true });
  }

  private take(steps: readonly Consequence[]): void {
    this.change((history) => {
      history.done.push(...steps.map((step) => (): Consequence => step));
      history.undone = [];
    }, '.reduction');
  }

  private runOn(): void {
    const steps: Consequence[] = [];
    for (
      let enabled = this.stepsFrom(this.after(this.steps));
      enabled.length > 0 && steps.length < LONGEST_RUN;
      enabled = this.stepsFrom(this.after(steps))
    )
      steps.push(enabled[steps.length % enabled.length]);
    this.take(steps);
  }

  private backTo(count: number, focus: string): void {
    this.change(({ done, undone }) => void undone.unshift(...done.splice(count)), focus);
  }

  private render(): void {
    const { session, steps, history } = this;
    if (session === undefined)
      return this.root.replaceChildren(
        element('p', { class: 'quiet' }, 'There is nothing to run until the program is mended.'),
      );
    const term = this.after(steps);
    const { reductions, blocked } = session.step(term);
    const control = (label: string, enabled: boolean, action: () => void): HTMLElement =>
      button(label, action, {
        class: label.toLowerCase().split(' ')[0],
        ...(!enabled && { disabled: '' }),
      });
    const bar = element(
      'div',
      { class: 'bar' },
      element('h3', { class: 'count' }, `After ${plural(steps.length, 'step')}`),
      control('Restart', steps.length > 0, () => this.backTo(0, '.reduction')),
      control('Undo', steps.length > 0, () => this.backTo(steps.length - 1, '.undo')),
      control('Redo', history.undone.length > 0, () =>
        this.change(({ done, undone }) => void done.push(...undone.splice(0, 1)), '.redo'),
      ),
      control('Run to the end', reductions.length > 0, () => this.runOn()),
    );
    const { names } = session.configuration;
    const named = names.withChannels(term);
    const { binders, parts } = soups.pieces(named);
    const scope = binders.map(({ names }) => `(ν${names.map(textOf).join(',')})`).join(' ');
    const next =
      reductions.length > 0
        ? this.reductionsView(reductions, soups.pieces(term).parts)
        : this.outcomeView(session, steps);
    const waiting = reductions.length > 0 ? blocked.map(explanationView) : [];
    this.root.replaceChildren(
      bar,
      next,
      element('div', { class: 'quiet scope' }, scope),
      this.partsView(parts, this.stepsFrom(named), names.aliases),
      ...waiting,
      ...this.traceView(session, steps),
    );
  }

  private partsView(
    parts: readonly Term[],
    reductions: readonly Consequence[],
    aliases: Aliases,
  ): HTMLElement {
    const redexes = new Set(reductions.flatMap(({ bindings }) => fociOf(bindings)));
    const threads = parts.filter(isThread);
    // The parts must stay the objects that they are, so that their redexes can be found.
    const typeface = {
      ...UNICODE,
      shorthand: (part: Term): string | undefined => aliases.nameOf(part),
    };
    const cards = parts.map((part, i) => {
      const kind = KINDS.get(part.op.name) ?? 'blame';
      const title = isThread(part)
        ? `thread ${parts.slice(0, i + 1).filter(isThread).length}`
        : kind;
      const text = code(
        (locate) =>
          showTerm(
            isThread(part) ? part.args[0] : part,
            { ascii: false },
            {
              width: threads.length > 1 || !isThread(part) ? 46 : 84,
              hints: false,
              locate,
              typeface,
            },
          ),
        redexes,
      );
      return element('article', { class: `card ${kind}` }, element('h4', {}, title), text);
    });
    return element('div', { class: 'cards' }, ...cards);
  }

  private reductionsView(reductions: readonly Consequence[], parts: readonly Term[]): HTMLElement {
    const threads = parts.filter(isThread);
    const buttons = reductions.map((step) => {
      const involved =
        step.consumed?.filter(isThread).map((part) => threads.indexOf(part) + 1) ?? [];
      const where =
        involved.length === 0
          ? 'a cell'
          : `thread${involved.length > 1 ? 's' : ''} ${involved.join(' and ')}`;
      return button(
        element('span', {}, element('strong', {}, step.rule.name), ` ${where}`),
        () => this.take([step]),
        { class: 'reduction' },
      );
    });
    return element(
      'div',
      { class: 'reductions', role: 'group', 'aria-label': 'Enabled reductions' },
      ...buttons,
    );
  }

  private outcomeView({ configuration }: Session, steps: readonly Consequence[]): HTMLElement {
    const incidents = steps.flatMap(({ rule, bindings, outputs }, i): Incident[] =>
      rule.data.explain
        ? [{ rule, bindings, before: () => this.after(steps.slice(0, i)), after: () => outputs[0] }]
        : [],
    );
    const outcome = outcomeOf(configuration, this.after(steps), incidents);
    return element(
      'div',
      { class: `outcome ${outcome.kind}`, role: 'status' },
      element('strong', {}, outcomeSummary(outcome)),
      ...outcome.explanations.map(explanationView),
    );
  }

  private traceView(session: Session, steps: readonly Consequence[]): HTMLElement[] {
    const last = steps.at(-1);
    if (last === undefined) return [];
    const first = Math.max(0, steps.length - 300);
    const trace = element(
      'div',
      { class: 'trace', role: 'group', 'aria-label': 'Trace' },
      first > 0 && '…',
      ...steps.slice(first).map(({ rule }, i) =>
        button(rule.name, () => this.backTo(first + i + 1, '.reduction'), {
          title: `Go back to step ${first + i + 1}`,
        }),
      ),
    );
    const details = element(
      'details',
      this.showsTree ? { open: '' } : {},
      element('summary', {}, 'Derivation of the last step'),
    );
    details.addEventListener('toggle', () => {
      this.showsTree = details.open;
      if (details.open && details.children.length === 1)
        details.append(forestView(session, [last.derivation()], [last.rule.name]));
    });
    return [details, trace];
  }
}
