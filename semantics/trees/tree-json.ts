import * as t from 'io-ts';
import { InputError } from '../core/errors';
import type { Span } from '../core/terms/term';
import { decode } from '../language/input/decode';
import { warn } from '../language/input/warnings';

/** A derivation tree as text, which is how the commands read and write it. */
export interface Tree {
  rule: string;
  conclusion: string;
  premises: Tree[];
  /** At the root: the top-level names that it mentions. */
  topLevel?: string[];
  /** At the root of a brief tree: the aliases and signatures that it uses, as a program declares them. */
  declarations?: string;
  version?: number;
}

/** A tree that was read from a text file knows where its nodes are. */
export interface PlacedTree extends Tree {
  span?: Span;
  premises: PlacedTree[];
}

const NodeCodec = t.intersection([
  t.type({ rule: t.string, conclusion: t.string }),
  t.partial({
    premises: t.array(t.unknown),
    topLevel: t.array(t.string),
    declarations: t.string,
    version: t.number,
  }),
]);

export interface Visit<Node> {
  readonly node: Node;
  readonly parent: Visit<Node> | undefined;
  readonly index: number;
}

export function pathOf<Node>(visit: Visit<Node>): number[] {
  const path: number[] = [];
  for (let current = visit; current.parent; current = current.parent) path.push(current.index);
  return path.reverse();
}

export function nameOf<Node>(visit: Visit<Node>): string {
  return `tree${pathOf(visit)
    .map((index) => `.premises[${index}]`)
    .join('')}`;
}

function isOwnAncestor({ node, parent }: Visit<unknown>): boolean {
  for (let above = parent; above; above = above.parent) if (above.node === node) return true;
  return false;
}

/** Decodes one node at a time, so that depth is no problem. */
export function decodeTree(json: unknown): Tree {
  const root: Tree[] = [];
  const seen = new Set<unknown>();
  const queue: (Visit<unknown> & { into: Tree[] })[] = [
    { node: json, parent: undefined, index: 0, into: root },
  ];
  for (const visit of queue) {
    const {
      rule,
      conclusion,
      premises = [],
      topLevel,
      declarations,
    } = decode(NodeCodec, visit.node, () => nameOf(visit));
    if (seen.has(visit.node) && isOwnAncestor(visit))
      throw new InputError(
        'tree',
        `${nameOf(visit)} contains itself; a cycle is written \`Repeat\``,
      );
    seen.add(visit.node);
    if (visit.parent && (topLevel ?? declarations) !== undefined)
      warn(
        `${nameOf(visit)} has \`topLevel\` or \`declarations\`, which count only at the root`,
        'root',
      );
    const tree: Tree = {
      rule,
      conclusion,
      premises: [],
      ...(topLevel && { topLevel }),
      ...(declarations && { declarations }),
    };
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
