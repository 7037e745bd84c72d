// What `diff` reports, in the form that the JSON and the library have.
import type { Rule } from '../../rules/format';
import { present } from '../core/errors';
import { both, type RulePair, type SyntaxChange } from './changes';
import type { Disagreement } from './judge';
import type { Query, Response } from './side';
import type { Target } from './target';

/** A text that the two rule sets treat differently. */
export interface DiffWitness {
  /** The command that shows it, and its `--lang` if it needs one. */
  command: Query['command'];
  lang?: string;
  text: string;
  /** `reading` is the weakest: one set cannot read the text. */
  differs: 'typability' | 'type' | 'outcomes' | 'derivability' | 'outputs' | 'reading';
  /** What each set says. */
  answers: [string[], string[]];
  /** It is a program that neither set gives a type. */
  illTyped: boolean;
  /** False if the search ended while it was being shrunk. */
  shrunk: boolean;
}

export interface RuleDifference {
  change: 'added' | 'removed' | 'changed';
  /** In the second set, if it is there. */
  name: string;
  before?: Rule;
  after?: Rule;
  /** It serves no command, and no judgment that both sets have, so nothing was aimed at it. */
  unused: boolean;
  /** A program, a judgment, both or none. */
  witnesses: DiffWitness[];
}

export interface DiffResult {
  /** No witness was found. */
  ok: boolean;
  names: [string, string];
  /** False for two calculi that have next to nothing in common. No rule then has a witness of its own. */
  related: boolean;
  syntax: SyntaxChange[];
  rules: RuleDifference[];
  /** Those that could be put down to no one rule. */
  otherWitnesses: DiffWitness[];
  /** The different texts that were tried, and those of them on which a search was not complete. */
  tried: number;
  undecided: number;
  seed: number;
}

function said({ answers, refusal }: Response): string[] {
  const texts = [...new Set(answers.map(({ text }) => text))].sort();
  return texts.length > 0 ? texts : [refusal ?? 'no outcome'];
}

function whatDiffers({ query, responses, isReadByBoth }: Disagreement): DiffWitness['differs'] {
  const isOneSided = responses.some(({ answers }) => answers.length === 0);
  if (!isReadByBoth) return 'reading';
  if (query.command === 'explore') return 'outcomes';
  if (query.command === 'check') return isOneSided ? 'typability' : 'type';
  return isOneSided ? 'derivability' : 'outputs';
}

export function witnessesOf(
  target: Target | undefined,
  usualLang: string | undefined,
): DiffWitness[] {
  const findings = (['program', 'judgment'] as const).flatMap(
    (kind) => target?.found.get(kind) ?? [],
  );
  return findings.map(({ difference, isShrunk }) => {
    const { query, responses, isIllTyped } = difference;
    const { command, lang, text } = query;
    return {
      command,
      ...(lang !== undefined && lang !== usualLang && { lang }),
      text,
      differs: whatDiffers(difference),
      answers: [said(responses[0]), said(responses[1])],
      illTyped: isIllTyped,
      shrunk: isShrunk,
    };
  });
}

export function ruleDifference(
  change: RulePair,
  target: Target | undefined,
  usualLang: string | undefined,
): RuleDifference {
  const [before, after] = both(change, (rule) => rule && structuredClone(rule.data));
  return {
    change: before && after ? 'changed' : after ? 'added' : 'removed',
    name: present(after ?? before).name,
    ...(before && { before }),
    ...(after && { after }),
    unused: target?.isInUse === false,
    witnesses: witnessesOf(target, usualLang),
  };
}

/** Whether it is the only program or the only judgment, or the only one that both sets read. */
export function addsTo(known: readonly DiffWitness[], { command, differs }: DiffWitness): boolean {
  return known
    .filter((each) => (each.command === 'derive') === (command === 'derive'))
    .every((each) => each.differs === 'reading' && differs !== 'reading');
}
