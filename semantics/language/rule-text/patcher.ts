// Applies the rules, statements and removals of rule files, in order, to the rules that they extend.
import { freeze } from 'immer';
import type { Rule, Statement } from '../../../rules/format';
import { InputError } from '../../core/errors';
import type { Grammar } from '../../core/grammar';
import { RuleError } from '../../core/rules/rule';
import { suggestion } from '../input/suggestion';
import { readAsTwin, type Twins } from '../rules/ambiguities';
import { compileRule } from '../rules/compile';
import { readClaim } from '../rules/run-premises';
import { textIn } from './attributes';
import type { Item } from './file';
import type { Piece } from './pieces';
import type { Reads } from './rule-layout';
import { ruleText, type Written, writtenRule, writtenStatement } from './written-rules';

/** Places a complaint about a rule or a statement in its text. */
export function placed(
  error: unknown,
  written: Written<unknown> | undefined,
  kind: string,
): unknown {
  if (!(error instanceof RuleError) || written === undefined) return error;
  const { text, span, message = error.complaint } = error.place ?? {};
  const piece = written.texts.get(text?.trim() ?? '');
  const lead = text?.search(/\S/) ?? 0;
  const place =
    piece && span ? piece.inTidy(span.start - lead, span.end - lead) : (piece ?? written.name);
  const advice = !span || !piece ? '' : /\n/.test(piece.text) ? '; is a bar `---` missing?' : '';
  return place.error(
    `${kind === 'rule' && written.texts.size === 0 ? '' : `${kind} ${error.rule}: `}${written.texts.size === 0 ? error.complaint : message}${advice}`,
    'rule',
  );
}

export class Patcher {
  private readonly rules: Rule[];
  private readonly impliedNames: ReadonlySet<string>;
  readonly statements = new Map<string, Written<Statement>>();
  readonly written = new Map<string, Written<Rule>>();

  /** The rules of productions stay last, so that a calculus reads back in the order in which it prints. */
  constructor(
    private readonly grammar: Grammar,
    inherited: readonly Rule[],
    implied: readonly Written<Rule>[],
    private readonly twinOf: Twins,
  ) {
    this.rules = [...inherited];
    this.impliedNames = new Set(implied.map(({ data }) => data.name));
    for (const rule of implied) this.put(rule, Infinity);
  }

  patched(): readonly Rule[] {
    return freeze([...this.rules], true);
  }

  apply(items: readonly Item[]): void {
    const seen = new Set<string>();
    const once = <T extends { name: string }>(written: Written<T>, kind: string): Written<T> => {
      const key = `${kind} \`${written.data.name}\``;
      if (seen.has(key)) throw written.name.error(`this file has a ${key} already`, 'rule');
      seen.add(key);
      return written;
    };
    for (const item of items) {
      if (item.keyword === 'remove') item.rest.words.forEach((name) => this.remove(name));
      else if (item.keyword === 'rule') {
        const last = this.rules.findIndex(({ name }) => this.impliedNames.has(name));
        const written = once(writtenRule(item, this.reads), 'rule');
        this.put(
          { ...written, data: readAsTwin(written.data, this.twinOf) },
          last < 0 ? Infinity : last,
        );
      } else if (item.keyword === 'statement') {
        const statement = once(
          writtenStatement(item, this.grammar.reserved, this.reads),
          'statement',
        );
        this.statements.set(statement.data.name, statement);
      }
    }
  }

  private readonly reads: Reads = (text) => {
    try {
      return text.text !== '' && Boolean(readClaim(this.grammar, ruleText(text)));
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  };

  private remove(name: Piece): void {
    const index = this.rules.findIndex((rule) => rule.name === textIn(name));
    if (index >= 0) this.rules.splice(index, 1);
    else if (!this.statements.delete(textIn(name)))
      throw name.error(
        `there is no rule \`${name.text}\` to remove${suggestion(name.text, [...this.rules.map((rule) => rule.name), ...this.statements.keys()])}`,
        'rule',
      );
  }

  /** A rule keeps the place, the origin and the judgment of the one that it replaces, unless it names its own. */
  private put(written: Written<Rule>, position: number): void {
    const { data, name } = written;
    const index = this.rules.findIndex((rule) => rule.name === data.name);
    const old = index < 0 ? undefined : this.rules[index];
    if (old && data.figure === null && data.source === undefined)
      Object.assign(
        data,
        { figure: old.figure },
        old.source !== undefined && { source: old.source },
      );
    const dialect = data.dialects?.find((each) => !this.grammar.dialects.includes(each));
    if (dialect !== undefined)
      throw (written.texts.get('@dialects') ?? name).error(
        `there is no dialect \`${dialect}\``,
        'rule',
      );
    if (data.judgment !== undefined && !this.grammar.judgments.has(data.judgment))
      throw (written.texts.get('@judgment') ?? name).error(
        `there is no judgment \`${data.judgment}\`${suggestion(data.judgment, this.grammar.judgments.keys())}`,
        'rule',
      );
    try {
      data.judgment ??= old && compileRule(this.grammar, old).judgment.name;
      data.judgment = compileRule(this.grammar, data).judgment.name;
    } catch (error) {
      throw placed(error, written, 'rule');
    }
    this.written.set(data.name, written);
    this.rules.splice(old ? index : position, old ? 1 : 0, data);
  }
}
