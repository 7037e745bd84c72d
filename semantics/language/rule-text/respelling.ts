// Puts the text of a rule into ASCII without changing what it says. Signs can fuse or collide in
// ASCII, as `⟨a⟩` and `a < b` do, so the result is read again and compared.
import type { Rule } from '../../../rules/format';
import { InputError } from '../../core/errors';
import { formOf, type Grammar } from '../../core/grammar';
import { isTerm, type Term } from '../../core/terms/term';
import { isBuiltInGrammar } from '../notation/built-in';
import { readConclusion, readPremise } from '../rules/premise-syntax';
import { readClaim } from '../rules/run-premises';
import { outsideStrings } from './pieces';

/** The same for two terms of rule notation, also if one's grammar is the other's in ASCII. */
function termKey(grammar: Grammar, term: Term): unknown {
  const { forms, judgments } = grammar.language;
  const { op, args } = term;
  const form = formOf(op);
  const text = 'text' in term && typeof term.text === 'string' ? term.text : '';
  const isMetavariable = grammar.sorts.get(op.sort)?.meta === op;
  return [
    grammar.sorts.get(op.sort)?.id ?? judgments.findIndex(({ name }) => name === op.name),
    form ? forms.indexOf(form.data) : op.kind,
    isMetavariable ? grammar.ascii(text) : (grammar.sorts.get(text)?.id ?? text),
    term.kind === 'integer' ? String(term.value) : args.map((arg) => termKey(grammar, arg)),
  ];
}

/** Where a text stands: in a statement, or above or below the bar of a rule of some judgment. */
export interface TextSetting {
  readonly judgment?: string;
  readonly isConclusion?: boolean;
}

/** What a text says, as a key; empty if it cannot be read. */
export function meaningOf(grammar: Grammar, text: string, setting: TextSetting = {}): string {
  const { judgment, isConclusion } = setting;
  try {
    const own = judgment === undefined ? undefined : grammar.judgment(judgment);
    const read = isConclusion
      ? readConclusion(grammar, { conclusion: text, judgment })
      : own
        ? readPremise(grammar, text, own)
        : readClaim(grammar, text);
    return JSON.stringify(read, (_, part: object | string) =>
      typeof part === 'object' && isTerm(part) ? termKey(grammar, part) : part,
    );
  } catch (error) {
    if (error instanceof InputError) return '';
    throw error;
  }
}

/** In ASCII, with spaces around the signs if it needs them; as it is, if that does not help. */
export function inAscii(grammar: Grammar, text: string, setting: TextSetting = {}): string {
  const plain = grammar.ascii(text);
  if (plain === text || isBuiltInGrammar(grammar)) return plain;
  // A conclusion is printed without its judgment if it is enough to tell that.
  const meanings = (each: string): string =>
    meaningOf(grammar, each, setting) +
    (setting.isConclusion ? meaningOf(grammar, each, { isConclusion: true }) : '');
  const spaced = outsideStrings(text, (part) => part.replace(/[^\p{L}\p{N} -~]/gu, ' $& '));
  const wanted = meanings(text);
  return [plain, grammar.ascii(spaced).trim()].find((each) => meanings(each) === wanted) ?? text;
}

export function asciiRule(rule: Rule, grammar: Grammar): Rule {
  const home = grammar.homeOf(rule);
  const judgment =
    rule.judgment ?? (isBuiltInGrammar(home) ? undefined : readConclusion(home, rule).op.name);
  return {
    ...rule,
    premises: rule.premises.map((premise) => inAscii(home, premise, { judgment })),
    conclusion: inAscii(home, rule.conclusion, { judgment, isConclusion: true }),
  };
}
