// Writes programs whose channels are tangled. Elsewhere each channel comes with a thread of its own
// at the other end, so that threads form a tree and never deadlock. Here all channels are opened
// first, their ends are dealt out, and each thread takes its ends a step further in an order of its own:
//
//     let c1,c2 = new end! in let c3,c4 = new end! in fork (wait c2; wait c4); close c3; close c1
//
// Whether such a program runs to its end depends on that order, and on whether sending blocks.
import type { Term } from '../../core/terms/term';
import { PatchWriter } from './patch-programs';
import type { Rest, Variable } from './programs';
import { BOOL, choice, CLOSE, INT, LABELS, make, STRING, UNIT, WAIT } from './types';

/** For each channel, about how many messages it carries. Every one multiplies the states. */
const LENGTHS = [
  [2],
  [3],
  [4],
  [0, 0],
  [0, 1],
  [1, 1],
  [1, 1],
  [2, 0],
  [2, 1],
  [2, 2],
  [0, 0, 0],
  [1, 1, 0],
];

export class TangleWriter extends PatchWriter {
  tangledProgram(): string {
    const { random, repertoire } = this;
    const sessions = random.pick(LENGTHS).map((length) => this.protocol(length, random.chance(50)));
    const finish: Rest = (ends) => this.expression(UNIT, ends);
    if (!repertoire.hasNew) return this.handedOn(sessions, [], finish);
    const threads: Variable[][] = Array.from(
      { length: random.pick([1, 2, 2, 2, 2, 2, 3]) },
      () => [],
    );
    const openings = sessions.map((session) => {
      const ends = [this.fresh(session), this.fresh(this.dual(session))];
      const [first, second = first] = random.shuffled(threads);
      first.push(ends[0]);
      (random.chance(10) ? first : second).push(ends[1]);
      return `let ${ends[0].name},${ends[1].name} = new (${this.annotation(session, true)}) in `;
    });
    const started = ([given, ...later]: Variable[][], own: Variable[]): string =>
      later.length > 0
        ? this.thread(given, own, (left) => started(later, left))
        : finish([...own, ...given]);
    return (
      openings.join('') +
      started(
        threads.filter((ends) => ends.length > 0),
        [],
      )
    );
  }

  /** Where a channel only comes with a thread, that thread gets some of the ends opened before. */
  private handedOn(sessions: Term[], ends: Variable[], rest: Rest): string {
    if (sessions.length === 0) return rest(ends);
    const [given, kept] = this.split(ends);
    return this.channel(sessions[0], given, (end) =>
      this.handedOn(sessions.slice(1), [...kept, end], rest),
    );
  }

  /** Messages mostly go the way of the one before, so that they queue, and differ, so that their order shows. */
  private protocol(length: number, sends: boolean): Term {
    const { random } = this;
    if (length === 0) return sends ? CLOSE : WAIT;
    const rest = this.protocol(length - 1, random.chance(70) === sends);
    if (random.chance(20))
      return choice(sends ? 'internalChoice' : 'externalChoice', [random.pick(LABELS)], [rest]);
    const payload = random.chance(15)
      ? this.types.session(1)
      : random.pick([INT, INT, INT, BOOL, BOOL, UNIT, STRING]);
    return make(sends ? 'output' : 'input', payload, rest);
  }
}
