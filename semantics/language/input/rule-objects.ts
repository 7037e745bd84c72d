import * as t from 'io-ts';
import type { Rule } from '../../../rules/format';
import { InputError } from '../../core/errors';
import { decode } from './decode';

const strings = t.array(t.string);

const required = t.type({ name: t.string, conclusion: t.string });

const optional = t.partial({
  version: t.number,
  figure: t.union([t.number, t.null]),
  source: t.string,
  judgment: t.string,
  premises: strings,
  fresh: strings,
  escapes: strings,
  captures: strings,
  any: strings,
  choose: t.record(t.string, t.string),
  hint: t.string,
  dialects: strings,
  explain: t.string,
  tells: t.string,
  complaints: t.record(t.string, t.string),
  races: t.boolean,
  avoidsCapture: t.boolean,
  declarative: t.boolean,
  meant: t.string,
  repair: t.string,
});

const RuleCodec = t.intersection([required, optional]);
const FIELDS = [...Object.keys(required.props), ...Object.keys(optional.props)];

/** Decodes rule objects, without yet reading their text. */
export function decodeRuleObjects(json: unknown): Rule[] {
  return decode(t.array(RuleCodec), json, 'rules').map((given) => {
    const ours = Object.entries(given).filter(([key]) => FIELDS.includes(key) && key !== 'version');
    const rule = Object.fromEntries(ours) as typeof given;
    return { ...rule, figure: rule.figure ?? null, premises: rule.premises ?? [] };
  });
}

/** Decodes what `rules --json` prints. Its names must read back from a tree as text. */
export function decodeRules(json: unknown): Rule[] {
  const rules = decodeRuleObjects(json);
  const odd = rules.findIndex(({ name }) => !/^[^\s[\]]+$/.test(name));
  if (odd >= 0)
    throw new InputError('json', `rules[${odd}].name must be one word without square brackets`);
  return rules;
}
