// Verifies a whole tree whose conclusions are text. It goes down from the root, reads each
// conclusion, and has a `Method` complete the node: checker.ts for a full tree, and brief-trees.ts
// for a brief one. A premise is read in the light of its parent, since the sort of a name may depend
// on a binder above it. The walk goes on past a wrong node, so that the verdict lists them all.
//
// All that can only find fault. If it finds none, the completed tree is made a certificate, and it
// is right if the kernel says so.
import type { Derivation } from '../../core/derivation';
import { InputError, LimitError, present } from '../../core/errors';
import type { Tables } from '../../core/rules/conditions';
import { bindersIn, subpatterns } from '../../core/rules/pattern';
import { type CompiledRule, patternsOf } from '../../core/rules/rule';
import { mentions } from '../../core/terms/collections';
import type { Op, Span, Term } from '../../core/terms/term';
import type { Engine } from '../../engine/engine';
import { suggestion } from '../../language/input/suggestion';
import { print } from '../../language/notation/layout';
import type { NameSorts } from '../../language/notation/scope';
import { Certifier, NotAnInstance } from '../certificates/certifier';
import { judge, type Judged } from '../certificates/verdict';
import { pathOf, type PlacedTree, type Visit } from '../tree-json';
import { Checker, type WrongNode } from './checker';
import { Conclusions, namesIn, type TreeReader } from './conclusions';
import { hasElision } from './elisions';
import { isRepeat, type Lineage, repeated } from './repeats';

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
  /** How many negated premises the plain search decided. */
  obligations: number;
  /** The first wrong node. */
  fault?: Fault;
  /** Every wrong node, if there is one. */
  faults?: Fault[];
}

export type TreePlace = Visit<PlacedTree>;

export function premisesAt(parent: TreePlace): TreePlace[] {
  return parent.node.premises.map((node, index) => ({ node, parent, index }));
}

/** A node in which no fault was found. */
export interface Completed {
  /** What its written premises claim, with all that they inherit. */
  readonly claims: readonly Term[];
  /** The whole derivation, given theirs. Undefined if a fault further on keeps it from being known. */
  readonly tree: ((subtrees: readonly Derivation[]) => Derivation) | undefined;
}

export const UNFILLED = 'no premise shows what `…` stands for';

interface Above extends Lineage<Above> {
  readonly claim: Term | undefined;
}

/** One way to take the nodes of a tree: as written in full, or in brief. */
export interface Method {
  /** What a node claims, where the rule of its parent is no guide. */
  claimAt(place: TreePlace, parent: Term | undefined): Term;
  check(place: TreePlace, claim: Term, below: readonly TreePlace[]): Completed | WrongNode;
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
    check({ node: { rule } }, claim, below): Completed | WrongNode {
      const compiled = reader.theory.rule(rule);
      let first: [WrongNode, Term[]] | undefined;
      for (const known of nameReadings(claim, compiled, declared)) {
        const premises = below.map((each) => conclusions.read(each, known));
        const checked = checker.check(rule, claim, premises);
        if ('fault' in checked) first ??= [checked, premises];
        else
          return {
            claims: checker.hints.handDown(checked, premises),
            tree: (subtrees) => ({ rule, conclusion: claim, premises: subtrees }),
          };
      }
      const [wrong, premises] = present(first);
      // In `Γ[x ↦ T]` a person lets a bound name hide another, where the rules keep the two apart.
      const hides =
        compiled &&
        subpatterns(patternsOf(compiled)).some(
          (part) => part.kind === 'computed' && part.builtin === 'update',
        );
      const tree =
        hides &&
        checker.isRightAsWritten(compiled, claim, premises) &&
        checker.derived(claim, [compiled]);
      return tree ? { claims: premises, tree: () => tree } : wrong;
    },
  };
}

