/** An unnumbered name sorts after every numbered one. */
const UNNUMBERED = 0x3fffffff;

function grown(array: Int32Array, size: number, fill = 0): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(2 * size).fill(fill);
  larger.set(array);
  return larger;
}

function compareCodes(a: readonly number[], b: readonly number[]): number {
  for (let i = 0; i < a.length && i < b.length; i++) if (a[i] !== b[i]) return a[i] - b[i];
  return a.length - b.length;
}

/**
 * Numbers the names of a multiset of components so that two multisets get the same numbering
 * exactly when they are renamings of each other. A component is a shape and a tuple of names;
 * names `2k` and `2k + 1` belong to one binder and may be exchanged.
 *
 * Components that can be told apart are numbered first, and their names tell others apart. What
 * is left falls into unconnected groups, each numbered alone; only a connected group that is
 * still symmetric makes it try alternatives.
 */
export class Canonicalizer {
  count = 0;
  shapes = new Int32Array(64);
  /** Component `i` has the names from `starts[i]` up to `starts[i + 1]`. */
  starts = new Int32Array(65);
  names = new Int32Array(256);
  /** After `run`: the components in canonical order, and the number of each name. */
  order = new Int32Array(64);
  numbers = new Int32Array(256).fill(UNNUMBERED);
  /** The names that got the even numbers, in order. */
  private trail = new Int32Array(256);
  private next = 0;
  private tied = new Int32Array(64);
  private distinct = new Int32Array(64);

  /** Starts afresh, with room for so many components, name occurrences and names. */
  reset(components: number, occurrences: number, names: number): void {
    this.undo(0);
    this.count = 0;
    if (components >= this.shapes.length) {
      for (const field of ['shapes', 'starts', 'order', 'tied', 'distinct'] as const)
        this[field] = grown(this[field], components + 2);
    }
    if (occurrences > this.names.length) this.names = grown(this.names, occurrences);
    if (names + 2 > this.numbers.length) {
      this.numbers = grown(this.numbers, names + 2, UNNUMBERED);
      this.trail = grown(this.trail, names + 2);
    }
  }

  add(shape: number, names: ArrayLike<number>, from: number, to: number): void {
    let at = this.starts[this.count];
    for (let i = from; i < to; i++) this.names[at++] = names[i];
    this.shapes[this.count++] = shape;
    this.starts[this.count] = at;
  }

