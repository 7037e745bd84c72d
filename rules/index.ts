import { produce } from 'immer';
import { appendix } from './appendix-check-expr';
import { baseTypes } from './extension-base-types';
import { dynamicExtensions } from './extension-dynamics';
import { staticExtensions } from './extension-statics';
import { figure1 } from './figure-01-types';
import { figure2 } from './figure-02-typing';
import { figure3 } from './figure-03-reduction';
import { figure4 } from './figure-04-gradual-types';
import { figure5 } from './figure-05-internal-typing';
import { figure6 } from './figure-06-expression-reduction';
import { figure7 } from './figure-07-process-reduction';
import { figure9 } from './figure-09-matching';
import { figure10 } from './figure-10-join-meet';
import { figure11 } from './figure-11-external-typing';
import { figure12 } from './figure-12-cast-insertion';
import { figure13 } from './figure-13-embedding';
import { figure14 } from './figure-14-blame';
import { precision } from './section-4-precision';
import { safety } from './section-4-safety';
import type { Rule } from './format';
import { repairs } from './repairs';

/** The paper to the letter, with the extensions that its listings need. */
export const printed: readonly Rule[] = [
  ...figure1,
  ...figure2,
  ...figure3,
  ...figure4,
  ...figure5,
  ...figure6,
  ...figure7,
  ...figure9,
  ...figure10,
  ...figure11,
  ...figure12,
  ...figure13,
  ...figure14,
  ...safety,
  ...precision,
  ...appendix,
  ...baseTypes,
  ...staticExtensions,
  ...dynamicExtensions,
];

/** The printed rules with every repair applied, but for those named. */
export function repaired(without: readonly string[] = []): readonly Rule[] {
  const indices = new Map(printed.map((rule, index) => [rule.name, index]));
  return produce(printed, (rules) => {
    for (const { name: repair, change, add = [] } of repairs) {
      if (without.includes(repair)) continue;
      for (const [name, fields] of Object.entries(change)) {
        Object.assign(rules[indices.get(name) ?? -1], fields, { repair });
      }
      rules.push(...add.map((rule) => ({ ...rule, repair })));
    }
  });
}
