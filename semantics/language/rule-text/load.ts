// Puts a rule file together with those that it extends, in three passes:
// 1. `Layers` follows each `extends`, depth first, and lists the files with parents before children.
//    At most one rule set that is not text, the base, lies under them all.
// 2. The `syntax`, `judgment` and `symbol` blocks of all the files make one grammar.
// 3. `Patcher` starts from the rules of the base and applies each file in turn. A rule replaces the
//    one of its name and keeps its place, and `remove` takes one out.
// So `extends base.rules` with one rule E-Fst gives the rules of that file in their order, with this
// E-Fst. Whatever goes wrong is reported at its place in the file that has it.
import { produce } from 'immer';
import type { Rule, Statement } from '../../../rules/format';
import { InputError } from '../../core/errors';
import type { Grammar } from '../../core/grammar';
import { RuleError } from '../../core/rules/rule';
import { inSource, Located } from '../input/problem';
import { locate, type Source } from '../input/source';
import { suggestion } from '../input/suggestion';
import { warn, warnAt, warningAbout } from '../input/warnings';
import { RuleSet } from '../rule-set';
import { ambiguitiesOf, readAsTwin, type Twins } from '../rules/ambiguities';
import { compileRule } from '../rules/compile';
import { readPremise } from '../rules/premise-syntax';
import { compileStatement } from '../rules/statements';
import { Theory } from '../theory';
import { textIn } from './attributes';
import { type Item, itemsOf } from './file';
import { withHabit } from './habits';
import { type GrammarDeclaration, grammarFrom } from './language';
import { Piece } from './pieces';
import type { Reads } from './rule-layout';
import { headingOf, ruleText, type Written, writtenRule, writtenStatement } from './written-rules';

/** What `extends` stands for. Two sources with one name are the same file. */
export type Resolver = (target: Piece) => Source | RuleSet;

/** Throws for a rule that is of no use, and tells of each that only `verify` can use. */
export type Validate = (theory: Theory, onDeclarative?: (error: RuleError) => void) => void;

class Layers {
  base: RuleSet | undefined;
  /** For each file that extends nothing, the `extends` that led to it. */
  private readonly wholes = new Map<string | undefined, Piece>();
  readonly files = new Map<string, { source: Source; items: Item[] }>();
  /** Also those that could not be read. */
  readonly sources = new Map<string | undefined, Source>();

  constructor(private readonly resolve: Resolver) {}

  /** `via` is the `extends` of the first file that led here. */
  add(source: Source, above: readonly string[], via?: Piece): void {
    this.sources.set(source.name, source);
    const items = inSource(source, () => itemsOf(source));
    if (!items.some(({ keyword }) => keyword === 'extends') && via)
      this.wholes.set(source.name, via);
    for (const item of items) {
      if (item.keyword !== 'extends') continue;
      const parent = this.resolve(item.rest);
      if ('grammar' in parent) this.standOn(parent, via ?? item.rest);
      else if ([...above, source.name].includes(parent.name))
        throw item.rest.error('this file extends itself', 'file');
      else if (!this.files.has(parent.name))
        this.add(parent, [...above, source.name], via ?? item.rest);
    }
    this.files.set(source.name, { source, items });
  }

  /** A calculus that clashes with the base is not at fault; the line that brought it in is. */
  grammarWith(declarations: readonly GrammarDeclaration[]): ReturnType<typeof grammarFrom> {
    try {
      const rules = [...this.files.values()].flatMap(({ items }) =>
        items.filter((item) => item.keyword === 'rule' || item.keyword === 'statement'),
      );
      const lines = rules.flatMap((rule) =>
        ('body' in rule ? rule.body : []).map(({ piece, beside }) => (beside ?? piece).text),
      );
      return grammarFrom(declarations, this.base, lines);
    } catch (error) {
      if (!(error instanceof Located) || this.base === undefined) throw error;
      const { file, line, column, message } = error.problem;
      throw (
        this.wholes
          .get(file)
          ?.error(
            `\`${file}\` is a calculus of its own, and does not fit with \`${this.base.name}\` (at ${line}:${column}, ${message.split(';')[0]})`,
            'grammar',
          ) ?? error
      );
    }
  }

  private standOn(base: RuleSet, place: Piece): void {
    const { base: earlier } = this;
    if (earlier?.rules.length && base.rules.length > 0 && earlier.name !== base.name)
      throw place.error(
        `the rules start from \`${earlier.name}\` already, and cannot start from \`${base.name}\` too`,
        'rule',
      );
    if (!earlier?.rules.length) this.base = base;
  }
}

