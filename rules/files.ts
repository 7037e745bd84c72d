import lambda from './examples/lambda.rules';
import pi from './examples/pi.rules';

/** The rule files that `--rules` and `extends` know by name. */
export const ruleFiles: ReadonlyMap<string, string> = new Map([
  ['lambda', lambda],
  ['pi', pi],
]);
