import type { Statement } from '../statement';
import { dynamicGuarantee } from './dynamic-guarantee';
import { externalStatements } from './external';
import { internalTypingStatements } from './internal-typing';
import { operationStatements } from './operations';
import { reductionStatements } from './reduction';
import { relationStatements } from './relations';

const KINDS = ['lemma', 'proposition', 'theorem', 'corollary'];

function rank({ name }: Statement): number {
  const [kind, number] = name.split('-');
  return KINDS.includes(kind) ? 100 * KINDS.indexOf(kind) + Number(number) : 100 * KINDS.length;
}

/** The numbered statements by kind and number, then the claims of the text. */
export const statements: readonly Statement[] = [
  ...relationStatements,
  ...operationStatements,
  ...internalTypingStatements,
  ...reductionStatements,
  ...externalStatements,
  dynamicGuarantee,
].sort((a, b) => rank(a) - rank(b));
