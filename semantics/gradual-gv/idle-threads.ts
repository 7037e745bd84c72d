// Finds the threads that can never step again, once a run is in a loop that it cannot leave.
//
// The states of the loop do not show that. They are states up to renaming, so a cycle may end with
// two threads in each other's places, and the one that waited all the way round steps in the next
// round. A reduced search leaves steps out as well. So the runs from the loop's first state are
// searched again, with the names of the threads in question held fixed.
import { mentions } from '../core/terms/collections';
import { equal } from '../core/terms/equality';
import { values } from '../core/terms/name-map';
import { type Term, textOf } from '../core/terms/term';
import type { Consequence } from '../engine/engine';
import { BY_PLACE } from '../explore/machine';
import type { Explanation } from '../explore/outcome';
import type { Soup } from '../search/normal-form/soup';
import type { Configuration } from './configuration';
import { dynamics, explainStuckThread, isThread, threadState, waitingIn } from './outcome';
import { soups } from './soups';

/** Threads that wait for ever are looked for only among so many states. */
const MOST_INSPECTED = 2000;

function threadsOf(term: Term): Term[] {
  return soups.flatten(term).parts.filter(isThread);
}

function count(parts: readonly Term[], thread: Term): number {
  return parts.filter((other) => equal(other, thread)).length;
}

/** Those of the threads that take part in one of the steps of a state. */
function stepping(threads: readonly Term[], state: Term, steps: readonly Consequence[]): Term[] {
  const tests = steps.map(({ consumed, outputs }) => {
    if (consumed) return (thread: Term): boolean => count(consumed, thread) > 0;
    const [before, after] = [state, outputs[0]].map(threadsOf);
    return (thread: Term): boolean => count(after, thread) < count(before, thread);
  });
  return threads.filter((thread) => tests.some((takes) => takes(thread)));
}

/** Keys that are equal for states which differ only in names that these threads do not have. */
function keysHolding(
  { engine, isConstant }: Configuration,
  threads: readonly Term[],
  { binders }: Soup,
): (state: Term) => string {
  const held = new Set(threads.flatMap(({ free }) => values(free).map(textOf)));
  const isHeld = ({ names }: Soup['binders'][number]): boolean =>
    names.some((name) => held.has(textOf(name)));
  for (const { names } of binders.filter(isHeld)) for (const name of names) held.add(textOf(name));
  const keyOf = engine.stateKeys([dynamics.step], (name) => held.has(name) || isConstant(name));
  return (state) => {
    const soup = soups.flatten(state);
    const opened = { ...soup, binders: soup.binders.filter((binder) => !isHeld(binder)) };
    // Under some rules the arrangement matters, which the soup has lost.
    return `${keyOf(state)} ${keyOf(soups.assemble(opened))}`;
  };
}

/** Some of the threads that step in a run from `start`; none only if none does. Undefined if not known. */
function someThatStep(
  configuration: Configuration,
  start: Term,
  threads: readonly Term[],
  isWellTyped: boolean,
): Term[] | undefined {
  const keyOf = keysHolding(configuration, threads, soups.flatten(start));
  const reached = new Map([[keyOf(start), start]]);
  for (const state of reached.values()) {
    const { found, incompleteness } = configuration.engine.consequences(dynamics.step, state);
    const able = stepping(threads, state, found);
    if (able.length > 0) return able;
    // Collecting a cell hinders no thread, and cells that are left would pile up without end.
    const collection = found.find(
      ({ consumed }) => isWellTyped && consumed?.some(isThread) === false,
    );
    for (const { outputs } of collection ? [collection] : found) {
      const key = keyOf(outputs[0]);
      if (!reached.has(key)) reached.set(key, outputs[0]);
    }
    if (incompleteness || reached.size > MOST_INSPECTED) return undefined;
  }
  return [];
}

/** The pieces of a soup that share no restricted name. Under the paper's rules they never meet. */
function islandsOf({ binders, parts }: Soup): Soup[] {
  let islands: Soup[] = parts.map((part) => ({ binders: [], parts: [part] }));
  for (const binder of binders) {
    const users = islands.filter((island) =>
      island.parts.some((part) => binder.names.some((name) => mentions(part, textOf(name)))),
    );
    const joined = {
      binders: [binder, ...users.flatMap((island) => island.binders)],
      parts: users.flatMap((island) => island.parts),
    };
    islands = [...islands.filter((island) => !users.includes(island)), joined];
  }
  return islands;
}

/** The threads that stay as they are in all these states, although they could step. */
function leftOut(
  { engine, names }: Configuration,
  threads: readonly Term[],
  states: readonly (() => Term)[],
): Term[] {
  let staying = threads;
  const able = new Set<Term>();
  for (const state of states) {
    if (staying.length === 0) break;
    const term = names.withChannels(state());
    const now = threadsOf(term);
    staying = staying.filter((thread) => count(now, thread) > 0);
    const steps = engine.consequences(dynamics.step, term).found;
    for (const thread of stepping(staying, term, steps)) able.add(thread);
  }
  return staying.filter((thread) => able.has(thread));
}

/** Why some threads of a loop never step, or that a reduced search left them. */
export function idleThreads(
  configuration: Configuration,
  states: readonly (() => Term)[],
  isReduced: boolean,
  numberOf = BY_PLACE,
): Explanation[] {
  const remark = (message: string): Explanation => ({ message, places: [] });
  if (states.length > MOST_INSPECTED)
    return [
      remark(
        `the loop has more than ${MOST_INSPECTED} states, so no thread that waits for ever was looked for`,
      ),
    ];
  const { engine, names } = configuration;
  const start = names.withChannels(states[0]());
  const first = soups.flatten(start);
  const threads = first.parts.filter(isThread);
  const unfinished = threads.filter((thread) => threadState(engine, thread).kind !== 'finished');
  const left = isReduced ? leftOut(configuration, unfinished, states) : [];
  if (left.length > 0)
    return left.map((thread) =>
      remark(
        `thread ${numberOf(threads.indexOf(thread))} can step, which the reduced search leaves out of this loop; without --reduce it shows what comes of that`,
      ),
    );

  const [idle, unsettled] = [new Set<Term>(), new Set<Term>()];
  // Only a well-typed program under the paper's rules is reduced.
  for (const island of isReduced ? islandsOf(first) : [first]) {
    const term = isReduced ? soups.assemble(island) : start;
    for (let open = unfinished.filter((each) => island.parts.includes(each)); open.length > 0;) {
      const able = someThatStep(configuration, term, open, isReduced);
      if (!able?.length) for (const thread of open) (able ? idle : unsettled).add(thread);
      open = able?.length ? open.filter((thread) => !able.includes(thread)) : [];
    }
  }
  const explainWaiting = waitingIn(configuration, first, numberOf);
  return threads.flatMap((thread, i) => {
    if (unsettled.has(thread))
      return remark(`whether thread ${numberOf(i)} steps again is not known`);
    if (!idle.has(thread)) return [];
    const state = threadState(engine, thread);
    return state.kind === 'waiting'
      ? explainWaiting(i, state)
      : explainStuckThread(configuration, thread, numberOf(i));
  });
}
