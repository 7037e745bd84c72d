// The tab "State graph". A worker (worker.ts) does the search and the layout, so the page stays
// usable and a search can be cancelled. A click on a state replays its schedule in the stepper.
import type { Session } from '../session';
import { present } from '../core/errors';
import type { ExploreResult } from '../explore/exploration';
import type { AnswerResult } from '../explore/questions/inquiry';
import { QUESTION_KINDS, type QuestionKind } from '../explore/questions/question';
import { listenForWarnings } from '../language/input/warnings';
import { problemOf } from '../language/input/problem';
import { print } from '../language/notation/layout';
import { verdictText } from '../render/answers';
import { legendOf } from '../render/dot';
import { outcomeSummary } from '../render/outcomes';
import { plural } from '../render/style';
import { tried } from './attempts';
import { button, checkbox, element, menu, pressable, prose } from './dom';
import { forestView } from './forest-view';
import { panZoom } from './pan-zoom';
import type { SearchMessage, SearchReport, SearchRequest, Setup } from './protocol';
import type { Stepper } from './stepper';
import { witnessView } from './witness-view';

function countsText({
  complete,
  states,
  transitions,
  interleavings,
  errorStates,
}: ExploreResult): string {
  const paths =
    interleavings === 'infinite'
      ? 'infinitely many'
      : (interleavings?.length ?? 0) > 12
        ? `about ${interleavings?.[0] ?? ''} × 10^${(interleavings?.length ?? 1) - 1}`
        : interleavings;
  return [
    `${complete ? '' : 'Incomplete: '}${plural(states, 'state')}`,
    plural(transitions, 'transition'),
    paths && plural(paths, 'interleaving'),
    errorStates > 0 && plural(errorStates, 'error state'),
  ]
    .filter(Boolean)
    .join(', ');
}

export class GraphView {
  private readonly status = element('span', { class: 'summary', role: 'status' });
  private readonly body = element('div', { class: 'graph-body' });
  private readonly reduce = checkbox('Reduce', false);
  private readonly fold = checkbox('Fold forced steps', true);
  private readonly terms = checkbox('Show terms', false);
  private readonly kind = menu(
    'Question',
    QUESTION_KINDS.map((kind) => [kind, kind]),
    () => undefined,
  );
  private readonly condition = element('input', {
    type: 'text',
    class: 'condition',
    'aria-label': 'Condition',
    placeholder: 'a condition, such as: state has _ + 1',
    spellcheck: 'false',
  });
  private readonly start = button('Explore', () => this.explore(), { class: 'primary' });
  private readonly cancel = button('Cancel', () => this.stop('Cancelled.'));
  readonly root = element(
    'div',
    { class: 'panel graph' },
    element(
      'div',
      { class: 'bar question' },
      this.kind[0],
      this.condition,
      this.start,
      this.cancel,
    ),
    element('div', { class: 'bar' }, this.status, this.reduce[0], this.fold[0], this.terms[0]),
    this.body,
  );
  private current: { setup: Setup; session: Session } | undefined;
  private worker: Worker | undefined;

  constructor(
    private readonly workerUrl: string,
    private readonly stepper: Stepper,
    private readonly showStepper: () => void,
  ) {
    this.condition.addEventListener('keydown', ({ key }) => key === 'Enter' && this.explore());
  }

  load(setup: Setup, session: Session | undefined, excuse: string): void {
    this.current = session && { setup, session };
    this.body.replaceChildren();
    this.stop(session ? 'Explore every interleaving, or ask a question about them.' : excuse);
  }

