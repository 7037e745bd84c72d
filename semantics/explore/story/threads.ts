// Gives the threads of a run numbers that last. Those of the start are numbered from 1 in the order
// written, and each new one takes the next number. A thread goes on as the product that has its
// context, or its continuation, in the rule:
//
//     ⟨E[spawn e]⟩ ⟶ ⟨E[()]⟩ | ⟨e⟩           the first product is the same thread; the second is new
//     x<z>.P | x(y).Q ⟶ Q[z/y] | P           the sender goes on as the second product
import { lazy, memoize } from '../../core/memoize';
import { partsOf, type Pattern, slotsOf } from '../../core/rules/pattern';
import { equal } from '../../core/terms/equality';
import type { Term } from '../../core/terms/term';
import type { Soups } from '../../search/normal-form/soup';
import { unfolded } from '../../search/refocusing/focus';
import type { Taken } from '../execution';
import { BY_PLACE, type Machine, type NumberOf } from '../machine';
import { processesOf } from '../space';

export interface Thread {
  readonly number: number;
  readonly part: Term;
  /** The part with all its frames in view. */
  readonly whole: () => Term;
}

/** What a step did to one thread. It has no `after` if something that is no thread took its place. */
export interface Turn {
  readonly before: Thread;
  readonly after: Thread | undefined;
}

export interface Turns {
  /** In the order of the rule. */
  readonly turns: readonly Turn[];
  readonly started: readonly Thread[];
}

function threadOf(number: number, part: Term): Thread {
  return { number, part, whole: lazy(() => unfolded(part)) };
}

/** The metavariable that says where a product comes from. */
function continuationOf(product: Pattern): number | undefined {
  if (product.kind !== 'node') return slotsOf(product).at(0);
  return partsOf(product).find((arg) => arg.kind === 'plug')?.context.slot;
}

export class Threads {
  private count = 0;
  /** By part. Equal threads can be one object. */
  private readonly running = new Map<Term, Thread[]>();

  private constructor(
    private readonly machine: Machine,
    readonly soups: Soups,
  ) {
    for (const part of soups.flatten(machine.initial, machine.isConstant).parts)
      if (machine.isThread(part)) this.enter(threadOf(++this.count, part));
  }

  /** Undefined in a calculus that has no processes. */
  static of(machine: Machine): Threads | undefined {
    const soups = processesOf(machine.engine, machine.system);
    return soups && new Threads(machine, soups);
  }

  get all(): Thread[] {
    return [...this.running.values()].flat().sort((a, b) => a.number - b.number);
  }

  /** The threads that a part may be, the likeliest first. A search over whole terms respells bound names. */
  like(part: Term): readonly Thread[] {
    const same = this.running.get(part);
    if (same) return same;
    const whole = unfolded(part);
    const alike = this.all.filter((thread) => thread.whole().hash === whole.hash);
    const equals = alike.filter((thread) => equal(thread.whole(), whole));
    const isElsewhere = (thread: Thread): number =>
      Number(thread.part.span?.start !== part.span?.start);
    return (equals.length > 0 ? equals : alike).sort((a, b) => isElsewhere(a) - isElsewhere(b));
  }

  /** For the threads of the state that the run has reached. */
  numbersIn(state: Term): NumberOf {
    const { isThread, isConstant } = this.machine;
    const numbers: (number | undefined)[] = [];
    for (const part of this.soups.flatten(state, isConstant).parts.filter(isThread))
      numbers.push(this.like(part).find(({ number }) => !numbers.includes(number))?.number);
    return (place) => numbers[place] ?? BY_PLACE(place);
  }

  follow(taken: Taken): Turns {
    const { consumed = [], produced = [] } = taken;
    const { isThread } = this.machine;
    const origins = this.originsOf(taken);
    const open = new Set([...produced.keys()].filter((place) => isThread(produced[place])));
    const claim = (fits: (place: number) => boolean): number | undefined =>
      [...open].find((place) => fits(place) && open.delete(place));
    const involved = consumed.flatMap((part, from) => {
      const before = isThread(part) ? this.leave(part) : undefined;
      if (before === undefined) return [];
      const heir =
        claim((place) => produced.length > 1 && equal(produced[place], part)) ??
        claim((place) => origins[place] === from);
      return { before, heir };
    });
    const turns = involved.map(({ before, heir = claim(() => true) }) => ({
      before,
      after: heir === undefined ? undefined : this.enter(threadOf(before.number, produced[heir])),
    }));
    const started = [...open]
      .map((place) => produced[place])
      .filter((part) => turns.length > 0 || !this.soups.isUnit(part))
      .map((part) => this.enter(threadOf(++this.count, part)));
    return { turns, started };
  }

  /** For each product, the consumed part that it comes from, where the rule shows that. */
  private originsOf({ rule, bindings, produced = [] }: Taken): (number | undefined)[] {
    if (produced.length < 2 || rule.judgment !== this.machine.system.step) return [];
    const [left, right] = rule.conclusion.map((side) =>
      this.soups.leavesOf(side).flatMap((leaf) => {
        const value = leaf.kind === 'node' ? undefined : bindings[continuationOf(leaf) ?? -1];
        return value ? this.soups.pieces(value).parts.map(() => leaf) : leaf;
      }),
    );
    return right
      .map(continuationOf)
      .map((slot) => left.findIndex((part) => slotsOf(part).includes(slot ?? -1)));
  }

  private enter(thread: Thread): Thread {
    if (!this.soups.isUnit(thread.part)) memoize(this.running, thread.part, () => []).push(thread);
    return thread;
  }

  private leave(part: Term): Thread | undefined {
    const thread = this.soups.isUnit(part) ? undefined : this.like(part).at(0);
    if (thread === undefined) return undefined;
    const others = this.running.get(thread.part)?.filter((each) => each !== thread) ?? [];
    if (others.length > 0) this.running.set(thread.part, others);
    else this.running.delete(thread.part);
    return thread;
  }
}
