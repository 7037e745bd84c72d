// A grammar with all that was inferred of it, as `rules --grammar` shows it. Each role is given as
// the attribute that would declare it.
import { InputError, present } from '../../core/errors';
import {
  ATOMIC,
  type FormInfo,
  type Grammar,
  grammarOf,
  type JudgmentInfo,
  type SortInfo,
} from '../../core/grammar';
import { hasSubtrees } from '../../core/rules/premise-instances';
import { leaf, type Term, textOf, withArgs } from '../../core/terms/term';
import { readRule } from '../rules/premise-syntax';
import type { Theory } from '../theory';
import { rolesOf } from './calculus-roles';
import { declarationOf } from './inference';
import { namesStep } from './steps';

/** A form, a pattern of a subset, a metavariable, or the tokens or collections of a sort. */
export interface DescribedForm {
  readonly is: FormInfo | Term | SortInfo;
  readonly attributes: readonly string[];
  readonly remark?: string;
}

export interface DescribedProduction {
  readonly name: string | undefined;
  readonly stems: readonly Term[];
  readonly attributes: readonly string[];
  readonly forms: readonly DescribedForm[];
}

export interface DescribedJudgment {
  readonly judgment: JudgmentInfo;
  readonly attributes: readonly string[];
}

export interface Description {
  readonly grammar: Grammar;
  readonly productions: readonly DescribedProduction[];
  readonly judgments: readonly DescribedJudgment[];
  /** Sentences about the roles of the whole, with notation in backquotes. */
  readonly roles: readonly string[];
}

function said(conditions: Record<string, unknown>): string[] {
  return Object.entries(conditions).flatMap(([attribute, holds]) => (holds ? attribute : []));
}

/** The parts of a form as it was written, through the constructors that hold its scopes. */
function bindsOf(grammar: Grammar, { op, slots }: FormInfo): string[] {
  const inner = ({ sort }: FormInfo['slots'][number]): FormInfo[] =>
    sort.data.hidden && sort.op.kind === 'node' ? grammar.constructorsOf(sort) : [];
  const scopes = (slot: FormInfo['slots'][number]): string[] =>
    inner(slot).length > 0
      ? inner(slot).flatMap((form) =>
          form.slots
            .filter(({ sort }) => grammar.holdsNames(sort) && sort.op.kind !== 'name')
            .flatMap(scopes),
        )
      : [slot.name];
  const own =
    op && op.scope >= 0
      ? [
          `@binds ${op.binders.map((i) => slots[i].name).join(', ')} in ${scopes(slots[op.scope]).join(', ')}`,
        ]
      : [];
  return [...own, ...slots.flatMap(inner).flatMap((form) => bindsOf(grammar, form))];
}

function describedForm(grammar: Grammar, form: FormInfo): DescribedForm {
  const { data, op, parts, slots, level } = form;
  const { structure } = grammar.language;
  const [first, last] = [parts[0], parts[parts.length - 1]].map((part) =>
    part.kind === 'slot' && part.sort.name === data.sort ? part : undefined,
  );
  const isInfix = first !== undefined && last !== undefined;
  const binds = bindsOf(grammar, form);
  const hasVariable =
    slots.length > 1 && slots.some(({ sort }) => sort.op.kind === 'name' && sort.within.size > 1);
  const attributes = said({
    '@binds nothing': op && !data.builtin && binds.length === 0 && hasVariable,
    [`@level ${level}`]: level !== ATOMIC,
    '@left': isInfix && first.level <= level,
    '@right': isInfix && first.level > level && last.level <= level,
    '@parallel': op && op.name === structure?.parallel,
    '@unit': data.notation === structure?.unit,
    '@restriction': op && structure?.restrictions.includes(op.name),
    [`@dialects ${data.dialects?.join(', ')}`]: data.dialects,
  });
  const remark = data.means
    ? 'an abbreviation'
    : data.calls
      ? `in rules, by \`${data.calls}\``
      : data.builtin && 'in rules';
  return { is: form, attributes: [...binds, ...attributes], remark };
}

function formsOf({ grammar }: Theory, sort: SortInfo): DescribedForm[] {
  const { prefixes, infixes } = grammar.productionsOf(sort);
  const included = [...grammar.sorts.values()].filter(
    ({ name, data }) => sort.data.includes?.includes(name) || data.includedIn?.includes(sort.name),
  );
  const order = new Map(grammar.language.forms.map((form, i) => [form, i]));
  // What every rule file gets for its sorts, such as `fn(e)`, is in the manual.
  const isTypeset = grammar.typography !== undefined;
  const original = grammarOf([...grammar.sorts.values()][0].op)?.language.forms ?? [];
  const isShown = ({ data }: FormInfo): boolean =>
    data.sort === sort.name &&
    data.builtin !== 'hole' &&
    !data.fallback &&
    data.dialects?.length !== 0 &&
    (!data.rulesOnly || (isTypeset && (!data.builtin || original.includes(data))));
  const forms = [...prefixes, ...infixes]
    .filter(isShown)
    .sort((a, b) => present(order.get(a.data)) - present(order.get(b.data)));
  return [
    ...(sort.op.kind === 'node' ? [] : [{ is: sort, attributes: [] }]),
    ...included.map(({ meta, data }) => ({ is: leaf(meta, data.stems[0]), attributes: [] })),
    ...forms.map((form) => describedForm(grammar, form)),
  ];
}

/** The labels of `{l: v, ...}` have a metavariable that no file wrote. */
function withPlainRanges(term: Term): Term {
  const isMade = term.op.name === 'metavariable' && /^[a-z]+Z\d*$/.test(textOf(term));
  return isMade ? leaf(term.op, 'I') : withArgs(term, term.args.map(withPlainRanges));
}

