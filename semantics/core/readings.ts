import { emptyMap } from './terms/collections';
import { leaf, node, type Op, type Term } from './terms/term';

/** A term of rule notation: the number of its constructor, its text, and its arguments. */
type Stored = [op: number, text: string | null, ...args: Stored[]];

function inAscii(json: string): string {
  return json.replace(
    /[^ -~]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function heading(key: string): string {
  return `\n${inAscii(JSON.stringify(key))} `;
}

/**
 * Remembers what the texts of rules read as, in a form that can be saved. Reading them is most of
 * the start-up, so the build saves the readings of the built-in rules; an edited text is not among
 * them and is read as usual. The same goes for a fact about rules that is slow to check.
 */
export class Readings {
  private readonly stored = new Map<string, Stored>();
  /** A line for each reading, in order, decoded only when it is wanted. */
  private saved = '';

  /** `ops` are the grammar's constructors, in an order that depends on the grammar alone. */
  constructor(private readonly ops: readonly Op[]) {}

  recall(key: string, read: () => Term): Term {
    const known = this.stored.get(key) ?? this.lookUp(key);
    if (known) return this.restore(known);
    const term = read();
    this.stored.set(key, this.store(term));
    return term;
  }

  /** `fact` must quote all the rules that it rests on. Only what the build saved goes unchecked. */
  confirms(fact: string, check: () => boolean): boolean {
    if (this.lookUp(fact)) return true;
    const holds = check();
    if (holds) this.stored.set(fact, [0, null]);
    return holds;
  }

  save(): string {
    const lines = [...this.stored].map(
      ([key, stored]) => `${heading(key)}${inAscii(JSON.stringify(stored))}`,
    );
    return `${lines.sort().join('')}\n`;
  }

  /** Takes what `save` gave for this very grammar. */
  load(saved: string): void {
    this.saved = saved;
  }

  private lookUp(key: string): Stored | undefined {
    const { saved } = this;
    const wanted = saved && heading(key);
    for (let low = 0, high = saved.length - 1; low < high;) {
      const at = saved.lastIndexOf('\n', (low + high) >> 1);
      const end = saved.indexOf('\n', at + 1);
      const found = saved.slice(at, at + wanted.length);
      if (found === wanted) return JSON.parse(saved.slice(at + wanted.length, end)) as Stored;
      if (found < wanted) low = end;
      else high = at;
    }
    return undefined;
  }

  private store(term: Term): Stored {
    const { op, args } = term;
    const text =
      term.kind === 'integer'
        ? `#${term.value}`
        : (term.kind === 'atom' || term.kind === 'notation') && term.text
          ? `"${term.text}`
          : null;
    return [this.ops.indexOf(op), text, ...args.map((arg) => this.store(arg))];
  }

  private restore([number, text, ...parts]: Stored): Term {
    const op = this.ops[number];
    const args = parts.map((part) => this.restore(part));
    if (op.kind === 'map') return emptyMap(op);
    if (text === null) return op.kind === 'atom' ? leaf(op, '') : node(op, args);
    const value = text.startsWith('#') ? BigInt(text.slice(1)) : text.slice(1);
    return args.length > 0 ? node(op, args, undefined, value) : leaf(op, value);
  }
}
