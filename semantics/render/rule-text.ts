// Rules and statements as a `.rules` file has them, so that the text loads as the same rules.
//
// A whole file with syntax of its own is loaded again to make sure. In ASCII a declaration can say
// something else, since the precedence and the outputs are inferred from the signs; then the
// declarations stay as they were written. And new syntax can change how an inherited rule reads;
// then the file extends those rules, and does not repeat them.
import type { Rule, Statement } from '../../rules/format';
import type { Grammar } from '../core/grammar';
import type { RuleSet } from '../language/rule-set';
import { ATTRIBUTE } from '../language/rule-text/attributes';
import { KEYWORDS } from '../language/rule-text/file';
import { tidied, withoutStrings } from '../language/rule-text/pieces';
import { reloadsAs } from '../language/rule-text/reloading';
import { asciiRule, inAscii } from '../language/rule-text/respelling';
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

/** Whether a line of a rule would be taken for an attribute, a bar or the start of a claim. */
function isMisleading(line: string): boolean {
  return ATTRIBUTE.test(line.trim()) || /^\s*(?:[-─—–]{3}|also$)/.test(line);
}

function wrapped(conclusion: string): string[] {
  const lines = fill(conclusion, '  ', ROOM).split('\n');
  return withoutStrings(conclusion).includes('"') || lines.some(isMisleading)
    ? [conclusion]
    : lines;
}

const NAME_LISTS = ['fresh', 'escapes', 'captures', 'any'] as const;

/** For a file whose declarations are in ASCII, where `α` is no longer a metavariable. */
function withAsciiAttributes(rule: Rule, grammar: Grammar): Rule {
  const { hint, choose, explain, tells, complaints } = rule;
  const ascii = (text: string): string => grammar.ascii(text);
  const inBraces = (text: string): string => text.replace(/\{[^{}\s]*\}/g, ascii);
  const table = (entries: object, change: typeof ascii): Record<string, string> =>
    Object.fromEntries(
      Object.entries(entries).map(([key, text]: [string, string]) => [ascii(key), change(text)]),
    );
  return {
    ...rule,
    ...Object.fromEntries(NAME_LISTS.map((name) => [name, rule[name]?.map(ascii)])),
    hint: hint && ascii(hint),
    choose: choose && table(choose, ascii),
    explain: explain && inBraces(explain),
    tells: tells && inBraces(tells),
    complaints: complaints && table(complaints, inBraces),
  };
}

export function originOf({ figure, source }: Pick<Rule, 'figure' | 'source'>): string | undefined {
  return figure === null ? source : `Fig. ${figure}`;
}

export class RuleWriter {
  constructor(
    private readonly grammar: Grammar,
    private readonly style: Style,
  ) {}

