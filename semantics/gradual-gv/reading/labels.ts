import { FRESH_LABEL } from '../../kernel/plain/supply';
import { ASCII, pieces } from '../../kernel/syntax/printer';
import { mapTerm } from '../../kernel/terms/rewrite';
import { leaf, subterms, textOf, type Term } from '../../kernel/terms/term';
import { grammar } from './rule-set';

const BLAME = grammar.sort('Blame').op;
const CAST = grammar.op('cast');

export function isBlameLabel(term: Term): boolean {
  return term.op === BLAME;
}

export function positive(label: string): string {
  return label.replace(/^~/, '');
}

function isGenerated(term: Term): boolean {
  return isBlameLabel(term) && textOf(term).startsWith(FRESH_LABEL);
}

/** The blame labels of some terms, in the order in which they are printed. */
export function labelsInOrder(terms: readonly Term[]): Term[] {
  const printed = terms.flatMap((term) =>
    pieces(grammar, term, {
      typeface: { ...ASCII, shorthand: (part) => (part.id > 0 ? '' : undefined) },
    }),
  );
  return printed.filter(
    (piece): piece is Term => typeof piece === 'object' && piece !== null && isBlameLabel(piece),
  );
}

/** Gives the labels that the rules generate their names: l1, l2, ... as they are first met. */
export class LabelNames {
  private readonly names = new Map<Term, Term>();
  private count = 0;

  constructor(private readonly taken: ReadonlySet<string> = new Set()) {}

  next(): Term {
    while (this.taken.has(`l${++this.count}`));
    return leaf(BLAME, `l${this.count}`);
  }

  /** Names the labels of `terms` in printing order, after `wanted` where that has one to offer. */
  meet(terms: readonly Term[], wanted: readonly Term[] = []): this {
    labelsInOrder(terms).forEach((label, i) => {
      if (!isGenerated(label) || this.names.has(label)) return;
      const offer = wanted.at(i);
      const usable =
        offer && !textOf(offer).startsWith('~') && ![...this.names.values()].includes(offer);
      this.names.set(label, usable ? offer : this.next());
    });
    return this;
  }

  apply(root: Term): Term {
    return mapTerm(root, (term) => {
      if (!isGenerated(term)) return term;
      const name = this.names.get(term) ?? this.next();
      this.names.set(term, name);
      return name;
    });
  }
}

export function labelTexts(terms: readonly Term[]): Set<string> {
  return new Set(
    terms.flatMap((term) =>
      [...subterms(term)]
        .filter(isBlameLabel)
        .map(textOf)
        .map((text) => positive(text)),
    ),
  );
}

/** Names the label of each cast that was written `=>`. */
export function nameBlankLabels(terms: readonly Term[]): Term[] {
  const taken = labelTexts(terms);
  if (!taken.has('')) return [...terms];
  let blanks = 0;
  const marked = terms.map((root) =>
    mapTerm(root, (term) =>
      isBlameLabel(term) && textOf(term) === '' ? leaf(BLAME, `${FRESH_LABEL}${++blanks}`) : term,
    ),
  );
  const names = new LabelNames(taken).meet(marked);
  return marked.map((term) => names.apply(term));
}

/** The casts of a program by label. */
export function castsByLabel(terms: readonly Term[]): Map<string, Term[]> {
  const casts = new Map<string, Term[]>();
  for (const root of terms) {
    for (const term of subterms(root)) {
      if (term.op !== CAST) continue;
      const label = positive(textOf(term.args[2]));
      casts.set(label, [...(casts.get(label) ?? []), term]);
    }
  }
  return casts;
}
