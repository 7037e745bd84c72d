import { InputError } from '../core/errors';
import { textOf } from '../core/terms/term';
import type { Answered } from '../engine/answered';
import type { Engine } from '../engine/engine';
import { partialTree } from '../engine/why-not';
import type { Machine } from '../explore/machine';
import { type Configuration, configure } from '../gradual-gv/configuration';
import { engineFor } from '../gradual-gv/engines';
import { machineOf } from '../gradual-gv/machine';
import type { Lang } from '../gradual-gv/reading/languages';
import { MAIN, type ProgramSyntax, readProgram } from '../gradual-gv/reading/program';
import { SourceNames } from '../gradual-gv/source-names';
import {
  checkProgram,
  elaborateProgram,
  FailedTyping,
  type Typed,
  typeProgram,
} from '../gradual-gv/typing';
import { locate, type Source } from '../language/input/source';
import { suggestion } from '../language/input/suggestion';
import { print } from '../language/notation/layout';
import type { RuleSet } from '../language/rule-set';
import { BaseSession, type SessionOptions } from './base-session';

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

/** A program of Gradual GV, or of a patch of it. */
export class Session extends BaseSession {
  readonly engine: Engine;
  readonly program: ProgramSyntax;
  private configured: Configuration | undefined;
  private runnable: Machine | undefined;

  constructor(
    source: Source,
    readonly lang: Lang,
    rules: RuleSet,
    options: SessionOptions = {},
  ) {
    super(source, rules, options);
    this.engine = engineFor(rules, lang, options);
    this.program = readProgram(source, lang, this.engine);
  }

  get configuration(): Configuration {
    return (this.configured ??= configure(this.program, this.engine, this.options.typeface));
  }

  override get running(): ProgramSyntax {
    return this.configuration.program;
  }

  get machine(): Machine {
    return (this.runnable ??= machineOf(this.configuration, this.rules));
  }

  verdict(byAlias: boolean): { type: string | null; remarks: string[] } {
    const { type, defaulted } = this.check();
    const { definitions, aliases } = this.program;
    const hasMain = definitions.some(({ name }) => textOf(name) === MAIN);
    const remarks = defaulted.map(({ span }) => {
      const { line, column } = span ? locate(this.source, span) : { line: 1, column: 1 };
      return `${line}:${column}: nothing determines the type here, so one was chosen; a hint would fix it`;
    });
    if (type === undefined) return { type: hasMain ? 'process' : null, remarks };
    return { type: print((byAlias && aliases?.recursive.apply(type)) || type), remarks };
  }

  check(): Typed {
    return checkProgram(this.program, this.engine);
  }

  elaborate(): ProgramSyntax {
    return elaborateProgram(this.program, this.engine);
  }

  derive(only?: string): Answered & { error?: FailedTyping } {
    if (only !== undefined) checkHasTree(this.program, only);
    try {
      const typed = typeProgram(this.program, this.engine, true);
      const chosen = [...typed.titles.keys()].filter(
        (i) => only === undefined || typed.titles[i] === only,
      );
      const trees = chosen.map((i) => typed.trees[i]);
      const type = only === undefined ? typed.type : trees[0].conclusion.args.at(2);
      return {
        outputs: [type ? [type] : []],
        trees,
        titles: chosen.map((i) => typed.titles[i]),
        whyNot: undefined,
        notes: [...this.engine.slowPaths],
      };
    } catch (error) {
      if (!(error instanceof FailedTyping)) throw error;
      return {
        outputs: [],
        trees: [],
        whyNot: partialTree(
          this.engine.theory,
          error.failure,
          new SourceNames(this.program).quoteSource,
        ),
        notes: [...this.engine.slowPaths],
        error,
      };
    }
  }
}
