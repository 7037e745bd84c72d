// A form may take only a subset of a sort in one of its parts, as `clo(v, e)` does. Rules make no
// other terms of it (compile.ts), and this keeps them out of what is read or drawn.
import { InputError } from '../core/errors';
import { formOf, sortOf, type Subset } from '../core/grammar';
import { mapEntries, partsIn } from '../core/terms/collections';
import { ELIDED, type Term, UNKNOWN } from '../core/terms/term';
import { print } from '../language/notation/layout';
import type { Prover } from './prover';

function narrowedParts({ theory }: Prover, term: Term): [Term, Subset][] {
  const form = formOf(term.op);
  if (form?.data.narrows)
    return form.slots.flatMap(({ subset, index }) => (subset ? [[term.args[index], subset]] : []));
  const { row, set, map } = (term.kind === 'node' ? undefined : sortOf(term.op)?.data) ?? {};
  const subset = theory.grammar.stems.get((row ?? set ?? map)?.entries ?? '')?.subset;
  const entries = term.kind === 'map' ? mapEntries(term).map(({ value }) => value) : term.args;
  return subset ? entries.map((entry) => [entry, subset]) : [];
}

/** A part of these terms that is not in the subset which its place asks for. */
export function strayPart(prover: Prover, terms: readonly Term[]): [Term, Subset] | undefined {
  if (!prover.theory.grammar.hasNarrowedParts()) return undefined;
  return partsIn(terms)
    .flatMap((term) => narrowedParts(prover, term))
    .find(([part, subset]) => part !== UNKNOWN && part !== ELIDED && !prover.belongs(subset, part));
}

export function checkSubsets(prover: Prover, term: Term): Term {
  const [part, subset] = strayPart(prover, [term]) ?? [];
  if (part && subset)
    throw new InputError(
      'syntax',
      `\`${print(part)}\` is no \`${subset.stems[0]}\`, and nothing else may stand here`,
      part.span ?? term.span,
    );
  return term;
}
