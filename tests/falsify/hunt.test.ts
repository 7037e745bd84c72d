import { check, falsify } from '../../semantics';
import { calculusOf } from '../../semantics/api/calculi';
import { Random } from '../../semantics/explore/random';
import { descriptionOf } from '../../semantics/falsify/statement';
import { allTuples, typesOfSize } from '../../semantics/gradual-gv/generator/types';
import { Facts } from '../../semantics/gradual-gv/hunt/facts';
import { generateInput, parseInput } from '../../semantics/gradual-gv/hunt/inputs';
import { Subject } from '../../semantics/gradual-gv/hunt/subject';
import { namedRules } from '../../semantics/gradual-gv/reading/rule-sets';
import { codedStatements } from '../../semantics/gradual-gv/statements';
import { ggv, ok } from '../support/helpers';

const statements = calculusOf(namedRules()).inputs().statements.map(descriptionOf);

test('every numbered statement of the paper is there', () => {
  const numbered = Object.entries({ lemma: 24, proposition: 2, theorem: 12, corollary: 1 }).flatMap(
    ([kind, count]) => Array.from({ length: count }, (_, i) => `${kind}-${i + 1}`),
  );
  expect(statements.map(({ name }) => name).slice(0, numbered.length)).toEqual(numbered);
});

test('types are enumerated exhaustively', () => {
  // 6 leaves, 3 of them sessions. Size 2: 4·3. Size 3: 4·6·6 + 2·6·3 + 2·3·3 + 4·12.
  expect([1, 2, 3].map((size) => new Set(typesOfSize(size)).size)).toEqual([6, 12, 246]);
  const pairs = new Set<string>();
  for (const [[a, b], size] of allTuples(2)) {
    if (size > 2) break;
    pairs.add(`${a.id} ${b.id}`);
  }
  expect(pairs.size).toBe(18 * 18);
});

test('generated programs are well typed, in all four languages', () => {
  const inputs = Array.from({ length: 80 }, (_, seed) => generateInput(new Random(seed)));
  expect(inputs.filter(({ text, lang }) => check(text, { lang })._tag === 'Left')).toEqual([]);
  expect(new Set(inputs.map(({ lang }) => lang)).size).toBe(4);
});

test.each([
  [
    'lemma-8',
    'an argument from a function',
    'fork (let x2 = \\_lin x2. x2 in x2); () : unit =l3=> DYN',
  ],
  ['lemma-7', 'a variable from a binder', '\\x:DYN *_lin int. let x,y = x in y'],
])('%s tells %s that is the same term', (statement, _, text) => {
  const facts = new Facts(namedRules(), new Set());
  const lemma = codedStatements.find(({ name }) => name === statement)!;
  const subject = new Subject(parseInput({ lang: 'ggvi', text }, facts.engine)!, facts);
  subject.sample = (items) => items;
  const verdicts = [...lemma.test(subject, facts, false)];
  expect(new Set(verdicts)).toEqual(new Set([true]));
});

test('a pass is never called a proof', () => {
  expect(ggv(['falsify', 'lemma-13', '--inputs', '3']).stdout).toMatch(
    /^lemma-13 +no counterexample in \d+ \(\d+ met the hypotheses/,
  );
});

test('a seed gives the same hunt in the command and in the library', () => {
  const command = ggv(['falsify', 'lemma-7', '--seed', '5', '--inputs', '4', '--json']).json();
  expect(command.results).toEqual(
    ok(falsify({ statement: 'lemma-7', seed: 5, inputs: 4 })).results,
  );
});
