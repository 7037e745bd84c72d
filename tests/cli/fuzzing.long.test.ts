import fc from 'fast-check';
import { check, conform, derive, rules, verify } from '../../semantics';
import { example, exampleFiles, ok } from '../support/helpers';

describe('fuzzing gives a result or a problem, never an exception', () => {
  const pieces = [
    ...'(){}<>;,.:=|\\"~-_!?&+*\n',
    ' let ',
    ' in ',
    ' case ',
    ' of ',
    ' new ',
    '=p=>',
    '|-',
    '-->',
    'DYN',
    'end!',
    'nu ',
    ' x ',
    '1',
    'λ',
    '\ud800',
    'main =',
    'type ',
    ' blame ',
    '|->',
    'dualof ',
    '[]',
  ];
  const edited = (texts: string[]) =>
    fc
      .tuple(
        fc.constantFrom(...texts),
        fc.array(fc.tuple(fc.nat(), fc.nat(4), fc.constantFrom('', ...pieces)), {
          minLength: 1,
          maxLength: 3,
        }),
      )
      .map(([text, edits]) =>
        edits.reduce(
          (result, [at, cut, piece]) =>
            result.slice(0, at % (result.length + 1)) +
            piece +
            result.slice((at % (result.length + 1)) + cut),
          text,
        ),
      );
  const placed = (result) => expect(result.left?.code).not.toBe('fault');
  const quiet = { onWarning() {} };

  test('programs', () => {
    const texts = fc.oneof(
      edited(exampleFiles.map(example)),
      fc.array(fc.constantFrom(...pieces)).map((parts) => parts.join('')),
    );
    const property = fc.property(
      texts,
      fc.constantFrom('ggve', 'ggvi', 'uni', 'gv'),
      (text, lang) => {
        const result = check(text, { lang });
        if (result._tag === 'Left') expect(result.left.line).toBeGreaterThan(0);
      },
    );
    fc.assert(property, { seed: 5, numRuns: 1500 });
  });

  test('judgments and trees', () => {
    const judgments = [
      'x:int, c:end! |- close c; x : _',
      '(nu c,d)(<close c> | <wait d>) --> _',
      '+{a: end!} \\/ +{a: DC} = _',
      'embed \\x. x = _',
      '<1> | <2> === <2> | <1>',
    ];
    fc.assert(
      fc.property(edited(judgments), (text) => placed(derive(text))),
      { seed: 6, numRuns: 800 },
    );
    const trees = judgments.map((text) => JSON.stringify(ok(derive(text)).derivations[0]));
    fc.assert(
      fc.property(
        edited([
          ...trees,
          '[S-Send] !int.end! <: !int.end!\n  [S-Base] int <: int\n  [see D1]\nD1:\n[S-Close] end! <: end!',
        ]),
        (text) => placed(verify(text, quiet)),
      ),
      { seed: 7, numRuns: 500 },
    );
  });

  test('rule files and fixtures', () => {
    const standard = ok(rules());
    const texts = standard.map(({ premises, conclusion }) => [...premises, conclusion].join('\t'));
    const edit = fc
      .nat(standard.length - 1)
      .chain((index) => fc.tuple(fc.constant(index), edited([texts[index]])));
    const property = fc.property(edit, ([index, text]) =>
      placed(
        rules({
          rules: [
            {
              ...standard[index],
              premises: text.split('\t').slice(0, -1),
              conclusion: text.split('\t').at(-1)!,
            },
          ],
        }),
      ),
    );
    fc.assert(property, { seed: 8, numRuns: 600 });
    fc.assert(
      fc.property(fc.jsonValue(), (json) =>
        [
          rules({ rules: [json] as never, ...quiet }),
          verify(json as never, quiet),
          conform({ fixtures: { fixtures: [json] }, ...quiet }),
        ].forEach(placed),
      ),
      { seed: 9, numRuns: 200 },
    );
  });
});
