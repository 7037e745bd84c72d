import fc from 'fast-check';
import { equal } from '../../semantics/core/terms/equality';
import { KeyTable } from '../../semantics/core/terms/keys';
import { substitute } from '../../semantics/core/terms/substitution';
import type { Term } from '../../semantics/core/terms/term';
import { grammar } from '../../semantics/gradual-gv/reading/grammar';
import { readTerm } from '../../semantics/language/notation/read';
import { arbitraryTerm } from '../support/arbitrary-terms';

const read = (text: string) => readTerm(grammar, text, ['Expression']);

/** An oracle: a term with de Bruijn indices, in which nothing can be captured. */
function nameless(
  term: Term,
  free: (name: string) => unknown = (name) => name,
  bound: string[] = [],
): unknown {
  const { op, args } = term;
  if (op.kind === 'name')
    return bound.includes(term.text) ? bound.indexOf(term.text) : free(term.text);
  if (op.kind === 'atom') return `${op.name}:${term.text}`;
  const inner = [...op.binders.map((position) => args[position].text), ...bound];
  const parts = args.map((arg, i) =>
    op.binders.includes(i) || i === op.hint
      ? null
      : nameless(arg, free, i === op.scope ? inner : bound),
  );
  return op.kind === 'row'
    ? term.labels.map(({ text }, i) => [text, parts[i]]).sort()
    : [op.name, ...parts];
}

test.each([
  ['\\x. x', 'y', '\\x. x'],
  ['\\y. x y', 'y', '\\z. y z'],
  ['\\y. \\y1. x y y1', 'y y1', '\\u. \\w. y y1 u w'],
  ['let x,y = x in x y', '1', 'let x,y = 1 in x y'],
  ['let y,z = x in x y z', 'z y', 'let u,w = z y in z y u w'],
  ['case x of {a: x. x, b: y. x y}', 'y', 'case y of {a: x. x, b: z. y z}'],
])('(%s)[%s/x] is %s', (term, value, expected) => {
  expect(nameless(substitute(read(term), [['x', read(value)]]))).toEqual(nameless(read(expected)));
});

test('substitution on open terms agrees with substitution without names', () => {
  const expression = arbitraryTerm('Expression', 'ggvi');
  const property = fc.property(
    expression,
    expression,
    fc.constantFrom('x', 'y', 'x1'),
    (term, value, name) => {
      expect(nameless(substitute(term, [[name, value]]))).toEqual(
        nameless(term, (other) => (other === name ? nameless(value) : other)),
      );
    },
  );
  fc.assert(property, { seed: 3, numRuns: 2000 });
});

test('equality and keys see through bound names and nothing else', () => {
  const texts = [
    '\\x. \\y. x',
    '\\y. \\x. y',
    '\\x. \\x. x',
    '\\x. \\y. y',
    '\\x:int. \\y. z',
    '\\z. \\y. z',
    'case c of {a: x. x, b: y. 1}',
    'case c of {b: x. 1, a: y. y}',
    'case c of {a: x. 1, b: y. y}',
    '"1"',
    '1',
  ];
  const keys = new KeyTable(false);
  for (const a of texts.map(read)) {
    for (const b of texts.map(read)) {
      const same = JSON.stringify(nameless(a)) === JSON.stringify(nameless(b));
      expect([equal(a, b), keys.key(a) === keys.key(b)]).toEqual([same, same]);
    }
  }
});
