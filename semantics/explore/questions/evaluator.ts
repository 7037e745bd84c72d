// Tests a condition on the states of a search. Making the term of a state costs far more than finding
// it. So where states are made of shapes (soup-space.ts), each test that an atom needs is run once for
// each shape, and marks it with a bit. The marks of its parts settle most atoms in most states.
import { lazy, memoize } from '../../core/memoize';
import type { Search } from '../search';
import type { Watch } from '../soup-space';
import {
  type Atom,
  atomsOf,
  type Condition,
  type PartTest,
  type Truth,
  truthOf,
} from './condition';

const BITS = 30;

/** The bits of an atom's needs. */
interface Bits {
  readonly alone: number;
  readonly together: readonly number[];
}

/** Whether each bit is that of a different part. */
function canAssign(
  bits: readonly number[],
  marks: readonly number[],
  taken: readonly number[] = [],
): boolean {
  const bit = bits.at(taken.length);
  return (
    bit === undefined ||
    marks.some(
      (mark, i) =>
        (mark & bit) !== 0 && !taken.includes(i) && canAssign(bits, marks, [...taken, i]),
    )
  );
}

export class Evaluator {
  /** For the space to mark shapes with. */
  readonly watch: Watch;
  /** Whether only steps of marked parts can change the truth. */
  readonly isLocal: boolean;
  private readonly bits = new Map<Atom, Bits>();
  /** By the marks of a state's parts, where those settle it. */
  private readonly settled = new Map<string, Truth>();
  /** For an atom that depends on the marked parts alone. */
  private readonly byParts = new Map<Atom, Map<string, Truth>>();

  constructor(private readonly condition: Condition) {
    const atoms = atomsOf(condition);
    const tests: PartTest[] = [];
    const bitOf = (test: PartTest): number => 1 << (tests.push(test) - 1);
    let ofAny = 0;
    for (const atom of atoms) {
      const { needs } = atom;
      if (!needs || tests.length + needs.together.length >= BITS) continue;
      const alone = needs.alone ? bitOf(needs.alone) : 0;
      this.bits.set(atom, { alone, together: needs.together.map(bitOf) });
      ofAny |= alone;
    }
    this.isLocal = atoms.every((atom) => this.bits.has(atom) && atom.needs?.ifSo !== 'any');
    this.watch = {
      marksOf: (part) => tests.reduce((marks, test, i) => marks | (Number(test(part)) << i), 0),
      // It makes no difference which part passes a test for one alone.
      isVisible: (before, after) =>
        (((before ^ after) & ofAny) | ((before | after) & ~ofAny)) !== 0,
    };
  }

  truthAt(search: Search, state: number): Truth {
    const marks = search.marksAt(state);
    const key = marks?.join();
    const known = key === undefined ? undefined : this.settled.get(key);
    if (known !== undefined) return known;
    let isSettled = true;
    const term = lazy(() => search.exampleAt(state));
    const truth = truthOf(this.condition, (atom) => {
      const byMarks = marks && this.byMarks(atom, marks);
      isSettled &&= byMarks !== undefined;
      if (byMarks !== undefined) return byMarks;
      const parts =
        atom.needs?.ifSo === 'those' && this.bits.has(atom) && search.keyOfMarked(state);
      return parts
        ? memoize(
            memoize(this.byParts, atom, () => new Map<string, Truth>()),
            parts,
            () => atom.truthOf(term()),
          )
        : atom.truthOf(term());
    });
    if (key !== undefined && isSettled) this.settled.set(key, truth);
    return truth;
  }

  private byMarks(atom: Atom, marks: readonly number[]): boolean | undefined {
    const bits = this.bits.get(atom);
    if (bits === undefined) return undefined;
    if (marks.some((mark) => (mark & bits.alone) !== 0)) return true;
    if (bits.together.length === 0 || !canAssign(bits.together, marks)) return false;
    return atom.needs?.ifSo === 'true' || undefined;
  }
}
