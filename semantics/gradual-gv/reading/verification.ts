import { readTreeText } from '../../kernel/checker/tree-text';
import { verifyTree } from '../../kernel/checker/trees';
import { parseJson } from '../../kernel/input/json';
import { locate, type Location, type Source } from '../../kernel/input/source';
import { decodeTrees, type PlacedTree } from '../../kernel/input/tree-json';
import { Engine } from '../../kernel/plain/engine';
import type { Tables } from '../../kernel/rules/conditions';
import { completeJudgment } from './judgments';
import { dialectOf, grammar, type Lang, type RuleSet } from './rule-set';

export interface VerifyResult {
  ok: boolean;
  /** How many nodes were found right. */
  nodes: number;
  /** Declarations that the trees rely on, where no program was given to check them against. */
  assumptions: string[];
  /** The first wrong node. `path` has the index of each premise on the way to it. */
  fault?: {
    tree: number;
    path: number[];
    rule: string;
    conclusion: string;
    message: string;
  } & Partial<Location>;
}

/** JSON, or the outline that `derive` prints. */
export function readTrees({ text }: Source): PlacedTree[] {
  // eslint-disable-next-line no-control-regex -- output saved from a terminal has colour codes
  const plain = text.replace(/\x1b\[\d*m/g, '');
  return /^\s*(?:\{|\[\s*[{"\]\d]|$)/.test(plain)
    ? decodeTrees(parseJson(plain))
    : readTreeText(plain);
}

/** `tables` has the declarations of the program that the trees are about, if that is known. */
export function verifyTrees(
  trees: readonly PlacedTree[],
  rules: RuleSet,
  { lang, tables, source }: { lang?: Lang; tables?: Tables; source?: Source },
): VerifyResult {
  const engine = new Engine(rules.calculus(lang));
  const result: VerifyResult = { ok: true, nodes: 0, assumptions: [] };
  for (const [index, tree] of trees.entries()) {
    const { nodes, assumptions, fault } = verifyTree(tree, {
      calculus: engine.calculus,
      tables,
      topLevel: grammar.sort('TopLevel').op,
      dialect: dialectOf(lang),
      complete: (statement, known) => completeJudgment(statement, engine, known),
    });
    result.nodes += nodes;
    result.assumptions.push(...assumptions);
    if (fault === undefined) continue;
    const { span, ...rest } = fault;
    return {
      ...result,
      ok: false,
      fault: { tree: index, ...rest, ...(span && source && locate(source, span)) },
    };
  }
  return result;
}
