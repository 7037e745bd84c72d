import * as t from 'io-ts';
import type { Derivation } from '../derivation';
import { InputError } from '../errors';
import { checkVersion, decode } from '../input/json';
import { suggestion } from '../input/suggestion';
import type { Calculus } from '../rules/calculus';
import type { Tables } from '../rules/conditions';
import type { Grammar } from '../syntax/grammar';
import { print } from '../syntax/layout';
import { readJudgment } from '../syntax/read';
import type { NameSorts } from '../syntax/scope';
import { values } from '../terms/name-map';
import { subterms, textOf, type Op, type Span, type Term } from '../terms/term';
import { Checker } from './checker';

/** A derivation tree as text, which is how the commands read and write it. */
export interface Tree {
  rule: string;
  conclusion: string;
  premises: Tree[];
  /** At the root: the top-level names that it mentions. */
  topLevel?: string[];
  version?: number;
}

/** A tree that was read from a text file knows where its nodes are. */
export interface PlacedTree extends Tree {
  span?: Span;
  premises: PlacedTree[];
}

export interface Verdict {
  ok: boolean;
  nodes: number;
  /** Declarations that the tree relies on, where no program was given to check them against. */
  assumptions: string[];
  /** The first wrong node. `path` has the index of each premise on the way to it. */
  fault?: { path: number[]; rule: string; conclusion: string; message: string; span?: Span };
}

const NodeCodec = t.intersection([
  t.type({ rule: t.string, conclusion: t.string }),
  t.partial({ premises: t.array(t.unknown), topLevel: t.array(t.string), version: t.number }),
]);

interface Visit<Node> {
  readonly node: Node;
  readonly parent: Visit<Node> | undefined;
  readonly index: number;
}

function pathOf<Node>(visit: Visit<Node>): number[] {
  const path: number[] = [];
  for (let current = visit; current.parent; current = current.parent) path.push(current.index);
  return path.reverse();
}

function nameOf<Node>(visit: Visit<Node>): string {
  return `tree${pathOf(visit)
    .map((index) => `.premises[${index}]`)
    .join('')}`;
}

/** Decodes one node at a time, so that depth is no problem. */
export function decodeTree(json: unknown): Tree {
  const root: Tree[] = [];
  const queue: (Visit<unknown> & { into: Tree[] })[] = [
    { node: json, parent: undefined, index: 0, into: root },
  ];
  for (const visit of queue) {
    const {
      rule,
      conclusion,
      premises = [],
      topLevel,
      version,
    } = NodeCodec.is(visit.node) ? visit.node : decode(NodeCodec, visit.node, nameOf(visit));
    const tree: Tree = { rule, conclusion, premises: [], ...(topLevel && { topLevel }) };
    checkVersion(version);
    visit.into.push(tree);
    premises.forEach((node, index) =>
      queue.push({ node, parent: visit, index, into: tree.premises }),
    );
  }
  return root[0];
}

/** The trees in JSON: one tree, or those in what `derive --json` or `step --json` prints. */
export function decodeTrees(json: unknown): Tree[] {
  const derived = t.type({ derivations: t.array(t.unknown) });
  const stepped = t.type({ reductions: t.array(t.type({ derivation: t.unknown })) });
  const trees = derived.is(json)
    ? json.derivations
    : stepped.is(json)
      ? json.reductions.map(({ derivation }) => derivation)
      : [json];
  if (trees.length === 0) throw new InputError('tree', 'there is no tree here');
  return trees.map(decodeTree);
}

/** The names in a judgment, the free ones last so that they win. */
function namesIn(statement: Term, inherited: NameSorts): NameSorts {
  const all = [...subterms(statement)].filter(({ op }) => op.kind === 'name').reverse();
  const sorts = new Map<string, Op>(
    [...all, ...values(statement.free)].map((name) => [textOf(name), name.op]),
  );
  const outer = new Map<string, Op | undefined>();
  return (name) =>
    sorts.get(name) ?? (outer.has(name) ? outer : outer.set(name, inherited(name))).get(name);
}

export interface TreeReader {
  readonly calculus: Calculus;
  readonly tables?: Tables;
  readonly topLevel?: Op;
  /** Gives a judgment that has been read its final form. */
  readonly complete: (statement: Term, known: NameSorts) => Term;
}

/** Checks every node against the rule it names. Text that cannot be read is an input error. */
export function verifyTree(
  root: PlacedTree,
  { calculus, tables, topLevel, complete }: TreeReader,
): Verdict {
  const grammar: Grammar = calculus.grammar;
  const all = [...grammar.judgments.values()];
  const checker = new Checker(calculus, tables);
  const declared: NameSorts = (name) =>
    root.topLevel?.includes(name) || [...(tables?.values() ?? [])].some((table) => table.has(name))
      ? topLevel
      : undefined;
  const read = (visit: Visit<PlacedTree>, known: NameSorts): Term => {
    const { rule, conclusion, span } = visit.node;
    const own = calculus.rule(rule)?.judgment;
    const attempt = (candidates: typeof all): Term =>
      complete(readJudgment(grammar, conclusion, candidates), known);
    try {
      return attempt(own ? [own] : all);
    } catch (first) {
      try {
        return attempt(all);
      } catch (error) {
        if (!(error instanceof InputError) || !(first instanceof InputError)) throw error;
        const { code, message, span: place } = first.code === 'no-judgment' ? error : first;
        throw new InputError(
          code,
          `cannot read the conclusion of ${span ? rule : `${nameOf(visit)} (${rule})`}, at its column ${(place?.start ?? 0) + 1}: ${message}`,
          span,
        );
      }
    }
  };

  const first: Visit<PlacedTree> = { node: root, parent: undefined, index: 0 };
  const stack = [{ visit: first, statement: read(first, declared) }];
  let nodes = 0;
  for (let top = stack.pop(); top; top = stack.pop(), nodes++) {
    const { visit, statement } = top;
    const { rule, conclusion, span } = visit.node;
    const known = namesIn(statement, declared);
    const below = visit.node.premises
      .map((node, index) => ({ node, parent: visit, index }))
      .map((each) => ({ visit: each, statement: read(each, known) }));
    const premises = below.map((each): Derivation => ({
      rule: each.visit.node.rule,
      conclusion: each.statement,
      premises: [],
    }));
    // A misnamed premise may read as another judgment, so it is reported before its parent.
    const unknown = below.find((each) => !calculus.rule(each.visit.node.rule));
    const message =
      unknown && calculus.rule(rule)
        ? undefined
        : checker.check({ rule, conclusion: statement, premises });
    if (message !== undefined) {
      const hint = calculus.rule(rule)
        ? ''
        : suggestion(
            rule,
            calculus.rules.map(({ name }) => name),
          );
      return {
        ok: false,
        nodes,
        assumptions: [],
        fault: { path: pathOf(visit), rule, conclusion, message: message + hint, span },
      };
    }
    stack.push(...(unknown ? [unknown] : below.reverse()));
  }
  return {
    ok: true,
    nodes,
    assumptions: [...checker.assumed.values()].map((statement) => print(grammar, statement)),
  };
}
