// Written statements, to be proofread like rules.
import type { Rule, Statement, StatementPart } from '../../rules/format';
import type { Grammar } from '../core/grammar';
import type { Term } from '../core/terms/term';
import type { RuleSet, Stated } from '../language/rule-set';
import { claimOf, readClaim, type RunSyntax } from '../language/rules/run-premises';
import { compileStatement, quantifiedIn } from '../language/rules/statements';
import { premiseLatex, rulesLatex } from './latex';
import { latexName, latexTerm, latexText } from './latex-terms';
import { extendsLine, RuleWriter } from './rule-text';
import type { Style } from './style';

/** The rules of the judgments that a statement brings with it. */
function helpersOf(rules: RuleSet, { data, home }: Stated): Rule[] {
  const used = compileStatement(home.grammar, data).flatMap(({ rule }) =>
    rule.premises.filter((premise) => !claimOf(premise)),
  );
  return home === rules
    ? []
    : home
        .theory()
        .rulesBehind(used.map(({ judgment }) => judgment))
        .map((rule) => rule.data);
}

/** Each statement with those of its helpers that no earlier one has. */
function withHelpers(rules: RuleSet, statements: readonly Stated[]): [Stated, Rule[]][] {
  const seen = new Set<Rule>();
  return statements.map((each) => [
    each,
    helpersOf(rules, each).filter((rule) => !seen.has(rule) && seen.add(rule)),
  ]);
}

/** A patch that changes nothing until it is edited. */
export function statedText(rules: RuleSet, statements: readonly Stated[], style: Style): string {
  const all = withHelpers(rules, statements);
  const homes = all.flatMap(([{ home }, helpers]) => (helpers.length > 0 ? home.name : []));
  return [
    [rules.name, ...new Set(homes)].map(extendsLine).join('\n'),
    ...all.flatMap(([{ data, home }, helpers]) => {
      const writer = new RuleWriter(home.grammar, style);
      return [...helpers.map((rule) => writer.rule(rule)), writer.statement(data)];
    }),
  ].join('\n\n');
}

function runLatex({ isDenied, claim: { phrase, subjects, words }, terms }: RunSyntax): string {
  const state = (parts: readonly Term[]): string => {
    const inside = parts.map((part) => latexTerm(part)).join(', ');
    return parts.length > 1 ? `\\langle ${inside} \\rangle` : inside;
  };
  const object = words ? `\\texttt{${latexText(words)}}` : state(terms.slice(subjects));
  const latex = `${state(terms.slice(0, subjects))} \\text{ ${phrase} } ${object}`;
  return isDenied ? `\\neg\\,(${latex})` : latex;
}

function partLatex(grammar: Grammar, { hypotheses, conclusions, wording }: StatementPart): string {
  const typeset = (text: string): string => {
    const names = quantifiedIn(grammar, text)?.map((name) =>
      latexName(name, grammar.symbol(grammar.stemOf(name)?.stem ?? name).latex || undefined),
    );
    if (names) return `{\\forall ${names.join(', ')}}`;
    // A figure has one turnstile, but a statement may have two.
    const index = /(?:⊢|\|-)_([a-z])/.exec(text)?.[1];
    const syntax = readClaim(grammar, text);
    const latex = syntax.kind === 'run' ? runLatex(syntax) : premiseLatex(syntax);
    return `{${index ? latex.replace('\\vdash', `\\vdash_{${index}}`) : latex}}`;
  };
  const below = conclusions
    .map((texts) => texts.map(typeset).join(' \\\\ \\text{and} \\\\ '))
    .join(' \\\\\\\\ \\text{or} \\\\ ');
  const label = wording ? `[right={${wording === 'printed' ? 'as printed' : wording}}]` : '';
  return `\\inferrule*${label}\n  {${hypotheses.map(typeset).join(' \\\\ ') || ' '}}\n  {${below}}`;
}

function statementLatex(grammar: Grammar, statement: Statement): string {
  const { name, source, says, correction, seeksWitness, parts } = statement;
  // Spaces stay breakable in a paragraph.
  const prose = (text: string): string => text.split(' ').map(latexText).join(' ');
  const heading = [
    says && prose(says),
    correction?.says && prose(`corrected:  ${correction.says}`),
    seeksWitness && 'the claim is that this does not hold',
  ];
  return [
    `\\noindent\\textbf{${latexText(name)}}${source === undefined ? '' : ` (${prose(source)})`}\\quad ${heading.filter(Boolean).join('; ')}\\nopagebreak`,
    '\\begin{mathpar}',
    parts.map((part) => partLatex(grammar, part)).join('\n\\and\n'),
    '\\end{mathpar}',
  ].join('\n');
}

export function statedLatex(rules: RuleSet, statements: readonly Stated[]): string[] {
  return withHelpers(rules, statements).flatMap(([{ data, home }, helpers]) => [
    statementLatex(home.grammar, data),
    ...(helpers.length > 0 ? [rulesLatex(home.grammar, helpers)] : []),
  ]);
}
