import type { Session } from '../../api/session';
import { readTreeText } from '../../kernel/checker/tree-text';
import { verifyTree } from '../../kernel/checker/trees';
import { parseJson } from '../../kernel/input/json';
import { locate, type Location, type Source } from '../../kernel/input/source';
import { decodeTrees, type PlacedTree } from '../../kernel/input/tree-json';
import { completeJudgment } from './judgments';
import { tablesOf } from './program';
import { grammar, type Lang, type RuleSet } from './rule-set';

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

export function verifyTrees(
  trees: readonly PlacedTree[],
  rules: RuleSet,
  { lang, program, source }: { lang?: Lang; program?: Session; source?: Source },
): VerifyResult {
  const engine = rules.engine(lang);
  const tables = program && tablesOf(program.elaborate());
  const result: VerifyResult = { ok: true, nodes: 0, assumptions: [] };
  for (const [index, tree] of trees.entries()) {
    const { nodes, assumptions, fault } = verifyTree(tree, {
      calculus: engine.calculus,
      tables,
      topLevel: grammar.sort('TopLevel').op,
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
