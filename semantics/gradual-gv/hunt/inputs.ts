// The programs that `falsify` tests, as source text. A program is always tested as its text reads,
// so that what is printed as a counterexample is what failed.
import { InputError } from '../../core/errors';
import { restoreNames } from '../../core/terms/substitution';
import { type Term, textOf, UNKNOWN } from '../../core/terms/term';
import type { Engine } from '../../engine/engine';
import type { Random } from '../../explore/random';
import { IllTyped } from '../../language/input/problem';
import { sourceOf } from '../../language/input/source';
import { print } from '../../language/notation/layout';
import type { RuleSet } from '../../language/rule-set';
import { engineFor } from '../engines';
import { ImperativeWriter } from '../generator/imperative';
import { ProgramWriter } from '../generator/programs';
import { grammar } from '../reading/grammar';
import type { Lang } from '../reading/languages';
import { type Definition, mainOf, type ProgramSyntax, readProgram } from '../reading/program';
import { namedRules } from '../reading/rule-sets';
import { elaborateProgram } from '../typing';
import { wantsImperative } from './imperative';

/** A program as source text. */
export interface ProgramText {
  readonly lang: Lang;
  readonly text: string;
}

/** One line for each declaration. Parameters stay parameters only where they must: in Uni GV code. */
export function inputOf({ lang, definitions, hasDeclarations }: ProgramSyntax): ProgramText {
  const line = ({ name, signature, body, unityped }: Definition): string => {
    const parameter = unityped && lang === 'ggve' ? textOf(body.args[1]) : undefined;
    const definition = parameter
      ? `${textOf(name)} ${parameter} = ${print(body.args[3])}`
      : `${textOf(name)} = ${print(body)}`;
    return signature ? `${textOf(name)} : ${print(signature)}\n${definition}` : definition;
  };
  return {
    lang,
    text: hasDeclarations ? definitions.map(line).join('\n') : print(definitions[0].body),
  };
}

export function withMain(program: ProgramSyntax, body: Term): ProgramSyntax {
  return {
    ...program,
    definitions: program.definitions.map((definition) =>
      definition === mainOf(program) ? { ...definition, body } : definition,
    ),
  };
}

/** Undefined if the text is no program of its language. */
export function parseInput({ lang, text }: ProgramText, engine: Engine): ProgramSyntax | undefined {
  try {
    return readProgram(sourceOf(text), lang, engine);
  } catch (error) {
    if (error instanceof InputError || error instanceof IllTyped) return undefined;
    throw error;
  }
}

/** Short programs tend to lack the longer constructs, so each is asked to have one of these. */
const FEATURES = ['', 'case', 'send', 'select', ',', 'if', '\\', 'new'];

const LONGEST_LOOPING = 480;

let translator: Engine | undefined;

/** A well-typed program. GV and internal ones are translations, by the repaired rules, of external ones. */
export function generateInput(
  random: Random,
  lang: Lang = random.pick(['ggve', 'ggve', 'ggve', 'ggve', 'ggvi', 'ggvi', 'uni', 'gv']),
  loops = false,
): ProgramText {
  const blur =
    lang === 'gv' || (lang === 'ggve' && random.chance(25)) ? 0 : random.pick([10, 25, 50]);
  const size = lang === 'uni' ? 1 : 1 + random.below(3);
  const settings = {
    typed: lang !== 'uni',
    blur,
    mistakes: blur > 0 ? random.pick([0, 0, 8, 20]) : 0,
    size,
  };
  // States grow much faster than programs do, so long programs are rare.
  const longest =
    (random.chance(1) ? 500 : random.pick([150, 200, 250])) * (lang === 'uni' ? 0.4 : 1);
  const feature = random.pick(FEATURES);
  const suits = (candidate: string): boolean =>
    candidate.length >= longest / 3 &&
    candidate.length <= longest + (candidate.startsWith('helper') ? 90 : 0);
  let text = '';
  if (loops)
    do text = new ProgramWriter(random, { ...settings, size: 0 }).loopingProgram();
    while (text.length > LONGEST_LOOPING);
  else
    for (let tries = 0; !suits(text) || (tries < 40 && !text.includes(feature)); tries++)
      text = new ProgramWriter(random, settings).program();
  if (lang === 'ggve' || lang === 'uni') return { lang, text };
  const engine = (translator ??= engineFor(namedRules(), 'ggvi'));
  const program = readProgram(sourceOf(text), 'ggve', engine);
  if (lang === 'ggvi') return inputOf(elaborateProgram(program, engine));
  const erased = (body: Term): Term =>
    restoreNames(engine.prover.ask(grammar.judgment('erase'), [body, UNKNOWN]).answers[0].args[1]);
  return inputOf({
    ...program,
    lang,
    definitions: program.definitions.map((definition) => ({
      ...definition,
      body: erased(definition.body),
    })),
  });
}

const LONGEST_IMPERATIVE = 220;
/** In percent, of the programs for rules that want them. */
const IMPERATIVE = 60;

/** Uni GV that uses its channels imperatively: a whole program, or definitions among typed ones. */
export function generateImperativeInput(random: Random, loops = false): ProgramText {
  const typed = random.chance(35);
  const settings = {
    typed,
    blur: typed ? random.pick([10, 25, 50]) : 0,
    mistakes: random.pick([0, 0, 15, 30]),
    size: loops ? 0 : random.pick([0, 0, 1]),
  };
  const longest = loops ? LONGEST_LOOPING : LONGEST_IMPERATIVE * (typed ? 1.5 : 1);
  for (;;) {
    const writer = new ImperativeWriter(random, settings);
    const text = loops
      ? writer.loopingProgram()
      : typed
        ? writer.mixedProgram()
        : writer.channelProgram();
    if (text.length <= longest) return { lang: typed ? 'ggve' : 'uni', text };
  }
}

/** A program for testing these rules. */
export function inputFor(rules: RuleSet, random: Random, loops: boolean): ProgramText {
  return wantsImperative(rules) && random.chance(IMPERATIVE)
    ? generateImperativeInput(random, loops)
    : generateInput(random, undefined, loops);
}
