// The stepper: a state with a button for each reduction, the trace so far, and undo. It keeps only
// the steps taken, and draws everything again from them after each change.
import { Immer } from 'immer';
import type { Session } from '../session';
import type { Term } from '../core/terms/term';
import type { Incident } from '../explore/machine';
import type { Explanation } from '../explore/outcome';
import { type Step, stepsOf } from '../explore/space';
import { positive } from '../language/notation/label-names';
import { outcomeSummary } from '../render/outcomes';
import { plural } from '../render/style';
import { tried } from './attempts';
import { button, element, prose } from './dom';
import { forestView } from './forest-view';
import { presentationOf } from './presentation';
import type { StateView } from './state-view';

/** The steps taken, and those undone. Each is a function, so that immer leaves its terms alone. */
interface History {
  done: (() => Step)[];
  undone: (() => Step)[];
}

const { produce } = new Immer({ autoFreeze: false });
const LONGEST_RUN = 2000;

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

export class Stepper {
  readonly root = element('div', { class: 'panel stepper' });
  private session: Session | undefined;
  private history: History = { done: [], undone: [] };
  private showsTree = false;
  private excuse = '';

  /** `excuse` says why there is no session, if there is none. */
  load(session: Session | undefined, excuse: string): void {
    this.excuse = excuse;
    this.session = session;
    this.history = { done: [], undone: [] };
    this.render();
  }

  after(steps: readonly Step[]): Term {
    const term = steps.at(-1)?.outputs[0] ?? this.session?.machine.initial;
    if (term === undefined) throw new Error('there is no program');
    return term;
  }

  stepsFrom(term: Term): readonly Step[] {
    const { session } = this;
    return session ? stepsOf(session.engine, session.machine.system, term).found : [];
  }

  /** The steps after the first `count` are there to be redone. */
  goTo(steps: readonly Step[], count = steps.length): void {
    const all = steps.map((step) => (): Step => step);
    this.history = { done: all.slice(0, count), undone: all.slice(count) };
    this.render();
  }

  private get steps(): Step[] {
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

  private take(steps: readonly Step[]): void {
    this.change((history) => {
      history.done.push(...steps.map((step) => (): Step => step));
      history.undone = [];
    }, '.reduction');
  }

  private runOn(): void {
    const steps: Step[] = [];
    // If a step is refused or takes too long, the run stops in front of it.
    tried(() => {
      for (
        let enabled = this.stepsFrom(this.after(this.steps));
        enabled.length > 0 && steps.length < LONGEST_RUN;
        enabled = this.stepsFrom(this.after(steps))
      )
        steps.push(enabled[steps.length % enabled.length]);
    });
    this.take(steps);
  }

  private backTo(count: number, focus: string): void {
    this.change(({ done, undone }) => void undone.unshift(...done.splice(count)), focus);
  }

  private render(): void {
    const { session, steps, history } = this;
    const quiet = (text: string): HTMLElement => element('p', { class: 'quiet' }, ...prose(text));
    if (session === undefined) return this.root.replaceChildren(quiet(this.excuse));
    const body = tried(() => this.body(session, steps));
    const canStep = !(body instanceof Error) && body.canStep;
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
      control('Run to the end', canStep, () => this.runOn()),
    );
    this.root.replaceChildren(
      bar,
      ...(body instanceof Error ? [quiet(body.message)] : body.views),
      ...this.traceView(session, steps),
    );
  }

  private body(
    session: Session,
    steps: readonly Step[],
  ): { canStep: boolean; views: HTMLElement[] } {
    const term = this.after(steps);
    const { reductions, blocked, incompleteness } = session.step(term);
    const canStep = reductions.length > 0;
    const { scope, cards, describe } = presentationOf(session.calculus.rules).stateView(
      session,
      term,
    );
    const ending = incompleteness
      ? (): HTMLElement =>
          explanationView({
            message: `No step was found, but ${incompleteness.message}.`,
            places: [],
          })
      : (): HTMLElement => this.outcomeView(session, steps);
    const views = [
      canStep ? this.reductionsView(reductions, describe) : ending(),
      element('div', { class: 'quiet scope' }, scope),
      element('div', { class: 'cards' }, ...cards),
      ...(canStep ? blocked.map(explanationView) : []),
    ];
    return { canStep, views };
  }

  private reductionsView(
    reductions: readonly Step[],
    describe: StateView['describe'],
  ): HTMLElement {
    const buttons = reductions.map((step) =>
      button(
        element('span', {}, element('strong', {}, step.rule.name), ` ${describe(step)}`),
        () => this.take([step]),
        { class: 'reduction' },
      ),
    );
    return element(
      'div',
      { class: 'reductions', role: 'group', 'aria-label': 'Enabled reductions' },
      ...buttons,
    );
  }

  private outcomeView({ machine }: Session, steps: readonly Step[]): HTMLElement {
    const incidents = steps.flatMap((step, i): Incident[] =>
      step.rule.data.explain
        ? [{ ...step, before: () => this.after(steps.slice(0, i)), after: () => step.outputs[0] }]
        : [],
    );
    const outcome = machine.outcomeOf(this.after(steps), incidents);
    return element(
      'div',
      { class: `outcome ${outcome.kind}`, role: 'status' },
      element('strong', {}, outcomeSummary(outcome)),
      ...outcome.explanations.map(explanationView),
    );
  }

  private traceView(session: Session, steps: readonly Step[]): HTMLElement[] {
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
