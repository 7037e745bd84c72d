// Derivation trees as an outline and as JSON, in the forms that `verify` reads back.
import { type Derivation, foldTree, nodesOf } from '../core/derivation';
import { LimitError, limits } from '../core/errors';
import { grammarOf } from '../core/grammar';
import { values } from '../core/terms/name-map';
import { type Term, textOf } from '../core/terms/term';
import { NO_RULE } from '../engine/why-not';
import { print } from '../language/notation/layout';
import type { Tree } from '../trees/tree-json';
import { looksLikeStart } from '../trees/tree-text';
import { paint, showTerm, type Style, WIDTH } from './style';

/** Deeper nodes are moved to a named subtree, so that conclusions keep enough room. */
const DEEPEST_COLUMN = 36;

/** Refuses trees that are beyond the stated limits, before anything is printed. */
export function checkTreeSizes(roots: readonly Derivation[]): void {
  const size = roots.reduce((total, root) => total + checkedSize(root), 0);
  if (size > limits.printedInAll)
    throw new LimitError(
      'too-large',
      `the ${roots.length} trees are too large to print: their terms have ${size} nodes, and the limit is ${limits.printedInAll}`,
    );
}

/** The size of all the conclusions of a tree. */
export function checkedSize(root: Derivation): number {
  const [nodes, depth, size] = foldTree<Derivation, number[]>(root, ({ conclusion }, below) => [
    below.reduce((total, [count]) => total + count, 1),
    below.reduce((most, [, height]) => Math.max(most, height + 1), 1),
    below.reduce((total, each) => total + each[2], conclusion.size),
  ]);
  if (nodes > limits.treeNodes || depth > limits.treeDepth || size > limits.printedInTree) {
    throw new LimitError(
      'too-large',
      `the tree is too large to print: it has ${nodes} nodes and is ${depth} deep`,
    );
  }
  return size;
}

export function topLevelLine(
  roots: readonly Derivation[],
  style: Style,
  declared: readonly string[] = [],
): string[] {
  const names = [...new Set(roots.flatMap(topLevelNames))].filter(
    (name) => !declared.includes(name),
  );
  return names.length > 0 ? [paint(style, 'dim', `-- top-level names: ${names.join(', ')}`)] : [];
}

function topLevelNames(root: Derivation): string[] {
  const names = new Set<string>();
  const note = (name: Term): unknown =>
    name.op.sort === grammarOf(name.op)?.typography?.topLevel && names.add(textOf(name));
  for (const { conclusion } of nodesOf(root)) {
    // A map would work out its free names and keep them, which for long ones fills the memory.
    const parts = conclusion.args.flatMap((arg) =>
      arg.kind === 'map'
        ? values(arg.entries).flatMap(({ name, value }) => (value.free ? [name, value] : [name]))
        : [arg],
    );
    const fresh = parts
      .flatMap(({ free }) => values(free))
      .filter((name) => !names.has(textOf(name)));
    fresh.sort((a, b) => (textOf(a) < textOf(b) ? -1 : 1)).forEach(note);
  }
  return [...names];
}

export function treeJson(root: Derivation): Tree {
  checkedSize(root);
  const tree = foldTree<Derivation, Tree>(root, ({ rule, conclusion }, premises) => ({
    rule,
    conclusion: print(conclusion),
    premises,
  }));
  const topLevel = topLevelNames(root);
  return topLevel.length > 0 ? { ...tree, topLevel } : tree;
}

/** Under a leaf there is no guide to tell the rest of a conclusion from a premise. */
function withoutFalseStarts(text: string): string {
  const lines: string[] = [];
  for (const line of text.split('\n')) {
    let whole = line;
    while (lines.length > 0 && looksLikeStart(whole)) whole = `${lines.pop()} ${whole.trim()}`;
    lines.push(whole);
  }
  return lines.join('\n');
}

/** An outline with the conclusion first, which `verify` reads back. */
export function treeText(root: Derivation, style: Style): string {
  return [...treeLines(root, style)].join('\n');
}

/** Unless it stands `alone`, a tree leaves it to others to list its top-level names. */
export function* treeLines(root: Derivation, style: Style, alone = true): Generator<string> {
  checkedSize(root);
  const [tee, corner, bar] = style.ascii ? ['+ ', '` ', '| '] : ['├ ', '└ ', '│ '];
  if (alone) yield* topLevelLine([root], style);
  const sections = [root];
  for (const [number, section] of sections.entries()) {
    if (number > 0) yield `\nD${number}:`;
    const stack = [{ node: section, lead: '', guides: '' }];
    for (let top = stack.pop(); top; top = stack.pop()) {
      const { node, lead, guides } = top;
      const { rule, conclusion, premises } = node;
      if (guides.length > DEEPEST_COLUMN && premises.length > 0) {
        yield `${paint(style, 'dim', lead)}[see D${sections.push(node) - 1}]`;
        continue;
      }
      const width = WIDTH - guides.length - 2;
      const wrapped = showTerm(conclusion, style, { width, column: rule.length + 1, indent: 2 });
      const text = premises.length > 0 ? wrapped : withoutFalseStarts(wrapped);
      const margin = `\n${paint(style, 'dim', guides + (premises.length > 0 ? bar : '  '))}`;
      yield `${paint(style, 'dim', lead)}${paint(style, rule === NO_RULE ? 'red' : 'cyan', `[${rule}]`)} ${text.replaceAll('\n', margin)}`;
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
}