  private stop(status: string): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.status.replaceChildren(element('span', {}, ...prose(status)));
    this.start.disabled = this.current === undefined;
    [this.start.hidden, this.cancel.hidden] = [false, true];
  }

  /** If it cannot be read, this says why and selects the place. */
  private acceptsCondition(session: Session, text: string): boolean {
    // The worker reads it again, and has the warnings shown.
    const stop = listenForWarnings(() => undefined);
    const read = text.trim() === '' ? undefined : tried(() => session.condition(text));
    stop();
    this.condition.setAttribute('aria-invalid', String(read instanceof Error));
    if (!(read instanceof Error)) return true;
    const { message, column = 1 } = problemOf(read);
    this.body.replaceChildren();
    this.stop(`✗ column ${column}: ${message}`);
    this.condition.focus();
    this.condition.setSelectionRange(column - 1, column);
    return false;
  }

  private explore(): void {
    const text = this.condition.value;
    if (this.current === undefined || !this.acceptsCondition(this.current.session, text)) return;
    const { setup, session } = this.current;
    this.stop('Searching…');
    [this.start.hidden, this.cancel.hidden] = [true, false];
    this.worker = new Worker(this.workerUrl);
    this.worker.addEventListener('error', ({ message }) =>
      this.stop(`The search failed: ${message}`),
    );
    this.worker.addEventListener('message', ({ data }: MessageEvent<SearchMessage>) => {
      if (data.kind === 'progress') this.status.textContent = data.text;
      else if (data.kind === 'failed') this.stop(data.text);
      else this.show(data.report, session);
    });
    this.worker.postMessage({
      ...setup,
      reduce: this.reduce[1].checked,
      fold: this.fold[1].checked,
      terms: this.terms[1].checked,
      question: text.trim() === '' ? undefined : { kind: this.kind[1].value as QuestionKind, text },
    } satisfies SearchRequest);
  }

  private open(session: Session, schedule = '', count?: number): void {
    const steps = tried(() => session.stepsAlong(schedule));
    if (steps instanceof Error) return this.stop(steps.message);
    this.stepper.goTo(steps, count);
    this.showStepper();
  }

  private show(report: SearchReport, session: Session): void {
    const { result } = report;
    const detail = element('div', { class: 'edge-detail' });
    const drawing = new DOMParser().parseFromString(report.svg, 'image/svg+xml')
      .documentElement as unknown as SVGSVGElement;
    // A tooltip comes as a link, which would be a second stop for the keyboard.
    for (const link of drawing.querySelectorAll('a')) link.setAttribute('tabindex', '-1');
    for (const { id, schedule } of report.nodes)
      pressable(present(drawing.getElementById(`s${id}`)), `State ${id}`, () =>
        this.open(session, schedule),
      );
    report.edges.forEach((edge, i) =>
      pressable(present(drawing.getElementById(`e${i}`)), `Step ${edge.rules.join(', ')}`, () =>
        detail.replaceChildren(this.derivationOf(edge, session)),
      ),
    );
    const isAnswer = 'question' in result;
    this.stop(isAnswer ? verdictText(result) : countsText(result));
    const notes = [
      ...(isAnswer ? [`${legendOf(report.witness.length > 0)}.`] : []),
      ...report.notes,
      ...result.notes,
      ...(!isAnswer && result.outcomes.length === 0 && result.complete ? ['No run ends.'] : []),
    ];
    const remark = element('span', { class: 'quiet' }, ...prose(notes.join(' ')));
    this.body.replaceChildren(
      element(
        'div',
        { class: 'outcomes' },
        ...(isAnswer ? [] : this.endingsOf(result, session)),
        remark,
      ),
      panZoom(drawing, present(drawing.getElementById('s0'))),
      ...(isAnswer ? this.witnessOf(result, report.witness, drawing, session) : []),
      detail,
    );
  }

  private derivationOf(
    { schedule, rules, label }: SearchReport['edges'][number],
    session: Session,
  ): HTMLElement {
    const steps = session.stepsAlong(schedule);
    const keyOf = session.engine.stateKeys([session.machine.system.step]);
    const target = keyOf(this.stepper.after(steps));
    // Two steps between the same states are two edges if their labels differ.
    const step = this.stepper
      .stepsFrom(this.stepper.after(steps.slice(0, -1)))
      .find(
        (each) => each.label && print(each.label) === label && keyOf(each.outputs[0]) === target,
      );
    const title = rules.length > 1 ? `${rules[0]}, the first of ${rules.length} steps` : rules[0];
    return forestView(session, [present(step ?? steps.at(-1)).derivation()], [title]);
  }

  private endingsOf({ outcomes, loops = [] }: ExploreResult, session: Session): HTMLElement[] {
    return [
      ...outcomes.map((outcome) =>
        button(
          `${outcomeSummary(outcome)} · ${plural(outcome.trace.length, 'step')}`,
          () => this.open(session, outcome.schedule),
          { class: `outcome ${outcome.kind}`, title: 'Show a shortest trace' },
        ),
      ),
      ...loops.map(({ trace, cycle, schedule }) =>
        button(
          `loop · ${plural(trace.length, 'step')} in, ${cycle.length} round`,
          () => this.open(session, schedule, trace.length),
          { class: 'outcome deadlock', title: `Go to its start. The cycle: ${cycle.join(' ')}` },
        ),
      ),
    ];
  }

  private witnessOf(
    { witness }: AnswerResult,
    states: readonly number[],
    drawing: SVGSVGElement,
    session: Session,
  ): HTMLElement[] {
    if (witness === null) return [];
    const onMove = (count: number): void => {
      drawing.querySelector('.current')?.classList.remove('current');
      // Inside a folded edge, it is the state that the edge starts from.
      const nodes = states.slice(0, count + 1).map((id) => drawing.getElementById(`s${id}`));
      nodes.findLast(Boolean)?.classList.add('current');
    };
    const view = tried(() =>
      witnessView(session, witness, {
        onMove,
        onOpen: (count) => this.open(session, witness.schedule, count),
      }),
    );
    return [view instanceof Error ? element('p', { class: 'quiet' }, view.message) : view];
  }
}
