// Each loading of a rule file makes constructors of its own, so the terms and rules of two rule sets
// cannot be compared as they are. This file says which constructor of one stands for which of the
// other, and rewrites terms and rules with one stand-in for each pair.
//
// Sorts are paired by name, and those that are left by kind and by the notations that they share.
// Forms and judgments are then paired by their signs, the sorts of their parts and what they bind. So
// `λx:T. e` of `term` and `\y:A. t` of `expr` are one form.
import { LimitError } from '../core/errors';
import {
  type FormInfo,
  formOf,
  type Grammar,
  type JudgmentInfo,
  type SortInfo,
} from '../core/grammar';
import { memoize } from '../core/memoize';
import type { Pattern } from '../core/rules/pattern';
import type { CompiledRule, Premise } from '../core/rules/rule';
import { emptyMap, mapEntries, partsIn, row, set, updateMap } from '../core/terms/collections';
import { isInfinite, leaf, node, type Op, type Term, UNKNOWN } from '../core/terms/term';
import { print } from '../language/notation/layout';

function shapeOf({ parts }: FormInfo, sortName: (name: string) => string = () => ''): string {
  return parts
    .map((part) =>
      part.kind === 'literal'
        ? part.symbol.ascii
        : `‹${part.index} ${sortName(part.sort.name)} ${part.dialect ?? ''}›`,
    )
    .join('');
}

/** For the sorts that `other` alone has a name for, the name in `home`. */
function renamedSorts(home: Grammar, other: Grammar): Map<string, string> {
  const own = (grammar: Grammar, rest: Grammar): SortInfo[] =>
    [...grammar.sorts.values()].filter(({ name }) => !rest.sorts.has(name));
  const shapes = (grammar: Grammar, sort: SortInfo): string[] =>
    grammar.constructorsOf(sort).map((form) => shapeOf(form));
  const free = new Set(own(home, other));
  const names = new Map<string, string>();
  for (const sort of own(other, home)) {
    const wanted = shapes(other, sort);
    const likeness = (each: SortInfo): number => {
      const found = shapes(home, each);
      const common = found.filter((shape) => wanted.includes(shape)).length;
      return wanted.length + found.length === 0
        ? 1
        : common / Math.max(wanted.length, found.length);
    };
    const best = [...free]
      .filter((each) => each.op.kind === sort.op.kind && likeness(each) >= 0.5)
      .sort((a, b) => likeness(b) - likeness(a))
      .at(0);
    if (best && free.delete(best)) names.set(sort.name, best.name);
  }
  return names;
}

export class Counterparts {
  private readonly sortNames: ReadonlyMap<string, string>;
  private readonly standIns = new Map<string, Op>();
  private readonly ops = new WeakMap<Op, Op>();
  private readonly judgments = new Map<Op, JudgmentInfo>();

  /** The constructors of `home` stand for themselves. */
  constructor(home: Grammar, other: Grammar) {
    this.sortNames = renamedSorts(home, other);
    for (const grammar of [home, other]) {
      const sorts = [...grammar.sorts.values()];
      const forms = sorts.flatMap((sort) => grammar.constructorsOf(sort));
      const owners = [...sorts, ...forms, ...grammar.judgments.values()];
      // Two of one grammar that are written alike are paired in their order.
      const counts = new Map<string, number>();
      for (const op of new Set(owners.flatMap((owner) => owner.op ?? []))) {
        const key = this.keyOf(op);
        const count = counts.get(key) ?? 0;
        counts.set(key, count + 1);
        memoize(this.ops, op, () => memoize(this.standIns, `${key} ${count}`, () => op));
      }
    }
  }

  op(op: Op): Op {
    return memoize(this.ops, op, () => memoize(this.standIns, this.keyOf(op), () => op));
  }

  judgment(judgment: JudgmentInfo): JudgmentInfo {
    return memoize(this.judgments, this.op(judgment.op), () => judgment);
  }

  term(term: Term): Term {
    if (isInfinite(term)) {
      if (partsIn([term]).every(({ op }) => this.op(op) === op)) return term;
      throw new LimitError('not-known', 'cyclic terms of two grammars cannot be compared');
    }
    const op = this.op(term.op);
    const all = (terms: readonly Term[]): Term[] => terms.map((each) => this.term(each));
    switch (term.kind) {
      case 'name':
      case 'atom':
        return leaf(op, term.text);
      case 'integer':
        return leaf(op, term.value);
      case 'row':
        return row(op, all(term.labels), all(term.args));
      case 'set':
        return set(op, all(term.args));
      case 'map':
        return mapEntries(term).reduce(
          (map, { name, value }) => updateMap(map, this.term(name), this.term(value)),
          emptyMap(op),
        );
      default:
        return node(op, all(term.args));
    }
  }

  /** Only to be compared with another such: it cannot be run. */
  rule(rule: CompiledRule, grammar: Grammar): CompiledRule {
    const pattern = <P extends Pattern>(source: P): P => this.pattern(source, grammar) as P;
    const premise = (each: Premise): Premise => ({
      ...each,
      judgment: this.judgment(each.judgment),
      args: each.args.map(pattern),
      ...('labels' in each && { labels: pattern(each.labels) }),
      ...('result' in each && { result: pattern(each.result) }),
      ...('map' in each && { map: pattern(each.map) }),
    });
    return {
      ...rule,
      judgment: this.judgment(rule.judgment),
      conclusion: rule.conclusion.map(pattern),
      premises: rule.premises.map(premise),
      chosen: rule.chosen.map(([slot, term]) => [slot, asText(term)]),
    };
  }

  private pattern(source: Pattern, grammar: Grammar): Pattern {
    const op = this.op(source.op);
    const inner = <P extends Pattern>(part: P): P => this.pattern(part, grammar) as P;
    switch (source.kind) {
      case 'constant':
        return { ...source, op, term: asText(source.term) };
      case 'meta':
      case 'member': {
        const termClass = source.termClass && {
          ...source.termClass,
          judgment: this.judgment(grammar.judgment(source.termClass.judgment)).name,
        };
        return {
          ...source,
          op,
          termClass,
          ...('label' in source && { label: inner(source.label) }),
        };
      }
      case 'node':
      case 'computed':
        return { ...source, op, args: source.args.map(inner) };
      case 'row': {
        const segments = source.segments.map((each) =>
          each.kind === 'entry'
            ? { ...each, label: inner(each.label), value: inner(each.value) }
            : { ...each, labels: inner(each.labels), value: inner(each.value) },
        );
        return { ...source, op, segments };
      }
      case 'extend':
        return {
          ...source,
          op,
          map: inner(source.map),
          key: inner(source.key),
          value: inner(source.value),
        };
      case 'plug':
        return { ...source, op, context: inner(source.context), filler: inner(source.filler) };
    }
  }

  private keyOf(op: Op): string {
    const sortName = (name: string): string => this.sortNames.get(name) ?? name;
    const form = formOf(op);
    return JSON.stringify([
      op.kind,
      sortName(op.sort),
      form ? shapeOf(form, sortName) : op.name === op.sort || op.name,
      [op.binders, op.scope, op.hint, form?.data.operation],
    ]);
  }
}

function asText(term: Term): Term {
  return leaf(UNKNOWN.op, print(term));
}
