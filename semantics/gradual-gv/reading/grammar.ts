import { gradualGV, typography } from '../../../rules/grammar';
import { Grammar } from '../../core/grammar';

export const grammar = new Grammar(gradualGV, undefined, typography);

/** Whether a grammar is that of Gradual GV, or adds to it. */
export function isGradualGV({ sorts }: Grammar): boolean {
  return sorts.get('Expression') === grammar.sort('Expression');
}
