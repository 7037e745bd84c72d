import { LimitError, limits } from '../../core/errors';
import { mapEntries, mapEntry } from '../../core/terms/collections';
import { node, type Term, UNKNOWN } from '../../core/terms/term';
import { Engine } from '../../engine/engine';
import type { Prover } from '../../engine/prover';
import type { Inferred, TypingGoal } from './infer';

/**
 * What the plain search makes of typings that inference could not decide; undefined if it cannot
 * either. It does not infer the types that `stated` leaves open, and takes those of a failed attempt.
 */
export function byPlainSearch(
  { theory, options }: Prover,
  stated: Term,
  typings: readonly TypingGoal[],
  failed: Inferred | undefined,
): Inferred | undefined {
  const isOpen = (map: Term): boolean => mapEntries(map).some(({ value }) => value === UNKNOWN);
  const environment = isOpen(stated) ? failed?.environment : stated;
  if (environment === undefined || isOpen(environment)) return undefined;
  const engine = new Engine(theory, { onApply: options.onApply, onFire: options.onFire });
  engine.declare(options.tables);
  engine.prover.goalBudget = engine.tracer.goalBudget = limits.suggestedGoals;
  try {
    const results = typings.map(({ judgment, subject, type = UNKNOWN }) => {
      const wanted = type.kind === 'name' ? (mapEntry(environment, type)?.value ?? type) : type;
      const args = [environment, subject, wanted].slice(0, judgment.form.slots.length);
      return engine.solve(node(judgment.op, args), options.trees === true);
    });
    if (results.every(({ answers }) => answers.length > 0))
      return { results, environment, defaulted: [] };
    const isRefuted = results.some(
      ({ answers, incompleteness }) => answers.length === 0 && !incompleteness,
    );
    // The failure that inference met makes the better message.
    return isRefuted && environment === stated ? failed : undefined;
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}