  run(): void {
    const { count, shapes, order, tied } = this;
    for (let i = 0; i < count; i++) {
      const shape = shapes[i];
      let k = i;
      for (; k > 0 && shapes[order[k - 1]] > shape; k--) order[k] = order[k - 1];
      order[k] = i;
    }
    let ties = 0;
    for (let i = 0; i < count; i++) {
      const shape = shapes[order[i]];
      if (
        (i > 0 && shapes[order[i - 1]] === shape) ||
        (i + 1 < count && shapes[order[i + 1]] === shape)
      )
        tied[ties++] = order[i];
      else this.number(order[i]);
    }
    if (ties === 0) return;
    const left = this.refine(tied, ties);
    if (left > 0 && !this.numberIfUnconnected(tied, left))
      this.breakSymmetry(Array.from(tied.subarray(0, left)));
    this.sort(order, count);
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

  private isOpen(component: number): boolean {
    for (let i = this.starts[component]; i < this.starts[component + 1]; i++)
      if (this.numbers[this.names[i]] === UNNUMBERED) return true;
    return false;
  }

  private compare(a: number, b: number): number {
    const { shapes, starts, names, numbers } = this;
    if (shapes[a] !== shapes[b]) return shapes[a] - shapes[b];
    for (let i = starts[a], k = starts[b]; i < starts[a + 1]; i++, k++) {
      const difference = numbers[names[i]] - numbers[names[k]];
      if (difference !== 0) return difference;
    }
    return 0;
  }

  private sort(list: Int32Array | number[], length: number): void {
    for (let i = 1; i < length; i++) {
      const item = list[i];
      let k = i;
      for (; k > 0 && this.compare(list[k - 1], item) > 0; k--) list[k] = list[k - 1];
      list[k] = item;
    }
  }

  /** Numbers whatever can be told apart. Moves the rest, sorted, to the front and counts it. */
  private refine(list: Int32Array | number[], length: number): number {
    const { distinct } = this;
    for (let left = length; ;) {
      let open = 0;
      for (let i = 0; i < left; i++) if (this.isOpen(list[i])) list[open++] = list[i];
      this.sort(list, (left = open));
      let found = 0;
      for (let i = 0, likePrevious = false; i < left; i++) {
        const likeNext = i + 1 < left && this.compare(list[i], list[i + 1]) === 0;
        if (!likePrevious && !likeNext) distinct[found++] = list[i];
        likePrevious = likeNext;
      }
      if (found === 0) return left;
      for (let i = 0; i < found; i++) this.number(distinct[i]);
    }
  }

  /** Where no unnumbered name occurs twice, like components are interchangeable. */
  private numberIfUnconnected(list: Int32Array, length: number): boolean {
    const { starts, names, numbers, next: mark } = this;
    for (let k = 0; k < length; k++) {
      for (let i = starts[list[k]]; i < starts[list[k] + 1]; i++) {
        if (numbers[names[i]] === UNNUMBERED) this.assign(names[i]);
        else if (numbers[names[i]] >= 2 * mark) {
          this.undo(mark);
          return false;
        }
      }
    }
    return true;
  }

  private breakSymmetry(components: number[]): void {
    const groups = this.connected(components);
    if (groups.length > 1) {
      const numbered = groups
        .map((group) => this.trial(group, -1))
        .sort((a, b) => compareCodes(a.code, b.code));
      for (const { names } of numbered) for (const name of names) this.assign(name);
      return;
    }
    const alike = components.filter((component) => this.compare(component, components[0]) === 0);
    const best = alike
      .map((first) => this.trial(components, first))
      .reduce((a, b) => (compareCodes(a.code, b.code) <= 0 ? a : b));
    for (const name of best.names) this.assign(name);
  }

  /** Numbers a group, starting with `first` if given, and then takes the numbers back. */
  private trial(group: number[], first: number): { code: number[]; names: number[] } {
    const mark = this.next;
    const rest = group.slice();
    if (first >= 0) this.number(first);
    rest.length = this.refine(rest, rest.length);
    if (rest.length > 0) this.breakSymmetry(rest);
    const sorted = group.slice();
    this.sort(sorted, sorted.length);
    const code: number[] = [];
    for (const component of sorted) {
      code.push(this.shapes[component]);
      for (let i = this.starts[component]; i < this.starts[component + 1]; i++)
        code.push(this.numbers[this.names[i]]);
    }
    const names: number[] = [];
    for (let k = mark; k < this.next; k++) names.push(this.trail[k]);
    this.undo(mark);
    return { code, names };
  }

  /** The groups that unnumbered names hold together. */
  private connected(components: number[]): number[][] {
    const groups: number[][] = [];
    const mark = this.next;
    const { names, numbers, starts } = this;
    const reached = (component: number, since: number): boolean => {
      for (let i = starts[component]; i < starts[component + 1]; i++)
        if (numbers[names[i]] >= 2 * since && numbers[names[i]] !== UNNUMBERED) return true;
      return false;
    };
    // Numbers are borrowed as marks of what has been reached.
    for (const rest = components.slice(); rest.length > 0;) {
      const since = this.next;
      const group = [rest.pop() ?? 0];
      this.number(group[0]);
      for (let i = 0; i < rest.length; i++) {
        if (!reached(rest[i], since)) continue;
        this.number(rest[i]);
        group.push(rest.splice(i, 1)[0]);
        i = -1;
      }
      groups.push(group);
    }
    this.undo(mark);
    return groups;
  }
}
