import { conform, type Lang } from '../../semantics';
import { builtInSource, ruleSetFrom } from '../../semantics/api/rule-files';
import { Random } from '../../semantics/explore/random';
import { wantsImperative } from '../../semantics/gradual-gv/hunt/imperative';
import { generateInput, inputFor } from '../../semantics/gradual-gv/hunt/inputs';
import { namedRules } from '../../semantics/gradual-gv/reading/rule-sets';
import { sourceOf } from '../../semantics/language/input/source';
import fixtures from '../../spec-fixtures/rule-files/multi-shot.json';
import { example, ok } from '../support/helpers';
import { endings, multiShot, ownRules } from './multi-shot';

test('the fixtures pass, and use every rule of the variant', () => {
  const { failures, unusedRules } = ok(conform({ rules: 'multi-shot' }));
  expect(failures).toEqual([]);
  expect(unusedRules.filter((name) => ownRules.includes(name))).toEqual([]);
});

test('each rule has an instance and a near miss', () => {
  const covered = fixtures.fixtures.flatMap(({ rule, holds, fails }) =>
    holds?.length && fails?.length ? [rule] : [],
  );
  expect(covered.toSorted()).toEqual(ownRules.toSorted());
});

test.each<[string, string, Lang]>([
  ['the example of section 2.6', example('end-to-end.ugv'), 'uni'],
  ['a clash of protocols', 'let c,d = new in fork (close (send 1 c)); wait (select a d)', 'uni'],
  ['a channel that is dropped', 'let c,d = new in fork (wait d); ()', 'uni'],
  ['a channel as the result', 'let c,d = new in fork (close d); c', 'uni'],
  [
    "names like the embedding's own",
    "let y,y' = new in let x = 1 in let ref = 2 in fork (close (send ref y')); let y,y' = receive y in wait y'; x - y",
    'uni',
  ],
])('a chained program ends as under the repaired rules: %s', (_, text, lang) => {
  const expected = endings(text, lang, 'repaired');
  expect(expected?.size).toBe(1);
  expect(endings(text, lang, 'multi-shot')).toEqual(expected);
});

describe('imperative programs are generated', () => {
  const patch = (text: string) => ruleSetFrom(sourceOf(text));

  test('for the variant, even with a bug that keeps them from running', () => {
    expect(wantsImperative(multiShot)).toBe(true);
    expect(wantsImperative(patch('extends multi-shot\nremove R-Restore'))).toBe(true);
  });

  test('for a copy of it under another name', () => {
    expect(wantsImperative(patch(builtInSource('multi-shot')!.text))).toBe(true);
  });

  test('not for rules that leave Uni GV alone, whose seeds keep their programs', () => {
    const others = ['extends printed', 'extends repaired\nremove R-Collect'].map(patch);
    for (const rules of [namedRules(), ...others])
      expect(inputFor(rules, new Random(5), false)).toEqual(generateInput(new Random(5)));
  });
});
