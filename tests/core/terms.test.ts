import { node, type Term } from '../../semantics/core/terms/term';
import { grammar } from '../../semantics/gradual-gv/reading/grammar';
import { readTerm } from '../../semantics/language/notation/read';

const read = (text: string) => readTerm(grammar, text, ['Expression']);

/** A term, that term wrapped once, twice, and so on. */
function tower(height: number, wrap: (term: Term) => Term) {
  const terms = [read('1')];
  while (terms.length < height) terms.push(wrap(terms[terms.length - 1]));
  return terms;
}

test('a term that doubles at each level is still larger than its parts', () => {
  const pair = read('(1, 1)_un');
  const doubled = (term: Term) =>
    node(
      pair.op,
      pair.args.map((arg) => (arg.kind === 'integer' ? term : arg)),
    );
  const sizes = tower(2000, doubled).map(({ size }) => size);
  expect(sizes.filter((size, i) => i > 0 && !(size > sizes[i - 1]))).toEqual([]);
  expect(sizes.every(Number.isSafeInteger)).toBe(true);
});

test('terms that differ only far down have different hashes', () => {
  const fork = read('fork 1');
  const hashes = tower(2000, (term) => node(fork.op, [term])).map(({ hash }) => hash);
  expect(new Set(hashes).size).toBe(2000);
});
