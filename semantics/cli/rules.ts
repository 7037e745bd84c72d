import { rulesResult, selectRules } from '../api/results';
import { grammarLatex, grammarText } from '../render/grammar';
import { latexDocument, rulesLatex } from '../render/latex';
import { patchText, wholeText } from '../render/rule-text';
import { type Context, loadRules, type Reply, STATUS } from './context';

export async function rules(
  name: string | undefined,
  { flags, format, style }: Context,
): Promise<Reply> {
  const ruleSet = await loadRules(flags);
  const selected = selectRules(ruleSet, { figure: flags.figure, name });
  const reply = (output: Reply['output']): Reply => ({ status: STATUS.yes, output });
  if (format === 'json') return reply(rulesResult(ruleSet, selected));
  // Fig. 8 is a grammar and has no rules.
  const syntax = flags.figure === 8;
  if (format === 'latex')
    return reply(
      latexDocument(
        [syntax ? grammarLatex('ggve') : rulesLatex(ruleSet.grammar, selected)],
        flags.standalone === true,
      ),
    );
  if (syntax) return reply(grammarText('ggve', style));
  const isWhole = name === undefined && flags.figure === undefined;
  return reply(isWhole ? wholeText(ruleSet, style) : patchText(ruleSet, selected, [], style));
}
