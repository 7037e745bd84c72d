import { calculusOf } from '../api/calculi';
import { rulesResult, selectRules, statementsResult } from '../api/results';
import { audit } from '../audit/audit';
import type { Calculus } from '../calculus';
import { InputError } from '../core/errors';
import { descriptionOf } from '../falsify/statement';
import { suggestion } from '../language/input/suggestion';
import { describe } from '../language/roles/description';
import { ownStatements, type RuleSet, type Stated } from '../language/rule-set';
import { auditText } from '../render/findings';
import { grammarLatex } from '../render/grammar-latex';
import { grammarResult, grammarText } from '../render/grammar-text';
import { latexDocument, rulesLatex } from '../render/latex';
import { productionLatex, productionText } from '../render/production';
import { patchText, wholeText } from '../render/rule-text';
import { statedLatex, statedText } from '../render/statements';
import { syntaxLatex } from '../render/syntax-latex';
import { type Context, loadRules, type Reply, STATUS } from './context';

function reply(output: Reply['output']): Reply {
  return { status: STATUS.yes, output };
}

function statements(
  ruleSet: RuleSet,
  selected: readonly Stated[],
  { flags, format, style }: Context,
): Reply {
  if (format === 'json') return reply(statementsResult(selected));
  return reply(
    format === 'latex'
      ? latexDocument(statedLatex(ruleSet, selected), flags.standalone === true)
      : statedText(ruleSet, selected, style),
  );
}

function grammarReply(ruleSet: RuleSet, { flags, format, style }: Context): Reply {
  const description = describe(ruleSet.theory());
  if (format === 'json') return reply(grammarResult(description));
  return reply(
    format === 'latex'
      ? latexDocument(grammarLatex(description), flags.standalone === true)
      : grammarText(description, style),
  );
}

function auditReply(calculus: Calculus, { format, style }: Context): Reply {
  if (format === 'latex') throw new InputError('usage', '--check gives text or JSON');
  const result = audit(calculus.rules, calculus.auditSetting());
  return {
    status: result.ok ? STATUS.yes : STATUS.no,
    output: format === 'json' ? result : auditText(result, style),
  };
}

export async function rulesCommand(name: string | undefined, context: Context): Promise<Reply> {
  const { flags, format, style } = context;
  const ruleSet = await loadRules(flags);
  const calculus = calculusOf(ruleSet);
  const choices = [name, flags.figure, flags.statements, flags.grammar, flags.check];
  if ((flags.grammar ?? flags.check) && choices.filter((each) => each !== undefined).length > 1)
    throw new InputError(
      'usage',
      `--${flags.grammar ? 'grammar' : 'check'} is about the whole rule set, so it goes with no other choice`,
    );
  if (flags.grammar) return grammarReply(ruleSet, context);
  if (flags.check) return auditReply(calculus, context);
  if (flags.statements && flags.figure !== undefined)
    throw new InputError(
      'usage',
      'a statement belongs to no figure, so --statements cannot go with --figure',
    );
  if (
    flags.statements ||
    (name !== undefined && !ruleSet.rules.some((rule) => rule.name === name))
  ) {
    const all = calculus.statements();
    const selected = all.filter(({ data }) => name === undefined || data.name === name);
    if (selected.length > 0 || name === undefined) return statements(ruleSet, selected, context);
    if (calculus.inputs().statements.some((each) => descriptionOf(each).name === name))
      throw new InputError(
        'usage',
        `\`${name}\` speaks of derivations or runs, so it is code; \`falsify --list\` describes it`,
      );
    const near = suggestion(
      name,
      all.map(({ data }) => data.name),
    );
    if (
      flags.statements ||
      (near &&
        !suggestion(
          name,
          ruleSet.rules.map((rule) => rule.name),
        ))
    )
      throw new InputError('usage', `there is no statement \`${name}\`${near}`);
  }
  const selected = selectRules(ruleSet, { figure: flags.figure, name });
  if (format === 'json') return reply(rulesResult(ruleSet, selected));
  const isWhole = name === undefined && flags.figure === undefined;
  const syntax = flags.figure === undefined ? undefined : calculus.productionOf?.(flags.figure);
  if (format !== 'latex')
    return reply(
      syntax
        ? productionText(syntax, style)
        : isWhole
          ? wholeText(ruleSet, style)
          : patchText(ruleSet, selected, style),
    );
  const { grammar, file } = ruleSet;
  const own = ownStatements(ruleSet);
  const fragments = isWhole
    ? [
        ...syntaxLatex(ruleSet),
        rulesLatex(
          grammar,
          selected.filter((rule) => !file?.implied.includes(rule)),
        ),
        ...statedLatex(ruleSet, own),
      ]
    : [syntax ? productionLatex(syntax) : rulesLatex(grammar, selected)];
  return reply(latexDocument(fragments, flags.standalone === true));
}
