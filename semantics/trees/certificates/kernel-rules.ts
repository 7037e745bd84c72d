// Hands a theory to the kernel as plain data. Nothing is worked out here: each sort, constructor,
// judgment and rule is copied as the reader understood it. Hints are no part of a term, so their
// places are left out.
import type * as Kernel from '../../kernel/format';
import { present } from '../../core/errors';
import {
  type FormInfo,
  formOf,
  type Grammar,
  holdsContext,
  type JudgmentInfo,
  type SortInfo,
} from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { operationOf, truthForm } from '../../core/rules/arithmetic';
import { keyOf, partsOf, type Pattern, type Segment } from '../../core/rules/pattern';
import { type CompiledRule, type Premise, rangeOf } from '../../core/rules/rule';
import type { Op, Term } from '../../core/terms/term';
import type { Theory } from '../../language/theory';

/** Every sort of contexts has a constructor called `hole`, so the sort tells them apart. */
export function constructorName({ name, sort }: Op): string {
  return name === 'hole' ? `hole of ${sort}` : name;
}

export function withoutHint<T>({ hint }: Op, args: readonly T[]): T[] {
  return args.filter((_, i) => i !== hint);
}

function sortOf({ data, within, op }: SortInfo, grammar: Grammar): Kernel.Sort {
  const { token, row, set, map } = data;
  const isLabel = token === 'word' || token === 'signedWord';
  return {
    within: [...within],
    kind: isLabel ? 'label' : (token ?? (row ? 'row' : set ? 'set' : map ? 'map' : 'node')),
    key: row?.label ?? map?.key,
    of: (row ?? set ?? map)?.of,
    isCyclic: grammar.recursion?.sort.op === op,
  };
}

function constructorOf(op: Op, { data, slots }: FormInfo, grammar: Grammar): Kernel.Constructor {
  const place = (position: number): number => position - Number(op.hint >= 0 && op.hint < position);
  const truth = [true, false].find((value) => truthForm(grammar, value) === data);
  return {
    sort: op.sort,
    parts: withoutHint(op, slots).map(({ sort }) => sort.name),
    binders: op.binders.map(place),
    scope: place(op.scope),
    contexts: slots.flatMap(({ index }) => (holdsContext(op, index) ? place(index) : [])),
    builtin:
      data.builtin ?? (slots.length > 0 ? undefined : (operationOf(data) ?? truth?.toString())),
  };
}

function judgmentOf({ data, form, mainMode }: JudgmentInfo): Kernel.Judgment {
  return {
    parts: form.slots.map(({ sort }) => sort.name),
    mode: mainMode,
    coinductive: !data.coinductive ? undefined : data.onlyOnCycles ? 'on infinite terms' : 'always',
    builtin: data.builtin as Kernel.Judgment['builtin'],
  };
}

function constantOf(term: Term): Kernel.Pattern {
  const { op, kind } = term;
  if (kind === 'integer' || kind === 'atom')
    return {
      is: 'token',
      sort: op.sort,
      text: kind === 'atom' ? term.text : `${term.value}`,
      args: [],
    };
  const args = withoutHint(op, term.args).map(constantOf);
  // The only constant collections are the empty ones.
  return kind === 'node'
    ? { is: 'node', op: constructorName(op), args }
    : { is: 'set', sort: op.sort, args };
}

function ruleOf(rule: CompiledRule): Kernel.Rule {
  const { judgment, metavariables } = rule;
  const nameOf = ({ slot }: { slot: number }): string => metavariables[slot].name;
  const pattern = (source: Pattern): Kernel.Pattern => {
    const { op } = source;
    const args = (): Kernel.Pattern[] => withoutHint(op, partsOf(source)).map(pattern);
    switch (source.kind) {
      case 'constant':
        return constantOf(source.term);
      case 'meta':
      case 'member':
        return { is: 'metavariable', name: nameOf(source), args: args() };
      case 'node':
        return { is: 'node', op: constructorName(op), args: args() };
      case 'row':
        return { is: 'row', sort: op.sort, args: source.segments.map(entries) };
      case 'extend':
      case 'plug':
        return { is: source.kind, sort: op.sort, args: args() };
      case 'computed':
        return { is: source.builtin, sort: op.sort, args: args(), collects: source.form?.collects };
    }
  };
  const entries = (segment: Segment): Kernel.Pattern => ({
    is: 'entries',
    index: segment.kind === 'range' ? nameOf({ slot: segment.index }) : undefined,
    args: [keyOf(segment), segment.value].map(pattern),
  });
  const premise = (each: Premise): Kernel.Premise => {
    const { local, over } = rangeOf(each);
    return {
      judgment: each.judgment.name,
      args: each.args.map(pattern),
      negated: each.kind === 'fails',
      each: over && { names: local.map((slot) => nameOf({ slot })), in: pattern(over) },
      justFor: each.kind === 'filter' ? pattern(each.result) : undefined,
    };
  };
  return {
    conclusion: { judgment: judgment.name, args: rule.conclusion.map(pattern) },
    premises: rule.premises.map(premise),
    metavariables: metavariables.map(({ name, sort }, slot) => ({
      name,
      sort: sort.data.context?.of ?? sort.name,
      judgment: definingJudgment(rule, slot),
      isFresh: rule.fresh.includes(slot),
      escapes: rule.escapes.includes(slot),
      captures: sort.op.kind === 'name' && rule.captures.includes(slot),
    })),
  };
}

/** The judgment of a class or a context. A frame has the one for its context among its premises already. */
export function definingJudgment(
  { judgment, metavariables }: CompiledRule,
  slot: number,
): string | undefined {
  const { pattern, sort } = metavariables[slot];
  const context = sort.data.context?.judgment;
  return pattern.termClass?.judgment ?? (context === judgment.name ? undefined : context);
}

/** The constructors of a theory's terms, by the names that certificates know them by. */
export function constructorsIn(theory: Theory): Map<string, Op> {
  const forms = theory.grammars.flatMap((grammar) =>
    [...grammar.sorts.values()].flatMap((sort) => grammar.constructorsOf(sort)),
  );
  const ops = forms.flatMap(({ op, data }) => (op && !data.placeholder ? op : []));
  return new Map(ops.map((op) => [constructorName(op), op]));
}

export function kernelRules(theory: Theory): Kernel.Rules {
  const { grammar, grammars } = theory;
  const rules = new Map<string, Kernel.Rule | undefined>();
  return {
    sorts: new Map(
      grammars.flatMap((each) =>
        [...each.sorts].map(([name, sort]) => [name, sortOf(sort, each)] as const),
      ),
    ),
    constructors: new Map(
      [...constructorsIn(theory)].map(([name, op]) => [
        name,
        constructorOf(op, present(formOf(op)), grammar),
      ]),
    ),
    judgments: new Map(
      grammars.flatMap((each) =>
        [...each.judgments].map(([name, judgment]) => [name, judgmentOf(judgment)] as const),
      ),
    ),
    rule: (name) =>
      memoize(rules, name, () => {
        const rule = theory.rule(name);
        return rule && ruleOf(rule);
      }),
  };
}
