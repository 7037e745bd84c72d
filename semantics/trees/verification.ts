// What `verify` does for any calculus: it reads trees, as text or JSON, has the checker judge each
// node, and gathers the wrong nodes of all the trees into one result.
import { advised, InputError, LimitError } from '../core/errors';
import { mapEntries } from '../core/terms/collections';
import { textOf } from '../core/terms/term';
import { Engine } from '../engine/engine';
import { parseJson } from '../language/input/json';
import { locate, type Location, type Source } from '../language/input/source';
import { type BriefOptions, InBrief } from './checker/brief-trees';
import { type Fault, type TreeVerdict, verifyTree } from './checker/trees';
import type { Notation, TreeContext } from './notation';
import { decodeTrees, type PlacedTree } from './tree-json';
import { readTreeText } from './tree-text';

/** A wrong node. `path` has the index of each premise on the way to it. */
export type TreeFault = Omit<Fault, 'span'> & { tree: number } & Partial<Location>;

export interface VerifyResult {
  ok: boolean;
  /** How many nodes were found right before the first wrong one. */
  nodes: number;
  /** Declarations that the trees rely on, where no program was given to check them against. */
  assumptions: string[];
  /** The first wrong node. */
  fault?: TreeFault;
  /** Every wrong node, if there is one. */
  faults?: TreeFault[];
}

const TRY_BRIEF =
  'this looks like a brief tree, which leaves out bookkeeping: check it with `--brief`';

/** JSON, or the outline that `derive` prints. */
export function readTrees({ text }: Source, brief = false): PlacedTree[] {
  // eslint-disable-next-line no-control-regex -- output saved from a terminal has colour codes
  const plain = text.replace(/\x1b\[\d*m/g, '');
  const startsWithNode = /^\s*\[[^\s[\]]+\][^\S\n]+\S/.test(plain);
  return !startsWithNode && /^\s*(?:\{|\[\s*[{"\]\d]|$)/.test(plain)
    ? decodeTrees(parseJson(plain))
    : readTreeText(plain, brief);
}

export interface VerifyOptions extends TreeContext, Pick<BriefOptions, 'propose'> {
  readonly source?: Source;
}

function verifyOne(
  tree: PlacedTree,
  notation: Notation,
  engine: Engine,
  options: VerifyOptions,
): TreeVerdict {
  const { reader, given } = notation.readDeclarations(tree.declarations ?? '', engine, options);
  if (!options.brief) return verifyTree(tree, reader);
  const declared = given ? mapEntries(given).map(({ name }) => textOf(name)) : [];
  return verifyTree(
    { ...tree, topLevel: [...(tree.topLevel ?? []), ...declared] },
    reader,
    (conclusions, checker) =>
      new InBrief(conclusions, checker, { given, propose: options.propose }),
  );
}

/** Reads trees and checks them. If they would fare better as brief ones, the complaint says so. */
export function verifySource(
  read: (brief: boolean) => PlacedTree[],
  notation: Notation,
  options: VerifyOptions,
): VerifyResult {
  if (options.brief) return verifyTrees(read(true), notation, options);
  const inBrief = (): VerifyResult | undefined => {
    try {
      return verifyTrees(read(true), notation, { ...options, brief: true });
    } catch (error) {
      if (error instanceof InputError || error instanceof LimitError) return undefined;
      throw error;
    }
  };
  let result: VerifyResult;
  try {
    result = verifyTrees(read(false), notation, options);
  } catch (error) {
    throw error instanceof InputError && inBrief() ? advised(error, TRY_BRIEF) : error;
  }
  if (result.fault && (inBrief() ?? result).nodes > result.nodes)
    result.fault.message += `\n${TRY_BRIEF}`;
  return result;
}

function verifyTrees(
  trees: readonly PlacedTree[],
  notation: Notation,
  options: VerifyOptions,
): VerifyResult {
  const { source } = options;
  const engine = new Engine(notation.theory);
  const result: VerifyResult = { ok: true, nodes: 0, assumptions: [] };
  const faults: TreeFault[] = [];
  for (const [index, tree] of trees.entries()) {
    let verdict: TreeVerdict;
    try {
      verdict = verifyOne(tree, notation, engine, options);
    } catch (error) {
      if (faults.length === 0 || !(error instanceof InputError || error instanceof LimitError))
        throw error;
      const fault = {
        path: [],
        rule: tree.rule,
        conclusion: tree.conclusion,
        message: error.message,
        span: error.span,
      };
      verdict = { ok: false, nodes: 0, assumptions: [], faults: [fault] };
    }
    if (faults.length === 0) {
      result.nodes += verdict.nodes;
      result.assumptions.push(...verdict.assumptions);
    }
    for (const { span, ...rest } of verdict.faults ?? [])
      faults.push({ tree: index, ...rest, ...(span && source && locate(source, span)) });
  }
  return faults.length > 0 ? { ...result, ok: false, fault: faults[0], faults } : result;
}
