import type { SortInfo } from '../../core/grammar';
import type { Term } from '../../core/terms/term';

/** One occurrence of a subterm in the text, with what it needs beyond precedence. */
export interface Occurrence {
  readonly term: Term;
  readonly sort: SortInfo | undefined;
  /** Precedence gives it parentheses. */
  readonly isLoose: boolean;
  /** By their index. One that is not printed leaves a gap. */
  readonly parts: Occurrence[];
  bracketed?: boolean;
  /** All its parts are written, with spaces between them. */
  spaced?: boolean;
  /** Its own signs are not put into ASCII. */
  unicode?: boolean;
}

export function printedParts({ parts }: Occurrence): Occurrence[] {
  return parts.filter(Boolean);
}

/** An occurrence and those inside it, the outermost first. */
export function occurrencesWithin(root: Occurrence, most = Infinity): Occurrence[] {
  const found = [root];
  for (const each of found)
    if (found.length < most) for (const part of printedParts(each)) found.push(part);
  return found;
}