/** Places a complaint about a rule or a statement in its text. */
function placed(error: unknown, written: Written<unknown> | undefined, kind: string): unknown {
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

class Patcher {
  rules: readonly Rule[];
  readonly statements = new Map<string, Written<Statement>>();
  readonly written = new Map<string, Written<Rule>>();

  /** The rules of productions stay last, so that a calculus reads back in the order in which it prints. */
  constructor(
    private readonly grammar: Grammar,
    inherited: readonly Rule[],
    private readonly implied: readonly Written<Rule>[],
    private readonly twinOf: Twins,
  ) {
    this.rules = inherited;
    for (const rule of implied) this.put(rule, Infinity);
  }

  apply(items: readonly Item[]): void {
    const seen = new Set<string>();
    const once = <T>(written: Written<T>, kind: string): Written<T> => {
      const key = `${kind} \`${textIn(written.name)}\``;
      if (seen.has(key)) throw written.name.error(`this file has a ${key} already`, 'rule');
      seen.add(key);
      return written;
    };
    for (const item of items) {
      if (item.keyword === 'remove') item.rest.words.forEach((name) => this.remove(name));
      else if (item.keyword === 'rule') {
        const last = this.rules.findIndex(({ name }) =>
          this.implied.some(({ data }) => data.name === name),
        );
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
      return text.text !== '' && Boolean(readPremise(this.grammar, ruleText(text)));
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  };

  private remove(name: Piece): void {
    const index = this.rules.findIndex((rule) => rule.name === textIn(name));
    if (index >= 0) this.rules = produce(this.rules, (rules) => void rules.splice(index, 1));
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
    this.rules = produce(
      this.rules,
      (rules) => void rules.splice(old ? index : position, old ? 1 : 0, data),
    );
  }
}

/** Throws a problem with its place for whatever cannot be read or run. */
export function loadRuleText(
  source: Source,
  resolve: Resolver,
  validate: Validate,
  twinOf: Twins,
): RuleSet {
  const layers = new Layers(resolve);
  try {
    return ruleSetOf(source, layers, validate, twinOf);
  } catch (error) {
    const faulty = error instanceof Located && layers.sources.get(error.problem.file);
    throw faulty ? withHabit(error, faulty) : error;
  }
}

function ruleSetOf(source: Source, layers: Layers, validate: Validate, twinOf: Twins): RuleSet {
  layers.add(source, []);
  const { base } = layers;
  const files = [...layers.files.values()];
  const declarations = files.flatMap(({ items }) => items.filter((item) => 'text' in item));
  for (const item of files.flatMap(({ items }) => items))
    if (item.keyword === 'rule') headingOf(item.head);
  if (base === undefined && !declarations.some(({ keyword }) => keyword === 'syntax'))
    throw new Piece(source, source.text.search(/\S|$/), '').error(
      'a rule file needs `extends repaired` to change the built-in rules, or `syntax` for a calculus of its own',
      'grammar',
    );
  return inSource(source, () => {
    const {
      grammar,
      rules: implied,
      places,
    } = base && declarations.length === 0
      ? { grammar: base.grammar, rules: [], places: new Map<object, Piece>() }
      : layers.grammarWith(declarations);
    const patcher = new Patcher(
      grammar,
      base?.rules ?? [],
      implied,
      base ? twinOf : () => undefined,
    );
    for (const { items } of files) patcher.apply(items);
    const { rules, statements, written } = patcher;
    try {
      validate(new Theory(grammar, rules), (error) => {
        const rule = written.get(error.rule);
        const place =
          rule?.texts.get(error.place?.text ?? '') ?? rule?.name ?? new Piece(source, 0, '');
        warnAt(
          place,
          `search cannot run rule ${error.rule}, so only \`verify\` can use it: ${error.complaint}. If that is meant, mark it \`@declarative\`; if a judgment should compute more, say what with \`@out\``,
        );
      });
    } catch (error) {
      throw error instanceof RuleError ? placed(error, written.get(error.rule), 'rule') : error;
    }
    for (const rule of rules) {
      const place = written.get(rule.name)?.name;
      if (place === undefined || rule.source === 'syntax') continue;
      for (const doubt of ambiguitiesOf(grammar, compileRule(grammar, rule)))
        warningAbout(place.source.name, () =>
          warn(`line ${locate(place.source, place).line}: rule ${rule.name} ${doubt}`),
        );
    }
    for (const statement of statements.values()) {
      try {
        compileStatement(grammar, statement.data);
      } catch (error) {
        throw error instanceof InputError ? placed(error, statement, 'statement') : error;
      }
    }
    const file = {
      statements: [...statements.values()].map(({ data }) => data),
      declarations: declarations.map(({ text }) => text),
      implied: implied.map(({ data }) => data),
      base,
      places: new Map([
        ...places,
        ...Array.from(written.values(), ({ data, name }) => [data, name] as const),
      ]),
      sources: files.map((file) => file.source),
    };
    return new RuleSet(source.name, grammar, rules, {
      grammarName: base?.grammarName,
      labelled: base?.labelled ?? true,
      file,
    });
  });
}
