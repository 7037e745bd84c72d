// The places in a term where another could stand.
import { formOf, type Grammar, type SortInfo, sortOf } from '../../core/grammar';
import { mapEach, mapEntries } from '../../core/terms/collections';
import { isInfinite, type Term, withArg } from '../../core/terms/term';
import type { TermPlace } from './terms';

/** A term with the sort of the place where it stands. */
export interface Placed {
  readonly term: Term;
  readonly sort: SortInfo;
  readonly dialect: string | undefined;
}

export function sizeOf(terms: readonly Placed[]): number {
  return terms.reduce((sum, { term }) => sum + term.size, 0);
}

export interface EditSite extends Placed, TermPlace {
  /** The whole term, with another at this place. */
  readonly replaced: (other: Term) => Term;
}

/** Each comes before those inside it. `scope` has the names that are bound around the whole. */
export function sitesIn(grammar: Grammar, whole: Placed, outer: readonly Term[] = []): EditSite[] {
  const sites: EditSite[] = [];
  const visit = (site: EditSite): void => {
    sites.push(site);
    const { term, dialect, scope, replaced } = site;
    if (isInfinite(term)) return;
    const { op, args } = term;
    const entries = op.kind === 'node' ? undefined : (sortOf(op)?.data.row ?? sortOf(op)?.data.map);
    const entrySort = entries && grammar.sort(entries.of);
    if (term.kind === 'map' && entrySort)
      for (const entry of mapEntries(term))
        visit({
          ...site,
          term: entry.value,
          sort: entrySort,
          replaced: (other) =>
            replaced(
              mapEach(term, ({ name, value }) => [name, name === entry.name ? other : value]),
            ),
        });
    args.forEach((arg, i) => {
      const slot = formOf(op)?.slots[i];
      const sort = slot?.sort ?? entrySort;
      if (sort === undefined || op.binders.includes(i)) return;
      visit({
        term: arg,
        sort,
        dialect: slot?.dialect ?? dialect,
        scope: i === op.scope ? [...scope, ...op.binders.map((k) => args[k])] : scope,
        replaced: (other) => replaced(withArg(term, i, other)),
      });
    });
  };
  visit({
    term: whole.term,
    sort: whole.sort,
    dialect: whole.dialect,
    scope: outer,
    replaced: (other) => other,
  });
  return sites;
}
