import { programs } from '../../spec-fixtures/programs';
import { ofRuleFiles } from '../../spec-fixtures/rule-files';
import { ruleFileFixtures } from '../api/fixtures';
import { joinedLines } from '../conform/fixtures';
import { type Lang, langNamed, langOf } from '../gradual-gv/reading/languages';
import type { RuleSet } from '../language/rule-set';

const TITLES: [file: string, title: string][] = [
  ['compute-wrong-arity.ggv', "§2.4 Rob's mistake"],
  ['video.ggv', '§1 Buying a video'],
  ['compute-static.ggv', '§2.1 The compute service'],
  ['compute-gradual.ggv', '§2.4 The gradual way'],
  ['compute-mixed.ggv', '§2.5 Typed code calls unityped code'],
  ['end-to-end.ugv', '§2.6 End-to-end dynamicity'],
  ['soc.ggvi', '§3.2.3 SOC'],
  ['soc-blame.ggvi', '§3.2.3 SOC, blamed'],
  ['used-twice.ggvi', '§3.2.3 An endpoint used twice'],
  ['first.ggv', 'A message of the wrong type'],
  ['never-used.ggvi', 'An endpoint never used'],
  ['race.ggvi', 'A race for a reference'],
  ['both-send.ggvi', 'Both ends send'],
  ['deadlock.ggv', 'A deadlock'],
  ['twins.ggv', 'Identical threads'],
  ['shop.ggv', 'Recursion: a shop'],
  ['untyped-shopper.ggv', 'Recursion: an untyped shopper'],
  ['ping-pong.ggv', 'Recursion: ping-pong for ever'],
  ['erratum-pair-cast.ggv', 'Erratum: pair cast'],
  ['erratum-case-cast.ggv', 'Erratum: case under a cast'],
  ['erratum-unrestricted-pair.ggv', 'Erratum: unrestricted pair'],
];

export interface Example {
  readonly title: string;
  readonly text: string;
  readonly lang: Lang;
}

/** The programs in the fixtures of the built-in files that these rules are or extend. */
export function fixtureExamples({ file }: RuleSet): Example[] {
  return (file?.sources ?? [])
    .map(({ name }) => name.replace(/^built-in-|\.rules$/g, ''))
    .filter((name) => ofRuleFiles.has(name))
    .flatMap(ruleFileFixtures)
    .flatMap(({ name, program, lang }) =>
      name && program ? [{ title: name, text: joinedLines(program), lang: langNamed(lang) }] : [],
    );
}

export function paperExamples(): Example[] {
  return TITLES.map(([name, title]) => ({
    title,
    text: programs.get(name) ?? '',
    lang: langOf(name),
  }));
}
