// Tells a run as a story: for each step who took part, what happened, and where in the source.
//
// A step is private if it changes one thread and nothing else, and its rule has no words of its own.
// Such steps can be folded. They wait until their thread next meets another, and are then told as one
// line, which is a fair account since no other step can notice them. Without threads, steps fold only
// if they follow each other, and each changes one subterm that lies in or around that of the others.
import { subpatterns } from '../../core/rules/pattern';
import type { Term } from '../../core/terms/term';
import type { Taken } from '../execution';
import type { Machine } from '../machine';
import { changesOfState, overlap } from './changes';
import { type Turn, Threads } from './threads';
import { Sentence } from './wording';

/** One step of a run, or several that are folded. */
export interface StoryLine {
  text: string;
  /** The numbers of its first and last step, from 1. Steps of other threads may lie between. */
  first: number;
  last: number;
  steps: number;
  /** Whether it is about one thread alone, or one subterm. Such a line may be told late. */
  isPrivate: boolean;
  /** Each rule once. */
  rules: string[];
  /** The threads that took part, numbered in the order in which they started. */
  threads: number[];
  /** The lines of the source that the text names. */
  lines: number[];
}

/** Steps that have not been told yet. */
interface Stretch {
  readonly first: number;
  readonly before: () => Term;
  readonly rules: Set<string>;
  last: number;
  steps: number;
  after: () => Term;
  /** For a thread, from its first step to its last. Otherwise `path` leads to all that has changed. */
  turn?: Turn;
  path?: readonly number[];
}

const NO_THREAD = 0;

/** Whether its rule spells out a map. A write matters even if it changes nothing. */
function mayWrite({ rule }: Taken): boolean {
  return subpatterns(rule.conclusion).some(({ kind, op }) => op.kind === 'map' && kind !== 'meta');
}

export class Narrator {
  readonly threads: Threads | undefined;
  private count = 0;
  private readonly stretches = new Map<number, Stretch>();

  /** With `spellings`, a name keeps its own for as long as it lives. Otherwise it has that of the state at hand. */
  constructor(
    private readonly machine: Machine,
    private readonly spellings?: Map<string, string>,
  ) {
    this.threads = Threads.of(machine);
  }

  /** The lines that are complete after this step. Unless it `mayFold`, the last of them is its own. */
  tell(step: Taken, mayFold: boolean): StoryLine[] {
    this.count++;
    const { tells, explain } = step.rule.data;
    const isQuiet = mayFold && !tells && !explain && !step.label;
    return this.threads
      ? this.withThreads(step, this.threads, isQuiet)
      : this.withTerms(step, isQuiet);
  }

  /** Tells what has waited: of these threads, or of all. */
  flush(threads = [...this.stretches.keys()]): StoryLine[] {
    const stretches = threads.flatMap((thread) => this.stretches.get(thread) ?? []);
    for (const thread of threads) this.stretches.delete(thread);
    return stretches
      .sort((a, b) => a.first - b.first)
      .map(({ first, last, steps, rules, before, after, turn, path = [] }) => {
        const sentence = new Sentence(this.machine, before(), after(), new Map(this.spellings));
        const text = turn ? sentence.ofTurn(turn) : sentence.ofPlace(path);
        const who = turn ? [turn.before.number] : [];
        const { lines } = sentence;
        return {
          text,
          first,
          last,
          steps,
          isPrivate: true,
          rules: [...rules],
          threads: who,
          lines,
        };
      });
  }

  private withThreads(step: Taken, threads: Threads, isQuiet: boolean): StoryLine[] {
    const followed = threads.follow(step);
    const { turns } = followed;
    const numbers = turns.map(({ before }) => before.number);
    const after = turns.at(0)?.after;
    if (isQuiet && after && step.consumed?.length === 1 && step.produced?.length === 1) {
      const stretch = this.extended(numbers[0], step);
      stretch.turn = { before: (stretch.turn ?? turns[0]).before, after };
      return threads.soups.isUnit(after.part) ? this.flush(numbers) : [];
    }
    return [
      ...this.flush(numbers),
      this.lineOf(step, numbers, (sentence) => sentence.ofThreads(step, followed)),
    ];
  }

  private withTerms(step: Taken, isQuiet: boolean): StoryLine[] {
    const [change, ...others] = isQuiet ? changesOfState(step.before(), step.after()) : [];
    if (!isQuiet || others.length > 0 || change.from.kind === 'map' || mayWrite(step))
      return [...this.flush(), this.lineOf(step, [], (sentence) => sentence.ofTerms(step))];
    const { path = change.path } = this.stretches.get(NO_THREAD) ?? {};
    const isNear = overlap(path, change.path);
    const told = isNear ? [] : this.flush();
    this.extended(NO_THREAD, step).path = isNear ? path.slice(0, change.path.length) : change.path;
    return told;
  }

  private extended(thread: number, { rule, before, after }: Taken): Stretch {
    const { count } = this;
    const stretch = this.stretches.get(thread) ?? {
      first: count,
      last: count,
      steps: 0,
      rules: new Set<string>(),
      before,
      after,
    };
    this.stretches.set(thread, Object.assign(stretch, { last: count, after }));
    stretch.steps++;
    stretch.rules.add(rule.name);
    return stretch;
  }

  private lineOf(step: Taken, threads: number[], words: (sentence: Sentence) => string): StoryLine {
    const { count } = this;
    const sentence = new Sentence(this.machine, step.before(), step.after(), this.spellings);
    const text = words(sentence);
    const [rules, { lines }] = [[step.rule.name], sentence];
    return { text, first: count, last: count, steps: 1, isPrivate: false, rules, threads, lines };
  }
}

/** The story of some steps, with private ones folded. Each of `marked` is a line of its own, after all the earlier steps. */
export function* storyOf(
  machine: Machine,
  steps: Iterable<Taken>,
  marked: readonly number[] = [],
): Generator<StoryLine> {
  const narrator = new Narrator(machine, new Map());
  let count = 0;
  for (const step of steps) {
    const isMarked = marked.includes(++count);
    if (isMarked) yield* narrator.flush();
    yield* narrator.tell(step, !isMarked);
  }
  yield* narrator.flush();
}
