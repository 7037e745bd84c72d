// What `verify` does for any calculus. A certificate goes straight to the kernel. Trees, as text or
// JSON, are first completed to certificates, and the wrong nodes of all are gathered into one result.
import { advised, InputError, LimitError, limits, present } from '../core/errors';
import { mapEntries } from '../core/terms/collections';
import { textOf } from '../core/terms/term';
import type { Engine } from '../engine/engine';
import type { Certificate } from '../kernel/format';
import { parseJson } from '../language/input/json';
import { locate, type Location, type Source } from '../language/input/source';
import { print } from '../language/notation/layout';
import { checkSpellings, decodeCertificate, isCertificate } from './certificates/certificate-json';
import { judge } from './certificates/verdict';
import { InBrief } from './checker/brief-trees';
import { type Fault, type TreeVerdict, verifyTree } from './checker/trees';
import type { Notation, TreeContext } from './notation';
import { decodeTrees, type PlacedTree } from './tree-json';
import { readTreeText } from './tree-text';

/** A wrong node. `path` has the index of each premise on the way to it; in a certificate, `node` is its number. */
export type TreeFault = Omit<Fault, 'span'> & { tree: number; node?: number } & Partial<Location>;

export interface VerifyResult {
  ok: boolean;
  /** How many nodes were found right before the first wrong one. */
  nodes: number;
  /** Declarations that the trees rely on, where no program was given to check them against. */
  assumptions: string[];
  /** How many negated premises the plain search decided, since no tree can show them. ggv always gives it. */
  obligations?: number;
  /** For a certificate: what it proves, if it is right. Of a run, that is its first and its last step. */
  proves?: string[];
  /** For the certificate of a run: how many steps it has. */
  steps?: number;
  /** The first wrong node. */
  fault?: TreeFault;
  /** Every wrong node, if there is one. */
  faults?: TreeFault[];
}

const TRY_BRIEF =
  'this looks like a brief tree, which leaves out bookkeeping: check it with `--brief`';

/** A text as JSON, if it is no outline of the kind that `derive` prints. */
function jsonIn(text: string): unknown {
  const startsWithNode = /^\s*\[[^\s[\]]+\][^\S\n]+\S/.test(text);
  return !startsWithNode && /^\s*(?:\{|\[\s*[{"\]\d]|$)/.test(text) ? parseJson(text) : undefined;
}

/** Checks a certificate, trees as JSON, or, given a string, the text of either or an outline. */
export function verifyInput(
  input: unknown,
  notation: Notation,
  options: VerifyOptions,
): VerifyResult {
  // eslint-disable-next-line no-control-regex -- output saved from a terminal has colour codes
  const text = typeof input === 'string' ? input.replace(/\x1b\[\d*m/g, '') : undefined;
  const json = text === undefined ? input : jsonIn(text);
  if (isCertificate(json)) return verifyCertificate(decodeCertificate(json), notation, options);
  if (text !== undefined && text.length > limits.fileBytes)
    throw new LimitError('too-large', `the file is larger than ${limits.fileBytes / 2 ** 20} MiB`);
  const read = (brief: boolean): PlacedTree[] =>
    text !== undefined && json === undefined
      ? readTreeText(text, brief, notation.theory)
      : decodeTrees(json);
  return verifyWritten(read, notation, options);
}

function verifyCertificate(
  certificate: Certificate,
  { theory }: Notation,
  { tables }: VerifyOptions,
): VerifyResult {
  const { nodes, roots } = certificate;
  checkSpellings(certificate, theory);
  const judged = judge(theory, certificate, tables);
  const { obligations } = judged;
  const faults = judged.faults.map(({ node, message }): TreeFault => ({
    tree: 0,
    path: [],
    node,
    rule: nodes[node].rule,
    conclusion: judged.conclusionOf(node),
    message,
  }));
  if (faults.length > 0)
    return {
      ok: false,
      nodes: present(faults[0].node),
      assumptions: [],
      obligations,
      fault: faults[0],
      faults,
    };
  const isRun = certificate.certificate === 'run';
  const shown = isRun ? roots.filter((_, i) => i === 0 || i === roots.length - 1) : roots;
  return {
    ok: true,
    nodes: nodes.length,
    assumptions: judged.assumptions.map((statement) => print(statement)),
    obligations,
    proves: shown.map(judged.conclusionOf),
    ...(isRun && { steps: roots.length }),
  };
}

export interface VerifyOptions extends TreeContext {
  /** Completes the trees. It is not trusted, so it may take shortcuts. */
  readonly engine: Engine;
  readonly source?: Source;
}

function verifyOne(
  tree: PlacedTree,
  notation: Notation,
  engine: Engine,
  options: VerifyOptions,
): TreeVerdict {
  const { reader, given } = notation.readDeclarations(tree.declarations ?? '', engine, options);
  if (!options.brief) return verifyTree(tree, reader, engine);
  const declared = given ? mapEntries(given).map(({ name }) => textOf(name)) : [];
  return verifyTree(
    { ...tree, topLevel: [...(tree.topLevel ?? []), ...declared] },
    reader,
    engine,
    (conclusions, checker) => new InBrief(conclusions, checker, given),
  );
}

/** Reads trees and checks them. If they would fare better as brief ones, the complaint says so. */
function verifyWritten(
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
  const { source, engine, tables } = options;
  engine.declare(tables ?? new Map());
  const result: VerifyResult = { ok: true, nodes: 0, assumptions: [], obligations: 0 };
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
      verdict = { ok: false, nodes: 0, assumptions: [], obligations: 0, faults: [fault] };
    }
    if (faults.length === 0) {
      result.nodes += verdict.nodes;
      result.obligations = (result.obligations ?? 0) + verdict.obligations;
      result.assumptions.push(...verdict.assumptions);
    }
    for (const { span, ...rest } of verdict.faults ?? [])
      faults.push({ tree: index, ...rest, ...(span && source && locate(source, span)) });
  }
  return faults.length > 0 ? { ...result, ok: false, fault: faults[0], faults } : result;
}
