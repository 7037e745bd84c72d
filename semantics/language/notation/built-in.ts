import { type Grammar, grammarOf } from '../../core/grammar';

/**
 * Whether a grammar comes with ggv, and is not even an extension of one that does. Its levels of
 * precedence are tested to be all that its printed terms need.
 */
export function isBuiltInGrammar(grammar: Grammar | undefined): boolean {
  if (grammar?.typography === undefined) return false;
  const [first] = grammar.sorts.values();
  return grammarOf(first.op) === grammar;
}
