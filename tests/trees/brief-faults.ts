import { type Tree, verify } from '../../semantics';
import { ok } from '../support/helpers';

export function faultsOf(trees: Tree[], options = {}) {
  return trees.flatMap((tree) => ok(verify(tree, { brief: true, ...options })).faults ?? []);
}
