/** How a run can end, in any calculus. */
export const OUTCOME_KINDS = [
  'error',
  'stuck',
  'blame',
  'division-by-zero',
  'deadlock',
  'value',
  'normal-form',
] as const;
