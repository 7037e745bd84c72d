import type { ProgramStatement } from '../hunt/verdicts';
import { dynamicGuarantee } from './dynamic-guarantee';
import { externalStatements } from './external';
import { reductionStatements } from './reduction';
import { subDerivationStatements } from './sub-derivations';

/** Those that speak of derivations or of runs. The others are in rules/statements.rules. */
export const codedStatements: readonly ProgramStatement[] = [
  ...subDerivationStatements,
  ...reductionStatements,
  ...externalStatements,
  dynamicGuarantee,
];