function patternsOf(theory: Theory, judgment: string): DescribedForm[] {
  return theory.rulesOf(theory.judgment(judgment)).map(({ data, name }) => ({
    is: withPlainRanges(readRule(theory.grammar, data).conclusion.args[0]),
    attributes: [],
    remark: data.premises.length > 0 ? `if the premises of ${name} hold` : undefined,
  }));
}

/** The judgments whose rules a step can be named after. */
function namingSteps(
  theory: Theory,
  reduction: JudgmentInfo,
): { judgments: Set<JudgmentInfo>; passing: string[] } {
  const judgments = new Set([reduction]);
  const passing: string[] = [];
  for (const judgment of judgments)
    for (const rule of theory.rulesOf(judgment)) {
      const inner = rule.premises.filter(
        (each) =>
          hasSubtrees(each) && each.judgment.mainMode.includes('o') && namesStep(rule, each),
      );
      for (const premise of inner) judgments.add(premise.judgment);
      if (inner.length > 0) passing.push(rule.name);
    }
  return { judgments, passing };
}

export function describe(theory: Theory): Description {
  const { grammar } = theory;
  const { reduction, typings, valuesOf } = rolesOf(theory);
  const steps = reduction instanceof InputError ? undefined : reduction;
  const naming = steps && !steps.isBigStep ? namingSteps(theory, steps.judgment) : undefined;
  const found = naming ? [...grammar.sortsInside(present(steps).subject.sort)].map(valuesOf) : [];
  const values = new Set(found.flatMap((each) => (each instanceof InputError ? [] : each)));
  const subsets = [
    ...(grammar.language.classes ?? []).map(({ stems, sort, judgment }) => ({
      stems,
      sort: grammar.sort(sort),
      of: sort,
      judgment,
    })),
    ...[...grammar.sorts.values()].flatMap((sort) =>
      sort.data.context ? { stems: sort.data.stems, sort, ...sort.data.context } : [],
    ),
  ];
  const stemsOf = (sort: SortInfo, stems: readonly string[]): Term[] =>
    stems
      .filter((stem) => !/Z$/.test(stem) || !sort.data.hidden)
      .map((stem) => leaf(sort.meta, stem));
  const productions = [
    ...[...grammar.sorts.values()]
      .filter(
        ({ data }) => !data.context && stemsOf(grammar.sort(data.name), data.stems).length > 0,
      )
      .map((sort): DescribedProduction => ({
        name: sort.data.stems.includes(sort.name) ? undefined : sort.name,
        stems: stemsOf(sort, sort.data.stems),
        attributes: [],
        forms: formsOf(theory, sort),
      })),
    ...subsets.map(({ stems, sort, of, judgment }): DescribedProduction => ({
      name: judgment,
      stems: stemsOf(sort, stems),
      attributes: said({
        [`@within ${grammar.sort(of).data.stems[0]}`]: true,
        '@values': values.has(grammar.judgment(judgment)),
      }),
      forms: patternsOf(theory, judgment),
    })),
  ];
  const judgments = [...grammar.judgments.values()]
    .filter(({ name, data }) => !data.builtin && !subsets.some(({ judgment }) => judgment === name))
    .map((judgment): DescribedJudgment => {
      const { data, form, name } = judgment;
      const isCongruence = name === grammar.language.structure?.congruence;
      const outputs = (mode: string): string =>
        form.slots
          .filter(({ index }) => mode[index] === 'o')
          .map((slot) => slot.name)
          .join(', ') || 'nothing';
      const isReduction = steps?.judgment === judgment;
      const attributes = said({
        '@big-step': isReduction && steps.isBigStep,
        '@small-step': isReduction && !steps.isBigStep,
        [`@program ${steps?.subject.name}`]: isReduction && steps.inputs.length > 1,
        '@names-steps': !isReduction && naming?.judgments.has(judgment),
        '@typing':
          typings.some((each) => each.judgment === judgment) ||
          declarationOf(grammar, judgment).typing,
        '@values': values.has(judgment),
        '@congruence': isCongruence,
        '@coinductive': data.coinductive,
        [`@${data.role}`]: data.role && !isCongruence,
      });
      const dialects = form.slots.flatMap((slot) =>
        slot.dialect ? `@dialect ${slot.name} ${slot.dialect}` : [],
      );
      return {
        judgment,
        attributes: [
          ...(isCongruence ? [] : data.modes.map((mode) => `@out ${outputs(mode)}`)),
          ...attributes,
          ...dialects,
        ],
      };
    });
  const names = (all: Iterable<JudgmentInfo>): string =>
    Array.from(all, ({ name }) => `\`${name}\``).join(', ');
  const typed = judgments
    .filter(({ attributes }) => attributes.includes('@typing'))
    .map(({ judgment }) => judgment);
  const roles = [
    steps
      ? `reduction: \`${steps.judgment.name}\`, in ${steps.isBigStep ? 'one big step' : 'small steps'}`
      : `reduction: ${(reduction as InputError).message}`,
    ...(naming
      ? [
          `values: ${found.find((each) => each instanceof InputError)?.message ?? (names(values) || 'none, so a run ends in a normal form; `@values` marks them')}`,
          `a step is named after its rule${naming.passing.length > 0 ? `, but ${naming.passing.join(', ')} ${naming.passing.length > 1 ? 'pass' : 'passes'} on the name of a premise` : ''}`,
        ]
      : []),
    `typing: ${names(typed) || 'none'}`,
  ];
  return { grammar, productions, judgments, roles };
}
