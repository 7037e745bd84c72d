// Hash consing up to renaming: gives two terms the same number exactly if they differ only in how
// their names are spelled, bound or free. A term is written in prefix order as a vector of
// integers, with a free name as the rank of its first occurrence and a bound name as its de Bruijn
// level, and the vector is interned. The free names are returned beside the number:
//
//   a(y).y<b>.0  is number 0 with a, b
//   c(z).z<a>.0  is number 0 with c, a
//   a(y).y<a>.0  is number 1 with a
//
// A subterm that is not tiny and has few free names gets a number of its own, which is cached on
// it. So does each frame of an evaluation context that a focus has put aside (see
// refocusing/focus.ts). A state therefore costs only what it does not share with earlier ones.
//
// Precondition: the term holds nothing unordered, such as a set or a map. The walk finds that out
// and returns undefined, and callers then use keys made of text.
import { checkpoint } from '../../core/checkpoint';
import { memoize } from '../../core/memoize';
import type { NameMap } from '../../core/terms/name-map';
import { type Term, textOf } from '../../core/terms/term';
import type { Focus, QuietFrame } from '../refocusing/focus';
import { VectorStore, withRoom } from '../vectors';

export interface Numbered {
  readonly owner: Numbering;
  readonly number: number;
  /** Its free names, in order of first occurrence. */
  readonly names: readonly Term[];
}

/** A subterm has a number of its own if it is at least so large and has at most so many free names. */
const LEAST_SIZE = 5;
const MOST_NAMES = 12;

// The low bits of a word say what the rest is.
const [CONSTRUCTOR, INTERNED, NUMBER, NAME] = [0, 1, 2, 3];
const [VISIT, ENTER, LEAVE, CLOSE] = [0, 1, 2, 3];
const NO_NAMES: readonly Term[] = [];

/** `room` less the size of a map, or some negative number. */
function roomAfter(map: NameMap<Term>, room: number): number {
  return map === null || room < 0 ? room : roomAfter(map.right, roomAfter(map.left, room - 1));
}

/** The names of a term that is being written from `start` on. A bound one has an odd code. */
class Scope {
  names = NO_NAMES;
  private codes: Map<string, number> | undefined = undefined;
  private readonly hidden: (number | undefined)[] = [];

  constructor(
    readonly start: number,
    readonly outer: Scope | undefined,
  ) {}

  codeOf(name: Term): number {
    const codes = (this.codes ??= new Map<string, number>());
    let code = codes.get(textOf(name));
    if (code === undefined) {
      codes.set(textOf(name), (code = 2 * this.names.length));
      if (code === 0) this.names = [name];
      else (this.names as Term[]).push(name);
    }
    return code;
  }

  enter({ op, args }: Term): void {
    const codes = (this.codes ??= new Map<string, number>());
    for (const position of op.binders) {
      const text = textOf(args[position]);
      codes.set(text, 2 * this.hidden.push(codes.get(text)) - 1);
    }
  }

  leave({ op, args }: Term): void {
    for (let k = op.binders.length - 1; k >= 0; k--) {
      const text = textOf(args[op.binders[k]]);
      const code = this.hidden.pop();
      if (code === undefined) this.codes?.delete(text);
      else this.codes?.set(text, code);
    }
  }
}

export class Numbering {
  private readonly store = new VectorStore();
  private readonly literals = new Map<string | bigint, number>();
  private words = new Int32Array(16);
  private length = 0;
  private readonly terms: Term[] = [];
  private readonly actions: number[] = [];

  constructor(private readonly ignoreOrder: boolean) {}

  /** Undefined for a term with something unordered in it, such as a set. */
  of(root: Term): Numbered | undefined {
    const known = this.known(root.numbered);
    if (known) return known;
    const { terms, actions } = this;
    let scope = new Scope((this.length = terms.length = actions.length = 0), undefined);
    this.plan(root, CLOSE);
    if (!this.open(root, scope)) return undefined;
    for (;;) {
      checkpoint();
      const term = terms.pop() as Term;
      const action = actions.pop();
      if (action === ENTER) scope.enter(term);
      else if (action === LEAVE) scope.leave(term);
      else if (action === CLOSE) {
        // An array that was pushed to has spare capacity, which its copy does not.
        const numbered = this.close(
          scope.start,
          scope.names.length > 1 ? scope.names.slice() : scope.names,
        );
        if (term.id === 0) term.numbered = numbered;
        if (scope.outer === undefined) return numbered;
        this.refer(numbered, (scope = scope.outer));
      } else if (term.id > 0 || term.size < LEAST_SIZE || roomAfter(term.free, MOST_NAMES) < 0) {
        if (!this.open(term, scope)) return undefined;
      } else {
        const numbered = this.known(term.numbered);
        if (numbered) this.refer(numbered, scope);
        else {
          this.plan(term, CLOSE);
          if (!this.open(term, (scope = new Scope(this.length, scope)))) return undefined;
        }
      }
    }
  }

