// Finds the forms that a judgment has no rule for. Only a judgment that should have one for every
// form is looked at: a typing, a function, a big step, one that has rules for most forms, and one
// that had a rule for every form before a patch. A small step should have a rule that mentions each
// form that is no value.
//
// A rule is for a form if it has the form, or a metavariable for it, in the part that the judgment
// goes by. One like subsumption, which only asks the judgment again, is for no form; nor is one like
// `T ≲ ★`, which is about a form in another part.
import { InputError } from '../core/errors';
import type { FormInfo, JudgmentInfo, Slot, SortInfo } from '../core/grammar';
import { partsAt } from '../core/rules/bound-names';
import { admitsOp, type Pattern, slotOf, subpatterns } from '../core/rules/pattern';
import type { CompiledRule } from '../core/rules/rule';
import type { Op } from '../core/terms/term';
import { notationText } from '../language/notation/syntax-errors';
import { rolesOf } from '../language/roles/calculus-roles';
import { declarationOf } from '../language/roles/inference';
import type { RuleSet } from '../language/rule-set';
import type { Theory } from '../language/theory';
import { placeOf, reasonIn, type RuleFinding } from './findings';

/** A form, or a sort of tokens. */
interface Case {
  readonly op: Op;
  readonly form?: FormInfo;
  readonly sort: SortInfo;
}

/** A judgment with rules for this share of the forms is taken to be about them all. */
const MOST = 2 / 3;

function casesOf({ grammar }: Theory, sort: SortInfo, dialect = grammar.dialects[0]): Case[] {
  const tokens = grammar.productionsOf(sort).members.filter(({ data }) => data.token);
  const forms = grammar
    .constructorsOf(sort)
    .filter(
      ({ data }) =>
        !data.builtin && !data.placeholder && (data.dialects?.includes(dialect) ?? true),
    );
  return [
    ...tokens.map((each) => ({ op: each.op, sort: each })),
    ...forms.flatMap((form) => (form.op ? { op: form.op, form, sort } : [])),
  ];
}

function takes(theory: Theory, source: Pattern, op: Op, seen: readonly string[] = []): boolean {
  const termClass = source.kind === 'meta' ? source.termClass : undefined;
  if (!admitsOp(source, op) || seen.includes(termClass?.judgment ?? '')) return false;
  return (
    !termClass ||
    theory
      .classRules(termClass)
      .some(({ conclusion }) => takes(theory, conclusion[0], op, [...seen, termClass.judgment]))
  );
}

function isFor(
  theory: Theory,
  { conclusion, premises, judgment }: CompiledRule,
  { index }: Slot,
  { op }: Case,
): boolean {
  const source = conclusion[index];
  if (!takes(theory, source, op)) return false;
  if (
    source.kind !== 'meta' ||
    source.termClass ||
    source.op !== judgment.form.slots[index].sort.op
  )
    return true;
  const asksAgain = premises.some(
    (each) => each.judgment === judgment && each.args.some((arg) => slotOf(arg) === source.slot),
  );
  const isElsewhere = partsAt(judgment, conclusion, 'i').some(
    ({ kind, op: other }) => kind !== 'meta' && other.sorts.has(source.op.sort),
  );
  return !asksAgain && !isElsewhere;
}

/** The input by whose form the rules of a judgment go most. */
function subjectOf(theory: Theory, judgment: JudgmentInfo): Slot | undefined {
  const forms = ({ index }: Slot): number =>
    new Set(
      theory
        .rulesOf(judgment)
        .flatMap(({ conclusion }) =>
          conclusion[index].kind === 'meta' ? [] : conclusion[index].op,
        ),
    ).size;
  const inputs = judgment.form.slots.filter(
    ({ sort, index, subset }) =>
      judgment.mainMode[index] === 'i' && sort.op.kind === 'node' && !subset,
  );
  return inputs.sort((a, b) => forms(b) - forms(a)).at(0);
}

function uncovered(theory: Theory, judgment: JudgmentInfo, slot: Slot): Case[] {
  const rules = theory.rulesOf(judgment);
  return casesOf(theory, slot.sort, slot.dialect).filter(
    (each) => !rules.some((rule) => isFor(theory, rule, slot, each)),
  );
}

