import blameCalculus from './examples/blame-calculus.rules';
import lambda from './examples/lambda.rules';
import pi from './examples/pi.rules';
import shiftReset from './examples/shift-reset.rules';
import buffered from './variants/buffered.rules';
import lazyEndpoints from './variants/lazy-endpoints.rules';
import liftedJoin from './variants/lifted-join.rules';
import multiShot from './variants/multi-shot.rules';
import spawn from './variants/spawn.rules';
import spawnNoLeaks from './variants/spawn-no-leaks.rules';

export { default as statementsText } from './statements.rules';

/** The rule files that `--rules` and `extends` know by name. */
export const ruleFiles: ReadonlyMap<string, string> = new Map([
  ['lifted-join', liftedJoin],
  ['lazy-endpoints', lazyEndpoints],
  ['multi-shot', multiShot],
  ['buffered', buffered],
  ['spawn', spawn],
  ['spawn-no-leaks', spawnNoLeaks],
  ['lambda', lambda],
  ['pi', pi],
  ['blame-calculus', blameCalculus],
  ['shift-reset', shiftReset],
]);