  rule(original: Rule, asciiAttributes = false): string {
    const { grammar, style } = this;
    const spelled = style.ascii ? asciiRule(original, grammar) : original;
    const rule = asciiAttributes ? withAsciiAttributes(spelled, grammar) : spelled;
    const { name, figure, source, choose = {}, complaints = {}, dialects } = rule;
    const fitsHeading =
      figure === null && source !== undefined && value(source, /^$|"|--|^Fig/) === source;
    const entries = (kind: string, table: Record<string, string>): string[] =>
      Object.entries(table).map(
        ([key, text]) => `@${kind} ${value(key, /^$|\W/)} = ${value(text)}`,
      );
    return this.block(
      KEYWORDS.has(name) || /^[@─—–]|::=|^also$/.test(name) ? 'rule ' : '',
      name,
      figure !== null || fitsHeading ? originOf(rule) : undefined,
      [
        ...this.overBar(rule.premises.map(tidied), wrapped(tidied(rule.conclusion))),
        ...attribute('judgment', this.unsaidJudgment(original)),
        ...NAME_LISTS.flatMap((name) =>
          rule[name] ? `@${name} ${rule[name].join(', ')}`.trim() : [],
        ),
        ...entries('choose', choose),
        ...attribute('hint', rule.hint),
        ...(dialects ? [`@dialects ${dialects.join(', ')}`.trim()] : []),
        ...attribute('explain', rule.explain),
        ...attribute('tells', rule.tells),
        ...entries('complaint', complaints),
        ...flag('races', rule.races),
        ...flag('avoids-capture', rule.avoidsCapture),
        ...flag('declarative', rule.declarative),
        ...attribute('meant', rule.meant),
        ...attribute('repair', rule.repair),
        ...attribute('source', fitsHeading ? undefined : source),
      ],
    );
  }

  statement({ name, source, says, caveat, correction, seeksWitness, parts }: Statement): string {
    const lines = parts.flatMap(({ hypotheses, conclusions, wording }, i) => {
      const alternatives = conclusions.map((texts) => this.row(this.spelled(texts)));
      const below = alternatives.flatMap(([first, ...rest], k) => [
        k > 0 ? `or  ${first}` : first,
        ...rest,
      ]);
      return [
        ...(i > 0 ? ['', 'also'] : []),
        ...this.overBar(this.spelled(hypotheses), below),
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
    const read = readConclusion(this.grammar.homeOf(rule), { conclusion: tidied(rule.conclusion) });
    return read.op.name === name ? undefined : name;
  }

  private spelled(texts: readonly string[]): string[] {
    return texts.map(tidied).map((text) => (this.style.ascii ? inAscii(this.grammar, text) : text));
  }

  private row(texts: readonly string[]): string[] {
    const line = texts.join('    ');
    return line.length > ROOM && !texts.some(isMisleading) ? [...texts] : [line].filter(Boolean);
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

interface Manner {
  readonly style: Style;
  readonly asciiDeclarations: boolean;
  /** The rules that the file extends, and so does not repeat. */
  readonly base?: RuleSet;
}

function fileText(ruleSet: RuleSet, { style, asciiDeclarations, base }: Manner): string {
  const { grammar, rules, statements, file, grammarName } = ruleSet;
  const writer = new RuleWriter(grammar, style);
  const { declarations = [], implied = [] } = file ?? {};
  const given = [...(base?.rules ?? []), ...implied];
  const removed = given.filter(({ name }) => !rules.some((rule) => rule.name === name));
  const parent = base?.name ?? grammarName;
  // The quotes in a declaration are around a sign.
  const respelled = (text: string): string =>
    text.replace(/[^\s"]+/g, (word) => grammar.ascii(word).trim());
  const isRespelled = (rule: Rule): boolean =>
    asciiDeclarations && declarations.length > 0 && grammar.homeOf(rule) === grammar;
  return [
    ...(parent === undefined ? [] : [extendsLine(parent)]),
    ...(asciiDeclarations ? declarations.map(respelled) : declarations),
    ...removed.map(({ name }) => `remove ${value(name, /"|--|,/)}`),
    ...rules
      .filter((rule) => !given.includes(rule))
      .map((rule) => writer.rule(rule, isRespelled(rule))),
    ...statements.map((statement) => writer.statement(statement)),
  ].join('\n\n');
}

/** All of a rule set, in one file. */
export function wholeText(ruleSet: RuleSet, style: Style): string {
  const { base, declarations = [] } = ruleSet.file ?? {};
  const usual: Manner = { style, asciiDeclarations: style.ascii };
  if (declarations.length === 0 || !(style.ascii || base)) return fileText(ruleSet, usual);
  const asWritten = [style, { ...style, ascii: false }].map((each) => ({
    style: each,
    asciiDeclarations: false,
  }));
  const found = (style.ascii ? [usual, ...asWritten] : [usual])
    .flatMap((each): Manner[] => (base?.rules.length ? [each, { ...each, base }] : [each]))
    .find((each) =>
      reloadsAs(fileText(ruleSet, { ...each, style: { ...each.style, colour: false } }), ruleSet),
    );
  return fileText(ruleSet, found ?? usual);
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
