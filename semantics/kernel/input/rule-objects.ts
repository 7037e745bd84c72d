import * as t from 'io-ts';
import type { Rule } from '../../../rules/format';
import { InputError } from '../errors';
import { checkVersion, decode, rejectUnknownFields } from './json';

const strings = t.array(t.string);

const required = t.type({ name: t.string, conclusion: t.string });

const optional = t.partial({
  version: t.number,
  figure: t.union([t.number, t.null]),
  source: t.string,
  judgment: t.string,
  premises: strings,
  fresh: strings,
  choose: t.record(t.string, t.string),
  hint: t.string,
  dialects: strings,
  explain: t.string,
  complaints: t.record(t.string, t.string),
  races: t.boolean,
  avoidsCapture: t.boolean,
  repair: t.string,
});

/** Decodes what `rules --json` prints, without yet reading the text of the rules. */
export function decodeRules(json: unknown): Rule[] {
  return decode(t.array(t.intersection([required, optional])), json, 'rules').map(
    ({ version, ...rule }, i) => {
      checkVersion(version);
      rejectUnknownFields(
        rule,
        [...Object.keys(required.props), ...Object.keys(optional.props)],
        `rules[${i}] (${rule.name})`,
      );
      if (!/^[^\s[\]]+$/.test(rule.name))
        throw new InputError('json', `rules[${i}].name must be one word without square brackets`);
      return { ...rule, figure: rule.figure ?? null, premises: rule.premises ?? [] };
    },
  );
}
