import { present } from '../kernel/errors';
import type { Doubt } from '../kernel/plain/goals';
import type { Term } from '../kernel/terms/term';
import { Codec } from '../search/normal-form/codec';
import type { Redexes } from '../search/normal-form/redexes';
import { namesOf, withoutUnused, type Soup } from '../search/normal-form/soup';
import { withRoom } from '../search/vectors';
import { isPrivate, MoveTable, type Move, type MoveSink } from './moves';
import { Parts } from './parts';
import type { Sink, Space, Visited } from './space';

export interface SoupSpaceOptions {
  readonly isConstant: (name: string) => boolean;
  readonly ignoreOrder: boolean;
  /** Take one step alone wherever no other can interfere with it. See docs/performance.md. */
  readonly reduce: boolean;
}

/**
 * States are multisets of shapes with numbered names; steps are looked up, not searched for.
 * Precondition: a step depends on its own parts alone, up to renaming; `spaceFor` checks that.
 */
export class SoupSpace implements Space {
  readonly initial: Int32Array;
  readonly start: Visited;
  doubt: Doubt | undefined;
  private readonly codec: Codec;
  private readonly parts: Parts;
  private readonly steps: MoveTable;
  private readonly errors: MoveTable | undefined;
  private out = new Int32Array(256);
  private sink: Sink = () => undefined;
  private found = false;

  constructor(
    private readonly redexes: Redexes,
    private readonly errorRules: Redexes | undefined,
    initial: Term,
    private readonly options: SoupSpaceOptions,
  ) {
    const soup = withoutUnused(
      redexes.soups.flatten(initial, options.isConstant),
      redexes.collected,
    );
    this.codec = new Codec(
      redexes.soups,
      options.isConstant,
      options.ignoreOrder,
      redexes.collected,
    );
    this.parts = new Parts(this.codec);
    this.steps = new MoveTable(redexes, this.codec, true);
    this.errors = errorRules && new MoveTable(errorRules, this.codec, false);
    this.initial = Int32Array.from(this.codec.encode(soup).code);
    this.start = this.visited(soup);
  }

  expand(vector: Int32Array, length: number, sink: Sink): boolean {
    const { parts } = this;
    parts.load(vector, length);
    this.sink = sink;
    this.found = false;
    if (this.options.reduce) this.steps.forEach(parts, this.takeIfIndependent);
    if (!this.found) this.steps.forEach(parts, this.take);
    this.found = false;
    this.errors?.forEach(parts, this.note);
    this.doubt ??= this.redexes.doubt ?? this.errorRules?.doubt;
    return this.found;
  }

  follow(from: Visited, source: Int32Array, target: Int32Array): Visited {
    const { redexes, parts } = this;
    const soup = present(from.soup);
    const wanted = target.join();
    const leading: Move[] = [];
    parts.load(source, source.length);
    this.steps.forEach(parts, (move, ...group) => {
      this.sink = (vector, length): unknown =>
        length === target.length &&
        vector.subarray(0, length).join() === wanted &&
        leading.push(move);
      if (leading.length === 0) this.take(move, ...group);
    });
    const candidates = redexes.find(soup).filter(({ rule }) => rule === leading[0].rule);
    for (const redex of candidates) {
      const firing = redexes.prover.runner.supply.avoiding(this.options.isConstant, () =>
        redexes.fire(redex, namesOf(soup)),
      );
      const next = firing && redexes.after(soup, redex, firing.outputs[0]);
      if (next && (candidates.length === 1 || this.codec.encode(next).code.join() === wanted)) {
        return this.visited(next, { from, rule: redex.rule, bindings: firing.bindings });
      }
    }
    return present<Visited>(undefined, 'the same step again');
  }

  private visited(soup: Soup, step?: Visited['step']): Visited {
    return { soup, step, term: () => this.redexes.soups.assemble(soup) };
  }

  private readonly note = (): void => {
    this.found = true;
  };

  private readonly takeIfIndependent: MoveSink = (move, group, size, names, named) => {
    if (
      this.found ||
      (move.rule.data.races &&
        (move.contested.length === 0 || !isPrivate(this.parts, names, move.contested)))
    )
      return;
    this.found = true;
    this.take(move, group, size, names, named);
  };

  private readonly take: MoveSink = (move, group, size, names, named) => {
    const { codec } = this;
    const { vector, starts, count, limit } = this.parts;
    const { canonicalizer, header } = codec;
    const room = starts[count] + move.occurrences + move.products.length;
    if (room > this.out.length) this.out = withRoom(this.out, room);
    const { out } = this;
    codec.begin(count + move.products.length, room, limit + 2 * move.fresh);
    next: for (let i = 0; i < count; i++) {
      for (let k = 0; k < size; k++) if (group[k] === i) continue next;
      canonicalizer.add(vector[starts[i] - 1], vector, starts[i], starts[i + 1] - 1);
    }
    for (let i = 0; i < move.products.length; i++) {
      const { shape, sources } = move.products[i];
      for (let k = 0; k < sources.length; k++) {
        const index = sources[k] >> 1;
        out[k] = (index < named ? names[index] : limit + 2 * (index - named)) ^ (sources[k] & 1);
      }
      canonicalizer.add(shape, out, 0, sources.length);
    }
    for (let k = 0; k < header; k++) out[k] = vector[k] + move.binders[k];
    this.sink(out, codec.finish(out, limit + 2 * move.fresh), move.rule);
  };
}
