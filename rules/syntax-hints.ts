import type { SyntaxHint } from './format';

/** What people write who come from other languages. The first that fits a syntax error is added to it. */
export const syntaxHints: SyntaxHint[] = [
  {
    pattern: /\(\*|\/\*|\{-(?!-)|\/\/|#/u,
    advice: 'a comment starts with `--` and ends with its line',
  },
  {
    pattern: /\blet\s+rec\b/u,
    advice: 'a recursive function is declared at the top level: `f : T`, then `f x = e`',
  },
  {
    pattern: /\blet\s+(?!rec\b)([\p{L}_][\w']*)\s+([\p{L}_][\w']*)[\w' ]*=/u,
    advice: 'a local function is written with a lambda: `let $1 = \\$2. ... in`',
  },
  {
    pattern: /\blet\s+\(?[\w']+\s*,\s*[\w']+\s*,/u,
    advice: 'a pair has two parts; nest them, as in `let x,p = e in let y,z = p in f`',
  },
  {
    pattern: /(?:\b(?:fun|fn|function)\s+|[\\λ]\s*)\(?([\p{L}_][\w']*)[\w' ]*\)?\s*(?:->|=>|→)/u,
    advice: 'a function is written `\\$1. e`, or `\\$1:T. e`',
  },
  {
    pattern: /\b(?:fun|fn)\s+\(?([\p{L}_][\w']*)\s*[:.]/u,
    advice: 'a function is written `\\$1:T. e`',
  },
  { pattern: /[\\λ]\(([\p{L}_][\w']*)\s*:/u, advice: 'a parameter has no brackets: `\\$1:T. e`' },
  {
    pattern: /[\\λ](?!_|(?:un|lin)\b)([\p{L}][\w']*)[ ,]+([\p{L}_][\w']*)[\w' ,]*\./u,
    advice: 'each parameter has its own lambda: `\\$1. \\$2. e`',
  },
  {
    pattern: /!=|\/=|<>|≠/u,
    advice: 'there is no operator for "differs"; write `if a == b then false else true`',
  },
  { pattern: /&&/u, advice: 'there is no `&&`; write `if a then b else false`' },
  {
    pattern: /\|\|/u,
    advice: 'there is no `||`; write `if a then true else b`, or `fork e` for a new thread',
  },
  { pattern: /\bif\s+[^=<>!]+=(?!=)/u, advice: 'equality is written `==`' },
  {
    pattern:
      /\b(fork|send|receive|close|wait|select\s+\w+)\s+(?:[\w']+\s*)?(?:(?:fork|send|receive|close|wait|select|new|let|if|case)\b|[-+*/\\λ])/u,
    advice: 'an argument of `$1` that is more than a name or a constant needs brackets',
  },
  { pattern: /::(?!=)/u, advice: 'a type follows one colon: `f : T`' },
  {
    pattern: /(?<![{;,]\s*)(?<![\w'\\λ])([\p{L}][\w']*)\s*:\s*([\p{L}_][\w']*)\s*\./u,
    advice: 'branches are separated by `;`: write `; $1: $2. e`',
  },
  {
    pattern:
      /\bmatch\b.*\b(?:with|of)\b|\bof\s+[^{\s]|\bof\s*\{\s*[\w']+\s*(?:[\w'(]+\)?\s*)?(?:->|=>|→)|^\s*\|?\s*[\w']+\s*(?:[\w']+\s*)?(?:->|=>)/u,
    advice: 'a choice is taken with `case c of {l: c. e; m: c. f}`',
  },
  {
    pattern: /[!?][^.\s]+\s*;/u,
    advice: 'the steps of a protocol are joined by dots: `!int.?int.end!`',
  },
];

/** The same for a word that is read, but names no type. */
export const typeHints: Record<string, string> = {
  end: 'a session ends with `end!`, which closes, or `end?`, which waits',
  End: 'a session ends with `end!`, which closes, or `end?`, which waits',
  any: 'the dynamic type is `DYN`',
  dynamic: 'the dynamic type is `DYN`',
  void: 'the type of `()` is `unit`',
  boolean: 'write `bool`',
  integer: 'write `int`',
  nat: 'write `int`',
  str: 'write `string`',
  dual: 'write `dualof S`',
};

/** The same for a name that is not in scope. */
export const nameHints: Record<string, string> = {
  not: 'there is no `not`; write `if a then false else true`',
  fst: 'a pair is taken apart with `let x,y = p in x`',
  snd: 'a pair is taken apart with `let x,y = p in y`',
  recv: 'write `receive`',
  spawn: 'write `fork`',
  return: 'there is no `return`; the last expression is the result',
  unit: 'the value of type `unit` is `()`',
  True: 'write `true`',
  False: 'write `false`',
};
