// New names for a long run. To find the lowest number that a state does not use is to list its free
// names, which takes longer than most steps. So a new name takes the number after the highest that any
// name of the state ends in. Each term remembers its own highest, so only the new nodes are looked at.
import { fillFromLeaves } from '../../core/leaves-up';
import { memoize } from '../../core/memoize';
import { directParts } from '../../core/terms/collections';
import type { NameMap } from '../../core/terms/name-map';
import type { MapEntry, Term } from '../../core/terms/term';

/** The name without the digits and primes at its end. */
export function stemOf(name: string): string {
  let end = name.length;
  // In a name, only digits and the prime come before `A`.
  while (end > 0 && name.charCodeAt(end - 1) < 65) end--;
  return end === name.length ? name : name.slice(0, end);
}

/** No run makes so many names, so one with a larger number is never met. */
const FARTHEST = 2 ** 30;
const DEEPEST = 300;
/** Marks the nodes of a map that hold their highest number. */
const OWNER = -1;
/** The names with smaller numbers are made only once. */
const KEPT = 1_000;

/** 0 for a name with no number after its stem. */
export function numberOf(name: string): number {
  const number = Number(name.slice(stemOf(name).length));
  return number < FARTHEST ? number : 0;
}

function waitingParts(term: Term): Term[] {
  return directParts(term).filter(({ id, numbered }) => id === 0 && typeof numbered !== 'number');
}

function highestInEntries(entries: NameMap<MapEntry>, depth: number): number {
  if (entries === null) return 0;
  if (entries.marksOwner === OWNER) return entries.marks;
  const {
    left,
    right,
    value: { name, value },
  } = entries;
  const own = Math.max(highestNumber(name, depth), highestNumber(value, depth));
  entries.marks = Math.max(own, highestInEntries(left, depth), highestInEntries(right, depth));
  entries.marksOwner = OWNER;
  return entries.marks;
}

export function highestNumber(term: Term, depth = 0): number {
  const { numbered, args } = term;
  if (typeof numbered === 'number') return numbered;
  if (term.id > 0) return 0;
  if (depth === DEEPEST) fillFromLeaves(term, waitingParts, highestNumber);
  let highest =
    term.kind === 'name'
      ? numberOf(term.text)
      : term.kind === 'map'
        ? highestInEntries(term.entries, depth + 1)
        : 0;
  for (let i = 0; i < args.length; i++)
    highest = Math.max(highest, highestNumber(args[i], depth + 1));
  return (term.numbered = highest);
}

export class NameCounter {
  /** By stem, and by each of the first names that has it: the stem, and then those names by number. */
  private readonly spellings = new Map<string, string[]>();

  /** `floor` gives the highest number in what the inputs of a step do not show. */
  constructor(private readonly floor: () => number) {}

  highestAround(inputs: readonly Term[]): number {
    let highest = this.floor();
    for (const input of inputs) highest = Math.max(highest, highestNumber(input));
    return highest;
  }

  spelled(base: string, number: number): string {
    const known =
      this.spellings.get(base) ?? memoize(this.spellings, stemOf(base), () => [stemOf(base)]);
    if (number >= KEPT) return known[0] + number;
    if (known[number] === undefined) this.spellings.set((known[number] = known[0] + number), known);
    return known[number];
  }
}
