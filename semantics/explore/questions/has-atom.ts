// `state has TERM`. The text does not say which sort the term is of, so it is read at each. Of
// those readings the ones count that have the fewest words which the program does not know.
import { InputError } from '../../core/errors';
import { equal } from '../../core/terms/equality';
import { values } from '../../core/terms/name-map';
import { ABSENT, type Span, type Term, textOf, UNKNOWN } from '../../core/terms/term';
import { readTerm } from '../../language/notation/read';
import type { Atom, Needs } from './condition';
import type { AtomContext } from './reading';

function readingsOf(span: Span, reading: AtomContext): Term[] {
  const { vocabulary, scanner, optionsFor } = reading;
  const { grammar, stateSort } = vocabulary;
  const sorts = [
    ...new Set([stateSort, ...grammar.sortsInside(stateSort), ...grammar.sorts.values()]),
  ]
    .filter(({ op }) => op.kind !== 'context')
    .map(({ name }) => name);
  let objection: InputError | undefined;
  const found = sorts.flatMap((sort) => {
    try {
      const term = readTerm(grammar, scanner, [sort], { ...optionsFor(span), quiet: true });
      return term === ABSENT ? [] : vocabulary.completePattern(term);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      objection ??= error;
      return [];
    }
  });
  if (found.length > 0) return found;
  readTerm(grammar, scanner, sorts, optionsFor(span));
  throw objection ?? new InputError('syntax', 'this is no term', span);
}

function needsOf(patterns: readonly Term[], { matcher, machine }: AtomContext): Needs | undefined {
  const alone = (part: Term): boolean => patterns.some((each) => matcher.isIn(each, part));
  const [composite, ...others] = patterns.filter((each) => matcher.isComposite(each)) as (
    Term | undefined
  )[];
  if (composite === undefined) return { alone, together: [], ifSo: 'true' };
  const { binders = [], parts: written = [] } = matcher.soupOf(composite) ?? {};
  const parts = written.filter((part) => part !== UNKNOWN);
  if (others.length > 0 || parts.length === 0) return undefined;
  const withNames = parts.filter(({ free }) =>
    values(free).some((name) => !machine.isConstant(textOf(name))),
  );
  return {
    alone,
    together: parts.map((pattern) => (part) => matcher.matches(pattern, part)),
    ifSo: binders.length > 0 ? 'any' : withNames.length > 1 ? 'those' : 'true',
  };
}

export function readHasAtom(span: Span, reading: AtomContext): Atom {
  const { matcher, scanner } = reading;
  if (scanner.skip(span.start) >= span.end)
    throw new InputError('syntax', 'expected a term after `has`', {
      start: span.start,
      end: span.start,
    });
  const readings = readingsOf(span, reading).map((term) => ({
    term,
    strangers: reading.strangersIn(term),
  }));
  const fewest = Math.min(...readings.map(({ strangers }) => strangers.length));
  const best = readings.filter(({ strangers }) => strangers.length === fewest);
  const patterns = best
    .map(({ term }) => term)
    .filter((term, i, all) => all.findIndex((other) => equal(other, term)) === i);
  for (const pattern of patterns) reading.checkPattern(pattern);
  const strangers = best.map((each) => each.strangers);
  for (const word of strangers.find((some) => some.some(({ kind }) => kind === 'name')) ??
    strangers[0])
    reading.remark(word, span);
  return {
    kind: 'atom',
    truthOf: (state) => patterns.some((pattern) => matcher.isIn(pattern, state)),
    needs: needsOf(patterns, reading),
  };
}
