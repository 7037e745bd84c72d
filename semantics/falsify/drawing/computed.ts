// Built-in operations on sketches, for a random derivation (see derivations.ts). The result of one is
// a hole, and the equation between the two waits until the operands are known.
//
// A substitution need not wait for all of its operands, since a hole can be taken not to contain the
// name: `(α → ?)[int/α]` is `int → ?`. It is also solved backwards. Given that `S[T/α]` is
// `int → int`, T may become `int`, and S then `α → int`, `α → α` and so on.
import type { ComputedPattern } from '../../core/rules/pattern';
import { leaf, type Term } from '../../core/terms/term';
import type { Random } from '../../explore/random';
import type { SketchTools } from './instance';
import {
  branching,
  holeOf,
  indexOfKey,
  isKnown,
  isSameSketch,
  type Postponed,
  resolved,
  type Sketch,
  sketchOf,
  termOf,
} from './sketch';

/** In percent: how often an occurrence of the replacement is put down to the substitution. */
const ABSTRACTED = 80;

function substituted(body: Sketch, name: Sketch, replacement: Sketch): Sketch {
  const inner = resolved(body);
  if (isSameSketch(inner, name)) return replacement;
  if (inner.is !== 'branching') return inner;
  const { op, args } = inner;
  const hides = op.binders.some((i) => isSameSketch(args[i], name));
  const isKept = (i: number): boolean => op.binders.includes(i) || (hides && i === op.scope);
  return {
    ...inner,
    args: args.map((arg, i) => (isKept(i) ? arg : substituted(arg, name, replacement))),
  };
}

function abstracted(whole: Sketch, part: Sketch, name: Sketch, random: Random): Sketch {
  const inner = resolved(whole);
  if (isSameSketch(inner, part) && random.chance(ABSTRACTED)) return name;
  if (inner.is !== 'branching') return inner;
  const { op, args } = inner;
  return {
    ...inner,
    args: args.map((arg, i) =>
      op.binders.includes(i) ? arg : abstracted(arg, part, name, random),
    ),
  };
}

function partsOfSketch(sketch: Sketch): Sketch[] {
  const inner = resolved(sketch);
  return [inner, ...(inner.is === 'branching' ? inner.args.flatMap(partsOfSketch) : [])];
}

function substitution(
  { unifier, terms: { random } }: SketchTools,
  [body, replacement, name]: readonly Sketch[],
  result: Sketch,
): Postponed {
  const isEager = random.chance(30);
  const backwards = (): boolean => {
    if (resolved(replacement).is === 'hole')
      random
        .shuffled(partsOfSketch(result))
        .some((part) => unifier.attempt(() => unifier.unify(replacement, part)));
    return unifier.unify(body, abstracted(result, replacement, name, random));
  };
  return (isLast) => {
    if (resolved(body).is !== 'hole')
      return unifier.unify(result, substituted(body, name, replacement));
    return isLast || (isEager && resolved(result).is !== 'hole') ? backwards() : 'later';
  };
}

/** Of `σ[x ↦ v]`, whatever the values are. */
function updated([map, key, value]: readonly Sketch[]): Sketch | undefined {
  const known = resolved(map);
  if (known.is !== 'branching' || !isKnown(key)) return undefined;
  const { op, args, keys = [] } = known;
  const index = indexOfKey(known, termOf(key));
  return index < 0
    ? branching(op, [...args, value], [...keys, termOf(key)])
    : branching(op, args.with(index, value), keys);
}

/** If just one operand of an arithmetic is open, as in `? + 1 = 3`: that one, and what it might be. */
function operandsFor(args: readonly Sketch[], result: Sketch): [Sketch, Sketch[]] | undefined {
  const [open, ...others] = args.filter((arg) => !isKnown(arg));
  const [whole, part] = [result, ...args]
    .filter(isKnown)
    .map(termOf)
    .filter((term) => term.kind === 'integer');
  if (
    others.length > 0 ||
    !isKnown(result) ||
    termOf(result) !== whole ||
    !(part as Term | undefined)
  )
    return undefined;
  const [a, b] = [whole.value, part.value];
  const values = [a - b, a + b, b - a, a * b, ...(b === 0n ? [] : [a / b])];
  return [open, values.map((value) => sketchOf(leaf(whole.op, value)))];
}

export function computedSketch(
  tools: SketchTools,
  source: ComputedPattern,
  args: readonly Sketch[],
): Sketch {
  const { theory, unifier } = tools;
  const result = holeOf(theory.grammar.sort(source.op.sort));
  const computes = (): boolean => {
    const operands = args
      .map(termOf)
      .map((term) => ({ kind: 'constant', op: term.op, term }) as const);
    const value = theory.builder.build({ ...source, args: operands }, []);
    return value !== undefined && unifier.unify(result, sketchOf(value));
  };
  if (source.builtin === 'substitute') {
    tools.offer(args[1]);
    unifier.postpone(substitution(tools, args, result));
  } else
    unifier.postpone((isLast) => {
      const map = source.builtin === 'update' ? updated(args) : undefined;
      if (map) return unifier.unify(result, map);
      if (args.every(isKnown)) return computes();
      const [open, values = []] =
        (source.builtin === 'arithmetic' && operandsFor(args, result)) || [];
      if (open)
        return values.some((value) =>
          unifier.attempt(() => unifier.unify(open, value) && computes()),
        );
      return isLast ? tools.guess(args, computes) : 'later';
    });
  return result;
}
