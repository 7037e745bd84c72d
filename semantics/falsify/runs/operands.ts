// What may stand beside a phrase about runs. A term of another sort would match no state, and so give a
// confident answer to a question that nobody meant.
import { InputError } from '../../core/errors';
import type { SortInfo } from '../../core/grammar';
import { type Pattern, slotsOf } from '../../core/rules/pattern';
import type { CompiledRule } from '../../core/rules/rule';
import { claimOf, sidesOf } from '../../language/rules/run-premises';

/** The sorts of a term, or of the parts of a tuple: of those that can run, and of those that a run comes to. */
export type StateSorts = Record<'starts' | 'states', readonly (readonly SortInfo[])[]>;

/** The languages in which the judgments of a statement take the metavariables of these terms. */
export function dialectsOf({ premises }: CompiledRule, terms: readonly Pattern[]): string[] {
  const own = terms.flatMap(slotsOf);
  const dialects = premises.flatMap(({ args, judgment }) =>
    judgment.form.slots.flatMap(({ dialect }, i) =>
      dialect && slotsOf(args[i]).some((slot) => own.includes(slot)) ? dialect : [],
    ),
  );
  return [...new Set(dialects)];
}

function overlap(a: SortInfo, b: SortInfo): boolean {
  return a.within.has(b.name) || b.within.has(a.name);
}

/** `sortsIn` gives them for a language, where a calculus has several. */
export function checkOperands(
  rule: CompiledRule,
  sortsIn: (dialect: string | undefined) => StateSorts,
): void {
  for (const premise of rule.premises) {
    const claim = claimOf(premise);
    for (const [i, side] of claim ? sidesOf(claim).entries() : []) {
      if (side === undefined || claim === undefined) continue;
      const range = i === 0 ? [0, claim.subjects] : [claim.subjects];
      const sorts = premise.judgment.form.slots.slice(...range).map(({ sort }) => sort);
      const allowed = sortsIn(dialectsOf(rule, premise.args.slice(...range)).at(0))[side];
      const fits = (tuple: readonly SortInfo[]): boolean =>
        tuple.length === sorts.length && tuple.every((sort, k) => overlap(sort, sorts[k]));
      if (allowed.some(fits)) continue;
      const said = (tuple: readonly SortInfo[]): string =>
        tuple.map(({ data }) => data.description).join(' with ');
      throw new InputError(
        'rule',
        `statement ${rule.name}: ${i === 0 ? 'before' : 'after'} \`${claim.phrase}\` there is ${said(sorts)}, ${
          allowed.length > 0
            ? `and must be ${allowed.map(said).join(', or ')}`
            : 'but this calculus has no reduction'
        }`,
      );
    }
  }
}
