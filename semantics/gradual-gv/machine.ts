import { hasCode, InputError, limits, present } from '../core/errors';
import { lazy } from '../core/memoize';
import { isInfinite, node, subterms, type Term, UNKNOWN } from '../core/terms/term';
import type { Machine } from '../explore/machine';
import { IllTyped } from '../language/input/problem';
import type { RuleSet } from '../language/rule-set';
import { addedProcesses } from './added-processes';
import type { Configuration } from './configuration';
import { whatGrew, whatWouldGrow } from './endless';
import { agreesWith } from './engines';
import { idleThreads } from './idle-threads';
import { explainIncident } from './incidents';
import { observedValues } from './observation';
import { dynamics, outcomeOf, stateText } from './outcome';
import { programPresenter } from './presenter';
import { grammar } from './reading/grammar';
import { isProcess, mainOf, type ProgramSyntax } from './reading/program';
import { namedRules } from './reading/rule-sets';
import { blockedThreads } from './reductions';
import { soups } from './soups';
import { typeProgram } from './typing';

/** Without recursive types a program seldom loops, so its cells are collected early only if they pile up. */
const MOST_GARBAGE = 16;

/** By the paper's Theorem 4, for a well-typed program of unrestricted type under the repaired rules. */
function isErrorFree({ engine, program }: Configuration, rules: RuleSet): boolean {
  const behind = ['processStep', 'processTyping'].map((name) => grammar.judgment(name));
  if (!agreesWith(namedRules(), rules, program.lang, [...behind, present(dynamics.error)]))
    return false;
  try {
    const { type } = typeProgram(program, engine);
    const isUnrestricted = (term: Term): boolean =>
      engine.prover.holds(grammar.judgment('multiplicity'), [node(grammar.op('un'), []), term]);
    return isProcess(mainOf(program).body) || (type !== undefined && isUnrestricted(type));
  } catch (error) {
    if (error instanceof IllTyped || error instanceof InputError || hasCode(error, 'not-known'))
      return false;
    throw error;
  }
}

function hasRecursiveTypes({ definitions }: ProgramSyntax): boolean {
  return definitions.some(
    ({ signature = UNKNOWN, body }) =>
      isInfinite(signature) || [...subterms(body)].some(isInfinite),
  );
}

/** A configuration of Gradual GV: threads and cells, which end in values, blame or deadlock. */
export function machineOf(configuration: Configuration, rules: RuleSet): Machine {
  const { engine, initial, isConstant, names, program } = configuration;
  return {
    engine,
    system: dynamics,
    initial,
    presenter: programPresenter(engine, program),
    isConstant,
    mostGarbage: () => (hasRecursiveTypes(program) ? 1 : MOST_GARBAGE),
    isErrorFree: lazy(() => isErrorFree(configuration, rules)),
    shown: (state) => names.shown(state),
    partsOf: (state) => soups.liveParts(state),
    stateText: (state) => stateText(configuration, state),
    source: program.source,
    threadNoun: 'thread',
    isThread: (part) => addedProcesses(engine).isThread(part),
    quoterFor(states, spellings) {
      const renaming = names.channelsOf(states, spellings);
      spellings?.clear();
      for (const [name, spelling] of renaming) spellings?.set(name, spelling);
      return (term) =>
        names.quote(term.size > limits.printedNodes ? term : names.renamed(term, renaming));
    },
    outcomeOf: (...ending) => outcomeOf(configuration, ...ending),
    observed: (state) => observedValues(engine, state),
    explain: (incident) => explainIncident(configuration, incident),
    blocked: (state, steps) => blockedThreads(configuration, state, steps),
    idle: (...loop) => idleThreads(configuration, ...loop),
    growth: (state, probe) =>
      whatGrew(initial, state) ?? (probe ? whatWouldGrow(configuration) : undefined),
  };
}
