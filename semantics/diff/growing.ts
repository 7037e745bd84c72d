// Grows a random derivation around a route, and takes terms from it. Two versions of a rule differ
// at its edge, so now and then the last rule of the route is made to just fail: a premise is left out, a
// negation is reversed, or one of its names is put into one of its terms.
import { type Slot, sortOf } from '../core/grammar';
import { slotsOf } from '../core/rules/pattern';
import { type CompiledRule, inputsOf, type Premise } from '../core/rules/rule';
import { mentions } from '../core/terms/collections';
import { mapTerm } from '../core/terms/rewrite';
import { complement, type Term, textOf } from '../core/terms/term';
import type { Random } from '../explore/random';
import type { RandomDerivation } from '../falsify/drawing/derivations';
import { RuleSketch } from '../falsify/drawing/instance';
import type { Placed } from '../falsify/drawing/sites';
import { holeOf, type Sketch, sketchOf } from '../falsify/drawing/sketch';
import type { RouteStep } from './routes';

export interface Dice {
  readonly random: Random;
  readonly size: number;
}

/** In percent. */
const CHANCES = { nearMiss: 30, sharedName: 35, complement: 25 };
const TRIES_FOR_A_NAME = 20;

function shareName(
  { terms, unifier }: RandomDerivation,
  instance: RuleSketch,
  rule: CompiledRule,
): void {
  const { grammar, random } = terms;
  const given = [...new Set(inputsOf(rule.conclusion, rule.judgment.mainMode).flatMap(slotsOf))]
    .map((slot) => rule.metavariables[slot])
    .filter(({ pattern }) => pattern.kind === 'meta');
  const names = given.filter(({ sort }) => sort.op.kind === 'name');
  const holders = given.filter(({ sort }) => sort.op.kind === 'node' && grammar.holdsNames(sort));
  if (names.length === 0 || holders.length === 0) return;
  const [name, { sort, pattern }] = [
    instance.term(random.pick(names).pattern),
    random.pick(holders),
  ];
  for (let i = 0; i < TRIES_FOR_A_NAME; i++) {
    const term = terms.completed(holeOf(sort), 1 + (i % 4), { dialect: undefined, scope: [name] });
    if (
      mentions(term, textOf(name)) &&
      unifier.attempt(() => instance.fit(pattern, sketchOf(term)))
    )
      return;
  }
}

/** Fits the route below `top`, and returns the work of meeting its other premises, from the last rule up. */
export function grown(
  derivation: RandomDerivation,
  route: readonly RouteStep[],
  top: readonly Sketch[],
  { random, size }: Dice,
): (() => boolean) | undefined {
  const waiting: [RuleSketch, Premise[]][] = [];
  let goal = top;
  for (const { rule, args, premise } of route) {
    const instance = new RuleSketch(derivation);
    const others = rule.premises.filter((each) => each !== premise);
    // The next rule needs to know its share of the environment.
    const splits = premise ? others.filter(({ judgment }) => judgment.data.splits) : [];
    const fits = rule.conclusion.every((source, i) => instance.fit(source, goal[i]));
    if (!fits || !derivation.meet(instance, splits, 1)) return undefined;
    waiting.unshift([instance, others.filter((each) => !splits.includes(each))]);
    goal = args.map((arg) => instance.sketch(arg));
  }
  const [[aimed, last]] = waiting;
  if (random.chance(CHANCES.sharedName)) shareName(derivation, aimed, route[route.length - 1].rule);
  if (last.length > 0 && random.chance(CHANCES.nearMiss)) {
    const [premise] = last.splice(random.below(last.length), 1);
    if (premise.kind === 'fails') last.push({ ...premise, kind: 'holds' });
  }
  return () =>
    derivation.unifier.settle() &&
    waiting.every(([instance, premises], i) => derivation.meet(instance, premises, size >> i));
}

/** Undefined if they have grown far past the size, since those would take long to shrink. */
export function completed(
  derivation: RandomDerivation,
  slots: readonly Slot[],
  args: readonly Sketch[],
  { random, size }: Dice,
  language?: string,
): Placed[] | undefined {
  derivation.finish();
  const room = 1 + random.below(Math.min(size, 5));
  const signed = (term: Term): Term =>
    term.kind === 'atom' &&
    sortOf(term.op)?.data.token === 'signedWord' &&
    random.chance(CHANCES.complement)
      ? complement(term)
      : term;
  const placed = slots.map(({ sort, index, dialect = language }) => ({
    term: mapTerm(derivation.terms.completed(args[index], room, { dialect, scope: [] }), signed),
    sort,
    dialect,
  }));
  const nodes = placed.reduce((sum, { term }) => sum + term.size, 0);
  return nodes <= 18 + 8 * size ? placed : undefined;
}
