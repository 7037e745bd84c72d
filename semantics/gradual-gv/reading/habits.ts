import { habits } from '../../../rules/habits';
import { InputError } from '../../kernel/errors';
import type { Scanner } from '../../kernel/syntax/scanner';

/** So much of the text before an error is searched for a habit. */
const REACH = 200;

export function advised(error: InputError, advice: string, span = error.span): InputError {
  return new InputError(error.code, `${error.message}\n${advice}`, span);
}

/** The advice of a table for a word, as the next line of a message. */
export function adviceOn(word: string, table: Record<string, string>): string | undefined {
  return Object.hasOwn(table, word) ? `\n${table[word]}` : undefined;
}

/** A syntax error, with our spelling of what the user seems to have meant. */
export function withHabit(error: InputError, { text }: Scanner): InputError {
  const at = error.span?.start ?? 0;
  const from = Math.max(0, at - REACH);
  // Strings and comments are blanked, so that positions hold.
  const near = text
    .slice(from, at + REACH)
    .replace(/"(?:[^"\\\n]|\\.)*"|--.*/g, (skipped) =>
      (skipped[0] === '"' ? '"' : ' ').repeat(skipped.length),
    );
  const lineStart = text.lastIndexOf('\n', at - 1) + 1 - from;
  const found = habits.flatMap(({ pattern, advice }) =>
    [...near.matchAll(new RegExp(pattern, 'gmu'))]
      .filter(({ index, 0: whole }) => index <= at - from + 1 && index + whole.length > lineStart)
      .map((match) => ({ match, advice, reaches: match.index + match[0].length >= at - from })),
  );
  const { match, advice } = found.find(({ reaches }) => reaches) ?? found.at(0) ?? {};
  return match && advice
    ? advised(
        error,
        advice.replace(/\$(\d)/g, (_, group: string) => match[Number(group)]),
      )
    : error;
}

export function declareType(name: string): string {
  return `a type is declared with \`type ${name} = ...\``;
}
