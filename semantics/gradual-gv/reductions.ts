import type { Term } from '../kernel/terms/term';
import { Closest } from '../search/closest';
import type { Engine } from '../search/engine';
import type { Consequence } from '../search/normal-form/relation';
import type { Configuration } from './configuration';
import {
  dynamics,
  explainStuck,
  explainWaiting,
  isThread,
  soups,
  threadState,
  type Explanation,
} from './outcome';

/** Every one-step reduction. Two that apply one rule and reach one state count as one. */
export function reductionsOf(engine: Engine, term: Term): Consequence[] {
  const seen = new Set<string>();
  return engine
    .relation(dynamics.step)
    .consequences(term)
    .filter(({ rule, outputs }) => {
      const key = `${rule.name} ${engine.equivalence.key(outputs[0], true)}`;
      return !seen.has(key) && seen.add(key);
    });
}

/** For each thread that is no value and takes part in no step: the closest rule, and why not. */
export function blockedThreads(configuration: Configuration, term: Term): Explanation[] {
  const { engine } = configuration;
  const soup = soups.flatten(term);
  const redexes = engine.redexes(dynamics.step);
  if (redexes === undefined && reductionsOf(engine, term).length > 0) return [];
  const busy = new Set(
    redexes?.find(soup).flatMap(({ parts }) => parts.map((index) => soup.parts[index])),
  );
  return soup.parts.filter(isThread).flatMap((thread, index) => {
    const state = busy.has(thread) ? undefined : threadState(engine, thread);
    if (state?.kind !== 'waiting')
      return state?.kind === 'stuck' ? explainStuck(configuration, thread, index) : [];
    const waiting = explainWaiting(configuration, term, index, state);
    const miss = new Closest(engine.prover, dynamics.step).to(thread);
    return {
      ...waiting,
      rule: miss?.rule,
      message: miss ? `${waiting.message}; ${miss.reason}` : waiting.message,
    };
  });
}
