// Random terms of any calculus. They are made from the rules' own patterns, so that rules apply to
// them, and from very few names, so that binders shadow each other and meet free names.
import type { TermClass } from '../../rules/format';
import { FAMILY, type FormInfo, type Slot, type SortInfo } from '../../semantics/core/grammar';
import { memoize } from '../../semantics/core/memoize';
import { type Bindings, slotsOf } from '../../semantics/core/rules/pattern';
import type { CompiledRule } from '../../semantics/core/rules/rule';
import { emptyMap, extendMap, row, set } from '../../semantics/core/terms/collections';
import {
  ABSENT,
  type Frame,
  leaf,
  node,
  type Op,
  type Term,
  textOf,
} from '../../semantics/core/terms/term';
import type { Random } from '../../semantics/explore/random';
import type { Theory } from '../../semantics/language/theory';

/** The names of each sort. Any other sort of names has those of the first. */
const NAMES: Record<string, string[]> = {
  Variable: ['x', 'y'],
  Endpoint: ['c', 'd', 'c1'],
  Reference: ['a', 'b'],
  TopLevel: ['top'],
};

export class TermMaker {
  private readonly made = new Map<SortInfo, Term[]>();

  constructor(
    private readonly theory: Theory,
    private readonly random: Random,
    private readonly deepest = 2,
  ) {}

  /** An instance of a rule's conclusion, whose premises may or may not hold. */
  conclusion(rule: CompiledRule, depth = 2, given: Bindings = []): Term[] | undefined {
    const { slots } = rule.judgment.form;
    const bindings = given.slice();
    const dialectOf = (slot: number) =>
      slots[rule.conclusion.findIndex((arg) => slotsOf(arg).includes(slot))]?.dialect;
    const order = [...rule.metavariables.entries()].sort(
      ([, a], [, b]) => Number(a.pattern.kind === 'member') - Number(b.pattern.kind === 'member'),
    );
    for (const [slot, { sort, pattern }] of order) {
      const one = () =>
        pattern.termClass
          ? this.member(pattern.termClass, depth - 1)
          : this.term(sort, depth - 1, dialectOf(slot));
      if (pattern.kind === 'meta') bindings[slot] ??= one();
      else {
        const labels = ['a', 'b', 'c'].map((text) => leaf(pattern.label.op, text));
        bindings[slot] = node(FAMILY, labels.map(one), undefined, labels);
      }
    }
    return this.theory.builder.buildAll(rule.conclusion, bindings);
  }

  term(sort: SortInfo, depth: number, dialect = this.theory.grammar.dialects[0]): Term {
    const { random } = this;
    const earlier = memoize(this.made, sort, () => []);
    // Related terms make premises hold, and types have no dialect to respect.
    if (earlier.length > 0 && random.chance(45)) return random.pick(earlier);
    const term = this.newTerm(sort, depth, dialect);
    if (term.id > 0 || term.kind === 'set') earlier.push(term);
    return term;
  }

  /** The terms side by side, under restrictions, in a random arrangement. */
  composed(parts: Term[]): Term {
    const { grammar } = this.theory;
    const { random } = this;
    const { parallel, restrictions } = grammar.language.structure!;
    const cut = 1 + random.below(Math.max(1, parts.length - 1));
    const body =
      parts.length === 1
        ? parts[0]
        : node(grammar.op(parallel), [
            this.composed(parts.slice(0, cut)),
            this.composed(parts.slice(cut)),
          ]);
    if (!random.chance(20)) return body;
    const op = grammar.op(random.pick(restrictions));
    return this.withBinders(op, (slot) =>
      slot.index === op.scope ? body : this.term(slot.sort, 0),
    );
  }

