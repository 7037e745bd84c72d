import type { Rule } from '../../../rules/format';
import { InputError } from '../errors';
import type { Grammar, JudgmentInfo } from '../syntax/grammar';
import { readJudgment, readTerm } from '../syntax/read';
import type { Term } from '../terms/term';

/** A premise as written. Its terms contain metavariables. */
export type PremiseSyntax =
  | { kind: 'holds'; statement: Term }
  | { kind: 'fails'; statement: Term }
  /** `(J)_{i∈I}` */
  | { kind: 'each'; statement: Term; index: Term; labels: Term }
  /** `K = {i ∈ I | J}` */
  | { kind: 'filter'; statement: Term; index: Term; labels: Term; result: Term }
  /** `(J)_{z:T∈Γ}` */
  | { kind: 'entries'; statement: Term; key: Term; value: Term; map: Term };

export interface RuleSyntax {
  readonly premises: PremiseSyntax[];
  readonly conclusion: Term;
}

const IN = '\\s*(?:∈|\\bin\\b)\\s*';
const EACH = new RegExp(`^\\((.*)\\)_\\{(\\w)${IN}(.*)\\}$`, 's');
const ENTRIES = new RegExp(`^\\((.*)\\)_\\{(\\w+):(\\w+)${IN}(.*)\\}$`, 's');
const FILTER = new RegExp(`^(\\w+)\\s*=\\s*\\{(\\w)${IN}([^|]*)\\|(.*)\\}$`, 's');
const NOT = /^(?:not\s|¬)(.*)$/s;

/** Reads a rule's text. Where a premise could be several judgments, it is the rule's own. */
export function readRule(grammar: Grammar, rule: Rule): RuleSyntax {
  const preferring = (first: JudgmentInfo | undefined): JudgmentInfo[] => [
    ...new Set([...(first ? [first] : []), ...grammar.judgments.values()]),
  ];
  const explained = <T>(text: string, read: () => T): T => {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(
        'rule',
        `cannot read \`${text}\` at column ${(error.span?.start ?? 0) + 1}: ${error.message}`,
      );
    }
  };
  const judgment = (text: string, own: JudgmentInfo | undefined): Term =>
    grammar.readings.recall(`${own?.name ?? ''} ${text}`, () =>
      explained(text, () => readJudgment(grammar, text, preferring(own), { rules: true })),
    );
  const term = (text: string): Term =>
    grammar.readings.recall(text, () =>
      explained(text, () => readTerm(grammar, text, [...grammar.sorts.keys()], { rules: true })),
    );

  const conclusion = judgment(
    rule.conclusion,
    rule.judgment === undefined ? undefined : grammar.judgment(rule.judgment),
  );
  const own = grammar.judgment(conclusion.op.name);
  const premises = rule.premises.map((raw): PremiseSyntax => {
    const text = raw.trim();
    let match = NOT.exec(text);
    if (match) return { kind: 'fails', statement: judgment(match[1], own) };
    if ((match = EACH.exec(text)))
      return {
        kind: 'each',
        statement: judgment(match[1], own),
        index: term(match[2]),
        labels: term(match[3]),
      };
    if ((match = ENTRIES.exec(text))) {
      return {
        kind: 'entries',
        statement: judgment(match[1], own),
        key: term(match[2]),
        value: term(match[3]),
        map: term(match[4]),
      };
    }
    if ((match = FILTER.exec(text))) {
      return {
        kind: 'filter',
        statement: judgment(match[4], own),
        result: term(match[1]),
        index: term(match[2]),
        labels: term(match[3]),
      };
    }
    return { kind: 'holds', statement: judgment(text, own) };
  });
  return { premises, conclusion };
}
