import type { ProgramStatement } from '../hunt/verdicts';
import { externalStatements } from './external';
import { subDerivationStatements } from './sub-derivations';
import { treesCheck } from './trees-check';

/** Those that speak of derivations. The others are in rules/statements.rules. */
export const codedStatements: readonly ProgramStatement[] = [
  ...subDerivationStatements,
  treesCheck,
  ...externalStatements,
];
