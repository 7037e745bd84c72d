// Verifies a whole tree whose conclusions are text. It goes down from the root, reads each
// conclusion, and has a `Method` check the node: checker.ts for a full tree, and brief-trees.ts for
// a brief one. A premise is read in the light of its parent, since the sort of a name may depend on
// a binder above it. The walk goes on past a wrong node, so that the verdict lists them all.
import { InputError, LimitError, present } from '../../core/errors';
import { bindersIn } from '../../core/rules/pattern';
import type { CompiledRule } from '../../core/rules/rule';
import { mentions } from '../../core/terms/collections';
import type { Op, Span, Term } from '../../core/terms/term';
import { suggestion } from '../../language/input/suggestion';
import { print } from '../../language/notation/layout';
import type { NameSorts } from '../../language/notation/scope';
import { pathOf, type PlacedTree, type Visit } from '../tree-json';
import { type Checked, Checker } from './checker';
import { Conclusions, namesIn, type TreeReader } from './conclusions';
import { isRepeat, type Lineage, repeatFault } from './repeats';

/** A wrong node. `path` has the index of each premise on the way to it. */
export interface Fault {
  path: number[];
  rule: string;
  conclusion: string;
  message: string;
  span?: Span;
}

export interface TreeVerdict {
  ok: boolean;
  /** How many nodes were found right before the first wrong one. */
  nodes: number;
  /** Declarations that the tree relies on, where no program was given to check them against. */
  assumptions: string[];
  /** The first wrong node. */
  fault?: Fault;
  /** Every wrong node, if there is one. */
  faults?: Fault[];
}

export type TreePlace = Visit<PlacedTree>;

export function premisesAt(parent: TreePlace): TreePlace[] {
  return parent.node.premises.map((node, index) => ({ node, parent, index }));
}

/** One way to take the nodes of a tree: as written in full, or in brief. */
export interface Method {
  /** What a node claims, where the rule of its parent is no guide. */
  claimAt(place: TreePlace, parent: Term | undefined): Term;
  check(place: TreePlace, claim: Term, below: readonly TreePlace[]): Checked;
}

/** A name that is new in a premise may be one that the rule binds, however it is spelled. */
function nameReadings(
  statement: Term,
  rule: CompiledRule | undefined,
  declared: NameSorts,
): NameSorts[] {
  const opened = new Set(bindersIn(rule?.conclusion ?? []).map(({ op }) => op));
  const known = namesIn(statement, declared);
  const asBound =
    (op: Op): NameSorts =>
    (name) =>
      mentions(statement, name) ? known(name) : op;
  return [...[...opened].filter(({ kind }) => kind === 'name').map(asBound), known];
}

function inFull(conclusions: Conclusions, checker: Checker): Method {
  const { declared, reader } = conclusions;
  return {
    claimAt: (place, parent) =>
      conclusions.read(place, parent ? namesIn(parent, declared) : declared),
    check({ node: { rule } }, claim, below): Checked {
      let first: Checked | undefined;
      for (const known of nameReadings(claim, reader.theory.rule(rule), declared)) {
        const checked = checker.check(
          rule,
          claim,
          below.map((each) => conclusions.read(each, known)),
        );
        if (!('fault' in checked)) return checked;
        first ??= checked;
      }
      return present(first);
    },
  };
}

/** Checks every node against the rule it names. Text that cannot be read is an input error, until a node is wrong. */
export function verifyTree(
  root: PlacedTree,
  reader: TreeReader,
  methodFor: (conclusions: Conclusions, checker: Checker) => Method = inFull,
): TreeVerdict {
  const { theory, tables } = reader;
  const checker = new Checker(theory, tables, reader.display);
  const method = methodFor(new Conclusions(root, reader), checker);
  const isMisnamed = ({ node }: TreePlace): boolean =>
    theory.rule(node.rule) === undefined && !isRepeat(theory, node.rule);
  const faults: Fault[] = [];
  const report = (place: TreePlace, message: string): void => {
    const { rule, conclusion, span } = place.node;
    const hint = isMisnamed(place)
      ? suggestion(
          rule,
          theory.rules.map(({ name }) => name),
        )
      : '';
    faults.push({ path: pathOf(place), rule, conclusion, message: message + hint, span });
  };

  let nodes = 0;
  const stack: { place: TreePlace; parent?: Term; claim?: Term; lineage?: Lineage }[] = [
    { place: { node: root, parent: undefined, index: 0 } },
  ];
  for (let top = stack.pop(); top; top = stack.pop()) {
    const { place, parent, lineage } = top;
    let { claim } = top;
    let below = premisesAt(place);
    let claims: Term[] = [];
    try {
      claim ??= method.claimAt(place, parent);
      if (isRepeat(theory, place.node.rule)) {
        const fault = repeatFault(theory, place.node, claim, lineage);
        if (fault) report(place, fault);
      }
      // A misnamed premise may read as another judgment, so it is reported in place of its parent.
      else if (!isMisnamed(place) && below.some(isMisnamed))
        below = [...below.filter(isMisnamed), ...below.filter((each) => !isMisnamed(each))];
      else {
        const checked = method.check(place, claim, below);
        if ('fault' in checked) report(place, checked.fault);
        else claims = checked.premises();
      }
      if (faults.length === 0) nodes++;
    } catch (error) {
      if (faults.length === 0 || !(error instanceof InputError || error instanceof LimitError))
        throw error;
      if (claim === undefined || error instanceof LimitError) report(place, error.message);
    }
    for (let i = below.length - 1; i >= 0; i--)
      stack.push({
        place: below[i],
        parent: claim ?? parent,
        claim: claims.at(i),
        lineage: { claim, above: lineage },
      });
  }
  if (faults.length > 0) return { ok: false, nodes, assumptions: [], fault: faults[0], faults };
  return {
    ok: true,
    nodes,
    assumptions: [...checker.assumed.values()].map((statement) => print(statement)),
  };
}
