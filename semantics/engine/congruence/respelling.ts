// The result of a step can have a name or label that its subject lacks: a fresh one, or a bound
// name that left its scope. Any other unused spelling of it gives a result too, so an answer is
// respelled before it is compared with the result that a goal asks for. The congruence moves parts
// about, so position does not tell which name stands for which, and every pairing is tried.
import { partsIn } from '../../core/terms/collections';
import { equal } from '../../core/terms/equality';
import { values } from '../../core/terms/name-map';
import { leaf, type Term, textOf } from '../../core/terms/term';
import { FRESH_LABEL, isLabel, positive } from '../../language/notation/label-names';
import { notKnown } from '../goals';
import { exchanging } from '../new-names';

function* orders<T>(items: readonly T[]): Generator<T[]> {
  if (items.length === 0) yield [];
  for (const [i, first] of items.entries())
    for (const rest of orders(items.toSpliced(i, 1))) yield [first, ...rest];
}

/** The most fresh names whose orders are all tried. */
const MOST_FRESH_NAMES = 6;

/** Each way to spell the fresh names of `found` as `wanted` does. `isGiven` tells the names that are not fresh. */
export function* respellings(
  found: Term,
  wanted: Term,
  inputs: readonly Term[],
  isGiven: (name: string) => boolean,
): Generator<(term: Term) => Term> {
  const labelsIn = (terms: readonly Term[]): Term[] => [
    ...new Map(
      partsIn(terms)
        .filter((part) => isLabel(part))
        .map((atom) => [
          `${atom.op.name} ${positive(textOf(atom))}`,
          leaf(atom.op, positive(textOf(atom))),
        ]),
    ).values(),
  ];
  const namesIn = (term: Term): Term[] =>
    values(term.free).filter((name) => !isGiven(textOf(name)));
  const fresh = labelsIn([found]).filter((label) => textOf(label).startsWith(FRESH_LABEL));
  const ours = [...namesIn(found), ...fresh];
  if (ours.length === 0) return;
  const old = labelsIn([...inputs, found]);
  const theirs = [
    ...namesIn(wanted),
    ...labelsIn([wanted]).filter((label) => !old.some((other) => equal(other, label))),
  ];
  if (ours.length !== theirs.length) return;
  if (ours.length > MOST_FRESH_NAMES)
    throw notKnown({
      kind: 'gap',
      message: `a result has ${ours.length} new names or labels, too many to try in every order`,
      remedy: 'ask with `_` for the result',
    });
  for (const order of orders(theirs))
    if (order.every(({ op }, i) => op === ours[i].op))
      yield exchanging(ours.map((freshName, i) => [freshName, order[i]]));
}
