// What there is to say about runs that do not end.
import { checkpoint } from '../core/checkpoint';
import { LimitError } from '../core/errors';
import { equal } from '../core/terms/equality';
import type { Term } from '../core/terms/term';
import type { Explanation } from '../explore/outcome';
import { Schedule } from '../explore/schedule';
import { FastEngine } from '../search/engine';
import type { Configuration } from './configuration';
import { dynamics, explainStuckThread, isThread, threadState, waitingIn } from './outcome';
import { grammar } from './reading/grammar';
import { soups } from './soups';

/** Threads that wait for ever are looked for only among so many states. */
const MOST_INSPECTED = 2000;

/** The steps of a run that is to show what grows. */
const PROBE = 3000;

/** The threads that are the same in all these states: why they cannot step, or that a reduced search left them. */
export function idleThreads(
  configuration: Configuration,
  states: readonly (() => Term)[],
  isReduced: boolean,
): Explanation[] {
  if (states.length > MOST_INSPECTED)
    return [
      {
        message: `the loop has more than ${MOST_INSPECTED} states, so no thread that waits for ever was looked for`,
        places: [],
      },
    ];
  const { engine, names } = configuration;
  const threadsOf = (term: Term): Term[] =>
    soups.flatten(names.withChannels(term)).parts.filter(isThread);
  const first = soups.flatten(names.withChannels(states[0]()));
  let idle = first.parts
    .filter(isThread)
    .filter((thread) => threadState(engine, thread).kind !== 'finished');
  const able = new Set<Term>();
  for (const state of states) {
    if (idle.length === 0) break;
    const term = names.withChannels(state());
    const steps = engine.consequences(dynamics.step, term).found;
    const [now, ...next] = [term, ...steps.map(({ outputs }) => outputs[0])].map(threadsOf);
    const count = (threads: readonly Term[], thread: Term): number =>
      threads.filter((other) => equal(other, thread)).length;
    const moves = (thread: Term): boolean =>
      steps.some(({ consumed }, i) =>
        consumed ? count(consumed, thread) > 0 : count(next[i], thread) < count(now, thread),
      );
    idle = idle.filter((thread) => count(now, thread) > 0);
    for (const thread of idle.filter(moves)) able.add(thread);
  }
  // What waits for such a thread need not wait for ever.
  const left = isReduced ? idle.filter((thread) => able.has(thread)) : [];
  if (left.length > 0)
    return left.map((thread) => ({
      message: `thread ${first.parts.filter(isThread).indexOf(thread) + 1} can step, which the reduced search leaves out of this loop; without --reduce it shows what comes of that`,
      places: [],
    }));
  const explainWaiting = waitingIn(configuration, first);
  return first.parts.filter(isThread).flatMap((thread, i) => {
    if (!idle.includes(thread) || able.has(thread)) return [];
    const state = threadState(engine, thread);
    return state.kind === 'waiting'
      ? explainWaiting(i, state)
      : explainStuckThread(configuration, thread, i);
  });
}

/** What can pile up: how many make a pile, what share of all new nodes they must be, and how it is told. */
const PILES = [
  {
    op: grammar.op('cast'),
    least: 12,
    share: 0.5,
    what: 'the casts, which pile up because no rule merges them',
  },
  {
    op: grammar.op('locked'),
    least: 5,
    share: 0,
    what: 'the locked cells, which a schedule need never collect',
  },
];

/** The nodes of a term, less its names and its processes. What is shared counts once. */
function nodesIn(root: Term): Term[] {
  const reached = new Set([root]);
  for (const { args } of reached) {
    checkpoint();
    for (const arg of args) if (arg.id === 0 && arg.kind !== 'name') reached.add(arg);
  }
  return [...reached].filter((term) => term.op !== soups.parallel && !soups.isRestriction(term));
}

function pileIn(earlier: Term, later: Term): string | undefined {
  const [before, after] = [earlier, later].map(nodesIn);
  for (const { op, least, share, what } of PILES) {
    const [few, many] = [before, after].map(
      (nodes) => nodes.filter((term) => term.op === op).length,
    );
    if (many - few >= least && many - few > share * (after.length - before.length))
      return `${what}: from ${few} to ${many}`;
  }
  return undefined;
}

/** Says so if a later state has mostly more of one thing. */
export function whatGrew(earlier: Term, later: Term): string | undefined {
  const pile = pileIn(earlier, later);
  return pile && `what grew is ${pile}`;
}

/** The same for a search that stopped too soon to show it, going by one run. */
export function whatWouldGrow({ engine, initial }: Configuration): string | undefined {
  if (!(engine instanceof FastEngine) || engine.slowPaths.size > 0 || initial.size > PROBE)
    return undefined;
  const run = new Schedule(engine, dynamics.step, initial, 0);
  try {
    run.advance(PROBE);
  } catch (error) {
    // The run goes further than the search did, and may meet a limit of its own.
    if (error instanceof LimitError || error instanceof RangeError) return undefined;
    throw error;
  }
  const pile = run.finished ? undefined : pileIn(initial, run.term);
  return pile && `what grows is ${pile} in a run of ${PROBE} steps`;
}
