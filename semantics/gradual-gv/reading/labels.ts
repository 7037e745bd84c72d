import { mapTerm } from '../../core/terms/rewrite';
import { leaf, subterms, type Term, textOf } from '../../core/terms/term';
import {
  atomsInOrder,
  FRESH_LABEL,
  LabelNames,
  positive,
} from '../../language/notation/label-names';
import { grammar } from './grammar';

const BLAME = grammar.sort('Blame').op;
const CAST = grammar.op('cast');

/** The blame labels of some terms, in the order in which they are printed. */
export function labelsInOrder(terms: readonly Term[]): Term[] {
  return atomsInOrder(terms).filter(isBlameLabel);
}

export function isBlameLabel(term: Term): boolean {
  return term.op === BLAME;
}

/** Names the label of each cast that was written `=>`. */
export function nameBlankLabels(terms: readonly Term[]): Term[] {
  const isBlank = (term: Term): boolean => isBlameLabel(term) && textOf(term) === '';
  if (!terms.some((root) => [...subterms(root)].some(isBlank))) return [...terms];
  let blanks = 0;
  const marked = terms.map((root) =>
    mapTerm(root, (term) => (isBlank(term) ? leaf(BLAME, `${FRESH_LABEL}${++blanks}`) : term)),
  );
  const names = new LabelNames(terms).meet(marked);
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
