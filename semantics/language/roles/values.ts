// Infers which judgments say that a run has finished.
//
// Those marked `@values` win. Otherwise a judgment or a class counts if its name or its word says
// so, as `value` and `e final` do. A class with no name counts too, unless one is called `value`.
// Of several such, one inside another is dropped, and then one that no context mentions. If several
// are left, the user is asked to mark one.
import type { Judgment } from '../../../rules/format';
import { InputError } from '../../core/errors';
import type { JudgmentInfo, SortInfo } from '../../core/grammar';
import type { CompiledRule } from '../../core/rules/rule';
import type { Theory } from '../theory';
import { declarationOf, hasSign, VALUE_WORD } from './inference';

function mentions({ metavariables }: CompiledRule, { name }: JudgmentInfo): boolean {
  return metavariables.some(({ pattern }) => pattern.termClass?.judgment === name);
}

function likeliest(theory: Theory, classes: readonly JudgmentInfo[]): JudgmentInfo[] {
  const isInside = (inner: JudgmentInfo, outer: JudgmentInfo): boolean =>
    theory
      .rulesOf(outer)
      .some((rule) => rule.conclusion[0].kind === 'meta' && mentions(rule, inner));
  const outermost = classes.filter(
    (each) => !classes.some((other) => other !== each && isInside(each, other)),
  );
  const frames = [...theory.grammar.judgments.values()]
    .filter((judgment) => theory.contextSortOf(judgment))
    .flatMap((judgment) => theory.rulesOf(judgment));
  const inFrames = outermost.filter((each) => frames.some((rule) => mentions(rule, each)));
  return inFrames.length > 0 ? inFrames : outermost;
}

/** None if the calculus has no values of this sort; an error if it is not clear which they are. */
export function valueJudgments(theory: Theory, sort: SortInfo): JudgmentInfo[] | InputError {
  const { grammar } = theory;
  const data = (judgment: JudgmentInfo): Judgment => declarationOf(grammar, judgment);
  const all = [...grammar.judgments.values()].filter((judgment) => {
    const [slot, ...others] = judgment.form.slots;
    return (
      others.length === 0 &&
      sort.within.has(slot.sort.name) &&
      !theory.contextSortOf(judgment) &&
      data(judgment).values !== false
    );
  });
  const marked = all.filter((judgment) => data(judgment).values);
  if (marked.length > 0) return marked;
  const named = all.filter(
    (each) => !data(each).unnamed && (VALUE_WORD.test(each.name) || hasSign(each, VALUE_WORD)),
  );
  if (named.some(({ name }) => /^val/i.test(name))) return named;
  const unnamed = likeliest(
    theory,
    all.filter((each) => data(each).unnamed),
  );
  if (unnamed.length < 2) return [...named, ...unnamed];
  const stems = unnamed.map(
    ({ name }) =>
      `\`${grammar.language.classes?.find(({ judgment }) => judgment === name)?.stems[0]}\``,
  );
  return new InputError(
    'usage',
    `it is not clear which are the values: ${stems.join(' or ')}; write \`@values\` in front of the \`::=\` of one`,
  );
}
