import { calculusOf } from '../api/calculi';
import { rulesResult, selectRules, statementsResult } from '../api/results';
import { InputError } from '../core/errors';
import { descriptionOf } from '../falsify/statement';
import { suggestion } from '../language/input/suggestion';
import { ownStatements, type RuleSet, type Stated } from '../language/rule-set';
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

export async function rulesCommand(name: string | undefined, context: Context): Promise<Reply> {
  const { flags, format, style } = context;
  const ruleSet = await loadRules(flags);
  const calculus = calculusOf(ruleSet);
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
