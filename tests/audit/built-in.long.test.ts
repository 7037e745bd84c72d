import { checkRules } from '../../semantics';
import { RULE_SETS } from '../../semantics/api/rule-files';
import { ok } from '../support/helpers';

test.each(RULE_SETS)('%s has no fault', (rules) => {
  const { ok: isFine, findings } = ok(checkRules({ rules: rules as 'pi' }));
  expect(isFine).toBe(true);
  expect(findings.flatMap(({ meant }) => meant?.split(' ').at(-1) ?? [])).toEqual(
    rules === 'printed' ? ['naive-pair', 'matching-receive'] : [],
  );
});
