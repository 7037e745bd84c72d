// A program of Gradual GV, or of a patch of it, as the commands see it.
import { InputError } from '../core/errors';
import { lazy, memoize } from '../core/memoize';
import { equal } from '../core/terms/equality';
import { KeyTable } from '../core/terms/keys';
import { type Term, textOf } from '../core/terms/term';
import type { Engine } from '../engine/engine';
import { checkSubsets } from '../engine/subsets';
import { partialTree } from '../engine/why-not';
import type { Elaboration, Program, RunChart, TypeCheck, TypingTrees } from '../explore/program';
import type { Vocabulary } from '../explore/questions/vocabulary';
import { Threads } from '../explore/story/threads';
import { locate, type Source, sourceOf } from '../language/input/source';
import { suggestion } from '../language/input/suggestion';
import { print } from '../language/notation/layout';
import type { Typeface } from '../language/notation/printer';
import { readTerm } from '../language/notation/read';
import type { RuleSet } from '../language/rule-set';
import type { Presenter } from '../trees/forest';
import { addedProcesses } from './added-processes';
import { asProcess, configure } from './configuration';
import { machineOf } from './machine';
import { programPresenter } from './presenter';
import type { Lang } from './reading/languages';
import { MAIN, mainOf, type ProgramSyntax, readProgram, tablesOf } from './reading/program';
import { ProgramTables } from './reading/program-tables';
import { SequenceChart } from './render/chart';
import { programText } from './render/program';
import { SourceNames } from './source-names';
import {
  admitsSignatures,
  checkProgram,
  elaborateProgram,
  FailedTyping,
  typeProgram,
} from './typing';
import { vocabularyOf } from './vocabulary';

function checkHasTree({ definitions, lang }: ProgramSyntax, name: string): void {
  const names = definitions.map((definition) => textOf(definition.name));
  if (!names.includes(name))
    throw new InputError(
      'usage',
      `there is no definition \`${name}\`${suggestion(name, names) || `; there ${names.length > 1 ? 'are' : 'is'} ${names.slice(0, 20).join(', ')}`}`,
    );
  if (lang === 'ggve' && definitions[names.indexOf(name)].unityped)
    throw new InputError(
      'usage',
      `\`${name}\` is Uni GV code, which has no typing of its own; \`elaborate\` shows its embedding`,
    );
}

export class GradualProgram implements Program {
  readonly syntax: ProgramSyntax;
  readonly presenter: Presenter;
  readonly withoutType = 'the definitions are well typed; there is no main';
  /** The internal program, with its definitions declared to the engine. */
  readonly configuration = lazy(() => configure(this.syntax, this.engine, this.typeface));
  readonly machine = lazy(() => machineOf(this.configuration(), this.rules));
  /** Each tree of a file brings the file's signatures, and the program is typed once for them. */
  private readonly admitted = new Map<string, boolean>();
  private readonly typeKeys = new KeyTable(false);

  constructor(
    source: Source,
    lang: Lang,
    private readonly rules: RuleSet,
    private readonly engine: Engine,
    private readonly typeface?: Typeface,
  ) {
    this.syntax = readProgram(source, lang, engine);
    for (const { body } of this.syntax.definitions) checkSubsets(engine.prover, body);
    this.presenter = programPresenter(engine, this.syntax);
  }

  check(forPeople: boolean): TypeCheck {
    const { type, defaulted } = checkProgram(this.syntax, this.engine);
    const { definitions, aliases, source } = this.syntax;
    const hasMain = definitions.some(({ name }) => textOf(name) === MAIN);
    const remarks = defaulted.map(({ span }) => {
      const { line, column } = span ? locate(source, span) : { line: 1, column: 1 };
      return `${line}:${column}: nothing determines the type here, so one was chosen; a hint would fix it`;
    });
    if (type === undefined) return { type: hasMain ? 'process' : null, remarks };
    return { type: print((forPeople && aliases?.recursive.apply(type)) || type), remarks };
  }

  vocabulary(): Vocabulary {
    return vocabularyOf(this.configuration());
  }

  derive(): TypingTrees {
    return this.treesOf(undefined);
  }

  deriveDefinition(name: string): TypingTrees {
    checkHasTree(this.syntax, name);
    return this.treesOf(name);
  }

  elaborate(): Elaboration {
    const internal = elaborateProgram(this.syntax, this.engine);
    return {
      text: (style) => programText(internal, style),
      tables: () =>
        new ProgramTables(tablesOf(internal), this.syntax.aliases, (signatures) =>
          this.admits(signatures),
        ),
      differenceFrom: (expected) => {
        for (const { name, body } of this.readInternal(expected).definitions) {
          const found = internal.definitions.find((each) => textOf(each.name) === textOf(name));
          if (!found || !equal(found.body, body))
            return `\`${textOf(name)}\` becomes ${found ? print(found.body) : 'nothing'}`;
        }
        return undefined;
      },
    };
  }

  chart(): RunChart | undefined {
    const { names, initial } = this.configuration();
    const threads = Threads.of(this.machine());
    return threads && new SequenceChart(names, addedProcesses(this.engine), threads, initial);
  }

  otherType(expected: string | null): string | undefined {
    const { type } = checkProgram(this.syntax, this.engine);
    if (type === undefined) return expected === 'process' ? undefined : 'process';
    const agrees =
      expected !== null &&
      expected !== 'process' &&
      equal(type, readTerm(this.engine.grammar, expected, ['Type']));
    return agrees ? undefined : print(type);
  }

  stateIn(text: string): Term {
    return asProcess(mainOf(this.readInternal(text)).body);
  }

  isSame(expected: string, found: string): boolean {
    return expected === found;
  }

  private admits(signatures: ReadonlyMap<string, Term>): boolean {
    const keys = [...signatures].map(([name, type]) => `${name} ${this.typeKeys.key(type)}`);
    return memoize(this.admitted, keys.join('\n'), () =>
      admitsSignatures(this.syntax, this.engine, signatures),
    );
  }

  private readInternal(text: string): ProgramSyntax {
    return readProgram(sourceOf(text), 'ggvi', this.engine);
  }

  /** Of one definition, or else of all. */
  private treesOf(only: string | undefined): TypingTrees {
    const { syntax, engine } = this;
    try {
      const typed = typeProgram(syntax, engine, true);
      const chosen = [...typed.titles.keys()].filter(
        (i) => only === undefined || typed.titles[i] === only,
      );
      const trees = chosen.map((i) => typed.trees[i]);
      const type = only === undefined ? typed.type : trees[0].conclusion.args.at(2);
      const titles = chosen.map((i) => typed.titles[i]);
      return {
        outputs: [type ? [type] : []],
        trees,
        titles,
        whyNot: undefined,
        notes: [...engine.slowPaths],
      };
    } catch (error) {
      if (!(error instanceof FailedTyping)) throw error;
      const whyNot = partialTree(engine.theory, error.failure, new SourceNames(syntax).quoteSource);
      return { outputs: [], trees: [], whyNot, notes: [...engine.slowPaths], error };
    }
  }
}
