// Reads `not`, `and`, `or` and brackets, which bind in that order. A calculus may have the same words
// and brackets in its terms, so the reader backtracks. An atom is the longest stretch that can be read
// as one, among those that end before an `and`, an `or`, a closing bracket or the end:
//
//     state has x and y or state has z        two atoms, if `x and y` is a term
import { InputError, LimitError } from '../../core/errors';
import type { Span } from '../../core/terms/term';
import type { Scanner } from '../../language/notation/scanner';
import type { Atom, Condition } from './condition';

interface Read {
  readonly condition: Condition;
  readonly end: number;
}

const DEEPEST = 200;

function placeOf({ span }: InputError): number {
  return span?.start ?? -1;
}

/** The first reading that succeeds. Otherwise it throws the error that got furthest, the first of those. */
function firstOf(readings: readonly (() => Read)[]): Read {
  let furthest: InputError | undefined;
  for (const reading of readings) {
    try {
      return reading();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!furthest || placeOf(error) > placeOf(furthest)) furthest = error;
    }
  }
  throw furthest ?? new Error('nothing to read');
}

class ConnectiveReader {
  private depth = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly readAtom: (span: Span) => Atom,
  ) {}

  whole(): Condition {
    const { condition, end } = this.chain('or', 0);
    if (this.scanner.skip(end) < this.scanner.text.length)
      throw this.expected('`and` or `or`', end);
    return condition;
  }

  private chain(kind: 'and' | 'or', from: number): Read {
    const operands: Condition[] = [];
    for (let at = from; ;) {
      const { condition, end } = kind === 'or' ? this.chain('and', at) : this.operand(at);
      operands.push(condition);
      at = this.after(kind, end);
      if (at < 0) return { condition: operands.length > 1 ? { kind, operands } : condition, end };
    }
  }

  private operand(from: number): Read {
    const start = this.scanner.skip(from);
    if (++this.depth > DEEPEST)
      throw new LimitError('too-large', `nested more than ${DEEPEST} deep`, {
        start,
        end: start + 1,
      });
    const negation = (): Read => {
      const { condition, end } = this.operand(this.after('not', start));
      return { condition: { kind: 'not', operand: condition }, end };
    };
    const own =
      this.after('not', start) >= 0
        ? [negation]
        : this.scanner.text[start] === '('
          ? [(): Read => this.bracketed(start)]
          : [];
    try {
      return firstOf([...own, () => this.atom(start)]);
    } finally {
      this.depth--;
    }
  }

  private bracketed(start: number): Read {
    const { condition, end } = this.chain('or', start + 1);
    const close = this.scanner.skip(end);
    if (this.scanner.text[close] !== ')')
      throw new InputError('syntax', 'this `(` is not closed', { start, end: start + 1 });
    if (!this.endsAtom(this.scanner.skip(close + 1)))
      throw this.expected('`and` or `or`', close + 1);
    return { condition, end: close + 1 };
  }

  private atom(start: number): Read {
    const { scanner } = this;
    const ends: number[] = [];
    scanner.walk(start, scanner.text.length, (at, depth) => {
      if (depth === 0 && scanner.text[ends.at(-1) ?? -1] !== ')' && this.endsAtom(at))
        ends.push(at);
    });
    if (scanner.text[ends.at(-1) ?? -1] !== ')') ends.push(scanner.text.length);
    if (ends[0] === start) throw this.expected('a judgment or `state has TERM`', start);
    // A longer stretch mostly fails at the next atom, which says nothing of this one.
    for (const end of ends.slice(1).reverse()) {
      try {
        return { condition: this.readAtom({ start, end }), end };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    return { condition: this.readAtom({ start, end: ends[0] }), end: ends[0] };
  }

  private endsAtom(at: number): boolean {
    const isEnd = at >= this.scanner.text.length || this.scanner.text[at] === ')';
    return isEnd || this.after('and', at) >= 0 || this.after('or', at) >= 0;
  }

  /** Where the word ends if it comes next, or -1. */
  private after(word: string, from: number): number {
    const found = this.scanner.word(this.scanner.skip(from));
    return found?.value === word ? found.end : -1;
  }

  private expected(what: string, from: number): InputError {
    const start = this.scanner.skip(from);
    const found = this.scanner.lexeme(start);
    return new InputError(
      'syntax',
      `expected ${what}, but ${found ? `found \`${found}\`` : 'the text ends here'}`,
      { start, end: start + found.length },
    );
  }
}

export function readConnectives(scanner: Scanner, readAtom: (span: Span) => Atom): Condition {
  return new ConnectiveReader(scanner, readAtom).whole();
}
