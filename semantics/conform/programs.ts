// What the claims about a program need of its calculus.
import { InputError } from '../core/errors';
import { equal } from '../core/terms/equality';
import type { Term } from '../core/terms/term';
import type { Engine } from '../engine/engine';
import type { Machine } from '../explore/machine';
import { OwnProgram } from '../explore/rule-file/program';
import { asProcess, configure } from '../gradual-gv/configuration';
import { machineOf } from '../gradual-gv/machine';
import type { Lang } from '../gradual-gv/reading/languages';
import { mainOf, type ProgramSyntax, readProgram } from '../gradual-gv/reading/program';
import { checkProgram, elaborateProgram } from '../gradual-gv/typing';
import { sourceOf } from '../language/input/source';
import { print } from '../language/notation/layout';
import { readTerm } from '../language/notation/read';
import type { RuleSet } from '../language/rule-set';

export interface Tested {
  machine(): Machine;
  /** The state that a line of a trace writes. */
  stateIn(text: string): Term;
  /** Its type, unless that is the expected one. Throws if it is ill typed. */
  otherType(expected: string | null): string | undefined;
  elaborated(): ProgramSyntax;
  /** Whether two texts write one value or state. */
  isSame(expected: string, found: string): boolean;
}

export function gradualProgram(text: string, lang: Lang, rules: RuleSet, engine: Engine): Tested {
  const program = (): ProgramSyntax => readProgram(sourceOf(text), lang, engine);
  return {
    machine: () => machineOf(configure(program(), engine), rules),
    stateIn: (line) => asProcess(mainOf(readProgram(sourceOf(line), 'ggvi', engine)).body),
    otherType(expected): string | undefined {
      const { type } = checkProgram(program(), engine);
      if (type === undefined) return expected === 'process' ? undefined : 'process';
      const agrees =
        expected !== null &&
        expected !== 'process' &&
        equal(type, readTerm(engine.grammar, expected, ['Type']));
      return agrees ? undefined : print(type);
    },
    elaborated: () => elaborateProgram(program(), engine),
    isSame: (expected, found) => expected === found,
  };
}

export function ownProgram(text: string, engine: Engine): Tested {
  const read = (written: string): OwnProgram => new OwnProgram(sourceOf(written), engine);
  const isSame = (expected: string, found: string): boolean =>
    read(text).writeTheSame(expected, found);
  return {
    machine: () => read(text).machine(),
    stateIn: (line) => read(text).stateIn(line),
    otherType(expected): string | undefined {
      const { outputs, error } = read(text).typing(false);
      if (error) throw error;
      const types = outputs.map((terms) => terms.map((term) => print(term)).join(', '));
      const agrees = types.some(
        (type) =>
          expected !== null && (type === expected || (type !== '' && isSame(expected, type))),
      );
      return agrees ? undefined : types.map((type) => type || '""').join(' and ');
    },
    elaborated(): never {
      throw new InputError(
        'usage',
        '`elaborates` is for Gradual GV, and this calculus has no internal language',
      );
    },
    isSame,
  };
}
