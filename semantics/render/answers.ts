// The answer to a question about a state space, as text.
import type { AnswerResult, Witness } from '../explore/questions/inquiry';
import { enumeration } from '../explore/story/wording';
import { labelled, outcomeText } from './outcomes';
import { indentedState } from './reports';
import { accountText } from './story';
import { fill, paint, plural, type Style } from './style';

/** The first line. */
export function verdictText({ question, condition, holds, witness }: AnswerResult): string {
  const it = `\`${condition.trim().replace(/\s+/g, ' ')}\``;
  const [yes, no] = {
    find: [`a reachable state meets ${it}`, `no reachable state meets ${it}`],
    always: [`every reachable state meets ${it}`, `a reachable state does not meet ${it}`],
    eventually: [
      `every run comes to meet ${it}`,
      `a run ${witness?.cycle ? 'loops for ever' : 'ends'} without meeting ${it}`,
    ],
  }[question];
  return holds === null ? `not known whether ${yes}` : holds ? `yes: ${yes}` : `no: ${no}`;
}

export function fairnessText({ starves = [], isTrap }: Witness): string {
  const who = enumeration(starves.map(({ message, rule }) => `${message} (by ${rule})`));
  const fairness =
    starves.length > 0
      ? `the loop starves ${who}, which could move and never ${starves.length > 1 ? 'do' : 'does'}`
      : 'the loop is fair: whatever could move on its own does move';
  return isTrap ? `${fairness}; no run from there meets the condition` : fairness;
}

function witnessText(witness: Witness, isShortest: boolean, style: Style): string[] {
  const { outcome, state, trace, cycle, labels } = witness;
  const rules = labelled([...trace, ...(cycle ?? [])], labels);
  return [
    outcome ? `outcome: ${outcomeText(outcome, style)}` : indentedState(state),
    ...(cycle ? [fill(`  ${fairnessText(witness)}`, '    ')] : []),
    accountText(
      witness,
      rules,
      style,
      cycle ? trace.length : isShortest ? 'shortest trace' : 'trace',
    ),
  ];
}

export function answerText(result: AnswerResult, style: Style): string {
  const { holds, witness, states, transitions, reduced, notes } = result;
  return [
    paint(
      style,
      holds === null ? 'yellow' : holds ? 'green' : 'red',
      fill(verdictText(result), '    '),
    ),
    ...(witness ? witnessText(witness, !reduced, style) : []),
    `searched ${plural(states, 'state')}, ${plural(transitions, 'transition')}${reduced ? ' (after reduction)' : ''}`,
    ...notes.map((note) => fill(`note: ${note}`, '  ')),
  ].join('\n');
}
