import { InputError } from '../core/errors';
import type { Answered } from '../engine/answered';
import type { Engine } from '../engine/engine';
import type { Machine } from '../explore/machine';
import { OwnProgram } from '../explore/rule-file/program';
import { engineFor } from '../gradual-gv/engines';
import type { IllTyped } from '../language/input/problem';
import type { Source } from '../language/input/source';
import { print } from '../language/notation/layout';
import type { RuleSet } from '../language/rule-set';
import { BaseSession, type SessionOptions } from './base-session';

/** A program of a calculus that a rule file defines. */
export class OwnSession extends BaseSession {
  readonly engine: Engine;
  readonly program = undefined;
  private readonly own: OwnProgram;
  private runnable: Machine | undefined;

  constructor(source: Source, rules: RuleSet, options: SessionOptions) {
    super(source, rules, options);
    this.engine = engineFor(rules, undefined, options);
    this.own = new OwnProgram(source, this.engine);
  }

  get machine(): Machine {
    return (this.runnable ??= this.own.machine(this.options.typeface));
  }

  verdict(): { type: string | null; remarks: string[] } {
    const { outputs, error, notes } = this.own.typing(false);
    if (error) throw error;
    const [type, ...others] = new Set(
      outputs.map((terms) => terms.map((term) => print(term)).join(', ')),
    );
    const remarks = [
      ...(others.length > 0
        ? [`the rules also give it ${others.map((other) => `\`${other}\``).join(', ')}`]
        : []),
      ...notes.filter((note) => !this.engine.slowPaths.has(note)),
    ];
    return { type: type || null, remarks: remarks.map((remark) => `1:1: ${remark}`) };
  }

  elaborate(): never {
    throw new InputError(
      'usage',
      `elaborate inserts the casts of Gradual GV; the calculus \`${this.rules.name}\` has no internal language`,
    );
  }

  derive(only?: string): Answered & { error?: IllTyped } {
    if (only !== undefined)
      throw new InputError(
        'usage',
        `--only is for Gradual GV; the calculus \`${this.rules.name}\` has no definitions`,
      );
    return this.own.typing(true);
  }
}
