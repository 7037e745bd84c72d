// The options of the library, and the checks that every public function makes of them.
import type { Either } from 'fp-ts/lib/Either.js';
import * as t from 'io-ts';
import type { Rule } from '../../rules/format';
import { hasCode, InputError } from '../core/errors';
import { type Lang, LANGS } from '../gradual-gv/reading/languages';
import { decode } from '../language/input/decode';
import type { Problem } from '../language/input/problem';
import { listenForWarnings, type Warning } from '../language/input/warnings';
import { attempt } from './attempt';

export type RuleSetName =
  | 'printed'
  | 'repaired'
  | 'lifted-join'
  | 'lazy-endpoints'
  | 'multi-shot'
  | 'buffered'
  | 'spawn'
  | 'spawn-no-leaks'
  | 'lambda'
  | 'pi'
  | 'blame-calculus'
  | 'shift-reset';

/** A `.rules` file. */
export interface RuleText {
  text: string;
  /** The name to use in messages. */
  file?: string;
  /** The texts of the files that it extends, by the names that `extends` gives them. */
  files?: Readonly<Record<string, string>>;
}

export interface Options {
  /** `repaired` by default. A list or a text is validated once, so pass the same object again to save that. */
  rules?: RuleSetName | RuleText | readonly Rule[];
  /** Repairs to leave out of `repaired`. */
  without?: readonly string[];
  /** By default that of the extension of `file`, or else `ggve`. */
  lang?: Lang;
  /** Take no shortcut. It is slow, and says so when it cannot finish. */
  plain?: boolean;
  /** The name to use in messages. */
  file?: string;
  /** Hears of input that has no effect. By default that is `process.emitWarning`. */
  onWarning?: (warning: Warning) => void;
}

/** What `rules` takes, or a name such as `repaired without pair-cast`. */
export type ComparedRules = NonNullable<Options['rules']> | `repaired without ${string}`;

export interface CertificateOptions extends Options {
  /** The result has a `certificate` too, which the kernel has accepted. */
  certificate?: boolean;
}

export interface TreeOptions extends CertificateOptions {
  /** Trees leave out bookkeeping, as a person would. */
  brief?: boolean;
}

function numbers(name: string, holds: (value: number) => boolean): t.Type<number> {
  const is = (value: unknown): value is number => typeof value === 'number' && holds(value);
  return new t.Type(
    name,
    is,
    (value, at) => (is(value) ? t.success(value) : t.failure(value, at)),
    t.identity,
  );
}

const amount = numbers('a number, at least 0', (value) => value >= 0);

export const RulesCodec = t.union([
  t.string,
  t.array(t.unknown),
  t.intersection([
    t.type({ text: t.string }),
    t.partial({ file: t.string, files: t.record(t.string, t.string) }),
  ]),
]);

/** Those of all functions, so that one object can be passed to each. */
const OptionsCodec = t.partial({
  rules: RulesCodec,
  without: t.array(t.string),
  lang: t.keyof(Object.fromEntries(LANGS.map((lang) => [lang, null]))),
  plain: t.boolean,
  file: t.string,
  onWarning: t.Function,
  brief: t.boolean,
  certificate: t.boolean,
  seed: numbers('a finite number', Number.isFinite),
  schedule: t.string,
  trace: t.boolean,
  reduce: t.boolean,
  find: t.string,
  always: t.string,
  eventually: t.string,
  maxStates: amount,
  maxSteps: amount,
  only: t.string,
  program: t.string,
  figure: t.number,
  fixtures: t.unknown,
  statement: t.string,
  seconds: amount,
  inputs: amount,
  asPrinted: t.boolean,
});

/** Decodes an argument of a function, whose faults are those of the caller and not of a file. */
export function argument<T>(codec: t.Decoder<unknown, T>, value: unknown, name: string): T {
  try {
    return decode(codec, value, name, { noun: name === 'options' ? 'option' : 'field' });
  } catch (error) {
    throw hasCode(error, 'json') ? new InputError('usage', error.message) : error;
  }
}

function emit({ file, message }: Warning): void {
  const text = file === undefined ? message : `${file}: ${message}`;
  if (typeof process === 'object' && 'emitWarning' in process)
    process.emitWarning(text, 'GgvWarning');
  else console.warn(text);
}

/** Only the options that we know, with null as absent. */
function checked<O extends object>(given: O): O {
  if (given instanceof Map || given instanceof Set)
    throw new InputError('usage', 'options should be a plain object');
  const own = argument(t.UnknownRecord, given, 'options');
  const known = Object.keys(OptionsCodec.props).flatMap((name) =>
    own[name] === undefined || own[name] === null ? [] : [[name, own[name]] as const],
  );
  const strangers = Object.entries(own).filter(
    ([name]) => !Object.hasOwn(OptionsCodec.props, name),
  );
  argument(OptionsCodec, Object.fromEntries([...known, ...strangers]), 'options');
  return Object.fromEntries(known) as O;
}

/** What every public function runs in. It checks the options, and never throws. */
export function withOptions<O extends Pick<Options, 'onWarning'>, T>(
  given: O | undefined,
  work: (options: O) => T,
  usualListener = emit,
): Either<Problem, T> {
  return attempt(() => {
    const options = given ?? ({} as O);
    const stop = listenForWarnings(
      typeof options.onWarning === 'function' ? options.onWarning : usualListener,
    );
    try {
      return work(checked(options));
    } finally {
      stop();
    }
  });
}
