// Spares the parser the large terms of a trace, which differ little from one step to the next. A
// misreading arises where forms meet, so a term needs no check if each of its meetings has occurred
// in a term that read back; it gets the remedies that they had there.
//
// The neighbourhood of a subterm is its constructor and, for each of its
// parts, the constructors of that part and of its own parts, and those along its two edges.
import type { Grammar } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { hashText } from '../../core/terms/name-map';
import { type Term, textOf } from '../../core/terms/term';
import { isLabel } from './label-names';
import { type Occurrence, occurrencesWithin } from './occurrence';
import { occurrencesIn, type PrintItem, type PrintOptions, type Typeface } from './printer';

interface Tables {
  /** The remedies of each neighbourhood, or null if they have not always been the same. */
  readonly known: Map<Typeface, Map<number, string | null>>;
  /** The words in signs. Only a name that starts like one can be told from another name. */
  readonly words: RegExp;
}

const tables = new WeakMap<Grammar, Tables>();

function tablesFor(grammar: Grammar): Tables {
  const spellings = [
    ...[...grammar.sorts.values()].flatMap((sort) => grammar.constructorsOf(sort)),
    ...[...grammar.judgments.values()].map(({ form }) => form),
  ].flatMap(({ parts }) =>
    parts.flatMap((part) => (part.kind === 'literal' ? part.symbol.spellings : [])),
  );
  const words = new Set(['empty', ...(spellings.join(' ').match(/\p{L}+|\d+/gu) ?? [])]);
  const pattern = `^(?:${[...words].join('|')})(?![A-Za-z])|[^\\w']`;
  return { known: new Map(), words: new RegExp(pattern, 'u') };
}

/** What a neighbourhood needs: spaces, Unicode, and brackets around these parts. */
function remediesOf({ spaced = false, unicode = false, parts }: Occurrence): string {
  const bracketed = parts.flatMap((part, index) => (part.bracketed ? `(${index})` : []));
  return [spaced ? 'spaced' : '', unicode ? 'unicode' : '', ...bracketed].join('');
}

function mixed(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x2f0b4c47);
  return (product ^ (product >>> 15)) + 1;
}

/** A set of constructors, as a sum of hashes. */
interface Edge {
  readonly kind: number;
  readonly hash: number;
  readonly rest: Edge | undefined;
}

function edgeWith(edge: Edge | undefined, kind: number): Edge {
  for (let each = edge; edge && each; each = each.rest) if (each.kind === kind) return edge;
  return { kind, hash: ((edge?.hash ?? 0) + mixed(7, kind)) | 0, rest: edge };
}

interface Group {
  readonly term: Term;
  readonly kind: number;
  /** Hashes of the kinds of its parts, and of its neighbourhood. */
  shape: number;
  hash: number;
  left: Edge | undefined;
  right: Edge | undefined;
  isEmpty: boolean;
}

export class Neighbourhoods {
  private readonly hashes: number[] = [];
  private readonly terms: Term[] = [];
  private readonly known: Map<number, string | null>;

  constructor(grammar: Grammar, typeface: Typeface, list: readonly PrintItem[]) {
    const { known, words } = memoize(tables, grammar, () => tablesFor(grammar));
    this.known = memoize(known, typeface, () => new Map<number, string | null>());
    const kindOf = (term: Term): number => {
      const text = term.kind === 'integer' ? String(term.value) : '';
      const isWord = term.kind === 'name' || isLabel(term);
      const word = isWord ? textOf(term) : text;
      const telling = text.startsWith('-') ? '-' : word !== '' && words.test(word) ? word : '';
      return mixed(term.op.id, telling === '' ? 0 : hashText(telling));
    };
    const open: Group[] = [];
    for (const item of list) {
      const group = open.at(-1);
      if (typeof item === 'string') {
        if (group === undefined) continue;
        if (item === '(') group.hash = mixed(group.hash, 1);
        [group.isEmpty, group.right] = [false, undefined];
      } else if (item === null) this.close(open);
      else if (typeof item === 'object') {
        const kind = kindOf(item);
        open.push({
          term: item,
          kind,
          shape: kind,
          hash: kind,
          left: undefined,
          right: undefined,
          isEmpty: true,
        });
      }
    }
  }

  areKnown(): boolean {
    return this.hashes.every((hash) => typeof this.known.get(hash) === 'string');
  }

  needRemedies(): boolean {
    return this.hashes.some((hash) => this.known.get(hash) !== '');
  }

  mended(root: Term, options: PrintOptions): Occurrence {
    const top = occurrencesIn(root, options);
    for (const [each, hash] of this.hashed(top)) {
      const remedies = this.known.get(hash);
      if (!remedies) continue;
      [each.spaced, each.unicode] = [remedies.includes('spaced'), remedies.includes('unicode')];
      each.parts.forEach((part, index) => (part.bracketed = remedies.includes(`(${index})`)));
    }
    return top;
  }

  /** The term has read back, as it is or with the remedies of `mended`. */
  remember(mended?: Occurrence): void {
    const { known } = this;
    const note = (hash: number, remedies: string): unknown =>
      known.set(hash, !known.has(hash) || known.get(hash) === remedies ? remedies : null);
    if (mended) for (const [each, hash] of this.hashed(mended)) note(hash, remediesOf(each));
    else for (const hash of this.hashes) note(hash, '');
  }

  private hashed(top: Occurrence): [Occurrence, number][] {
    const byTerm = new Map(this.terms.map((term, i) => [term, this.hashes[i]]));
    return occurrencesWithin(top).map((each) => [each, byTerm.get(each.term) ?? 0]);
  }

  private close(open: Group[]): void {
    const [part, outer] = [open.pop(), open.at(-1)];
    if (part === undefined) return;
    // What is whole is read in more ways than what is a part.
    this.hashes.push(outer ? part.hash : mixed(part.hash, 2));
    this.terms.push(part.term);
    if (outer === undefined) return;
    const [left, right] = [edgeWith(part.left, part.kind), edgeWith(part.right, part.kind)];
    outer.shape = mixed(outer.shape, part.kind);
    outer.hash = mixed(mixed(mixed(outer.hash, part.shape), left.hash), right.hash);
    if (outer.isEmpty) outer.left = left;
    [outer.isEmpty, outer.right] = [false, right];
  }
}
