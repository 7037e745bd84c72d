import { check, conform } from '../../semantics';
import { ok } from '../support/helpers';

test('the fixtures pass, and use every rule for `spawn`', () => {
  const { failures, unusedRules } = ok(conform({ rules: 'spawn' }));
  expect(failures).toEqual([]);
  expect(unusedRules.filter((name) => /^(?!Operation).*-Spawn$/.test(name))).toEqual([]);
});

test.each(['ggve', 'ggvi', 'gv', 'uni'] as const)('`fork` is rejected in %s', (lang) => {
  expect(check('fork ()', { lang })).toMatchObject({ right: { ok: true } });
  expect(check('fork ()', { lang, rules: 'spawn' })).not.toMatchObject({ right: { ok: true } });
});
