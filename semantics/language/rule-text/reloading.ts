// Checks that the text of a whole rule file gives the rule set that it was printed from.
import { InputError } from '../../core/errors';
import type { FormInfo, Grammar } from '../../core/grammar';
import { Located } from '../input/problem';
import { sourceOf } from '../input/source';
import { listenForWarnings } from '../input/warnings';
import { RuleSet } from '../rule-set';
import { loadRuleText } from './load';
import { meaningOf } from './respelling';

function formKey({ parts, level, op, data }: FormInfo): unknown {
  const notation = parts.map((part) =>
    part.kind === 'slot' ? ` ${part.sort.id}:${part.level} ` : part.symbol.ascii,
  );
  return [notation.join(''), level, data.accepts, op?.binders, op?.scope];
}

/** All of a grammar but its spelling. */
function grammarKey(grammar: Grammar): unknown {
  return [
    Array.from(grammar.sorts.values(), (sort) => [
      sort.op.kind,
      grammar.productionsOf(sort).members.map(({ id }) => id),
      grammar.constructorsOf(sort).map(formKey),
    ]),
    Array.from(grammar.judgments.values(), ({ form, data }) => [
      formKey(form),
      data.modes,
      form.data.anchor && grammar.ascii(form.data.anchor),
    ]),
  ];
}

function contentsOf({ grammar, rules, statements }: RuleSet): string {
  const meanings = rules.map((rule) => {
    const { name, judgment, premises, conclusion } = rule;
    const home = grammar.homeOf(rule);
    return JSON.stringify([
      name,
      premises.map((text) => meaningOf(home, text, { judgment })),
      meaningOf(home, conclusion, { judgment, isConclusion: true }),
    ]);
  });
  const claims = statements.flatMap(({ parts }) =>
    parts.map(({ hypotheses, conclusions }) =>
      [hypotheses, ...conclusions].map((texts) => texts.map((text) => meaningOf(grammar, text))),
    ),
  );
  return JSON.stringify([grammarKey(grammar), meanings.sort(), claims]);
}

export function reloadsAs(text: string, original: RuleSet): boolean {
  const base = original.file?.base;
  const extended = ({ tidy }: { tidy: string }): RuleSet => {
    if (base === undefined) throw new InputError('file', 'there is nothing to extend');
    return tidy === original.grammarName ? new RuleSet(tidy, base.grammar, []) : base;
  };
  const restore = listenForWarnings(() => undefined);
  try {
    const nothing = (): undefined => undefined;
    const again = loadRuleText(sourceOf(text), extended, nothing, nothing);
    return contentsOf(again) === contentsOf(original);
  } catch (error) {
    if (error instanceof Located || error instanceof InputError) return false;
    throw error;
  } finally {
    restore();
  }
}