  private newTerm(sort: SortInfo, depth: number, dialect: string): Term {
    const { random } = this;
    const { grammar } = this.theory;
    const { token, set: members, row: entries, map, context } = sort.data;
    const inner = (name: string) => this.term(grammar.sort(name), depth - 1, dialect);
    const some = (name: string, least: number) =>
      Array.from({ length: least + random.below(3) }, () => inner(name));
    if (token === 'name') return leaf(sort.op, random.pick(NAMES[sort.name] ?? NAMES.Variable));
    if (token === 'integer') return leaf(sort.op, BigInt(random.below(3)));
    if (token)
      return leaf(
        sort.op,
        random.pick(token === 'signedWord' ? ['p', 'q', '~p'] : ['a', 'b', 'c']),
      );
    if (members)
      return set(sort.op, some(members.of, Number(grammar.sort(members.of).data.token === 'word')));
    if (map)
      return some(map.key, 0).reduce(
        (all, name) => extendMap(all, name, inner(map.of)) ?? all,
        emptyMap(sort.op),
      );
    if (context) return this.context(sort);
    if (entries) {
      const labels = [...new Set(some(entries.label, 1))];
      return row(
        sort.op,
        labels,
        labels.map(() => inner(entries.of)),
      );
    }
    const tokens = grammar
      .productionsOf(sort)
      .members.filter(({ data, name }) => data.token && name !== 'TopLevel');
    const forms = [
      ...grammar.productionsOf(sort).prefixes,
      ...grammar.productionsOf(sort).infixes,
    ].filter(
      ({ data }) =>
        data.op && !data.placeholder && !data.where && (data.dialects?.includes(dialect) ?? true),
    );
    const isSmall = ({ slots }: FormInfo) =>
      slots.every(
        (slot) =>
          slot.sort !== sort &&
          !slot.sort.data.row &&
          !grammar.productionsOf(slot.sort).members.includes(sort),
      );
    const small = forms.filter(({ slots }) => slots.length === 0);
    const choices = depth > 0 ? forms : small.length > 0 ? small : forms.filter(isSmall);
    if (tokens.length > 0 && (choices.length === 0 || random.chance(depth > 0 ? 25 : 65)))
      return this.term(random.pick(tokens), 0);
    const rules = this.theory.rules
      .map(({ name }) => this.theory.rule(name)!)
      .filter(
        ({ judgment, conclusion: [first] }) =>
          first.kind === 'node' &&
          first.op.sort === sort.name &&
          judgment.data.modes[0] === 'io' &&
          judgment.form.slots[1].sort === sort &&
          !judgment.form.slots[0].dialect &&
          sort !== this.theory.structured,
      );
    const redex =
      depth > 0 && dialect === grammar.dialects[0] && rules.length > 0 && random.chance(35)
        ? this.conclusion(random.pick(rules), depth)?.[0]
        : undefined;
    return redex ?? this.withBinders(random.pick(choices).op!, (slot) => inner(slot.sort.name));
  }

  private withBinders(op: Op, argument: (slot: Slot) => Term): Term {
    const { slots } = this.theory.grammar.formOf(op)!;
    const optional = this.theory.grammar.abbreviationsOf(op).length > 0;
    const args = slots.map((slot) =>
      slot.index === op.hint && optional && this.random.chance(60) ? ABSENT : argument(slot),
    );
    // Now and then a variable is spelled like an endpoint.
    for (const position of op.binders)
      if (this.random.chance(10)) args[position] = leaf(args[position].op, 'c');
    const names = op.binders.map((position) => textOf(args[position]));
    return new Set(names).size < names.length ? this.withBinders(op, argument) : node(op, args);
  }

  private member(termClass: TermClass, depth: number): Term {
    const rules = this.theory.classRules(termClass);
    const flat = rules.filter(({ metavariables }) =>
      metavariables.every(({ pattern }) => pattern.termClass !== termClass),
    );
    return (
      this.conclusion(this.random.pick(depth > 0 ? rules : flat), depth)?.[0] ??
      this.member(termClass, depth)
    );
  }

  private context(sort: SortInfo): Term {
    const { random, theory } = this;
    const hole = theory.grammar.holeOf(sort.op);
    const rules = theory
      .rulesOf(theory.grammar.judgment(sort.data.context!.judgment))
      .filter(({ conclusion }) => conclusion[0].op !== hole.op);
    let frames: Frame | null = null;
    for (let left = this.deepest > 2 ? this.deepest : random.below(3); left > 0; left--) {
      const rule = random.pick(rules);
      const empty = rule.metavariables.map((meta) =>
        meta.sort === sort ? node(sort.op, [hole], undefined, null) : undefined,
      );
      const [around] = this.conclusion(rule, 1, empty) ?? [];
      if (around)
        frames = {
          node: around,
          index: around.args.findIndex(({ op }) => op === hole.op),
          outer: frames,
        };
    }
    return node(sort.op, [hole], undefined, frames);
  }
}
