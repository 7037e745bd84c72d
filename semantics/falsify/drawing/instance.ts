// One use of a rule in a random derivation (see derivations.ts). It turns the rule's patterns into
// sketches, which are terms with holes for unification to fill (see sketch.ts). Each metavariable
// gets one hole for this use, which is how the rule is renamed apart from its other uses.
//
// First-order unification does not cover every pattern, so the rest is settled by choice. The
// labels of a row and the names in a map are taken from the sketch that the pattern must fit, or
// else drawn at random. A context `E[e]` becomes a random stack of frames around e, and computed.ts
// deals with the built-in operations. So a fit may fail though a solution exists, and may succeed
// where the rule does not apply; the engine checks the inputs afterwards.
import { present } from '../../core/errors';
import { memoize } from '../../core/memoize';
import {
  at,
  type ExtendPattern,
  keyOf,
  type Pattern,
  type RowPattern,
} from '../../core/rules/pattern';
import { set } from '../../core/terms/collections';
import { type Term, textOf } from '../../core/terms/term';
import type { ContextRules } from '../../language/contexts';
import type { Theory } from '../../language/theory';
import { computedSketch } from './computed';
import {
  branching,
  holeOf,
  indexOfKey,
  resolved,
  type Sketch,
  sketchOf,
  type Unifier,
} from './sketch';
import type { TermSource } from './terms';

export interface SketchTools {
  readonly theory: Theory;
  readonly terms: TermSource;
  readonly unifier: Unifier;
  /** How many rules have been tried, with other work counted likewise. */
  tries: number;
  /** Has it derived, sooner or later, that a term is in the class with this judgment. */
  demand(judgment: string, sketch: Sketch): void;
  /** Suggests that what is substituted for a name should occur in the terms that are still to come. */
  offer(replacement: Sketch): void;
  /** Fills the holes of some sketches at random, a few times over, until `holds`. */
  guess(sketches: readonly Sketch[], holds: () => boolean): boolean;
}

type Context = (filler: Sketch) => Sketch;

const DEEPEST_CONTEXT = 30;

export class RuleSketch {
  private readonly holes = new Map<number | string, Sketch>();
  private readonly contexts = new Map<number, Context>();

  constructor(private readonly tools: SketchTools) {}

  sketch(source: Pattern): Sketch {
    switch (source.kind) {
      case 'constant':
        return sketchOf(source.term);
      case 'meta':
      case 'member':
        return memoize(
          this.holes,
          source.kind === 'meta'
            ? source.slot
            : `${source.slot} ${textOf(this.term(source.label))}`,
          () => {
            const { grammar } = this.tools.terms;
            const sort = grammar.sort(source.op.sort);
            const hole = holeOf(sort.data.context ? grammar.sort(sort.data.context.of) : sort);
            if (source.termClass) this.tools.demand(source.termClass.judgment, hole);
            return hole;
          },
        );
      case 'node':
        return branching(
          source.op,
          source.args.map((arg) => this.sketch(arg)),
        );
      case 'row': {
        const entries = this.entriesOf(source);
        return branching(
          source.op,
          entries.map(([, part]) => this.sketch(part)),
          entries.map(([label]) => label),
        );
      }
      case 'extend':
        return this.extended(source);
      case 'plug':
        return memoize(this.contexts, source.context.slot, () =>
          this.context(this.tools.theory.contextRules(source.context.op)),
        )(this.sketch(source.filler));
      case 'computed':
        return computedSketch(
          this.tools,
          source,
          source.args.map((arg) => this.sketch(arg)),
        );
    }
  }

  /** Unifies a pattern with a sketch, taking from the sketch the names and labels that it leaves open. */
  fit(source: Pattern, target: Sketch): boolean {
    const { unifier, terms } = this.tools;
    const sketch = resolved(target);
    if (sketch.is !== 'branching' || !['node', 'row', 'extend'].includes(source.kind))
      return unifier.unify(this.sketch(source), sketch);
    if (source.op !== sketch.op) return false;
    const { op, args, keys = [] } = sketch;
    if (source.kind === 'node') return source.args.every((arg, i) => this.fit(arg, args[i]));
    if (source.kind === 'row') {
      this.takeLabels(source, keys);
      const entries = this.entriesOf(source);
      return (
        entries.length === keys.length &&
        entries.every(([label, part]) => {
          const index = indexOfKey(sketch, label);
          return index >= 0 && this.fit(part, args[index]);
        })
      );
    }
    if (source.kind !== 'extend') return false;
    return terms.random
      .shuffled([...keys.keys()])
      .some((i) =>
        unifier.attempt(
          () =>
            this.fit(source.key, sketchOf(keys[i])) &&
            this.fit(source.value, args[i]) &&
            this.fit(source.map, branching(op, args.toSpliced(i, 1), keys.toSpliced(i, 1))),
        ),
      );
  }

