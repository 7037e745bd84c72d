import { Stopped } from '../checkpoint';
import { InputError } from '../errors';
import { suggestion } from '../input/suggestion';
import { nameOf, pathOf, type PlacedTree, type Visit } from '../input/tree-json';
import type { Calculus } from '../rules/calculus';
import type { CompiledRule } from '../rules/compile';
import { isDeclared, type Tables } from '../rules/conditions';
import { bindersIn } from '../rules/pattern';
import type { Grammar } from '../syntax/grammar';
import { print } from '../syntax/layout';
import { readJudgment } from '../syntax/read';
import type { NameSorts } from '../syntax/scope';
import { mentions } from '../terms/collections';
import { values } from '../terms/name-map';
import { subterms, textOf, type Op, type Span, type Term } from '../terms/term';
import { Checker } from './checker';

export interface Verdict {
  ok: boolean;
  nodes: number;
  /** Declarations that the tree relies on, where no program was given to check them against. */
  assumptions: string[];
  /** The first wrong node. `path` has the index of each premise on the way to it. */
  fault?: { path: number[]; rule: string; conclusion: string; message: string; span?: Span };
}

/** The names in a judgment, the free ones last so that they win. */
function namesIn(statement: Term, inherited: NameSorts): NameSorts {
  const all = [...subterms(statement)].filter(({ op }) => op.kind === 'name').reverse();
  const sorts = new Map<string, Op>(
    [...all, ...values(statement.free)].map((name) => [textOf(name), name.op]),
  );
  const outer = new Map<string, Op | undefined>();
  return (name) =>
    sorts.get(name) ?? (outer.has(name) ? outer : outer.set(name, inherited(name))).get(name);
}

/** A name that is new in a premise may be one that the rule binds, however it is spelled. */
function nameReadings(
  statement: Term,
  rule: CompiledRule | undefined,
  declared: NameSorts,
): NameSorts[] {
  const opened = new Set(bindersIn(rule?.conclusion ?? []).map(({ op }) => op));
  const known = namesIn(statement, declared);
  const asBound =
    (op: Op): NameSorts =>
    (name) =>
      mentions(statement, name) ? known(name) : op;
  return [...[...opened].filter(({ kind }) => kind === 'name').map(asBound), known];
}

export interface TreeReader {
  readonly calculus: Calculus;
  readonly tables?: Tables;
  readonly topLevel?: Op;
  /** The dialect in which conclusions are read; the first, if absent. */
  readonly dialect?: string;
  /** Gives a judgment that has been read its final form. */
  readonly complete: (statement: Term, known: NameSorts) => Term;
}

/** Checks every node against the rule it names. Text that cannot be read is an input error. */
export function verifyTree(
  root: PlacedTree,
  { calculus, tables, topLevel, dialect, complete }: TreeReader,
): Verdict {
  const grammar: Grammar = calculus.grammar;
  const all = [...grammar.judgments.values()];
  const checker = new Checker(calculus, tables);
  const declared: NameSorts = (name) =>
    root.topLevel?.includes(name) || (tables && isDeclared(tables, name)) ? topLevel : undefined;
  const read = (visit: Visit<PlacedTree>, known: NameSorts): Term => {
    const { rule, conclusion, span } = visit.node;
    const own = calculus.rule(rule)?.judgment;
    const attempt = (candidates: typeof all): Term =>
      complete(readJudgment(grammar, conclusion, candidates, { dialect }), known);
    try {
      return attempt(own ? [own] : all);
    } catch (first) {
      if (first instanceof Stopped) throw first;
      try {
        return attempt(all);
      } catch (error) {
        if (!(error instanceof InputError) || !(first instanceof InputError)) throw error;
        const { code, message, span: place } = first.code === 'no-judgment' ? error : first;
        throw new InputError(
          code,
          `cannot read the conclusion of ${span ? rule : `${nameOf(visit)} (${rule})`}, at its column ${(place?.start ?? 0) + 1}: ${message}`,
          span,
        );
      }
    }
  };

  const first: Visit<PlacedTree> = { node: root, parent: undefined, index: 0 };
  const stack = [{ visit: first, statement: read(first, declared) }];
  let nodes = 0;
  nodes: for (let top = stack.pop(); top; top = stack.pop(), nodes++) {
    const { visit, statement } = top;
    const { rule, conclusion, span } = visit.node;
    const below = visit.node.premises.map((node, index) => ({ node, parent: visit, index }));
    const own = calculus.rule(rule);
    // A misnamed premise may read as another judgment, so it is reported before its parent.
    const misnamed = own && below.find((each) => !calculus.rule(each.node.rule));
    if (misnamed) {
      stack.push({ visit: misnamed, statement: read(misnamed, namesIn(statement, declared)) });
      continue;
    }
    let message: string | undefined;
    for (const known of nameReadings(statement, own, declared)) {
      const checked = checker.check(
        rule,
        statement,
        below.map((each) => read(each, known)),
      );
      if ('fault' in checked) message ??= checked.fault;
      else {
        stack.push(
          ...checked
            .premises()
            .map((premise, i) => ({ visit: below[i], statement: premise }))
            .reverse(),
        );
        continue nodes;
      }
    }
    const hint = own
      ? ''
      : suggestion(
          rule,
          calculus.rules.map(({ name }) => name),
        );
    return {
      ok: false,
      nodes,
      assumptions: [],
      fault: { path: pathOf(visit), rule, conclusion, message: `${message}${hint}`, span },
    };
  }
  return {
    ok: true,
    nodes,
    assumptions: [...checker.assumed.values()].map((statement) => print(grammar, statement)),
  };
}
