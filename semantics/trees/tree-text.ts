import { InputError } from '../core/errors';
import type { PlacedTree } from './tree-json';

const NODE = /^([\s│├└─|+`*-]*)\[([^\s[\]]+|see D\d+)\](?:\s(.*))?$/;
const SUBTREE = /^\s*(D\d+):\s*$/;
const TOP_LEVEL = /^\s*--\s*top-level names:(.*)$/;

function columnOf(prefix: string): number {
  return [...prefix].reduce(
    (column, character) => (character === '\t' ? column + 8 - (column % 8) : column + 1),
    0,
  );
}

/**
 * Reads the outline that `derive` prints: a line `[Rule] conclusion` for each node, with its
 * premises further right on the lines below. Any other line continues a conclusion, a blank line
 * ends a tree, and `[see D1]` stands for the tree under the heading `D1:`. What stands
 * before the first tree is declarations, if the outline is `brief` or they start with `type`.
 */
export function readTreeText(text: string, brief = false): PlacedTree[] {
  const roots: PlacedTree[] = [];
  const subtrees = new Map<string, PlacedTree>();
  const references: [parent: PlacedTree, index: number][] = [];
  let open: { tree: PlacedTree; column: number; prefix: number }[] = [];
  let heading: string | undefined;
  let topLevel: string[] | undefined;
  let declarations: string | undefined;
  let declares = brief;
  let afterBlank = false;
  let start = 0;
  for (const line of text.split('\n')) {
    const span = { start, end: start + line.length };
    start = span.end + 1;
    const [node, subtree, names] = [
      NODE.exec(line.trimEnd()),
      SUBTREE.exec(line),
      TOP_LEVEL.exec(line),
    ];
    const last = open.at(-1);
    declares ||= roots.length === 0 && /^type\s/.test(line);
    if (names) topLevel = names[1].split(/[\s,]+/).filter(Boolean);
    else if (subtree) [heading, open] = [subtree[1], []];
    else if (node) {
      if (declares) declarations ??= text.slice(0, span.start);
      const column = columnOf(node[1]);
      const tree: PlacedTree = {
        rule: node[2],
        conclusion: node[3] ?? '',
        premises: [],
        span: { ...span, start: span.start + node[1].length },
      };
      open = open.filter((above) => above.column < column);
      const parent = open.at(-1)?.tree;
      if (parent && tree.rule.startsWith('see ')) references.push([parent, parent.premises.length]);
      if (parent) parent.premises.push(tree);
      else if (heading) subtrees.set(heading, tree);
      else roots.push(Object.assign(tree, { topLevel, declarations }));
      heading = undefined;
      open.push({ tree, column, prefix: node[1].length });
    } else if ((!declares || roots.length > 0) && line.trim() !== '' && !/^\s*--(?!>)/.test(line)) {
      if (!last || afterBlank)
        throw new InputError('tree', 'expected a line of the form `[Rule] conclusion`', span);
      // The guide lines of the outline take up the node's own column and no more.
      const guides = /^[\s│|]*/.exec(line.slice(0, last.prefix + 1))?.[0].length ?? 0;
      last.tree.conclusion += ` ${line.slice(guides).trim()}`;
    }
    afterBlank = line.trim() === '';
  }
  for (const [parent, index] of references) {
    const { rule, span } = parent.premises[index];
    const subtree = subtrees.get(rule.slice(4));
    // Each is used once and comes later, so none can contain itself.
    if (!subtree || (subtree.span?.start ?? 0) < (span?.start ?? 0))
      throw new InputError('tree', `no heading \`${rule.slice(4)}:\` follows`, span);
    subtrees.delete(rule.slice(4));
    parent.premises[index] = subtree;
  }
  for (const [name, { span }] of subtrees)
    throw new InputError('tree', `no tree refers to ${name}`, span);
  if (roots.length === 0)
    throw new InputError('tree', 'there is no tree here', { start: 0, end: 0 });
  return roots;
}