  /** Such a number is that of no term; focuses with one number have the same holder too. */
  ofFocus({ holder, frames, term }: Focus): Numbered | undefined {
    const pending: QuietFrame[] = [];
    let outer: Numbered | undefined;
    for (let frame = frames; frame && !(outer = this.known(frame.numbered)); frame = frame.outer)
      pending.push(frame);
    for (const frame of pending.reverse()) {
      outer = this.joined(outer, frame.around, 0);
      if (outer === undefined) return undefined;
      frame.numbered = outer;
    }
    return this.joined(outer, term, 2 + (holder?.op.id ?? -1));
  }

  /** The number of a string or an integer. */
  literal(value: string | bigint): number {
    return memoize(this.literals, value, () => this.literals.size);
  }

  private joined(outer: Numbered | undefined, term: Term, tag: number): Numbered | undefined {
    const inner = this.of(term);
    if (inner === undefined) return undefined;
    this.length = 0;
    // No term's vector begins with a NUMBER word, so this one differs from them all.
    this.write(4 * inner.number + NUMBER);
    this.write(tag);
    this.write(outer ? outer.number + 1 : 0);
    if (!outer?.names.length) return this.close(0, inner.names);
    const places = new Map(outer.names.map((name, place) => [textOf(name), place + 1]));
    const added = inner.names.filter((name) => !places.has(textOf(name)));
    for (const name of inner.names) this.write(places.get(textOf(name)) ?? 0);
    return this.close(0, added.length > 0 ? outer.names.concat(added) : outer.names);
  }

  private known(cached: Term['numbered']): Numbered | undefined {
    return (cached as Numbered | undefined)?.owner === this ? (cached as Numbered) : undefined;
  }

  private plan(term: Term, action: number): void {
    this.terms.push(term);
    this.actions.push(action);
  }

  private write(word: number): void {
    if (this.length === this.words.length) this.words = withRoom(this.words, this.length + 1);
    this.words[this.length++] = word;
  }

  private refer({ number, names }: Numbered, scope: Scope): void {
    this.write(4 * number + NUMBER);
    for (const name of names) this.write(4 * scope.codeOf(name) + NAME);
  }

  private close(start: number, names: readonly Term[]): Numbered {
    const number = this.store.add(this.words, start, this.length);
    this.length = start;
    return { owner: this, number, names };
  }

  /** Writes the root of a term, and plans its arguments. */
  private open(term: Term, scope: Scope): boolean {
    const { op, args } = term;
    this.write(term.id > 0 ? 4 * term.id + INTERNED : 4 * op.id + CONSTRUCTOR);
    if (term.id > 0) return true;
    switch (term.kind) {
      case 'name':
        this.write(4 * scope.codeOf(term) + NAME);
        return true;
      case 'atom':
        this.write(this.literal(term.text));
        return true;
      case 'integer':
        this.write(this.literal(term.value));
        return true;
      case 'row':
        this.write(args.length);
        for (const i of [...args.keys()].sort((a, b) => term.labels[b].id - term.labels[a].id)) {
          this.plan(args[i], VISIT);
          this.plan(term.labels[i], VISIT);
        }
        return true;
      case 'node':
        for (let i = args.length - 1; i >= 0; i--) {
          if (i === op.hint || (op.scope >= 0 && op.binders.includes(i))) continue;
          if (i === op.scope) this.plan(term, LEAVE);
          this.plan(args[i], VISIT);
          if (i === op.scope) this.plan(term, ENTER);
        }
        return !this.ignoreOrder || op.unordered.length === 0;
      case 'set':
      case 'map':
      case 'context':
      case 'folded':
      case 'notation':
        return false;
    }
  }
}
