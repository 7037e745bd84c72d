import { InputError, LimitError } from '../../core/errors';
import { isDeclared, type Tables } from '../../core/rules/conditions';
import { extendMap, mapEntries, mapWithout } from '../../core/terms/collections';
import { leaf, type Term, textOf, withArgs } from '../../core/terms/term';
import { Engine } from '../../engine/engine';
import { parseJson } from '../../language/input/json';
import { locate, type Location, type Source } from '../../language/input/source';
import { Scanner } from '../../language/notation/scanner';
import type { RuleSet } from '../../language/rule-set';
import { type BriefOptions, InBrief } from '../../trees/checker/brief-trees';
import type { TreeReader } from '../../trees/checker/conclusions';
import { type Fault, type TreeVerdict, verifyTree } from '../../trees/checker/trees';
import { decodeTrees, type PlacedTree } from '../../trees/tree-json';
import { readTreeText } from '../../trees/tree-text';
import { grammar, isGradualGV } from './grammar';
import { completeJudgment } from './judgments';
import { dialectOf, type Lang } from './languages';
import { theoryFor } from './rule-sets';
import { advised } from './syntax-hints';
import { readTreeDeclarations } from './tree-declarations';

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

/** A judgment whose environments do not repeat what is declared. */
function withoutEntries(term: Term, given: Term): Term {
  const trimmed = (part: Term): Term =>
    part.kind === 'map'
      ? mapEntries(given).reduce<Term>((map, { name }) => mapWithout(map, name), part)
      : part;
  return term.args.length > 0 ? withArgs(term, term.args.map(trimmed)) : term;
}

/** JSON, or the outline that `derive` prints. */
export function readTrees({ text }: Source, brief = false): PlacedTree[] {
  // eslint-disable-next-line no-control-regex -- output saved from a terminal has colour codes
  const plain = text.replace(/\x1b\[\d*m/g, '');
  const startsWithNode = /^\s*\[[^\s[\]]+\][^\S\n]+\S/.test(plain);
  return !startsWithNode && /^\s*(?:\{|\[\s*[{"\]\d]|$)/.test(plain)
    ? decodeTrees(parseJson(plain))
    : readTreeText(plain, brief);
}

export interface VerifyOptions extends Pick<BriefOptions, 'propose'> {
  readonly lang?: Lang;
  /** The declarations of the program that the trees are about, if that is known. */
  readonly tables?: Tables;
  readonly source?: Source;
  readonly brief?: boolean;
}

/** The signatures of a tree must be the program's. A tree that has none gets them all. */
function agreed(stated: Term, tables: Tables): Term {
  const signatures = tables.get('signature') ?? new Map<string, Term>();
  for (const { name, value } of mapEntries(stated))
    if (!isDeclared(tables, textOf(name)) || (signatures.get(textOf(name)) ?? value) !== value)
      throw new InputError(
        'tree',
        `the program does not give \`${textOf(name)}\` this type`,
        name.span,
      );
  if (mapEntries(stated).length > 0) return stated;
  return [...signatures].reduce(
    (map, [name, type]) => extendMap(map, leaf(grammar.sort('TopLevel').op, name), type) ?? map,
    stated,
  );
}

/** A calculus of the user's own has no declarations to put in front of a tree. */
function verifyOwn(
  tree: PlacedTree,
  engine: Engine,
  { brief, propose }: VerifyOptions,
): TreeVerdict {
  const declarations = tree.declarations ?? '';
  const stray = new Scanner(declarations, true).skip(0);
  if (stray < declarations.length)
    throw new InputError('tree', 'expected a line of the form `[Rule] conclusion`', {
      start: stray,
      end: stray + 1,
    });
  return verifyTree(
    tree,
    {
      theory: engine.theory,
      complete: (statement, known) => completeJudgment(statement, engine, known),
    },
    brief
      ? (conclusions, checker): InBrief => new InBrief(conclusions, checker, { propose })
      : undefined,
  );
}

function verifyOne(
  tree: PlacedTree,
  engine: Engine,
  { lang, tables, brief, propose }: VerifyOptions,
): TreeVerdict {
  if (!isGradualGV(engine.grammar)) return verifyOwn(tree, engine, { brief, propose });
  const dialect = dialectOf(lang);
  const {
    typeNames,
    hasAliases,
    given: stated,
  } = readTreeDeclarations(tree.declarations ?? '', dialect, engine);
  const given = brief && tables ? agreed(stated, tables) : stated;
  const signature = mapEntries(stated).at(0)?.name;
  if (signature && !brief)
    throw new InputError(
      'tree',
      'a full tree has its top-level names in its environments, and no signatures',
      signature.span,
    );
  const { aliases } = typeNames;
  const reader: TreeReader = {
    theory: engine.theory,
    tables,
    topLevel: grammar.sort('TopLevel').op,
    dialect,
    placeholders: hasAliases,
    display: (term) => aliases.apply(withoutEntries(term, given)),
    complete: (statement, known) => completeJudgment(statement, engine, known, typeNames),
  };
  if (!brief) return verifyTree(tree, reader);
  const topLevel = [...(tree.topLevel ?? []), ...mapEntries(given).map(({ name }) => textOf(name))];
  return verifyTree(
    { ...tree, topLevel },
    reader,
    (conclusions, checker) => new InBrief(conclusions, checker, { given, propose }),
  );
}

/** Reads trees and checks them. If they would fare better as brief ones, the complaint says so. */
export function verifySource(
  read: (brief: boolean) => PlacedTree[],
  rules: RuleSet,
  options: VerifyOptions,
): VerifyResult {
  if (options.brief) return verifyTrees(read(true), rules, options);
  const inBrief = (): VerifyResult | undefined => {
    try {
      return verifyTrees(read(true), rules, { ...options, brief: true });
    } catch (error) {
      if (error instanceof InputError || error instanceof LimitError) return undefined;
      throw error;
    }
  };
  let result: VerifyResult;
  try {
    result = verifyTrees(read(false), rules, options);
  } catch (error) {
    throw error instanceof InputError && inBrief() ? advised(error, TRY_BRIEF) : error;
  }
  if (result.fault && (inBrief() ?? result).nodes > result.nodes)
    result.fault.message += `\n${TRY_BRIEF}`;
  return result;
}

export function verifyTrees(
  trees: readonly PlacedTree[],
  rules: RuleSet,
  options: VerifyOptions,
): VerifyResult {
  const { lang, source } = options;
  const engine = new Engine(theoryFor(rules, lang));
  const result: VerifyResult = { ok: true, nodes: 0, assumptions: [] };
  const faults: TreeFault[] = [];
  for (const [index, tree] of trees.entries()) {
    let verdict: TreeVerdict;
    try {
      verdict = verifyOne(tree, engine, options);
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
