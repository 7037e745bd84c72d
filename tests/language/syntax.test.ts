import fc from 'fast-check';
import { equal } from '../../semantics/core/terms/equality';
import { node } from '../../semantics/core/terms/term';
import { grammar } from '../../semantics/gradual-gv/reading/grammar';
import { EMPTY_ENVIRONMENT } from '../../semantics/gradual-gv/typing';
import { print } from '../../semantics/language/notation/layout';
import { readJudgment, readTerm } from '../../semantics/language/notation/read';
import { Scanner } from '../../semantics/language/notation/scanner';
import { showTerm } from '../../semantics/render/style';
import { arbitraryTerm } from '../support/arbitrary-terms';

const read = (text: string, dialect = 'ggvi', sorts = ['Process', 'Expression']) =>
  readTerm(grammar, new Scanner(text, true), sorts, { dialect, placeholders: true });

test.each([
  ['Type', 'ggve'],
  ['Expression', 'ggve'],
  ['Expression', 'ggvi'],
  ['Expression', 'gv'],
  ['Process', 'ggvi'],
])('every printed %s of %s reads back as itself', (sort, dialect) => {
  const property = fc.property(
    arbitraryTerm(sort, dialect),
    fc.boolean(),
    fc.constantFrom(30, Infinity),
    (term, ascii, width) => {
      const text = showTerm(term, { ascii }, { width });
      expect([text, equal(read(text, dialect, [sort]), term)]).toEqual([text, true]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test('every printed judgment reads back as itself', () => {
  const [e, T, P, p] = ['Expression', 'Type', 'Process', 'Blame'].map((sort) =>
    arbitraryTerm(sort, 'ggvi'),
  );
  const external = arbitraryTerm('Expression', 'ggve');
  const empty = fc.constant(EMPTY_ENVIRONMENT);
  const forms = {
    internalTyping: [empty, e, T],
    externalTyping: [empty, external, T],
    castInsertion: [empty, external, e, T],
    expressionStep: [e, e],
    processStep: [P, P],
    congruent: [P, P],
    error: [P],
    expressionSafe: [e, p],
    join: [T, T, T],
    positiveSubtype: [T, T],
    subtype: [T, T],
  };
  for (const [name, args] of Object.entries(forms)) {
    const judgment = grammar.judgment(name);
    const property = fc.property(fc.tuple(...args), (terms) => {
      const text = print(node(judgment.op, terms));
      expect([
        text,
        equal(readJudgment(grammar, text, [judgment]), node(judgment.op, terms)),
      ]).toEqual([text, true]);
    });
    fc.assert(property, { seed: 2, numRuns: 200 });
  }
});

test.each([
  ['1 + 2 * 3 < 4; x', '((1 + (2 * 3)) < 4); x'],
  ['1 - 2 - 3', '(1 - 2) - 3'],
  ['f x -1', '(f x) - 1'],
  ['-f x', '-(f x)'],
  ['x-o', 'x - o'],
  ['send x c y', '(send x c) y'],
  ['\\x. x; y', '\\x. (x; y)'],
  ['x + 1 : int =p=> DYN =q=> bool', '((x + 1) : int =p=> DYN) : DYN =q=> bool'],
  ['let x = 1 in x', '(\\_lin x. x) 1'],
  ['lambda_lin x:int. x', 'λ_lin y. y'],
  ['case c of {a: x. x; y; b: z. z}', 'case c of {b: z. z, a: x. (x; y)}'],
  [
    'x : int * int -> !int.end! ⊸ ⋆ =p=> ★',
    'x : ((int *_un int) ->_un ((!int.end!) ->_lin DYN)) =p=> DYN',
  ],
  ['x : oplus{a: end!} ⊗ int =~p=> ⊛', 'x : +{a: end!} *_lin int =~p=> DC'],
  ['(νc,d)⟨c⟩ | a ↦ locked p', '((nu c,d)<c>) | (a |-> locked p)'],
  ['<1 > 2> -- a comment', '<(1 > 2)>'],
  ['let c,d = new in c', 'let c,d = (new) in c'],
])('%s reads as %s', (text, explicit) => {
  expect(equal(read(text), read(explicit))).toBe(true);
});
