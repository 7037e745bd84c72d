// Rules and statements as a `.rules` file has them.
import type { Rule, Statement } from '../../rules/format';
import type { Grammar } from '../core/grammar';
import type { RuleSet } from '../language/rule-set';
import { KEYWORDS } from '../language/rule-text/file';
import { tidied } from '../language/rule-text/pieces';
import { compileRule } from '../language/rules/compile';
import { readConclusion } from '../language/rules/premise-syntax';
import { fill, paint, type Style } from './style';

const ROOM = 96;

/** In quotes, if it would not read back as it is. */
function value(text: string, unsafe = /^$|^"|--/): string {
  return unsafe.test(text) || tidied(text) !== text || /[\p{Cc}\u2028\u2029]/u.test(text)
    ? JSON.stringify(text)
    : text;
}

function attribute(name: string, text: string | undefined): string[] {
  if (text === undefined) return [];
  const written = value(text);
  return (
    /["@]|[-─—–]{3}/.test(written) ? `@${name} ${written}` : fill(`@${name} ${written}`, '  ', ROOM)
  ).split('\n');
}

function flag(name: string, isSet: boolean | undefined): string[] {
  return isSet === undefined ? [] : [`@${name}${isSet ? '' : ' no'}`];
}

export function originOf({ figure, source }: Pick<Rule, 'figure' | 'source'>): string | undefined {
  return figure === null ? source : `Fig. ${figure}`;
}

export class RuleWriter {
  constructor(
    private readonly grammar: Grammar,
    private readonly style: Style,
  ) {}

  rule(rule: Rule): string {
    const { name, figure, source, choose = {}, complaints = {}, dialects } = rule;
    const fitsHeading =
      figure === null && source !== undefined && value(source, /^$|"|--|^Fig/) === source;
    const conclusion = this.spelled(rule.conclusion);
    const entries = (kind: string, table: Record<string, string>): string[] =>
      Object.entries(table).map(
        ([key, text]) => `@${kind} ${value(key, /^$|\W/)} = ${value(text)}`,
      );
    return this.block(
      KEYWORDS.has(name) || /^[@─—–]|::=|^also$/.test(name) ? 'rule ' : '',
      name,
      figure !== null || fitsHeading ? originOf(rule) : undefined,
      [
        ...this.overBar(
          rule.premises,
          (conclusion.includes('"') ? conclusion : fill(conclusion, '  ', ROOM)).split('\n'),
        ),
        ...attribute('judgment', this.unsaidJudgment(rule)),
        ...(['fresh', 'escapes', 'captures', 'any'] as const).flatMap((name) =>
          rule[name] ? `@${name} ${rule[name].join(', ')}`.trim() : [],
        ),
        ...entries('choose', choose),
        ...attribute('hint', rule.hint),
        ...(dialects ? [`@dialects ${dialects.join(', ')}`.trim()] : []),
        ...attribute('explain', rule.explain),
        ...entries('complaint', complaints),
        ...flag('races', rule.races),
        ...flag('avoids-capture', rule.avoidsCapture),
        ...attribute('repair', rule.repair),
        ...attribute('source', fitsHeading ? undefined : source),
      ],
    );
  }

  statement({ name, source, says, caveat, correction, seeksWitness, parts }: Statement): string {
    const lines = parts.flatMap(({ hypotheses, conclusions, wording }, i) => {
      const alternatives = conclusions.map((texts) => this.row(texts));
      const below = alternatives.flatMap(([first, ...rest], k) => [
        k > 0 ? `or  ${first}` : first,
        ...rest,
      ]);
      return [
        ...(i > 0 ? ['', 'also'] : []),
        ...this.overBar(hypotheses, below),
        ...flag(wording === 'printed' ? 'as-printed' : 'corrected', wording && true),
      ];
    });
    return this.block('statement ', name, source, [
      ...attribute('says', says),
      ...attribute('erratum', correction?.erratum || undefined),
      ...attribute('correction', correction?.says || undefined),
      ...attribute('caveat', caveat),
      ...flag('seeks-witness', seeksWitness),
      ...lines,
    ]);
  }

  /** The judgment of a rule, where its conclusion alone reads as another. */
  private unsaidJudgment(rule: Rule): string | undefined {
    const { name } = compileRule(this.grammar, rule).judgment;
    return readConclusion(this.grammar, { conclusion: tidied(rule.conclusion) }).op.name === name
      ? undefined
      : name;
  }

  private spelled(text: string): string {
    return this.style.ascii ? this.grammar.ascii(tidied(text)) : tidied(text);
  }

  private row(texts: readonly string[]): string[] {
    const spelled = texts.map((text) => this.spelled(text));
    return spelled.join('    ').length > ROOM ? spelled : [spelled.join('    ')].filter(Boolean);
  }

  private overBar(premises: readonly string[], below: readonly string[]): string[] {
    const above = this.row(premises);
    const width = Math.min(ROOM, Math.max(3, ...[...above, ...below].map((text) => text.length)));
    return [
      ...above,
      ...(above.length > 0 ? [(this.style.ascii ? '-' : '─').repeat(width)] : []),
      ...below,
    ];
  }

  private block(
    keyword: string,
    name: string,
    origin: string | undefined,
    lines: readonly string[],
  ): string {
    const { style } = this;
    const dimmed = (line: string): string =>
      line.startsWith('@') ? paint(style, 'dim', line) : line;
    return [
      `${keyword}${paint(style, 'cyan', value(name, /"|--/))}${origin === undefined ? '' : ` ${paint(style, 'dim', `(${origin})`)}`}`,
      ...lines.map((line) => line && `  ${dimmed(line)}`),
    ].join('\n');
  }
}

/** All of a rule set, in one file. */
export function wholeText(
  { grammar, rules, statements, file, grammarName }: RuleSet,
  style: Style,
): string {
  const writer = new RuleWriter(grammar, style);
  const { declarations = [], implied = [] } = file ?? {};
  const removed = implied.filter(({ name }) => !rules.some((rule) => rule.name === name));
  return [
    ...(grammarName === undefined ? [] : [extendsLine(grammarName)]),
    ...declarations.map((text) =>
      style.ascii ? text.replace(/\S+/g, (word) => grammar.ascii(word).trim()) : text,
    ),
    ...removed.map(({ name }) => `remove ${name}`),
    ...rules.filter((rule) => !implied.includes(rule)).map((rule) => writer.rule(rule)),
    ...statements.map((statement) => writer.statement(statement)),
  ].join('\n\n');
}

export function extendsLine(name: string): string {
  return `extends ${value(name)}`;
}

/** Some of a rule set, as a patch that changes nothing until it is edited. */
export function patchText(
  { name, grammar }: RuleSet,
  rules: readonly Rule[],
  style: Style,
): string {
  const writer = new RuleWriter(grammar, style);
  return [extendsLine(name), ...rules.map((rule) => writer.rule(rule))].join('\n\n');
}
