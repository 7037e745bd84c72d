// How a trial puts a goal to the engine. A hypothesis such as `e ⟶* f` may have no end of answers. Any of them will do for a test, so where the
// search meets a limit, it is repeated for the answers that have short derivations.
import { hasCode, LimitError } from '../../core/errors';
import type { JudgmentInfo } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { isPartial } from '../../core/rules/build';
import { node, UNKNOWN } from '../../core/terms/term';
import type { Engine } from '../../engine/engine';
import { type Goal, goalOf, type Result } from '../../engine/goals';
import type { Prover } from '../../engine/prover';
import type { Theory } from '../../language/theory';

function makesNothing(theory: Theory, judgment: JudgmentInfo): boolean {
  return (
    judgment.data.modes.length === 1 &&
    !(theory.nameMakerFor(judgment) ?? theory.labelMakerBehind(judgment))
  );
}

export function allAnswers(engine: Engine, { judgment, args }: Goal): Result {
  const { prover } = engine;
  const isOwn = engine.grammar.judgments.get(judgment.name) === judgment;
  if (judgment.data.guided && args.some(isPartial))
    return prover.solve(goalOf(judgment, judgment.data.modes[0], args));
  const whole = args.map((arg) => (isPartial(arg) ? UNKNOWN : arg));
  // Most goals need no fresh names and no inference.
  const isSimple = whole.every(({ id }) => id > 0) || makesNothing(engine.theory, judgment);
  return !isOwn || (isSimple && !prover.isGuided(judgment))
    ? prover.ask(judgment, whole)
    : engine.solve(node(judgment.op, whole), false);
}

const HORIZONS = [6, 12, 24];

/** The judgments that have had too many answers, which are not searched to the limit again. */
const endless = new WeakMap<Prover, Set<JudgmentInfo>>();

function attempt(prover: Prover, horizon: number, search: () => Result): Result | LimitError {
  prover.horizon = horizon;
  try {
    return search();
  } catch (error) {
    if (error instanceof LimitError && !hasCode(error, 'stopped')) return error;
    throw error;
  } finally {
    prover.horizon = Infinity;
  }
}

function nearAnswers(prover: Prover, search: () => Result): Result | undefined {
  let best: Result | undefined;
  for (const horizon of HORIZONS) {
    const result = attempt(prover, horizon, search);
    if (result instanceof LimitError) break;
    if (!result.incompleteness) return result;
    if (result.answers.length > 0) best = result;
  }
  return best;
}

/** Throws the limit if that leaves no answer. */
export function someAnswers(engine: Engine, goal: Goal): Result {
  const [{ prover }, { judgment }] = [engine, goal];
  const search = (): Result => allAnswers(engine, goal);
  const known = memoize(endless, prover, () => new Set<JudgmentInfo>());
  const isKnown = known.has(judgment);
  const result = (isKnown && nearAnswers(prover, search)) || attempt(prover, Infinity, search);
  if (!(result instanceof LimitError)) return result;
  const near = isKnown ? undefined : nearAnswers(prover, search);
  if (near === undefined) throw result;
  known.add(judgment);
  return near;
}
