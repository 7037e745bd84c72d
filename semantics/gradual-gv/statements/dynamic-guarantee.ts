import { mapTerm } from '../../core/terms/rewrite';
import type { Term } from '../../core/terms/term';
import type { Verdict } from '../../falsify/statement';
import { make } from '../generator/types';
import { lessPrecisePrograms } from '../hunt/blurring';
import type { Facts } from '../hunt/facts';
import { inputOf, parseInput } from '../hunt/inputs';
import { Subject } from '../hunt/subject';
import type { ProgramStatement } from '../hunt/verdicts';
import { type Definition, type ProgramSyntax, tablesOf } from '../reading/program';
import { EMPTY_ENVIRONMENT } from '../typing';
import { type Ending, type Endings, endingsOf as searched } from '../../explore/endings';
import { machineOf } from '../machine';

const MOST_SEARCHED = 2000;

function endingsOf(subject: Subject): Endings | undefined {
  const configuration = subject.configuration();
  if (configuration === undefined) return undefined;
  // Another program may have declared its definitions since.
  configuration.engine.declare(tablesOf(configuration.program));
  return searched(machineOf(configuration, subject.facts.rules), MOST_SEARCHED);
}

/** Whether the rules of section 4.4 relate two versions of a definition. */
export function isAsPrecise(facts: Facts, precise: Definition, other: Definition): boolean {
  return (
    precise.unityped ||
    (facts.holds('termPrecision', precise.body, other.body) &&
      (!precise.signature ||
        !other.signature ||
        facts.holds('naiveSubtype', precise.signature, other.signature)))
  );
}

/**
 * An ending of the less precise program that breaks the guarantee. Where the precise one can fail
 * too, the other may get past that failure and end in anything; it must only keep one of the values.
 */
function offending(precise: readonly Ending[], other: Endings): Ending | undefined {
  const values = precise.filter(({ kind }) => kind === 'value');
  const isKept = ({ text }: Ending): boolean => values.some((value) => value.text === text);
  if (values.length === precise.length) return other.found.find((ending) => !isKept(ending));
  return other.isComplete && !other.found.some(isKept) ? other.found.at(0) : undefined;
}

/** The program, or just those of its declarations that have changed. */
function changesIn(precise: ProgramSyntax, other: ProgramSyntax): string {
  const before = inputOf(precise).text.split('\n');
  return inputOf(other)
    .text.split('\n')
    .filter((line) => !before.includes(line))
    .map((line) => `\`${line}\``)
    .join(' and ');
}

/** A program as its text reads, so that what is printed is what was run. */
function reread(program: ProgramSyntax, facts: Facts): Subject | undefined {
  const read = parseInput(inputOf(program), facts.engine);
  return read && new Subject(read, facts);
}

function* verdicts(subject: Subject): Iterable<Verdict> {
  const { program, facts } = subject;
  const precise = endingsOf(subject);
  const value = precise?.found.find(({ kind }) => kind === 'value');
  if (!precise?.isComplete || !value) return;
  for (const version of lessPrecisePrograms(subject)) {
    const { definitions } = version;
    if (!program.definitions.every((each, i) => isAsPrecise(facts, each, definitions[i]))) continue;
    const read = reread(version, facts);
    const other = read && endingsOf(read);
    const ending = other && offending(precise.found, other);
    if (ending)
      yield {
        message: `it ends in ${value.text}, and the less precise ${changesIn(program, version)} can end in ${ending.text}`,
        program: inputOf(program),
      };
    else if (other?.isComplete) yield true;
  }
}

/**
 * The program with each `new` ascribed the type that it has. Generated programs fork as soon as
 * they have a channel, so otherwise no annotation would meet an endpoint whose partner is not yet in use.
 */
function withChannelTypes(program: ProgramSyntax, facts: Facts): ProgramSyntax | undefined {
  const spelled = (term: Term): Term => {
    const type =
      term.op.name === 'typedNew' && facts.result('externalTyping', EMPTY_ENVIRONMENT, term);
    return type ? make('ascribe', term, type) : term;
  };
  const definitions = program.definitions.map((each) => ({
    ...each,
    body: mapTerm(each.body, spelled),
  }));
  return definitions.some(({ body }, i) => body !== program.definitions[i].body)
    ? { ...program, definitions }
    : undefined;
}

export const dynamicGuarantee: ProgramStatement = {
  name: 'dynamic-gradual-guarantee',
  says: 'the dynamic gradual guarantee fails: a program ends in a value, and on some interleaving a less precise one ends in something else',
  seeksWitness: true,
  caveat: `values are compared without their casts, and all functions count as alike; a search of more than ${MOST_SEARCHED} states counts only if it has found a witness`,
  *test(subject, facts): Iterable<Verdict> {
    const { program } = subject;
    const configuration = subject.passesCheck() && subject.configuration();
    if (!configuration) return;
    try {
      yield* verdicts(subject);
      const spelled = withChannelTypes(program, facts);
      if (spelled) yield* verdicts(new Subject(spelled, facts));
    } finally {
      // The other statements go on with the definitions of this program.
      facts.engine.declare(tablesOf(configuration.program));
    }
  },
};
