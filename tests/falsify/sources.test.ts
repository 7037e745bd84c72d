// Where drawn inputs come from, and what a hunt admits to.
import { falsify } from '../../semantics';
import { ruleSetFrom } from '../../semantics/api/rule-files';
import { checkpoint, INTERVAL, until } from '../../semantics/core/checkpoint';
import { Enumeration } from '../../semantics/falsify/drawing/enumeration';
import { Choices } from '../../semantics/falsify/drawing/terms';
import { Random } from '../../semantics/explore/random';
import { drawnInputs } from '../../semantics/falsify/generator';
import { Suite } from '../../semantics/falsify/suite';
import { sourceOf } from '../../semantics/language/input/source';
import { print } from '../../semantics/language/notation/layout';
import { ggv, ok, scratch } from '../support/helpers';

const { write } = scratch();

function withStatement(base: string, claim: string) {
  const [above, below] = claim.split(' / ');
  return `${base}\nstatement it\n  ${above}\n  ---\n  ${below}`;
}

function finding(base: string, claim: string, options = {}) {
  const rules = { text: withStatement(base, claim) };
  return ok(falsify({ rules, statement: 'it', seed: 1, inputs: 40, ...options })).results[0];
}

/** Of 40 random derivations, those that meet the hypothesis, and are large enough to need its hard rule. */
function derived(base: string, hypothesis: string, wanted: RegExp) {
  const generator = drawnInputs(
    ruleSetFrom(sourceOf(withStatement(base, `${hypothesis} / e = e`))),
  );
  const { drawer, chosen } = new Suite(generator, { name: 'it', asPrinted: false });
  const [plan] = chosen[0].plans;
  const engine = generator.engine({});
  return Array.from({ length: 40 }, (_, seed) =>
    drawer.proposal(plan.part.rule, plan.part.hypotheses, plan.inputs, {
      random: new Random(seed),
      size: 8,
    }),
  ).filter(
    (inputs) =>
      wanted.test(print(inputs[0].term)) &&
      [...drawer.verdicts(engine, plan, inputs, {})].includes(true),
  ).length;
}

describe('a random derivation solves', () => {
  test('a substitution', () => {
    const constants = `syntax
  a ::= <name>
  T, U ::= a | one | two | T -> U | all a. T  @binds a in T
  e, f ::= id | const | u | e @ T | e f
judgment typing: e : T
(Id) id : all a. a -> a

(Const) const : all a. all a1. a -> a1 -> a

(U) u : one

Inst
  e : all a. T
  ---
  e @ U : T[U/a]
App
  e : T -> U    f : T
  ---
  e f : U`;
    expect(derived(constants, 'e : one', /@.* u/)).toBeGreaterThan(10);
  });

  test('arithmetic and comparisons', () => {
    const rising = `syntax
  n, m ::= <integer>
  e ::= nil | n :: e
judgment
  above: e above n  @out nothing
  length: length(e) = n
  good: good(e)
(Above-Nil) nil above n

Above
  m < n    e above n
  ---
  n :: e above m
(Length-Nil) length(nil) = 0

(Length) length(n :: e) = arith(length(e) + 1)

Good
  length(e) = 4    e above 20
  ---
  good(e)`;
    expect(derived(rising, 'good(e)', /::/)).toBeGreaterThan(30);
  });
});

test('terms are listed by size, each once up to renaming', () => {
  const { grammar } = ruleSetFrom(
    sourceOf('syntax\n  x, y ::= <name>\n  e, f ::= x | \\x. e  @binds x in e | e f'),
  );
  const sort = grammar.stemOf('e')!.sort;
  const listed = new Enumeration(new Choices(grammar), []).of([{ sort, dialect: undefined }]);
  const terms = Array.from({ length: 400 }, () => listed.next().value![0].term);
  // The closed lambda terms with 2, 3, 4 and 5 nodes, not counting binders, number 1, 2, 4 and 13.
  const nodes = (term) =>
    1 + term.args.slice(term.op.binders.length).reduce((sum, arg) => sum + nodes(arg), 0);
  const closed = terms.filter(({ free }) => free === null).map(nodes);
  expect([2, 3, 4, 5].map((size) => closed.filter((each) => each === size).length)).toEqual([
    1, 2, 4, 13,
  ]);
  expect(closed).toEqual(closed.toSorted((a, b) => a - b));
  expect(new Set(terms.map((term) => print(term))).size).toBe(terms.length);
});

test.each(['-1', '-40', '1000'])('the integer %s is drawn', (value) => {
  const base = 'syntax\n  n ::= <integer>';
  expect(finding(base, `for all n / n ≠ ${value}`).bindings).toEqual({ n: value });
});

test('a term is shrunk together with its type', () => {
  const checked = `syntax
  T, U ::= one | T * U
  e, f ::= u | bad | (e, f)
judgment check: e against T  @out nothing
judgment fine: fine(e)
(U) u against one

(Bad) bad against one

Pair
  e against T    f against U
  ---
  (e, f) against T * U

Fine-U
  fine(u)

Fine-Bad
  fine(bad)

Fine-Pair
  fine((u, e))

Fine-Deep
  fine((bad, e))`;
  // What is left is a pair whose first part is a pair.
  for (const seed of [1, 2, 3, 4, 5])
    expect(finding(checked, 'e against T / fine(e)', { seed }).bindings!.T).toBe('one * one * one');
});

describe('a hypothesis with no end of answers', () => {
  const below = `syntax
  e, f ::= z | s e
judgment above: e below f  @out f
(Same) e below e
`;

  test.each([
    ['on the right', 'More\n  s e below f\n  ---\n  e below f'],
    ['on the left', 'More\n  e below f\n  ---\n  e below s f'],
  ])('gives its first ones, where it recurs %s', (_, rule) => {
    expect(finding(below + rule, 'z below f / f ≠ s (s (s z))').bindings).toEqual({
      f: 's (s (s z))',
    });
  });
});

test('work is given up when its time has passed, and only then', () => {
  const endless = (): never => {
    for (;;) checkpoint();
  };
  expect(until(Date.now() + 20, endless)).toBeUndefined();
  expect(until(0, () => until(Infinity, () => (checkpoint(INTERVAL), 'done')))).toBe('done');
});

describe('the report on one statement', () => {
  const halting = `syntax
  e ::= z | s e | t e
judgment halts: e halts
(Z) z halts

More
  s (s e) halts
  ---
  s e halts
T
  e halts
  ---
  t e halts
Never
  e ≠ e
  ---
  t (t e) halts`;
  const report = (claim: string) =>
    ggv([
      'falsify',
      'it',
      '--rules',
      write('a.rules', withStatement(halting, claim)),
      '--seed',
      '1',
      '--inputs',
      '6',
    ]).stdout;

  test('names the rules that never fired, and the smallest undecided instance', () => {
    expect(report('for all e / e halts')).toMatch(
      /smallest undecided: the proof search reached its limit[^]* e =\s+s\s+z\n[^]*2 rules never fired: More Never/,
    );
  });

  test('counts the inputs whose hypotheses it could not decide', () => {
    expect(report('e halts / e = e')).toMatch(
      /met the hypotheses; \d+ more may have\)\n {2}smallest undecided/,
    );
  });
});
