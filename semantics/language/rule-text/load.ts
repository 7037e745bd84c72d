// Puts a rule file together with those that it extends, in three passes:
// 1. `Layers` follows each `extends`, depth first, and lists the files with parents before children.
//    At most one rule set that is not text, the base, lies under them all.
// 2. The `syntax`, `judgment` and `symbol` blocks of all the files make one grammar.
// 3. `Patcher` starts from the rules of the base and applies each file in turn. A rule replaces the
//    one of its name and keeps its place, and `remove` takes one out.
// So `extends base.rules` with one rule E-Fst gives the rules of that file in their order, with this
// E-Fst. Whatever goes wrong is reported at its place in the file that has it.
import { InputError, limits } from '../../core/errors';
import { RuleError } from '../../core/rules/rule';
import { inSource, Located } from '../input/problem';
import { locate, type Source } from '../input/source';
import { warn, warnAt, warningAbout } from '../input/warnings';
import { RuleSet } from '../rule-set';
import { ambiguitiesOf, type Twins } from '../rules/ambiguities';
import { compileRule } from '../rules/compile';
import { compileStatement } from '../rules/statements';
import { Theory } from '../theory';
import { type Item, itemsOf } from './file';
import { withHabit } from './habits';
import { type GrammarDeclaration, grammarFrom } from './language';
import { Patcher, placed } from './patcher';
import { checkCount, Piece } from './pieces';
import { headingOf } from './written-rules';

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
  grammarWith(
    declarations: readonly GrammarDeclaration[],
    unionsAreSubsets: boolean,
  ): ReturnType<typeof grammarFrom> {
    try {
      const lines = [...this.files.values()]
        .flatMap(({ items }) => items)
        .flatMap((item) =>
          item.keyword === 'rule' || item.keyword === 'statement' ? item.body : [],
        )
        .map(({ piece, beside }) => (beside ?? piece).text);
      return grammarFrom(declarations, this.base, lines, unionsAreSubsets);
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

/** Throws a problem with its place for whatever cannot be read or run. */
export function loadRuleText(
  source: Source,
  resolve: Resolver,
  validate: Validate,
  twinOf: Twins,
): RuleSet {
  const layers = new Layers(resolve);
  try {
    layers.add(source, []);
    return eitherWay((unionsAreSubsets) =>
      ruleSetOf(source, layers, validate, twinOf, unionsAreSubsets),
    );
  } catch (error) {
    const faulty = error instanceof Located && layers.sources.get(error.problem.file);
    throw faulty ? withHabit(error, faulty) : error;
  }
}

/** Only the rules show whether `v ::= n | l` stands where a term does, so that is tried if a rule cannot be read. */
function eitherWay(load: (unionsAreSubsets: boolean) => RuleSet): RuleSet {
  try {
    return load(false);
  } catch (first) {
    if (!(first instanceof Located) || first.problem.code !== 'rule') throw first;
    try {
      return load(true);
    } catch (second) {
      const [before, after] = [first, second].map(
        (each) =>
          (each instanceof Located &&
            each.problem.file === first.problem.file &&
            each.problem.line) ||
          0,
      );
      throw after > before ? second : first;
    }
  }
}

function ruleSetOf(
  source: Source,
  layers: Layers,
  validate: Validate,
  twinOf: Twins,
  unionsAreSubsets: boolean,
): RuleSet {
  const { base } = layers;
  const files = [...layers.files.values()];
  const declarations = files.flatMap(({ items }) => items.filter((item) => 'text' in item));
  const blocks = files.flatMap(({ items }) =>
    items.flatMap((item) => (item.keyword === 'rule' ? item : [])),
  );
  checkCount(
    blocks.map(({ head }) => head),
    limits.rules,
    'rules',
  );
  blocks.forEach(headingOf);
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
      : layers.grammarWith(declarations, unionsAreSubsets);
    const patcher = new Patcher(
      grammar,
      base?.rules ?? [],
      implied,
      base ? twinOf : () => undefined,
    );
    for (const { items } of files) patcher.apply(items);
    const { statements, written } = patcher;
    const rules = patcher.patched();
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
