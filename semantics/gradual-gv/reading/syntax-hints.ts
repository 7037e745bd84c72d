import { syntaxHints } from '../../../rules/syntax-hints';
import { advised, InputError } from '../../core/errors';
import type { Grammar } from '../../core/grammar';
import type { Span } from '../../core/terms/term';
import { readTerm } from '../../language/notation/read';
import type { Scanner } from '../../language/notation/scanner';

/** So much of the text before an error is searched for a syntax hint. */
const REACH = 200;

/** The advice of a table for a word, as the next line of a message. */
export function adviceOn(word: string, table: Record<string, string>): string | undefined {
  return Object.hasOwn(table, word) ? `\n${table[word]}` : undefined;
}

/** A syntax error, with our spelling of what the user seems to have meant. */
function withSyntaxHint(error: InputError, { text }: Scanner): InputError {
  const at = error.span?.start ?? 0;
  const from = Math.max(0, at - REACH);
  // Strings and comments are blanked, so that positions hold.
  const near = text
    .slice(from, at + REACH)
    .replace(/"(?:[^"\\\n]|\\.)*"|--.*/g, (skipped) =>
      (skipped[0] === '"' ? '"' : ' ').repeat(skipped.length),
    );
  const lineStart = text.lastIndexOf('\n', at - 1) + 1 - from;
  const found = syntaxHints.flatMap(({ pattern, advice }) =>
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

/** Adds advice to a syntax error in a part of a program. `defined` is the name whose definition that is. */
export function withAdvice(
  grammar: Grammar,
  error: InputError,
  scanner: Scanner,
  span: Span,
  { defined, takesProcesses }: { defined: string | undefined; takesProcesses: boolean },
): InputError {
  const readsAs = (sort: string): boolean => {
    try {
      readTerm(grammar, scanner, [sort], { span, placeholders: true });
      return true;
    } catch (other) {
      if (other instanceof InputError) return false;
      throw other;
    }
  };
  if (
    defined &&
    /^\p{Lu}|[!?{]/u.test(defined + scanner.text.slice(span.start, span.end)) &&
    readsAs('Type')
  )
    return advised(error, declareType(defined));
  if (!takesProcesses && readsAs('Process'))
    return advised(
      error,
      'this is a process, which belongs to the internal language: name the file `.ggvi`, or give `--lang ggvi`',
    );
  return withSyntaxHint(error, scanner);
}