/** What the kernel says of a tree whose nodes are complete. They come parents first. */
function kernelVerdict(
  checker: Checker,
  tables: Tables | undefined,
  completed: ReadonlyMap<TreePlace, Completed>,
  report: (place: TreePlace, message: string) => void,
): Judged | undefined {
  const trees = new Map<PlacedTree, Derivation>();
  const places = new Map<Derivation, TreePlace>();
  for (const [place, { tree }] of [...completed].reverse()) {
    const whole = present(tree)(place.node.premises.map((premise) => present(trees.get(premise))));
    trees.set(place.node, whole);
    places.set(whole, place);
  }
  const [root] = completed.keys();
  const certifier = new Certifier(checker, (tree) => places.has(tree));
  try {
    certifier.add(present(trees.get(root.node)));
  } catch (error) {
    if (!(error instanceof NotAnInstance)) throw error;
    return void report(places.get(error.tree) ?? root, error.message);
  }
  const { certificate, origins } = certifier.finish('derivations');
  const judged = judge(checker.theory, certificate, tables);
  const messages = new Map(
    judged.faults.map(({ node, message }) => [places.get(origins[node]), message]),
  );
  for (const place of completed.keys())
    if (messages.has(place)) report(place, present(messages.get(place)));
  return judged;
}

/** Checks every node against the rule it names. Text that cannot be read is an input error, until a node is wrong. */
export function verifyTree(
  root: PlacedTree,
  reader: TreeReader,
  engine: Engine,
  methodFor: (conclusions: Conclusions, checker: Checker) => Method = inFull,
): TreeVerdict {
  const { theory, tables } = reader;
  const checker = new Checker(engine, tables === undefined, reader.display);
  const method = methodFor(new Conclusions(root, reader), checker);
  const isMisnamed = ({ node }: TreePlace): boolean =>
    theory.rule(node.rule) === undefined && !isRepeat(theory, node.rule);
  const faults: Fault[] = [];
  const completed = new Map<TreePlace, Completed>();
  let nodes: number | undefined;
  const report = (place: TreePlace, message: string): void => {
    const { rule, conclusion, span } = place.node;
    const names = isMisnamed(place) ? theory.rules.map(({ name }) => name) : [];
    nodes ??= completed.has(place) ? [...completed.keys()].indexOf(place) : completed.size;
    faults.push({
      path: pathOf(place),
      rule,
      conclusion,
      message: message + suggestion(rule, names),
      span,
    });
  };
  const complete = (
    place: TreePlace,
    claim: Term,
    below: TreePlace[],
    above?: Above,
  ): Completed | WrongNode => {
    const { rule } = place.node;
    if (!isRepeat(theory, rule)) return method.check(place, claim, below);
    const ancestor = hasElision(claim) ? UNFILLED : repeated(theory, place.node, claim, above);
    return typeof ancestor === 'string'
      ? { fault: ancestor }
      : { claims: [], tree: () => ({ rule, conclusion: claim, premises: [] }) };
  };

  const stack: { place: TreePlace; parent?: Term; claim?: Term; above?: Above }[] = [
    { place: { node: root, parent: undefined, index: 0 } },
  ];
  for (let top = stack.pop(); top; top = stack.pop()) {
    const { place, parent, above } = top;
    let { claim } = top;
    let below = premisesAt(place);
    let claims: readonly Term[] = [];
    try {
      claim ??= method.claimAt(place, parent);
      // A misnamed premise may read as another judgment, so it is reported in place of its parent.
      const defers =
        !isMisnamed(place) && !isRepeat(theory, place.node.rule) && below.some(isMisnamed);
      if (defers)
        below = [...below.filter(isMisnamed), ...below.filter((each) => !isMisnamed(each))];
      const checked = defers ? { claims, tree: undefined } : complete(place, claim, below, above);
      if ('fault' in checked) report(place, checked.fault);
      else claims = present(completed.set(place, checked).get(place)).claims;
    } catch (error) {
      if (faults.length === 0 || !(error instanceof InputError || error instanceof LimitError))
        throw error;
      if (claim === undefined || error instanceof LimitError) report(place, error.message);
    }
    const lineage = { claim, above };
    for (let i = below.length - 1; i >= 0; i--)
      stack.push({ place: below[i], parent: claim ?? parent, claim: claims.at(i), above: lineage });
  }
  const judged =
    faults.length === 0 ? kernelVerdict(checker, tables, completed, report) : undefined;
  if (judged === undefined || judged.faults.length > 0)
    return {
      ok: false,
      nodes: nodes ?? 0,
      assumptions: [],
      obligations: 0,
      fault: faults[0],
      faults,
    };
  const assumptions = judged.assumptions.map((statement) => print(statement));
  return { ok: true, nodes: completed.size, assumptions, obligations: judged.obligations };
}
