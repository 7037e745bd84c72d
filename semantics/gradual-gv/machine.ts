import { hasCode, InputError } from '../core/errors';
import { isInfinite, node, subterms, UNKNOWN } from '../core/terms/term';
import type { Machine } from '../explore/machine';
import { IllTyped } from '../language/input/problem';
import type { RuleSet } from '../language/rule-set';
import { FastEngine } from '../search/engine';
import type { Configuration } from './configuration';
import { whatGrew, whatWouldGrow } from './endless';
import { agreesWith } from './engines';
import { idleThreads } from './idle-threads';
import { explainIncident } from './incidents';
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

/** Why the argument for skipping interleavings does not cover this program, if it does not. */
function obstacleToReduction(
  { engine, program }: Configuration,
  rules: RuleSet,
): string | undefined {
  if (!(engine instanceof FastEngine)) return 'the plain search takes no shortcut';
  const behind = ['processStep', 'processTyping'].map((name) => grammar.judgment(name));
  if (!agreesWith(namedRules(), rules, program.lang, behind))
    return 'the rules are not the repaired ones';
  try {
    const { type } = typeProgram(program, engine);
    const unrestricted =
      isProcess(mainOf(program).body) ||
      (type &&
        engine.prover.holds(grammar.judgment('multiplicity'), [node(grammar.op('un'), []), type]));
    return unrestricted ? undefined : 'the program has a linear type';
  } catch (error) {
    if (error instanceof IllTyped || error instanceof InputError || hasCode(error, 'not-known'))
      return 'the program is not known to be well typed';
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
    mayReduce: engine instanceof FastEngine && rules === namedRules(),
    reduction(): ReturnType<Machine['reduction']> {
      const obstacle = obstacleToReduction(configuration, rules);
      return obstacle
        ? { obstacle }
        : { mostGarbage: hasRecursiveTypes(program) ? 1 : MOST_GARBAGE };
    },
    shown: (state) => names.shown(state),
    partsOf: (state) => soups.liveParts(state),
    stateText: (state) => stateText(configuration, state),
    outcomeOf: (state, incidents) => outcomeOf(configuration, state, incidents),
    explain: (incident) => explainIncident(configuration, incident),
    blocked: (state, steps) => blockedThreads(configuration, state, steps),
    idle: (states, isReduced) => idleThreads(configuration, states, isReduced),
    growth: (state, probe) =>
      whatGrew(initial, state) ?? (probe ? whatWouldGrow(configuration) : undefined),
  };
}
