import { labelsOf, textOf, type Term } from './term';

/** A term with its renamable names taken out. */
export interface Abstraction {
  /** Equal exactly when the terms are equal up to renaming. */
  readonly key: string;
  /** The names taken out, in order of first occurrence. */
  readonly names: Term[];
  /** How many of the last names occur only in a set, and so have no order. */
  readonly unordered: number;
}

/** Closed subterms of at least this size are keyed once and then go by a number. */
const SHARED_SIZE = 12;

/** Text keys that identify terms exactly. Keys of one table can be compared with each other. */
export class KeyTable {
  private readonly numbers = new Map<string, number>();
  private readonly closed = new WeakMap<Term, string>();

  /** With `ignoreOrder`, the arguments that a constructor declares unordered are sorted. */
  constructor(private readonly ignoreOrder: boolean) {}

  key(term: Term): string {
    return this.abstract(term, () => undefined).key;
  }

  /** `tag` describes a renamable free name, and is undefined for one that is to stay. */
  abstract(root: Term, tag: (name: Term) => string | undefined): Abstraction {
    const out: string[] = [];
    const names: Term[] = [];
    const slots = new Map<string, string>();
    const bound = new Map<string, number[]>();
    const sets: [position: number, rest: Term[]][] = [];
    let depth = 0;

    const known = (name: Term): string | undefined => {
      const level = bound.get(textOf(name))?.at(-1);
      if (level !== undefined) return `^${depth - level}`;
      return (
        slots.get(textOf(name)) ??
        (tag(name) === undefined ? JSON.stringify(textOf(name)) : undefined)
      );
    };
    const claim = (name: Term): string => {
      const slot = `#${names.push(name)}${tag(name) ?? ''}`;
      slots.set(textOf(name), slot);
      return slot;
    };

    const stack: (Term | (() => void))[] = [root];
    for (let term = stack.pop(); term; term = stack.pop()) {
      if (typeof term === 'function') {
        term();
        continue;
      }
      const { op, args } = term;
      const cached =
        term.id > 0 ? `@${term.id}` : term.free === null ? this.closed.get(term) : undefined;
      if (cached !== undefined) out.push(cached);
      else if (op.kind === 'name') out.push(known(term) ?? claim(term));
      else if (term.kind === 'atom') out.push(`${op.id}${JSON.stringify(term.text)}`);
      else if (term.kind === 'integer') out.push(`${op.id}=${term.value}`);
      else if (op.kind === 'set') {
        const fixed = args.map((item) => (item.kind === 'name' ? known(item) : `@${item.id}`));
        sets.push([
          out.push(`{${fixed.filter(Boolean).sort().join(' ')}`) - 1,
          args.filter((_, i) => !fixed[i]),
        ]);
      } else {
        if (term.free === null && term.size >= SHARED_SIZE) stack.push(this.sharing(term, out));
        out.push(op.kind === 'row' ? `${op.id}/${args.length}` : `${op.id}`);
        for (const arg of this.inKeyOrder(term).reverse()) {
          if (arg !== op.scope) {
            stack.push(args[arg]);
            if (op.kind === 'row') stack.push(labelsOf(term)[arg]);
            continue;
          }
          const texts = op.binders.map((i) => textOf(args[i]));
          const leave = (): void => texts.forEach((text) => (bound.get(text)?.pop(), depth--));
          const enter = (): void =>
            texts.forEach((text) => {
              if (!bound.has(text)) bound.set(text, []);
              bound.get(text)?.push(++depth);
            });
          stack.push(leave, args[arg], enter);
        }
      }
    }

    const ordered = names.length;
    for (const [position, rest] of sets) {
      const byTag = [...rest].sort((a, b) => (tag(a) ?? '').localeCompare(tag(b) ?? ''));
      if (rest.length > 0)
        out[position] += ` ${byTag
          .map((name) => slots.get(textOf(name)) ?? claim(name))
          .sort()
          .join(' ')}`;
    }
    return { key: out.join(','), names, unordered: names.length - ordered };
  }

  private sharing(term: Term, out: string[]): () => void {
    const start = out.length;
    return () => {
      const text = out.splice(start).join(',');
      if (!this.numbers.has(text)) this.numbers.set(text, this.numbers.size);
      const short = `=${this.numbers.get(text) ?? 0}`;
      this.closed.set(term, short);
      out.push(short);
    };
  }

  private inKeyOrder(term: Term): number[] {
    const { op, args } = term;
    const order = args.map((_, i) => i).filter((i) => i !== op.hint && !op.binders.includes(i));
    if (op.kind === 'row') return order.sort((i, j) => labelsOf(term)[i].id - labelsOf(term)[j].id);
    const [i, j] = op.unordered;
    if (!this.ignoreOrder || j === undefined || args[i].id <= args[j].id) return order;
    return order.map((k) => (k === i ? j : k === j ? i : k));
  }
}
