// Canonical labelling: numbers the names in a multiset of components, so that two multisets read
// the same afterwards exactly if one is a renaming of the other. A component is a colour (an
// integer) with a tuple of names, and components of one colour have equally many names. The names
// `2k` and `2k + 1` belong to one binder, and a renaming may exchange them.
//
// The algorithm is individualisation and refinement, as for graph isomorphism. To refine is to
// number the names of each component that differs from all others in its colour or in the numbers
// given so far, which may tell further components apart. What is left falls into groups that share
// no unnumbered name, and each group is numbered alone. In a connected group that is still
// symmetric, each of the rarest like components is tried as the first, and the numbering that reads
// least wins. Two numberings that read alike reveal a symmetry, and a component is skipped if a
// known symmetry maps it to one that has been tried.
//
// With the colours A < B, both A(4,2) A(2,0) B(0) and B(6) A(3,0) A(0,6) become A(2,0) A(4,2) B(0).
import { checkpoint } from '../../core/checkpoint';
import { present } from '../../core/errors';
import { withRoom } from '../vectors';

/** An unnumbered name sorts after every numbered one. */
const UNNUMBERED = 0x3fffffff;
/** Shorter lists are sorted by insertion. */
const SHORT = 24;

/** One way to number a group: its components in order, what they then read, and the names in order. */
interface Trial {
  readonly sorted: readonly number[];
  readonly code: readonly number[];
  readonly names: readonly number[];
}

function compareCodes({ code: a }: Trial, { code: b }: Trial): number {
  for (let i = 0; i < a.length && i < b.length; i++) if (a[i] !== b[i]) return a[i] - b[i];
  return a.length - b.length;
}

/** Call `reset`, then `add` for each component, then `run`. The arrays are reused between runs. */
export class Canonicalizer {
  count = 0;
  colours = new Int32Array(16);
  /** Component `i` has the names from `starts[i]` up to `starts[i + 1]`. */
  starts = new Int32Array(16);
  names = new Int32Array(16);
  /** After `run`: the components in canonical order, and the number of each name. */
  order: number[] = [];
  numbers = new Int32Array(0);
  /** The names that got the even numbers, in order. */
  private trail = new Int32Array(16);
  private next = 0;
  private limit = 0;
  /** For each binder, a linked list of the components that mention it. */
  private firstUse = new Int32Array(16);
  private nextUse = new Int32Array(16);
  private users = new Int32Array(16);

  /** Starts afresh, with room for so many components, name occurrences and names. */
  reset(components: number, occurrences: number, names: number): void {
    this.undo(0);
    this.count = 0;
    this.limit = names + 2;
    this.colours = withRoom(this.colours, components + 2);
    this.starts = withRoom(this.starts, components + 2);
    this.names = withRoom(this.names, occurrences);
    this.trail = withRoom(this.trail, this.limit);
    if (this.limit > this.numbers.length)
      this.numbers = withRoom(this.numbers, this.limit).fill(UNNUMBERED);
  }

  add(colour: number, names: ArrayLike<number>, from: number, to: number): void {
    let at = this.starts[this.count];
    for (let i = from; i < to; i++) this.names[at++] = names[i];
    this.colours[this.count++] = colour;
    this.starts[this.count] = at;
  }

  run(): void {
    const { count, colours } = this;
    const order: number[] = (this.order = []);
    for (let i = 0; i < count; i++) order.push(i);
    this.sort(order);
    const tied: number[] = [];
    for (let i = 0; i < count; i++) {
      const colour = colours[order[i]];
      if (
        (i > 0 && colours[order[i - 1]] === colour) ||
        (i + 1 < count && colours[order[i + 1]] === colour)
      )
        tied.push(order[i]);
      else this.number(order[i]);
    }
    if (tied.length === 0) return;
    this.indexUses(tied);
    const left = this.refine(tied);
    if (left.length > 0 && !this.numberIfUnconnected(left)) this.breakSymmetry(left);
    this.sort(order);
  }

