// Random types in which those of a patch occur, around the paper's and inside them.
import { present } from '../../core/errors';
import type { FormInfo, SortInfo } from '../../core/grammar';
import { row } from '../../core/terms/collections';
import { node, type Term, withArgs } from '../../core/terms/term';
import type { TermSource } from '../../falsify/drawing/terms';
import { grammar } from '../reading/grammar';
import type { Repertoire } from './repertoire';
import { BOOL, choice, INT, isFromPatch, LABELS, LIN, make, TypeSource, UN, UNIT } from './types';

/** In percent, of the places where one could stand. */
const ADDED = 30;

export class AddedTypeSource extends TypeSource {
  constructor(
    private readonly repertoire: Repertoire,
    private readonly terms: TermSource,
    /** Plain types are to have subtypes or supertypes. */
    private readonly varies: boolean,
  ) {
    super(terms.random);
  }

  override type(size: number): Term {
    return this.perhapsAdded('Type', size) ?? super.type(size);
  }

  override session(size: number): Term {
    return this.perhapsAdded('Session', size) ?? super.session(size);
  }

  /** A type whose values are short to write. */
  plain(): Term {
    const { random } = this;
    if (!this.varies) return random.pick([UNIT, INT, BOOL]);
    return make(random.pick(['function', 'product']), UNIT, random.pick([UN, UN, LIN]), INT);
  }

  plainSession(): Term {
    const { random } = this;
    const end = this.session(1);
    if (!this.varies) return end;
    if (random.chance(30)) return make(random.pick(['output', 'input']), this.plain(), end);
    return choice(random.pick(['internalChoice', 'externalChoice']), LABELS.slice(0, 2), [
      end,
      end,
    ]);
  }

  /** A type with this constructor at its root. */
  built({ op, slots }: FormInfo, size: number): Term {
    const share = Math.ceil((size - 1) / Math.max(1, slots.length));
    return node(
      present(op),
      slots.map(({ sort }) => this.part(sort, share)),
    );
  }

  /** The variance of a new type is unknown, so the rules are asked about a guess. */
  protected override shiftedOnce(
    again: (type: Term, up: boolean) => Term,
    type: Term,
    up: boolean,
  ): Term {
    if (!isFromPatch(type)) return super.shiftedOnce(again, type, up);
    const shifted = (part: Term): Term =>
      part.op.sorts.has('Type') || part.op.sort === 'Multiplicity'
        ? again(part, this.random.chance(70) === up)
        : part;
    const guess = withArgs(type, type.args.map(shifted));
    const { prover } = this.repertoire.engine;
    const isRelated =
      guess !== type &&
      prover.holds(grammar.judgment('consistentSubtype'), up ? [type, guess] : [guess, type]);
    return isRelated ? guess : type;
  }

  private perhapsAdded(sort: string, size: number): Term | undefined {
    const forms = this.repertoire.types.filter(
      ({ op, slots }) => op?.sorts.has(sort) && (size > 1 || slots.length === 0),
    );
    return forms.length > 0 && this.random.chance(ADDED)
      ? this.built(this.random.pick(forms), size)
      : undefined;
  }

  private part(sort: SortInfo, size: number): Term {
    // An endpoint takes a channel and a thread to make, so many parts are plainer.
    if (sort.name === 'Type')
      return this.varies || this.random.chance(45) ? this.plain() : this.type(size);
    if (sort.name === 'Session') return this.varies ? this.plainSession() : this.session(size);
    if (sort.data.row?.label !== 'Label') return this.terms.term(sort, 1);
    const labels = LABELS.slice(0, 1 + this.random.below(2));
    const entries = this.terms.grammar.sort(sort.data.row.of);
    return row(
      sort.op,
      labels,
      labels.map(() => this.part(entries, size - 1)),
    );
  }
}
