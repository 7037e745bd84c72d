import { Stopped } from '../../core/checkpoint';
import { InputError } from '../../core/errors';
import { isDeclared, type Tables } from '../../core/rules/conditions';
import { values } from '../../core/terms/name-map';
import { type Op, subterms, type Term, textOf } from '../../core/terms/term';
import { readJudgment, type ReadOptions } from '../../language/notation/read';
import type { NameSorts } from '../../language/notation/scope';
import type { Theory } from '../../language/theory';
import { nameOf, type PlacedTree, type Visit } from '../tree-json';

export interface TreeReader {
  readonly theory: Theory;
  readonly tables?: Tables;
  readonly topLevel?: Op;
  /** The dialect in which conclusions are read; the first, if absent. */
  readonly dialect?: string;
  /** Whether the grammar's placeholders may be used, for the names that the tree declares. */
  readonly placeholders?: boolean;
  /** How a term is to appear in a complaint. */
  readonly display?: (term: Term) => Term;
  /** Gives a judgment that has been read its final form. */
  readonly complete: (statement: Term, known: NameSorts) => Term;
}

/** The names in a judgment, the free ones last so that they win. */
export function namesIn(statement: Term, inherited: NameSorts): NameSorts {
  const all = [...subterms(statement)].filter(({ op }) => op.kind === 'name').reverse();
  const sorts = new Map<string, Op>(
    [...all, ...values(statement.free)].map((name) => [textOf(name), name.op]),
  );
  const outer = new Map<string, Op | undefined>();
  return (name) =>
    sorts.get(name) ?? (outer.has(name) ? outer : outer.set(name, inherited(name))).get(name);
}

/** Reads the conclusions of one tree. Text that cannot be read is an input error. */
export class Conclusions {
  constructor(
    private readonly root: PlacedTree,
    readonly reader: TreeReader,
  ) {}

  readonly declared: NameSorts = (name) => {
    const { tables, topLevel } = this.reader;
    return this.root.topLevel?.includes(name) || (tables && isDeclared(tables, name))
      ? topLevel
      : undefined;
  };

  read(visit: Visit<PlacedTree>, known: NameSorts, options: ReadOptions = {}): Term {
    const { theory, dialect, placeholders, complete } = this.reader;
    const all = [...theory.grammar.judgments.values()];
    const { rule, conclusion, span } = visit.node;
    const own = theory.rule(rule)?.judgment;
    const attempt = (candidates: typeof all): Term =>
      complete(
        readJudgment(theory.grammar, conclusion, candidates, {
          dialect,
          placeholders,
          ...options,
        }),
        known,
      );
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
  }
}