  private indexUses(components: readonly number[]): void {
    const { starts, names } = this;
    const firstUse = (this.firstUse = withRoom(this.firstUse, this.limit)).fill(-1, 0, this.limit);
    const nextUse = (this.nextUse = withRoom(this.nextUse, starts[this.count]));
    const users = (this.users = withRoom(this.users, starts[this.count]));
    for (const component of components) {
      for (let i = starts[component]; i < starts[component + 1]; i++) {
        const binder = names[i] >> 1;
        if (firstUse[binder] >= 0 && users[firstUse[binder]] === component) continue;
        users[i] = component;
        nextUse[i] = firstUse[binder];
        firstUse[binder] = i;
      }
    }
  }

  private usersOf(name: number): number[] {
    const found: number[] = [];
    for (let use = this.firstUse[name >> 1]; use >= 0; use = this.nextUse[use])
      found.push(this.users[use]);
    return found;
  }

  private number(component: number): void {
    const { names, numbers } = this;
    for (let i = this.starts[component], end = this.starts[component + 1]; i < end; i++) {
      if (numbers[names[i]] === UNNUMBERED) this.assign(names[i]);
    }
  }

  private assign(name: number): void {
    this.numbers[name] = 2 * this.next;
    this.numbers[name ^ 1] = 2 * this.next + 1;
    this.trail[this.next++] = name;
  }

  private undo(mark: number): void {
    const { numbers, trail } = this;
    while (this.next > mark) {
      const name = trail[--this.next];
      numbers[name] = numbers[name ^ 1] = UNNUMBERED;
    }
  }

  private readonly isOpen = (component: number): boolean => {
    for (let i = this.starts[component]; i < this.starts[component + 1]; i++)
      if (this.numbers[this.names[i]] === UNNUMBERED) return true;
    return false;
  };

  private readonly compare = (a: number, b: number): number => {
    const { colours, starts, names, numbers } = this;
    if (colours[a] !== colours[b]) return colours[a] - colours[b];
    for (let i = starts[a], k = starts[b]; i < starts[a + 1]; i++, k++) {
      const difference = numbers[names[i]] - numbers[names[k]];
      if (difference !== 0) return difference;
    }
    return 0;
  };

  private sort(list: number[]): number[] {
    if (list.length > SHORT) return list.sort(this.compare);
    for (let i = 1; i < list.length; i++) {
      const item = list[i];
      let k = i;
      for (; k > 0 && this.compare(list[k - 1], item) > 0; k--) list[k] = list[k - 1];
      list[k] = item;
    }
    return list;
  }

  /** Numbers those of a sorted list that are unlike their neighbours. */
  private numberDistinct(list: readonly number[]): void {
    const distinct: number[] = [];
    for (let i = 0, likePrevious = false; i < list.length; i++) {
      const likeNext = i + 1 < list.length && this.compare(list[i], list[i + 1]) === 0;
      if (!likePrevious && !likeNext) distinct.push(list[i]);
      likePrevious = likeNext;
    }
    for (const component of distinct) this.number(component);
  }

  /** Numbers whatever can be told apart, and returns the rest, sorted. */
  private refine(components: readonly number[]): number[] {
    for (let rest = components; ;) {
      checkpoint(rest.length);
      const open = (rest = this.sort(rest.filter(this.isOpen)));
      const mark = this.next;
      this.numberDistinct(open);
      if (this.next === mark) return open;
      // Each new number can only tell apart the components that mention it.
      for (let k = mark; k < this.next; k++)
        this.numberDistinct(this.sort(this.usersOf(this.trail[k]).filter(this.isOpen)));
    }
  }

