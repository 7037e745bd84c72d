// Certificates for the trees that ggv has found itself. If the kernel rejects one, ggv is at fault.
import type { Derivation } from '../../core/derivation';
import { InputError, LimitError } from '../../core/errors';
import { lazily } from '../../core/memoize';
import type { Term } from '../../core/terms/term';
import type { Engine } from '../../engine/engine';
import { NO_RULE } from '../../engine/why-not';
import type { Certificate } from '../../kernel/format';
import { print } from '../../language/notation/layout';
import { Checker } from '../checker/checker';
import { Certifier, NotAnInstance } from './certifier';
import { judge, type Judged } from './verdict';

/** No handler turns this into an answer. */
export class KernelRejects extends Error {
  constructor({ rule, conclusion }: Derivation, why: string) {
    super(
      `the kernel rejects a derivation that ggv found, at [${rule}] ${print(conclusion).slice(0, 400)}: ${why}`,
    );
  }
}

/** The certificate of these trees, once the kernel has accepted it. */
export function certified(
  engine: Engine,
  trees: Iterable<Derivation>,
  kind: Certificate['certificate'] = 'derivations',
): Certificate {
  const certifier = new Certifier(new Checker(engine));
  try {
    for (const tree of trees) certifier.add(tree);
  } catch (error) {
    throw error instanceof NotAnInstance ? new KernelRejects(error.tree, error.message) : error;
  }
  const { certificate, origins } = certifier.finish(kind);
  let judged: Judged;
  try {
    judged = judge(engine.theory, certificate, engine.prover.options.tables);
  } catch (error) {
    throw error instanceof InputError
      ? new KernelRejects(origins[certificate.roots[0]], error.message)
      : error;
  }
  for (const { node, message } of judged.faults) throw new KernelRejects(origins[node], message);
  return certificate;
}

/** Has the kernel confirm what the search has said holds, as far as trees for that are within the limits. */
export function confirm(
  engine: Engine,
  statements: readonly Term[],
  run: readonly (() => Derivation)[] = [],
): void {
  const checker = new Checker(engine);
  const treeOf = (statement: Term): Derivation => {
    const tree = checker.derived(statement);
    if (tree) return tree;
    throw new KernelRejects(
      { rule: NO_RULE, conclusion: statement, premises: [] },
      'it has no tree',
    );
  };
  const tasks = [
    ...statements.map((statement) => (): unknown => certified(engine, [treeOf(statement)])),
    (): unknown =>
      certified(
        engine,
        lazily(run, (step) => step()),
        'run',
      ),
  ];
  for (const task of tasks)
    try {
      task();
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
    }
}
