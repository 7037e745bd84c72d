import { grammar as gradualGV } from '../gradual-gv/reading/rule-set';
import { foldTree, nodesOf, type Derivation } from '../kernel/derivation';
import { LimitError, limits } from '../kernel/errors';
import type { Tree } from '../kernel/input/tree-json';
import { NO_RULE } from '../kernel/plain/why-not';
import type { Grammar } from '../kernel/syntax/grammar';
import { print } from '../kernel/syntax/layout';
import { values } from '../kernel/terms/name-map';
import { textOf } from '../kernel/terms/term';
import { paint, showTerm, WIDTH, type Style } from './style';

/** Deeper nodes are moved to a named subtree, so that conclusions keep enough room. */
const DEEPEST_COLUMN = 36;
const LONGEST_OUTPUT = 200_000_000;

/** Refuses a tree that is beyond the stated limits, before anything is printed. */
export function checkTreeSize(root: Derivation): void {
  const [nodes, depth, size] = foldTree<Derivation, number[]>(root, ({ conclusion }, below) => [
    below.reduce((total, [count]) => total + count, 1),
    below.reduce((most, [, height]) => Math.max(most, height + 1), 1),
    below.reduce((total, each) => total + each[2], conclusion.size),
  ]);
  if (nodes > limits.treeNodes || depth > limits.treeDepth || 5 * size > LONGEST_OUTPUT) {
    throw new LimitError(
      'too-large',
      `the tree is too large to print: it has ${nodes} nodes and is ${depth} deep`,
    );
  }
}

function topLevelNames(root: Derivation): string[] {
  const names = new Set<string>();
  for (const { conclusion } of nodesOf(root))
    for (const name of values(conclusion.free))
      if (name.op.sort === 'TopLevel') names.add(textOf(name));
  return [...names];
}

export function treeJson(root: Derivation, grammar: Grammar = gradualGV): Tree {
  checkTreeSize(root);
  const tree = foldTree<Derivation, Tree>(root, ({ rule, conclusion }, premises) => ({
    rule,
    conclusion: print(grammar, conclusion),
    premises,
  }));
  const topLevel = topLevelNames(root);
  return topLevel.length > 0 ? { ...tree, topLevel } : tree;
}

/** An outline with the conclusion first, which `verify` reads back. */
export function treeText(root: Derivation, style: Style): string {
  checkTreeSize(root);
  const [tee, corner, bar] = style.ascii ? ['+ ', '` ', '| '] : ['├ ', '└ ', '│ '];
  const topLevel = topLevelNames(root);
  const lines =
    topLevel.length > 0 ? [paint(style, 'dim', `-- top-level names: ${topLevel.join(', ')}`)] : [];
  const sections = [root];
  for (const [number, section] of sections.entries()) {
    if (number > 0) lines.push('', `D${number}:`);
    const stack = [{ node: section, lead: '', guides: '' }];
    for (let top = stack.pop(); top; top = stack.pop()) {
      const { node, lead, guides } = top;
      const { rule, conclusion, premises } = node;
      if (guides.length > DEEPEST_COLUMN && premises.length > 0) {
        lines.push(`${paint(style, 'dim', lead)}[see D${sections.push(node) - 1}]`);
        continue;
      }
      const width = WIDTH - guides.length - 2;
      const [first, ...rest] = showTerm(conclusion, style, {
        width,
        column: rule.length + 1,
        indent: 2,
      }).split('\n');
      lines.push(
        `${paint(style, 'dim', lead)}${paint(style, rule === NO_RULE ? 'red' : 'cyan', `[${rule}]`)} ${first}`,
      );
      for (const line of rest)
        lines.push(paint(style, 'dim', guides + (premises.length > 0 ? bar : '  ')) + line);
      for (let i = premises.length - 1; i >= 0; i--) {
        const last = i === premises.length - 1;
        stack.push({
          node: premises[i],
          lead: guides + (last ? corner : tee),
          guides: guides + (last ? '  ' : bar),
        });
      }
    }
  }
  return lines.join('\n');
}