  /** A pattern whose value is needed now, such as a label or a set of labels. */
  term(source: Pattern): Term {
    const { terms, unifier, theory } = this.tools;
    if (source.kind === 'computed') {
      const args = source.args.map((arg) => this.term(arg));
      const built = theory.builder.build(
        { ...source, args: args.map((term) => ({ kind: 'constant', op: term.op, term })) },
        [],
      );
      if (built) return built;
    }
    const sketch = resolved(this.sketch(source));
    const members = sketch.is === 'hole' ? sketch.sort.data.set : undefined;
    if (members)
      unifier.unify(sketch, sketchOf(set(source.op, terms.someOf(terms.grammar.sort(members.of)))));
    const term = terms.completed(this.copied(sketch), 1, { dialect: undefined, scope: [] });
    unifier.unify(sketch, sketchOf(term));
    return term;
  }

  /** The entries of a map. One that nothing has determined yet is taken to be empty. */
  entries(source: Pattern): [name: Term, value: Sketch][] {
    const open = resolved(this.sketch(source));
    if (open.is === 'hole') this.tools.unifier.unify(open, branching(source.op, [], []));
    const map = resolved(open);
    return map.is === 'branching' ? map.args.map((value, i) => [present(map.keys)[i], value]) : [];
  }

  /** Runs `work` with some metavariables standing for these sketches. */
  having<T>(values: readonly (readonly [slot: number, value: Sketch])[], work: () => T): T {
    for (const [slot, value] of values) this.holes.set(slot, value);
    const result = work();
    for (const [slot] of values) this.holes.delete(slot);
    return result;
  }

  /** Completing fills holes for good, so it gets a copy wherever the choice may be taken back. */
  private copied(sketch: Sketch): Sketch {
    const inner = resolved(sketch);
    if (inner.is === 'hole') return holeOf(inner.sort);
    return inner.is === 'whole' ? inner : { ...inner, args: inner.args.map((a) => this.copied(a)) };
  }

  private entriesOf({ segments }: RowPattern): [label: Term, entry: Pattern][] {
    const entries = segments.flatMap((segment): [Term, Pattern][] => {
      const key = this.term(keyOf(segment));
      return segment.kind === 'entry'
        ? [[key, segment.value]]
        : key.args.map((label) => [label, at(segment.value, segment.index, label)]);
    });
    return [...new Map(entries)];
  }

  private takeLabels({ segments }: RowPattern, labels: readonly Term[]): void {
    const { unifier, terms } = this.tools;
    let left = terms.random.shuffled(labels);
    for (const segment of segments.toSorted((a, b) => a.kind.localeCompare(b.kind))) {
      const key = keyOf(segment);
      if (key.kind !== 'computed' && left.length > 0)
        unifier.unify(
          this.sketch(key),
          sketchOf(segment.kind === 'entry' ? left[0] : set(key.op, left)),
        );
      const taken = this.term(key);
      left = left.filter((label) => label !== taken && !taken.args.includes(label));
    }
  }

  private extended({ op, map, key, value }: ExtendPattern): Sketch {
    const { terms, unifier } = this.tools;
    const entries = this.entries(map);
    const names = entries.map(([name]) => name);
    const open = resolved(this.sketch(key));
    if (open.is === 'hole') unifier.unify(open, sketchOf(terms.newName(open.sort, names)));
    const name = this.term(key);
    const kept = entries.filter(([other]) => textOf(other) !== textOf(name));
    return branching(
      op,
      [...kept.map(([, entry]) => entry), this.sketch(value)],
      [...kept.map(([other]) => other), name],
    );
  }

  private context({ hasHole, frames }: ContextRules, depth = 0): Context {
    const { random } = this.tools.terms;
    if (frames.length === 0 || (hasHole && random.chance(50)) || depth > DEEPEST_CONTEXT)
      return (filler) => filler;
    const { pattern, index, inner } = random.pick(frames);
    const frame = new RuleSketch(this.tools);
    const args = pattern.args.map((arg) => frame.sketch(arg));
    const inside = this.context(inner(), depth + 1);
    return (filler) => branching(pattern.op, args.with(index, inside(filler)));
  }
}
