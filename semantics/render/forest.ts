import type { Derivation } from '../core/derivation';
import type { Term } from '../core/terms/term';
import type { Forest } from '../trees/forest';
import type { Tree } from '../trees/tree-json';
import { paint, showTerm, type Style } from './style';
import { topLevelLine, treeJson, treeLines } from './trees';

/** As a program would write them. */
export function declarationLines(
  { aliases = [], signatures = [] }: Omit<Forest, 'trees'>,
  style: Pick<Style, 'ascii'>,
): string[] {
  const line = (head: string, type: Term): string =>
    head + showTerm(type, style, { column: head.length, indent: 2 }).replace(/\n(?! )/g, '\n  ');
  return [
    ...aliases.map(([name, type]) => line(`type ${name} = `, type)),
    ...signatures.map(([name, type]) => line(`${name} : `, type)),
  ];
}

/** What trees say once, in front of them all. */
export function headingLines(forest: Forest, style: Style): string[] {
  const { trees, signatures } = forest;
  return signatures
    ? [
        ...declarationLines(forest, style),
        ...topLevelLine(
          trees,
          style,
          signatures.map(([name]) => name),
        ),
      ]
    : declarationLines(forest, style);
}

export function* forestLines(forest: Forest, style: Style): Generator<string> {
  const { trees, titles, signatures } = forest;
  const heading = headingLines(forest, style);
  yield* heading;
  for (const [i, tree] of trees.entries()) {
    if (i + heading.length > 0) yield '';
    if (titles) yield paint(style, 'bold', `-- ${titles[i]}`);
    yield* treeLines(tree, style, signatures === undefined);
  }
}

/** Each tree has the declarations, so that it can be checked alone. */
export function forestJson(forest: Omit<Forest, 'trees'>): (tree: Derivation) => Tree {
  const declarations = declarationLines(forest, { ascii: true }).join('\n');
  return (tree) => ({ ...treeJson(tree), ...(declarations && { declarations }) });
}
