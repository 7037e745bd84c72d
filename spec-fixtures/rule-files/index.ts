import blameCalculus from './blame-calculus.json';
import buffered from './buffered.json';
import lambda from './lambda.json';
import lazyEndpoints from './lazy-endpoints.json';
import liftedJoin from './lifted-join.json';
import multiShot from './multi-shot.json';
import pi from './pi.json';
import shiftReset from './shift-reset.json';
import spawn from './spawn.json';
import spawnNoLeaks from './spawn-no-leaks.json';

/** The fixtures of the built-in rule files, by the name that `--rules` takes. */
export const ofRuleFiles: ReadonlyMap<string, unknown> = new Map<string, unknown>([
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
