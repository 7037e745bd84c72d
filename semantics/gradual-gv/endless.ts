// What grows in a run that does not end.
import { checkpoint } from '../core/checkpoint';
import { LimitError } from '../core/errors';
import type { Term } from '../core/terms/term';
import { Execution } from '../explore/execution';
import { FastEngine } from '../search/engine';
import type { Configuration } from './configuration';
import { dynamics } from './outcome';
import { grammar } from './reading/grammar';
import { soups } from './soups';

/** The steps of a run that is to show what grows. */
const PROBE = 3000;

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
  const run = new Execution(engine, dynamics.step, initial, 0);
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
