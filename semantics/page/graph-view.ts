// The tab "State graph". A worker (worker.ts) does the search and the layout, so the page stays
// usable and a search can be cancelled. Terms cannot cross to the page, so each state comes as its
// text with the state before it. A click replays that path in the stepper, which finds the same
// steps again.
import type { Session } from '../api/session';
import { present } from '../core/errors';
import type { Step } from '../explore/space';
import { outcomeSummary } from '../render/outcomes';
import { plural } from '../render/style';
import { button, checkbox, element, pressable } from './dom';
import { forestView } from './forest-view';
import { panZoom } from './pan-zoom';
import type { SearchMessage, SearchReport, SearchRequest, Setup, StatePlace } from './protocol';
import { hasLabel, type Stepper } from './stepper';

export class GraphView {
  private readonly status = element('span', { class: 'summary', role: 'status' });
  private readonly body = element('div', { class: 'graph-body' });
  private readonly reduce = checkbox('Reduce', false);
  private readonly fold = checkbox('Fold forced steps', true);
  private readonly terms = checkbox('Show terms', false);
  private readonly start = button('Explore', () => this.explore(), { class: 'primary' });
  private readonly cancel = button('Cancel', () => this.stop('Cancelled.'));
  readonly root = element(
    'div',
    { class: 'panel graph' },
    element(
      'div',
      { class: 'bar' },
      this.status,
      this.reduce[0],
      this.fold[0],
      this.terms[0],
      this.start,
      this.cancel,
    ),
    this.body,
  );
  private current: { setup: Setup; session: Session } | undefined;
  private worker: Worker | undefined;

  constructor(
    private readonly workerUrl: string,
    private readonly stepper: Stepper,
    private readonly showStepper: () => void,
  ) {}

  load(setup: Setup, session: Session | undefined, excuse: string): void {
    this.current = session && { setup, session };
    this.body.replaceChildren();
    this.stop(session ? 'Explore every interleaving of the program.' : excuse);
  }

  private stop(status: string): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.status.textContent = status;
    this.start.disabled = this.current === undefined;
    [this.start.hidden, this.cancel.hidden] = [false, true];
  }

  private explore(): void {
    if (this.current === undefined) return;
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
    } satisfies SearchRequest);
  }

  private show(report: SearchReport, session: Session): void {
    const { complete, states, transitions, interleavings, errorStates, outcomes, notes } =
      report.result;
    const paths =
      interleavings === 'infinite'
        ? 'infinitely many'
        : (interleavings?.length ?? 0) > 12
          ? `about ${interleavings?.[0] ?? ''} × 10^${(interleavings?.length ?? 1) - 1}`
          : interleavings;
    this.stop(
      [
        `${complete ? '' : 'Incomplete: '}${plural(states, 'state')}`,
        plural(transitions, 'transition'),
        paths && plural(paths, 'interleaving'),
        errorStates > 0 && plural(errorStates, 'error state'),
      ]
        .filter(Boolean)
        .join(', '),
    );

    const stepsTo = (place: number): Step[] => {
      const way: StatePlace[] = [];
      for (let at = place; at >= 0; at = report.places[at].parent) way.push(report.places[at]);
      return this.stepper.replay(way.reverse());
    };
    const open = (place: number): void => {
      this.stepper.goTo(stepsTo(place));
      this.showStepper();
    };
    const detail = element('div', { class: 'edge-detail' });
    const drawing = new DOMParser().parseFromString(report.svg, 'image/svg+xml')
      .documentElement as unknown as SVGSVGElement;
    // A tooltip comes as a link, which would be a second stop for the keyboard.
    for (const link of drawing.querySelectorAll('a')) link.setAttribute('tabindex', '-1');
    for (const [id, place] of report.nodes)
      pressable(present(drawing.getElementById(`s${id}`)), `State ${id}`, () => open(place));
    report.edges.forEach(({ from, next, rules, label }, i) =>
      pressable(present(drawing.getElementById(`e${i}`)), `Step ${rules.join(', ')}`, () => {
        const keyOf = session.engine.stateKeys([session.machine.system.step]);
        const target = keyOf(this.stepper.after(stepsTo(next)));
        const step = this.stepper
          .stepsFrom(this.stepper.after(stepsTo(from)))
          .find(
            (each) =>
              each.rule.name === rules[0] &&
              keyOf(each.outputs[0]) === target &&
              hasLabel(each, label),
          );
        if (step)
          detail.replaceChildren(
            forestView(
              session,
              [step.derivation()],
              [rules.length > 1 ? `${rules[0]}, the first of ${rules.length} steps` : rules[0]],
            ),
          );
      }),
    );
    const endings = outcomes.map((outcome, i) =>
      button(
        `${outcomeSummary(outcome)} · ${plural(outcome.trace.length, 'step')}`,
        () => open(report.outcomes[i]),
        { class: `outcome ${outcome.kind}`, title: 'Show a shortest trace' },
      ),
    );
    const loops = (report.result.loops ?? []).map(({ trace, cycle }, i) =>
      button(
        `loop · ${plural(trace.length, 'step')} in, ${cycle.length} round`,
        () => open(report.loops[i]),
        { class: 'outcome deadlock', title: `Go to its start. The cycle: ${cycle.join(' ')}` },
      ),
    );
    const remark = element(
      'span',
      { class: 'quiet' },
      [report.note, ...notes, ...(outcomes.length === 0 && complete ? ['No run ends.'] : [])].join(
        ' ',
      ),
    );
    this.body.replaceChildren(
      element('div', { class: 'outcomes' }, ...endings, ...loops, remark),
      panZoom(drawing, present(drawing.getElementById('s0'))),
      detail,
    );
  }
}
