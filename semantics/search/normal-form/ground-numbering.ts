// Hash consing for states whose free names are all constants: two such terms get the same number
// exactly if they are equal. A node is numbered by its constructor and the numbers of its arguments,
// and remembers the result, so a state costs only the nodes that its step has made.
//
// Precondition: no free name of the term may be renamed. Otherwise the number is -1, and the caller
// uses a key that identifies terms up to renaming.
import { fillFromLeaves } from '../../core/leaves-up';
import { directParts } from '../../core/terms/collections';
import { KeyTable } from '../../core/terms/keys';
import { type NameMap, values } from '../../core/terms/name-map';
import { type MapEntry, type Term, textOf } from '../../core/terms/term';
import { VectorStore, withRoom } from '../vectors';
import { Numbering } from './numbering';

interface Known {
  readonly owner: GroundNumbering;
  readonly number: number;
}

/** Subterms below this depth are numbered first, from the leaves up. */
const DEEPEST = 500;
// The first word of a vector is one of these, or else the number of a constructor after them.
const [INTERNED, BY_NUMBERING, BY_KEY, CONSTRUCTOR] = [0, 1, 2, 3];

export class GroundNumbering {
  private readonly store = new VectorStore();
  private readonly known: Known[] = [];
  private readonly terms: Term[] = [];
  private readonly numbering = new Numbering(false);
  private readonly keys = new KeyTable(false);
  private words = new Int32Array(64);
  private length = 0;

  constructor(private readonly isConstant: (name: string) => boolean) {}

  of(term: Term): number {
    this.length = 0;
    return this.numberOf(term, 0);
  }

  /** The first term that had this number. */
  termOf(number: number): Term {
    return this.terms[number];
  }

  private numberOf(term: Term, depth: number): number {
    const cached = term.summary as Known | undefined;
    if (cached?.owner === this) return cached.number;
    if (depth === DEEPEST)
      fillFromLeaves(term, this.waitingParts, (part) => this.numberOf(part, 0));
    const start = this.length;
    const isGround = this.writeParts(term, depth);
    const number = isGround ? this.store.add(this.words, start, this.length) : -1;
    this.length = start;
    if (number === this.terms.length) this.terms.push(term);
    term.summary = this.known[number + 1] ??= { owner: this, number };
    return number;
  }

  private readonly waitingParts = (term: Term): Term[] =>
    term.id > 0 || term.op.scope >= 0 || (term.kind !== 'node' && term.kind !== 'map')
      ? []
      : directParts(term).filter(({ summary }) => (summary as Known | undefined)?.owner !== this);

  private writeParts(term: Term, depth: number): boolean {
    const { op, args } = term;
    if (term.id > 0) return this.write(INTERNED) && this.write(term.id);
    if (term.kind === 'node' ? op.scope >= 0 : term.kind === 'row' || term.kind === 'set')
      return this.writeWhole(term);
    this.write(CONSTRUCTOR + op.id);
    if (term.kind === 'map') return this.writeEntries(term.entries, depth);
    if (term.kind === 'integer') return this.write(this.numbering.literal(term.value));
    if (term.kind !== 'node')
      return (
        (term.kind !== 'name' || this.isConstant(term.text)) &&
        this.write(this.numbering.literal(textOf(term)))
      );
    for (let i = 0; i < args.length; i++)
      if (i !== op.hint && !this.write(this.numberOf(args[i], depth + 1))) return false;
    return true;
  }

  private writeEntries(entries: NameMap<MapEntry>, depth: number): boolean {
    return (
      entries === null ||
      (this.writeEntries(entries.left, depth) &&
        this.write(this.numberOf(entries.value.name, depth + 1)) &&
        this.write(this.numberOf(entries.value.value, depth + 1)) &&
        this.writeEntries(entries.right, depth))
    );
  }

  /** For a term in which names are bound, or parts have no order. */
  private writeWhole(term: Term): boolean {
    if (!values(term.free).every((name) => this.isConstant(textOf(name)))) return false;
    const numbered = this.numbering.of(term);
    if (numbered === undefined)
      return this.write(BY_KEY) && this.write(this.numbering.literal(this.keys.key(term)));
    return (
      this.write(BY_NUMBERING) &&
      this.write(numbered.number) &&
      numbered.names.every((name) => this.write(this.numbering.literal(textOf(name))))
    );
  }

  /** False for -1. */
  private write(word: number): boolean {
    if (this.length === this.words.length) this.words = withRoom(this.words, this.length + 1);
    this.words[this.length++] = word;
    return word >= 0;
  }
}
