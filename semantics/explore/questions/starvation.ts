// Says whom a loop starves: a thread that could move somewhere on it, and never does. A state is the
// same only up to renaming when the loop comes round, so two threads may have changed roles by then.
// The loop is therefore replayed once for each thread.
//
// In a calculus that has no threads, it is a subterm that could step, apart from all that do.
import { equal } from '../../core/terms/equality';
import type { Span, Term } from '../../core/terms/term';
import { locate } from '../../language/input/source';
import { unfolded } from '../../search/refocusing/focus';
import type { Taken } from '../execution';
import type { Machine } from '../machine';
import { stepsAlong } from '../schedules/running';
import { type Choice, stepsOf } from '../space';
import { type Change, changesOfState, overlap } from '../story/changes';
import { Threads } from '../story/threads';

export interface Starved {
  /** Its number in the story, in a calculus that has threads. */
  thread?: number;
  /** A rule by which it could move. */
  rule: string;
  message: string;
}

/** Gives the way in, and then so many laps. */
export type Laps = (count: number) => readonly Choice[];

function at({ source }: Machine, span: Span | undefined): string {
  return span ? ` at line ${locate(source, span).line}` : '';
}

function starvedThreads(
  machine: Machine,
  threads: Threads,
  steps: Iterable<Taken>,
  wayIn: number,
): Starved[] {
  const [enabled, moved] = [new Map<number, Starved>(), new Set<number>()];
  let [count, old] = [0, new Set<number>()];
  for (const step of steps) {
    if (count === wayIn) old = new Set(threads.all.map(({ number }) => number));
    const isInLoop = count++ >= wayIn;
    const isOpen = isInLoop && [...old].some((each) => !moved.has(each) && !enabled.has(each));
    for (const { rule, consumed = [] } of isOpen
      ? stepsOf(machine.engine, machine.system, step.before()).found
      : [])
      for (const part of consumed.filter(machine.isThread)) {
        const alike = threads.like(part);
        const same = alike.filter(({ whole }) => equal(whole(), unfolded(part)));
        for (const { number, part: own } of same.length > 0 ? same : alike.slice(0, 1)) {
          const message = `${machine.threadNoun} ${number}${at(machine, own.span)}`;
          if (old.has(number) && !enabled.has(number))
            enabled.set(number, { thread: number, rule: rule.name, message });
        }
      }
    for (const { before } of threads.follow(step).turns) if (isInLoop) moved.add(before.number);
  }
  return [...enabled]
    .filter(([number]) => !moved.has(number))
    .sort(([a], [b]) => a - b)
    .map(([, each]) => each);
}

function starvedSubterms(machine: Machine, loop: readonly Taken[]): Starved[] {
  const placesOf = (before: Term, after: Term): Change[] =>
    changesOfState(before, after).filter(({ from, to }) => from.kind !== 'map' && !equal(from, to));
  const busy = loop.flatMap(({ before, after }) => placesOf(before(), after()));
  const starved: Starved[] = [];
  for (const { before } of loop)
    for (const { rule, outputs } of stepsOf(machine.engine, machine.system, before()).found) {
      const [place] = placesOf(before(), outputs[0]) as (Change | undefined)[];
      if (!place || busy.some(({ path }) => overlap(path, place.path))) continue;
      busy.push(place);
      const quoted = machine.quoterFor([before()])(place.from);
      starved.push({ rule: rule.name, message: quoted + at(machine, place.span) });
    }
  return starved;
}

export function starvedBy(machine: Machine, wayIn: number, laps: Laps): Starved[] {
  const [threads, counter] = [Threads.of(machine), Threads.of(machine)];
  const lap = stepsAlong(machine, { choices: laps(1) });
  if (!threads || !counter) return starvedSubterms(machine, [...lap].slice(wayIn));
  for (const step of lap) counter.follow(step);
  const choices = laps(Math.max(1, counter.all.length));
  return starvedThreads(machine, threads, stepsAlong(machine, { choices }), wayIn);
}
