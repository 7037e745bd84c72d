// The grammar that a rule file declares, typeset.
import { grammarOf, type SortInfo } from '../core/grammar';
import { leaf } from '../core/terms/term';
import type { RuleSet } from '../language/rule-set';
import { readRule } from '../language/rules/premise-syntax';
import { formLatex, sortLatex } from './grammar-latex';
import { latexTerm } from './latex-terms';

/** The alternatives of a sort that a rule file declares, or adds to. */
function alternativesLatex(rules: RuleSet, sort: SortInfo): string[] {
  const { grammar: own, file } = rules;
  const isOld = (each: SortInfo): boolean => file?.base?.grammar.sorts.has(each.name) === true;
  if (!isOld(sort) && sort.op.kind !== 'node') return sortLatex(own, sort);
  const included = [...own.sorts.values()].filter(
    (other) =>
      (sort.data.includes?.includes(other.name) && !isOld(sort)) ||
      other.data.includedIn?.includes(sort.name),
  );
  const forms = own
    .constructorsOf(sort)
    .filter(
      ({ op, data }) =>
        data.sort === sort.name && !data.rulesOnly && !data.builtin && op && grammarOf(op) === own,
    );
  const written = forms.map((form) => formLatex(own, form));
  const all = [
    ...included.map(({ meta, data }) => latexTerm(leaf(meta, data.stems[0]))),
    ...written,
  ];
  return isOld(sort) && all.length > 0 ? ['\\ldots', ...all] : all;
}

/** The productions that a rule file declares. Those of values and contexts are what their rules say. */
export function syntaxLatex(rules: RuleSet): string[] {
  const { grammar: own, file } = rules;
  const old = file?.base?.grammar;
  const fromRules = (judgment: string): string[] => {
    const found = (file?.implied ?? []).filter(
      (rule) => rule.judgment === judgment && rules.rules.includes(rule),
    );
    const isPartial = rules.rules.some(
      (rule) => rule.judgment === judgment && !found.includes(rule),
    );
    return found.length === 0
      ? []
      : [
          ...(isPartial ? ['\\ldots'] : []),
          ...found.map((rule) => latexTerm(readRule(own, rule).conclusion.args[0])),
        ];
  };
  const productions = [
    ...[...own.sorts.values()]
      .filter(({ data }) => !data.hidden)
      .map((sort) => ({
        sort,
        stems: sort.data.stems,
        alternatives: sort.data.context
          ? fromRules(sort.data.context.judgment)
          : alternativesLatex(rules, sort),
      })),
    ...(own.language.classes ?? []).map(({ sort, stems, judgment }) => ({
      sort: own.sort(sort),
      stems,
      alternatives: fromRules(judgment),
    })),
  ];
  const lines = productions
    .filter(({ alternatives }) => alternatives.length > 0)
    .map(
      ({ sort, stems, alternatives }) =>
        `$${stems.map((stem) => latexTerm(leaf(sort.meta, stem))).join(', ')} ::= ${alternatives.map((each) => `{${each}}`).join(' \\mid ')}$`,
    );
  return file && own !== old && lines.length > 0
    ? [`\\begin{flushleft}\n${lines.join('\\\\\n')}\n\\end{flushleft}`]
    : [];
}
