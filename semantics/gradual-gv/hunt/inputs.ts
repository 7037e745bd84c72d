// The programs that `falsify` tests, as source text. A program is always tested as its text reads,
// so that what is printed as a counterexample is what failed.
import { InputError, LimitError } from '../../core/errors';
import { restoreNames } from '../../core/terms/substitution';
import { type Term, textOf, UNKNOWN } from '../../core/terms/term';
import type { Engine } from '../../engine/engine';
import type { Random } from '../../explore/random';
import { IllTyped } from '../../language/input/problem';
import { sourceOf } from '../../language/input/source';
import { print } from '../../language/notation/layout';
import type { RuleSet } from '../../language/rule-set';
import { ImperativeWriter } from '../generator/imperative';
import { OpeningWriter } from '../generator/openings';
import { DeadEnd, type PatchSettings } from '../generator/operation-writer';
import { type GeneratorSettings, ProgramWriter } from '../generator/programs';
import { type Repertoire, repertoireOf } from '../generator/repertoire';
import { TangleWriter } from '../generator/tangles';
import { grammar } from '../reading/grammar';
import type { Lang } from '../reading/languages';
import { type Definition, mainOf, type ProgramSyntax, readProgram } from '../reading/program';
import { namedRules } from '../reading/rule-sets';
import { elaborateProgram, isWellTyped } from '../typing';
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

const LANGS: readonly Lang[] = ['ggve', 'ggve', 'ggve', 'ggve', 'ggvi', 'ggvi', 'uni', 'gv'];

function settingsFor(lang: Lang, random: Random): GeneratorSettings {
  const blur =
    lang === 'gv' || (lang === 'ggve' && random.chance(25)) ? 0 : random.pick([10, 25, 50]);
  const size = lang === 'uni' ? 1 : 1 + random.below(3);
  return {
    typed: lang !== 'uni',
    blur,
    mistakes: blur > 0 ? random.pick([0, 0, 8, 20]) : 0,
    size,
  };
}

/** The text is of the external language, or of Uni GV. */
function translated(text: string, lang: Lang, engine: Engine): ProgramText {
  if (lang === 'ggve' || lang === 'uni') return { lang, text };
  const program = readProgram(sourceOf(text), 'ggve', engine);
  if (lang === 'ggvi') return inputOf(elaborateProgram(program, engine));
  const definitions = program.definitions.map((definition) => {
    const { answers } = engine.prover.ask(grammar.judgment('erase'), [definition.body, UNKNOWN]);
    return answers.length > 0 && { ...definition, body: restoreNames(answers[0].args[1]) };
  });
  // A patch need not say how its forms are erased.
  return definitions.every((definition) => definition !== false)
    ? inputOf({ ...program, lang, definitions })
    : { lang: 'ggve', text };
}

/** A well-typed program. GV and internal ones are translations, by the repaired rules, of external ones. */
export function generateInput(
  random: Random,
  lang: Lang = random.pick(LANGS),
  loops = false,
): ProgramText {
  const settings = settingsFor(lang, random);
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
  return translated(text, lang, repertoireOf(namedRules()).engine);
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

/** After so many texts that are too long or ill typed, the rules are taken to have no such program. */
const ATTEMPTS = 60;

/** The first text that `write` gives and the rules accept. Half way, it falls back on static programs. */
function firstWellTyped(
  repertoire: Repertoire,
  lang: Lang,
  settings: PatchSettings,
  longest: number,
  write: (settings: PatchSettings) => string | undefined,
): ProgramText | undefined {
  const { engine } = repertoire;
  const written = settings.internal ? 'ggvi' : settings.typed ? 'ggve' : 'uni';
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const plain = attempt >= ATTEMPTS / 2 && { blur: 0, mistakes: 0, size: 0 };
    try {
      const text = write({ ...settings, ...plain, ascribes: attempt % 3 === 2 });
      // The writer is free with brackets, so they do not count. Some forms make every program long.
      if (!text || text.replace(/[()]/g, '').length > longest * (1 + attempt / 20)) continue;
      if (repertoire.isNovel && !isWellTyped(readProgram(sourceOf(text), written, engine), engine))
        continue;
      return settings.internal ? { lang: written, text } : translated(text, lang, engine);
    } catch (error) {
      if (![DeadEnd, InputError, IllTyped, LimitError].some((kind) => error instanceof kind))
        throw error;
    }
  }
  return undefined;
}

