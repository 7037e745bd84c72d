// Draws small calculi as the text of rule files, and terms of them. The signs come from a small
// pool, so that forms and judgments often share them, and fuse or collide in ASCII.
import type { FormInfo, Grammar, SortInfo } from '../../semantics/core/grammar';
import { emptyMap, extendMap, row, set } from '../../semantics/core/terms/collections';
import { leaf, node, type Term } from '../../semantics/core/terms/term';

export class Dice {
  constructor(private state: number) {}

  /** Mulberry32. */
  below(bound: number): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return Math.floor((((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32) * bound);
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  some<T>(least: number, most: number, make: (index: number) => T): T[] {
    return Array.from({ length: least + this.below(most - least + 1) }, (_, i) => make(i));
  }
}

const SIGNS =
  '+ - - * / < > = : , . ; ! ? & ~ ^ # "|" "++" ".." "<<" :: := → ⇒ ⟶ × ∘ ⊕ ⊗ ∧ ∨ ≤ ∼ ⊢ ▷ ∥ ⊑ ⊸ ← ⊔ ∈ − ◇'.split(
    ' ',
  );
const WORDS = 'if then else do in of not go end'.split(' ');
const CONSTANTS = 'nil true ⊤ ⊥ ★ ∅ ε 0 ()'.split(' ');
const BRACKETS = ['[]', '[]', '{}', '⟨⟩', '⟨⟩', '<>', '()'];
const LONG = 'Long'.repeat(11);
const NAMES = ['a', 'b', 'g', 'o', "a'", 'b2', 'D1', 'Ax0', 'ok', 'é', LONG, `${LONG}er`];
const LABELS = ['p', 'q', 'o', 'D1', LONG];
const STRINGS = ['', 'a → b', 'x -- y', 'two   spaces', '"\\', 'a. b', '[A] ∉ λ', '\n'];

function alternatives(dice: Dice, own: string, others: string[], signs: string[]): string[] {
  const sign = (): string => dice.pick(signs);
  const word = (): string => dice.pick(WORDS);
  const mark = (): string => (dice.oneIn(3) ? word() : sign());
  const gap = (): string => (dice.oneIn(3) ? '' : ' ');
  const any = (): string => (dice.oneIn(3) ? dice.pick(others) : own);
  const around = (inner: string): string => [...dice.pick(BRACKETS)].join(inner);
  const shapes: (() => string | string[])[] = [
    () => dice.pick(CONSTANTS),
    () => `${own} ${own}`,
    () => `${own} ${any()}`,
    () => `${own} ${mark()} ${any()}`,
    () => `${own} ${sign()} ${own}`,
    () => `${own}${sign()}${any()}`,
    () => `${sign()}${gap()}${any()}`,
    () => `${word()} ${any()}`,
    () => `${own}${gap()}${sign()}`,
    () => `${own} ${word()}`,
    () => around(any()),
    () => around(`${any()}, ${any()}`),
    () => `${own}${gap()}${around(any())}`,
    () => `${own} ${mark()} ${any()} ${mark()} ${own}`,
    () => `${dice.pick(others)} ${mark()} ${own}`,
    () => {
      const start = `${word()} ${any()} ${mark()} ${own}`;
      return [start, `${start} ${mark()} ${own}`];
    },
    () =>
      `${dice.pick(['λ', 'μ', '∀', 'fun '])}x${dice.pick(['', `:${dice.pick(others)}`])}. ${own}9 @binds x in ${own}9`,
    () => `let x = ${own}8 in ${own}9 @binds x in ${dice.pick(['', `${own}8, `])}${own}9`,
    () => `${dice.pick(['', sign()])}{l: ${any()}, ...}`,
    () => `${dice.pick(['', `${word()} `])}{${any()}, ...}`,
  ];
  const attribute = (): string =>
    dice.oneIn(8) ? dice.pick([' @left', ' @right', ` @level ${dice.below(14)}`]) : '';
  const forms = dice.some(2, 6, () => dice.pick(shapes)()).flat();
  return [...new Set(forms)].map((form) => form + attribute());
}

export interface Calculus {
  readonly declarations: string;
  /** The notation of each judgment `j0`, `j1`, ... */
  readonly judgments: string[];
}

export function randomCalculus(dice: Dice): Calculus {
  const signs = dice.some(2, 6, () => dice.pick(SIGNS));
  const type = dice.pick(['T', 'τ']);
  const terms = [
    dice.oneIn(5) ? 'l' : 'x',
    ...['n', 's'].filter(() => dice.oneIn(2)),
    ...alternatives(dice, 'e', [type, type, 'n', 'l', 'Γ'], signs),
  ];
  const types = ['X', ...alternatives(dice, type, ['n', 'l', 's'], signs).slice(0, 3)];
  const mark = (): string => dice.pick([...signs, ':', '⟶', '⇓', 'ok']).replace(/^"\|"$/, '|');
  const notations = [
    () => `Γ ⊢ e ${mark()} ${type}`,
    () => `e ${mark()} e'`,
    () => `e ${mark()}`,
    () => `valid e`,
    () => `⟨e, Γ⟩ ${mark()} e'`,
    () => `e -${type}-> e'`,
    () => `${type} ${mark()} e ${mark()} e'`,
  ];
  const judgments = [...new Set(dice.some(1, 3, () => dice.pick(notations)()))];
  const declarations = [
    'syntax',
    '  x ::= <name>',
    '  X ::= <name>',
    '  l ::= <label>',
    '  n ::= <integer>',
    '  s ::= <string>',
    `  e ::= ${terms.join('\n    | ')}`,
    `  ${type} ::= ${types.join('\n    | ')}`,
    `  Γ ::= · | Γ, x:${dice.pick([type, 'e'])}`,
    ...judgments.map((notation, i) => `judgment j${i}: ${notation} @out nothing`),
  ].join('\n');
  return { declarations, judgments };
}

/** For each judgment, an axiom and rules with one and two premises, which hold of anything. */
export function trivialRules({ judgments }: Calculus): string {
  return judgments
    .flatMap((notation, i) => {
      const text = notation.replace(/"(\S+?)"/g, '$1');
      return ['Ax', 'One', 'Two'].map((name, count) => {
        const above = count > 0 ? `${`  ${text}\n`.repeat(count)}  ---\n` : '';
        return `${name}${i}\n${above}  ${text}\n  @judgment j${i}`;
      });
    })
    .join('\n');
}

export class Terms {
  private count = 0;

  constructor(
    private readonly grammar: Grammar,
    private readonly dice: Dice,
  ) {}

  of(sort: SortInfo, depth: number): Term {
    const { grammar, dice } = this;
    const { op, data } = sort;
    const inner = (name: string): Term => this.of(grammar.sort(name), depth - 1);
    const most = depth > 0 ? 2 : 0;
    if (data.token === 'integer') return leaf(op, BigInt(dice.below(5) - 2));
    if (data.token === 'string') return leaf(op, dice.pick(STRINGS));
    if (data.token) {
      const words = data.token === 'name' ? NAMES : LABELS;
      return leaf(op, dice.pick(words.filter((word) => !grammar.reserved.has(word))));
    }
    if (data.set)
      return set(
        op,
        dice.some(0, most, () => inner(data.set!.of)),
      );
    if (data.row) {
      const labels = [...new Set(dice.some(1, 2, () => inner(data.row!.label)))];
      return row(
        op,
        labels,
        labels.map(() => inner(data.row!.of)),
      );
    }
    if (data.map)
      return dice
        .some(0, most, () => [inner(data.map!.key), inner(data.map!.of)])
        .reduce((map, [key, value]) => extendMap(map, key, value) ?? map, emptyMap(op));
    const tokens = this.tokensOf(sort);
    return tokens.length > 0 && (depth <= 0 || dice.oneIn(5) || this.formsOf(sort).length === 0)
      ? this.of(dice.pick(tokens), 0)
      : this.ofForm(dice.pick(this.formsOf(sort)), depth);
  }

  ofForm({ op, slots }: FormInfo, depth: number): Term {
    return node(
      op!,
      slots.map(({ sort }) => this.of(sort, depth - 1)),
    );
  }

  /** The text of a pattern, with brackets around every part that is no metavariable or token. */
  pattern({ parts }: FormInfo, depth: number): string {
    const { dice } = this;
    const fill = (sort: SortInfo): string => {
      const forms = this.formsOf(sort).filter(({ slots }) =>
        slots.every((slot) => !slot.sort.data.hidden),
      );
      if (this.tokensOf(sort).some(({ data }) => data.token === 'string') && dice.oneIn(4))
        return JSON.stringify(dice.pick(STRINGS));
      if (depth <= 0 || forms.length === 0 || dice.oneIn(4))
        return `${sort.data.stems[0]}${++this.count}`;
      const text = this.pattern(dice.pick(forms), depth - 1);
      return dice.oneIn(4) ? text : `(${text})`;
    };
    return parts
      .map(
        (part) =>
          (part.gap === '' ? '' : ' ') +
          (part.kind === 'slot' ? fill(part.sort) : part.symbol.unicode),
      )
      .join('');
  }

  private tokensOf(sort: SortInfo): SortInfo[] {
    return this.grammar.productionsOf(sort).members.filter(({ data }) => data.token);
  }

  private formsOf(sort: SortInfo): FormInfo[] {
    return this.grammar.constructorsOf(sort).filter(({ data }) => !data.builtin);
  }
}
