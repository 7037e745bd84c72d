// Compares patterns and rules up to the names of their metavariables, and the order of premises.
import { equal } from '../terms/equality';
import { partsOf, type Pattern } from './pattern';
import { type CompiledRule, patternsIn, type Premise, rangeOf } from './rule';

/** Takes slots of one rule to those of another, no two to the same. */
type Renaming = ReadonlyMap<number, number>;

function paired(renaming: Renaming | undefined, from: number, to: number): Renaming | undefined {
  if (renaming === undefined || renaming.has(from))
    return renaming?.get(from) === to ? renaming : undefined;
  return [...renaming.values()].includes(to) ? undefined : new Map(renaming).set(from, to);
}

function indicesOf(source: Pattern): number[] {
  if (source.kind === 'row')
    return source.segments.map((each) => (each.kind === 'range' ? each.index : -1));
  return source.kind === 'meta' || source.kind === 'member' ? [source.slot] : [];
}

function headOf(source: Pattern): string | undefined {
  if (source.kind === 'meta' || source.kind === 'member') return source.termClass?.judgment;
  return source.kind === 'computed'
    ? `${source.builtin} ${source.form?.collects?.join()}`
    : undefined;
}

function extendedBy(
  start: Renaming | undefined,
  ours: readonly number[],
  theirs: readonly number[],
): Renaming | undefined {
  if (ours.length !== theirs.length || ours.some((slot, i) => slot < 0 !== theirs[i] < 0))
    return undefined;
  return ours.reduce(
    (renaming, slot, i) => (slot < 0 ? renaming : paired(renaming, slot, theirs[i])),
    start,
  );
}

/** The renaming, extended so that it makes the patterns alike; undefined if none does. */
export function renamingOf(
  ours: readonly Pattern[],
  theirs: readonly Pattern[],
  start: Renaming = new Map(),
): Renaming | undefined {
  let renaming: Renaming | undefined = ours.length === theirs.length ? start : undefined;
  for (let i = 0; i < ours.length && renaming; i++) {
    const [a, b] = [ours[i], theirs[i]];
    if (a.kind !== b.kind || a.op !== b.op || headOf(a) !== headOf(b)) return undefined;
    if (a.kind === 'constant' && b.kind === 'constant' && !equal(a.term, b.term)) return undefined;
    renaming = extendedBy(renaming, indicesOf(a), indicesOf(b));
    renaming &&= renamingOf(partsOf(a), partsOf(b), renaming);
  }
  return renaming;
}

function* pairings(
  ours: readonly Premise[],
  theirs: readonly Premise[],
  start: Renaming,
): Generator<Renaming> {
  if (ours.length === 0) yield start;
  const [first, ...rest] = ours;
  for (const other of ours.length > 0 ? theirs : []) {
    if (other.kind !== first.kind || other.judgment !== first.judgment) continue;
    const local = extendedBy(start, rangeOf(first).local, rangeOf(other).local);
    const renaming = local && renamingOf(patternsIn(first), patternsIn(other), local);
    if (renaming)
      yield* pairings(
        rest,
        theirs.filter((each) => each !== other),
        renaming,
      );
  }
}

/** What a rule says of its metavariables beside its premises, in a form that can be compared. */
function attributesOf(rule: CompiledRule, rename: (slot: number) => number | undefined): string {
  const { fresh, escapes, captures, hint, chosen, data } = rule;
  const slots = [fresh, escapes, captures, hint < 0 ? [] : [hint], chosen.map(([slot]) => slot)];
  return JSON.stringify([
    data.avoidsCapture === true,
    ...slots.map((each) => each.map(rename).sort()),
  ]);
}

/** Whether `narrow` is `wide` up to renaming, perhaps with more premises. */
export function subsumes(wide: CompiledRule, narrow: CompiledRule): boolean {
  if (wide === narrow) return true;
  const start = wide.judgment === narrow.judgment && renamingOf(wide.conclusion, narrow.conclusion);
  for (const renaming of start ? pairings(wide.premises, narrow.premises, start) : []) {
    const isChosen = ([slot, value]: CompiledRule['chosen'][number]): boolean =>
      narrow.chosen.some(([other, term]) => other === renaming.get(slot) && equal(term, value));
    if (
      attributesOf(wide, (slot) => renaming.get(slot)) === attributesOf(narrow, (slot) => slot) &&
      wide.chosen.every(isChosen)
    )
      return true;
  }
  return false;
}

export function isSameRule(first: CompiledRule, second: CompiledRule): boolean {
  return first.premises.length === second.premises.length && subsumes(first, second);
}