function missingIn(theory: Theory, base: Theory | undefined, judgment: JudgmentInfo): Case[] {
  const { grammar } = theory;
  const { reduction, typings, valuesOf } = rolesOf(theory);
  const steps = reduction instanceof InputError ? undefined : reduction;
  const slot = subjectOf(theory, judgment);
  if (
    slot === undefined ||
    judgment.name === grammar.language.structure?.congruence ||
    judgment.data.structural
  )
    return [];
  const missing = uncovered(theory, judgment, slot);
  if (base?.grammar.judgments.has(judgment.name) && base.rulesOf(judgment).length > 0) {
    const before = subjectOf(base, judgment);
    const isSubset =
      theory.contextSortOf(judgment) ??
      grammar.language.classes?.some((each) => each.judgment === judgment.name);
    return before && !isSubset && uncovered(base, judgment, before).length === 0
      ? uncovered(theory, judgment, before)
      : [];
  }
  const values = valuesOf(slot.sort);
  const picksOut =
    judgment.form.slots.length === 1 &&
    (declarationOf(grammar, judgment).unnamed !== undefined ||
      values instanceof InputError ||
      values.includes(judgment));
  const isStep =
    steps &&
    !steps.isBigStep &&
    judgment.data.result === undefined &&
    theory.rulesBehind([steps.judgment]).some((rule) => rule.judgment === judgment) &&
    judgment.mainMode.includes('o');
  if (picksOut || isStep) return [];
  const count = casesOf(theory, slot.sort, slot.dialect).length;
  const isTotal =
    judgment.data.result !== undefined ||
    steps?.judgment === judgment ||
    typings.some((each) => each.judgment === judgment) ||
    (judgment.form.slots.length > 1 && count - missing.length >= Math.max(3, MOST * count));
  return isTotal ? missing : [];
}

/** The forms that are no values, and that no rule of a small step mentions. */
function neverStepping(theory: Theory): [JudgmentInfo, Case][] {
  const { reduction, valuesOf } = rolesOf(theory);
  if (reduction instanceof InputError || reduction.isBigStep) return [];
  const { grammar } = theory;
  const { judgment, subject } = reduction;
  return [...grammar.sortsInside(subject.sort)].flatMap((sort) => {
    const values = sort.within.size > 1 ? [] : valuesOf(sort);
    if (values instanceof InputError || values.length === 0) return [];
    const rules = theory
      .rulesBehind([judgment, ...values])
      .filter((rule) => !theory.contextSortOf(rule.judgment));
    const isPassing = (rule: CompiledRule): boolean =>
      rule.premises.some((each) => each.judgment === rule.judgment) &&
      rule.conclusion.filter(({ op }) => op === rule.conclusion[0].op).length > 1;
    const inputs = rules
      .filter((rule) => !isPassing(rule))
      .flatMap((rule) => partsAt(rule.judgment, rule.conclusion, 'i'));
    const mentioned = new Set(subpatterns(inputs).map(({ op }) => op));
    const isValue = ({ op }: Case): boolean =>
      values.some((each) =>
        theory.rulesOf(each).some(({ conclusion }) => takes(theory, conclusion[0], op)),
      );
    return casesOf(theory, sort)
      .filter((each) => each.form && !mentioned.has(each.op) && !isValue(each))
      .map((each): [JudgmentInfo, Case] => [judgment, each]);
  });
}

function mentionedIn(theory: Theory): Set<Op> {
  const rules = [...theory.grammar.judgments.values()].flatMap((each) => theory.rulesOf(each));
  return new Set(subpatterns(rules.flatMap(({ conclusion }) => conclusion)).map(({ op }) => op));
}

/** A patch cannot remove a form, so it removes every rule that mentions it. Then none is missing. */
function retiredForms(theory: Theory, base: Theory | undefined): Set<string> {
  const now = new Set([...mentionedIn(theory)].map(({ name }) => name));
  const before = base ? [...mentionedIn(base)].map(({ name }) => name) : [];
  return new Set(before.filter((name) => !now.has(name)));
}

/** `base` has the rules that these are a change of, if they are. */
export function missingCases(rules: RuleSet, base: RuleSet | undefined): RuleFinding[] {
  const [theory, { grammar }] = [rules.theory(), rules];
  const before = base?.theory();
  const missing = [...grammar.judgments.values()]
    .filter(({ data }) => !data.builtin)
    .flatMap((judgment) =>
      missingIn(theory, before, judgment).map((each): [JudgmentInfo, Case] => [judgment, each]),
    );
  const retired = retiredForms(theory, before);
  const cases = [...missing, ...neverStepping(theory)].filter(
    ([, { op }]) => !retired.has(op.name),
  );
  return cases.map(([judgment, { form, sort }]): RuleFinding => {
    const text = grammar.ascii(form ? notationText(grammar, form) : sort.data.stems[0]);
    const declared = declarationOf(grammar, judgment);
    return {
      kind: 'missing-case',
      message: `\`${judgment.name}\` has no rule for \`${text}\``,
      rules: [],
      judgment: judgment.name,
      form: text,
      ...reasonIn([form?.data, judgment.name], [declared]),
      ...placeOf(rules, form?.data, declared),
    };
  });
}