/** A program of the usual kinds, for rules that have their own way to open a channel. */
function restyledInput(
  repertoire: Repertoire,
  random: Random,
  loops: boolean,
): ProgramText | undefined {
  const lang = random.pick(LANGS);
  const settings = {
    ...settingsFor(lang, random),
    operations: 0,
    size: loops ? 0 : random.below(3),
  };
  const longest = loops
    ? LONGEST_LOOPING
    : random.pick([150, 200, 250]) * (lang === 'uni' ? 0.5 : 1);
  const roll = random.below(lang === 'gv' ? 80 : 100);
  const write = (writer: OpeningWriter, size: number): string => {
    if (loops) return writer.loopingProgram();
    if (roll < 25 && size > 0) return writer.program();
    return roll < 80 ? writer.conversation(roll >= 55) : writer.escapingProgram();
  };
  return firstWellTyped(repertoire, lang, settings, longest, (chosen) => {
    const writer = new OpeningWriter(random, chosen, repertoire);
    const text = write(writer, chosen.size);
    return writer.written.length > 0 ? text : undefined;
  });
}

/** A program in the style of the paper, for testing these rules. */
export function inputFor(rules: RuleSet, random: Random, loops: boolean): ProgramText {
  const repertoire = repertoireOf(rules);
  const restyled = repertoire.hasChannels ? undefined : restyledInput(repertoire, random, loops);
  if (restyled) return restyled;
  return wantsImperative(rules) && random.chance(IMPERATIVE)
    ? generateImperativeInput(random, loops)
    : generateInput(random, undefined, loops);
}

/** A program about what the rules add to the paper's. Undefined if they add nothing that can be written. */
export function novelInput(rules: RuleSet, random: Random): ProgramText | undefined {
  const repertoire = repertoireOf(rules);
  if (!repertoire.isNovel) return undefined;
  const { ggve, ggvi } = repertoire.operations;
  const internal = ggvi.length > 0 && (ggve.length === 0 || random.chance(25));
  const isEmbedded = ggve.some(({ form }) => repertoire.untypedForm(form.op));
  const lang = internal ? 'ggvi' : isEmbedded && random.chance(12) ? 'uni' : 'ggve';
  // Casts on a new type often block or blame before its operations can meet.
  const isStatic = internal || (lang === 'ggve' && random.chance(35));
  const settings = {
    ...settingsFor(isStatic ? 'gv' : lang, random),
    size: random.pick([0, 0, 1]),
    operations: random.pick([0, 1, 1, 2, 2, 3]),
    internal,
    varies: random.chance(25),
  };
  // The kind is drawn once, or the kinds with short programs would crowd out the others.
  const roll = random.below(100);
  // Under a patch, inference is slow to refuse a long program, as shrinking often asks it to.
  const longest = random.pick([120, 160, 200, 260]) * (internal ? 0.5 : 1);
  return firstWellTyped(repertoire, lang, settings, longest, (chosen) =>
    new OpeningWriter(random, chosen, repertoire).novelProgram(roll),
  );
}

const LONGEST_TANGLE = 280;

/** A program in which threads share several channels, or one thread has both ends of one. */
export function tangledInput(rules: RuleSet, random: Random): ProgramText | undefined {
  const repertoire = repertoireOf(rules);
  const settings = {
    typed: true,
    blur: random.pick([0, 0, 0, 15]),
    mistakes: 0,
    size: 0,
    operations: repertoire.isNovel ? random.below(3) : 0,
  };
  return firstWellTyped(repertoire, 'ggve', settings, LONGEST_TANGLE, (chosen) =>
    new TangleWriter(random, chosen, repertoire).tangledProgram(),
  );
}

/** A random program of any of the kinds that `falsify` tests these rules on. */
export function randomProgram(rules: RuleSet, random: Random): ProgramText {
  const roll = random.below(100);
  const special =
    roll < 25 ? tangledInput(rules, random) : roll < 70 ? novelInput(rules, random) : undefined;
  return special ?? inputFor(rules, random, random.chance(12));
}
