import fc from 'fast-check';
import { countPaths } from '../../semantics/explore/paths';
import { Weights } from '../../semantics/explore/weights';

function graph(successors: number[][]) {
  const firstEdge = [0];
  for (const { length } of successors) firstEdge.push(firstEdge.at(-1)! + length);
  return {
    states: successors.length,
    firstEdge: Uint32Array.from(firstEdge),
    targets: Int32Array.from(successors.flat()),
  };
}

test('the paths through a grid are a binomial coefficient, however its states are numbered', () => {
  const side = 120;
  const factorial = (n: number): bigint => (n === 0 ? 1n : BigInt(n) * factorial(n - 1));
  const last = side * side - 1;
  for (const number of [(i: number) => i, (i: number) => i && last + 1 - i]) {
    const successors: number[][] = [];
    for (let i = 0; i <= last; i++)
      successors[number(i)] = [
        (i + 1) % side > 0 ? [i + 1] : [],
        i + side <= last ? [i + side] : [],
      ]
        .flat()
        .map(number);
    expect(countPaths(graph(successors))).toBe(factorial(2 * side - 2) / factorial(side - 1) ** 2n);
  }
});

test('with an edge from each state to every later one, they are a power of two', () => {
  const later = Array.from({ length: 300 }, (_, i) =>
    Array.from({ length: 299 - i }, (_, k) => i + k + 1),
  );
  expect(countPaths(graph(later))).toBe(2n ** 298n);
});

test('a cycle has no count', () => {
  expect([[[0]], [[1], [2, 3], [1], []]].map((each) => countPaths(graph(each)))).toEqual([
    undefined,
    undefined,
  ]);
});

test('a running total falls where a list of the weights has it', () => {
  const property = fc.property(fc.array(fc.tuple(fc.nat(40), fc.nat(3))), (changes) => {
    const weights = new Weights();
    const plain: number[] = [];
    for (const [place, weight] of changes) weights.set(place, (plain[place] = weight));
    const wanted = plain.flatMap((weight, place) =>
      Array.from({ length: weight }, (_, offset) => [place, offset]),
    );
    expect(
      Array.from({ length: weights.total }, (_, k) => [weights.find(k), weights.offset]),
    ).toEqual(wanted);
  });
  fc.assert(property, { seed: 7 });
});
