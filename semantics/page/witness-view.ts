// The witness of a question, one step at a time: what happened, and the state that it led to.
import type { Session } from '../session';
import type { Witness } from '../explore/questions/inquiry';
import { Narrator } from '../explore/story/narrator';
import { fairnessText } from '../render/answers';
import { showTerm } from '../render/style';
import { button, element, prose } from './dom';

/** Each is told how many steps have been taken. */
interface Listeners {
  readonly onMove: (count: number) => void;
  readonly onOpen: (count: number) => void;
}

export function witnessView(
  session: Session,
  witness: Witness,
  { onMove, onOpen }: Listeners,
): HTMLElement {
  const { machine } = session;
  const { schedule, trace, cycle } = witness;
  const narrator = new Narrator(machine);
  const replayed = session.run({ schedule }).advance().replayer();
  const stops = [
    { text: 'The start.', state: () => machine.initial },
    ...Array.from(replayed(), (step) => ({
      text: `${narrator.tell(step, false)[0].text} [${step.rule.name}]`,
      state: step.after,
    })),
  ];
  const last = stops.length - 1;
  let count = 0;
  const [place, told] = [
    element('strong', { class: 'place' }),
    element('div', { class: 'told', role: 'status' }),
  ];
  const state = element('pre');
  const [back, next] = [button('Back', () => go(count - 1)), button('Next', () => go(count + 1))];
  const go = (to: number): void => {
    const hadFocus = [back, next].find((each) => each === document.activeElement);
    count = to;
    [back.disabled, next.disabled] = [count === 0, count === last];
    if (hadFocus?.disabled) (hadFocus === back ? next : back).focus();
    place.textContent = `Witness: step ${count} of ${last}${cycle && count > trace.length ? ', in the loop' : ''}`;
    told.replaceChildren(element('span', {}, ...prose(stops[count].text)));
    state.textContent = showTerm(
      machine.shown(stops[count].state()),
      { ascii: false },
      { width: 90, hints: false },
    );
    onMove(count);
  };
  go(0);
  return element(
    'div',
    { class: 'witness-steps', role: 'group', 'aria-label': 'Witness' },
    element(
      'div',
      { class: 'bar' },
      place,
      back,
      next,
      button('Last', () => go(last)),
      button('Open in the stepper', () => onOpen(count)),
    ),
    told,
    state,
    element(
      'div',
      { class: 'quiet' },
      ...(cycle ? prose(`Here ${fairnessText(witness)}. `) : []),
      'Schedule: ',
      element('code', { class: 'schedule' }, schedule),
    ),
  );
}
