// The steps of a trial (see written/trial.ts) that speak of runs. They match what claims.ts lists, and say
// where a failure to match proves nothing: a state is listed in only one of its arrangements.
import { namingFor } from '../../core/rules/binders';
import { equationsOf, Matcher } from '../../core/rules/match';
import {
  admitsOp,
  type Bindings,
  type Pattern,
  slotsOf,
  subpatterns,
} from '../../core/rules/pattern';
import type { CompiledRule, Premise } from '../../core/rules/rule';
import { equal } from '../../core/terms/equality';
import type { Term } from '../../core/terms/term';
import type { Engine } from '../../engine/engine';
import { claimOf, type RunClaim } from '../../language/rules/run-premises';
import { answerClaim, type Evidence, type RunAnswer } from './claims';
import { dialectsOf } from './operands';
import { type Runnable, Runs } from './runs';

/** Undefined for a term that cannot run. In a calculus of several languages, `dialect` says which it is in. */
export type RunsOf = (state: readonly Term[], dialect: string | undefined) => Runs | undefined;

/** Each state is searched once, however many premises speak of it. */
export function sharingRuns(open: (...start: Parameters<RunsOf>) => Runnable | undefined): RunsOf {
  const known: [readonly Term[], Runs | undefined][] = [];
  return (state, dialect) => {
    const earlier = known.find(([other]) => other.every((term, i) => equal(term, state[i])));
    if (earlier) return earlier[1];
    const program = open(state, dialect);
    return known[known.push([state, program && new Runs(program)]) - 1][1];
  };
}

export interface RunSolutions extends Omit<RunAnswer, 'instances'> {
  readonly solutions: readonly (readonly [Bindings, Evidence | undefined])[];
}

/** A state that ggv has packed, or the result of a big step, is matched by its parts. */
function partsFor(patterns: readonly Pattern[], state: Term): readonly Term[] {
  return patterns.length > 1 || state.op.name.startsWith('(') ? state.args : [state];
}

export class RunSteps {
  constructor(
    private readonly engine: Engine,
    private readonly rule: CompiledRule,
    private readonly runsOf: RunsOf,
  ) {}

  /** The ways in which a premise holds, negated or not. `later` are those that will use its values. */
  solve(
    premise: Premise,
    claim: RunClaim,
    bindings: Bindings,
    later: readonly Premise[],
  ): RunSolutions {
    const affirmed = this.affirm(premise, claim, bindings, later);
    if (premise.kind === 'holds') return affirmed;
    const { solutions, gap, against } = affirmed;
    if (solutions.length > 0) return { solutions: [], against: solutions[0][1] };
    return gap ? { solutions: [], gap } : { solutions: [[bindings, against]] };
  }

  private affirm(
    premise: Premise,
    claim: RunClaim,
    bindings: Bindings,
    later: readonly Premise[],
  ): RunSolutions {
    const { engine, rule } = this;
    const { args, judgment } = premise;
    const given = args.slice(0, judgment.mainMode.lastIndexOf('i') + 1);
    const terms = engine.theory.builder.buildAll(given, bindings);
    if (terms === undefined) return { solutions: [] };
    const [subjects, objects] = [terms.slice(0, claim.subjects), terms.slice(claim.subjects)];
    const { instances, gap, against } = answerClaim(claim, {
      engine,
      name: rule.name,
      subjects,
      objects,
      runsOf: (state) =>
        this.runsOf(
          state,
          dialectsOf(
            rule,
            state === subjects ? args.slice(0, claim.subjects) : args.slice(claim.subjects),
          ).at(0),
        ),
    });
    const patterns = args.slice(given.length);
    const solutions = instances.flatMap(({ term, evidence }) =>
      (term && patterns.length > 0 ? this.matches(patterns, term, bindings) : [bindings]).map(
        (each) => [each, evidence] as const,
      ),
    );
    return {
      solutions,
      gap: gap ?? this.arrangementGap(claim, patterns, bindings, later),
      against,
    };
  }

  private matches(patterns: readonly Pattern[], term: Term, bindings: Bindings): Bindings[] {
    const { engine, rule } = this;
    const parts = partsFor(patterns, term);
    if (
      parts.length !== patterns.length ||
      !patterns.every((each, i) => admitsOp(each, parts[i].op))
    )
      return [];
    const inUse = [
      term,
      ...bindings.flatMap((value) => (value && value.kind !== 'context' ? value : [])),
    ];
    const matcher = new Matcher(engine.theory.builder, engine.prover, namingFor(rule, inUse));
    return matcher.solutions(equationsOf(patterns, parts), bindings);
  }

  /** Set if a congruent state, or one with other new names, might have done where the listed one does not. */
  private arrangementGap(
    { phrase }: RunClaim,
    patterns: readonly Pattern[],
    bindings: Bindings,
    later: readonly Premise[],
  ): string | undefined {
    const { theory, prover } = this.engine;
    const isProcess = ({ op }: Pattern): boolean => op.sort === theory.structured?.name;
    const processes = subpatterns(patterns).filter(isProcess);
    const slots = processes.flatMap(slotsOf);
    const isBlind = (premise: Premise): boolean =>
      !premise.args.flatMap(slotsOf).some((slot) => slots.includes(slot)) ||
      claimOf(premise) !== undefined ||
      prover.isClosed(premise.judgment) ||
      premise.judgment.data.typing !== undefined;
    const isOpen = (source: Pattern): boolean => source.kind === 'meta' && !bindings[source.slot];
    const isExact =
      phrase === 'has' ? processes.length < 2 : processes.every(isOpen) && later.every(isBlind);
    return isExact ? undefined : 'each state was looked at in only one of its arrangements';
  }
}