  /** Where no unnumbered name occurs twice, like components are interchangeable. */
  private numberIfUnconnected(list: readonly number[]): boolean {
    const { starts, names, numbers, next: mark } = this;
    for (const component of list) {
      for (let i = starts[component]; i < starts[component + 1]; i++) {
        if (numbers[names[i]] === UNNUMBERED) this.assign(names[i]);
        else if (numbers[names[i]] >= 2 * mark) {
          this.undo(mark);
          return false;
        }
      }
    }
    return true;
  }

  /** `components` are sorted, and none can be told from all the others. */
  private breakSymmetry(components: readonly number[]): void {
    const groups = this.connected(components);
    const trials =
      groups.length > 1
        ? groups.map((group) => this.trial(group)).sort(compareCodes)
        : [this.bestTrial(components)];
    for (const { names } of trials) for (const name of names) this.assign(name);
  }

  private bestTrial(group: readonly number[]): Trial {
    const orbits = new Orbits();
    let best: Trial | undefined;
    for (const first of this.rarest(group)) {
      if (!orbits.claim(first)) continue;
      const trial = this.trial(group, first);
      const order = best ? compareCodes(trial, best) : -1;
      if (order < 0) best = trial;
      // Two numberings that read alike show a symmetry.
      else if (order === 0)
        present(best).sorted.forEach((component, i) => orbits.join(component, trial.sorted[i]));
    }
    return present(best);
  }

  /** The first of the shortest runs of like components in a sorted list. */
  private rarest(list: readonly number[]): readonly number[] {
    let best = list;
    for (let start = 0, end = 1; end <= list.length; end++) {
      if (end < list.length && this.compare(list[start], list[end]) === 0) continue;
      if (end - start < best.length) best = list.slice(start, end);
      start = end;
    }
    return best;
  }

  /** Numbers a group, starting with `first` if given, and then takes the numbers back. */
  private trial(group: readonly number[], first?: number): Trial {
    const mark = this.next;
    if (first !== undefined) this.number(first);
    const rest = this.refine(group);
    if (rest.length > 0) this.breakSymmetry(rest);
    const sorted = this.sort(group.slice());
    const code: number[] = [];
    for (const component of sorted) {
      code.push(this.colours[component]);
      for (let i = this.starts[component]; i < this.starts[component + 1]; i++)
        code.push(this.numbers[this.names[i]]);
    }
    const names: number[] = [];
    for (let k = mark; k < this.next; k++) names.push(this.trail[k]);
    this.undo(mark);
    return { sorted, code, names };
  }

  /** The groups that unnumbered names hold together. */
  private connected(components: readonly number[]): number[][] {
    const groups: number[][] = [];
    const mark = this.next;
    // Numbers are borrowed as marks of what has been reached.
    for (const component of components) {
      if (!this.isOpen(component)) continue;
      const group = new Set<number>();
      let k = this.next;
      for (this.number(component); k < this.next; k++) {
        for (const user of this.usersOf(this.trail[k])) {
          group.add(user);
          this.number(user);
        }
      }
      groups.push([...group]);
    }
    this.undo(mark);
    return groups;
  }
}

/** Components that are known to be images of each other under a symmetry. */
class Orbits {
  private readonly parents = new Map<number, number>();
  private readonly claimed = new Set<number>();

  /** True for the first component of an orbit that asks. */
  claim(component: number): boolean {
    const root = this.rootOf(component);
    return !this.claimed.has(root) && this.claimed.add(root).size > 0;
  }

  join(first: number, second: number): void {
    const [a, b] = [this.rootOf(first), this.rootOf(second)];
    if (a === b) return;
    this.parents.set(b, a);
    if (this.claimed.has(b)) this.claimed.add(a);
  }

  private rootOf(component: number): number {
    let root = component;
    for (
      let parent = this.parents.get(root);
      parent !== undefined;
      parent = this.parents.get(root)
    ) {
      const above = this.parents.get(parent) ?? parent;
      this.parents.set(root, above);
      root = above;
    }
    return root;
  }
}
