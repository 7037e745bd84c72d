import fc from 'fast-check';
import { equal } from '../../semantics/core/terms/equality';
import { KeyTable } from '../../semantics/core/terms/keys';
import { values } from '../../semantics/core/terms/name-map';
import { substitute } from '../../semantics/core/terms/substitution';
import { leaf, node, subterms, type Term, textOf } from '../../semantics/core/terms/term';
import { grammar } from '../../semantics/gradual-gv/reading/grammar';
import { Substitutions } from '../../semantics/search/compiler/substitutions';
import { Numbering } from '../../semantics/search/normal-form/numbering';
import { arbitraryTerm } from '../support/arbitrary-terms';

const expression = arbitraryTerm('Expression', 'ggvi');
const variable = (text: string) => leaf(grammar.sort('Variable').op, text);
const apply = (left: Term, right: Term) => node(grammar.op('apply'), [left, right]);

/** A text is one name, so here all have one sort. */
const withVariables = (term: Term) =>
  substitute(
    term,
    values(term.free).map((name) => [textOf(name), variable(textOf(name))]),
  );

test('terms have one number exactly if they have one key with their names taken out', () => {
  const [numbering, keys] = [new Numbering(false), new KeyTable(false)];
  const [byNumber, byKey] = [new Map<number, string>(), new Map<string, number>()];
  const manyNames = Array.from({ length: 14 }, (_, i) => variable(`z${i}`)).reduce(apply);
  let repeats = 0;
  const property = fc.property(expression, (root) => {
    for (const term of [...subterms(root), apply(manyNames, root)].map(withVariables)) {
      const renamed = substitute(
        term,
        values(term.free).map((name) => [textOf(name), variable(`${textOf(name)}_`)]),
      );
      const { number, names } = numbering.of(term)!;
      const { key, names: wanted } = keys.abstract(term, () => '');
      repeats += Number(byKey.has(key) && term.size > 4);
      const found = [
        numbering.of(renamed)!.number,
        byKey.get(key) ?? number,
        byNumber.get(number) ?? key,
        ...names.map(textOf),
      ];
      if (found.join() !== [number, number, key, ...wanted.map(textOf)].join()) return false;
      byKey.set(key, number);
      byNumber.set(number, key);
    }
    return true;
  });
  fc.assert(property, { seed: 5, numRuns: 400 });
  expect(repeats).toBeGreaterThan(0);
});

test('the quick substitution is the plain one', () => {
  const property = fc.property(expression, expression, (term, value) =>
    values(term.free).every((name) =>
      equal(
        new Substitutions().of(term, textOf(name), value),
        substitute(term, [[textOf(name), value]]),
      ),
    ),
  );
  fc.assert(property, { seed: 6, numRuns: 1000 });
});
