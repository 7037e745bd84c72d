// Reads the premises and conclusion of a rule as terms. What surrounds the judgment of a premise, a
// negation or a range, is the same in every calculus, so it is taken off before the parser runs.
import type { Rule } from '../../../rules/format';
import { InputError } from '../../core/errors';
import { formOf, type Grammar, type JudgmentInfo } from '../../core/grammar';
import type { TextPlace } from '../../core/rules/rule';
import type { Span, Term } from '../../core/terms/term';
import { readJudgment, readTerm } from '../notation/read';
import { outsideStrings } from '../rule-text/pieces';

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
const NOT_IN = /\s*(?:∉|\bnotin\b)\s*/;
const NOT = /^(?:not\s|¬)(.*)$/s;

export class UnreadableText extends InputError {
  constructor(readonly place: Required<TextPlace>) {
    super(
      'rule',
      `cannot read \`${place.text}\` at column ${place.span.start + 1}: ${place.message}`,
    );
  }
}

/** Reads the parts of one text. Where a part could be several judgments, it is `own`. */
export class TextReader {
  constructor(
    private readonly grammar: Grammar,
    private readonly whole: string,
    private readonly own?: JudgmentInfo,
  ) {}

  judgment(text: string): Term {
    const { grammar, own } = this;
    return this.recalled(`${own?.name ?? ''} ${text}`, text, () =>
      readJudgment(grammar, text, [...new Set([...(own ? [own] : []), ...grammar.byPreference])], {
        rules: true,
      }),
    );
  }

  only(judgment: JudgmentInfo): Term {
    const { grammar, whole } = this;
    return this.recalled(`only ${whole}`, whole, () =>
      readJudgment(grammar, whole, [judgment], { rules: true }),
    );
  }

  term(text: string): Term {
    const { grammar } = this;
    return this.recalled(text, text, () =>
      readTerm(grammar, text, [...grammar.sorts.keys()], { rules: true }),
    );
  }

  private recalled(key: string, text: string, read: () => Term): Term {
    try {
      return this.grammar.readings.recall(key, read);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw this.unreadable(text, error.message, error.span);
    }
  }

  unreadable(
    text: string,
    message: string,
    { start, end }: Span = { start: 0, end: text.length },
  ): UnreadableText {
    const offset = Math.max(0, this.whole.indexOf(text));
    return new UnreadableText({
      text: this.whole,
      span: { start: offset + start, end: offset + end },
      message,
    });
  }
}

export function readConclusion(
  grammar: Grammar,
  { conclusion, judgment }: Pick<Rule, 'conclusion' | 'judgment'>,
): Term {
  const own = judgment === undefined ? undefined : grammar.judgment(judgment);
  const read = new TextReader(grammar, conclusion, own).judgment(conclusion);
  // `f(x) = y` reads as an equation if it cannot be a case of f, and that reading has the better complaint.
  const called = grammar.judgment(read.op.name).data.builtin && formOf(read.args[0].op)?.data.calls;
  return called ? new TextReader(grammar, conclusion).only(grammar.judgment(called)) : read;
}

export function readPremise(grammar: Grammar, raw: string, own?: JudgmentInfo): PremiseSyntax {
  const text = raw.trim();
  const reader = new TextReader(grammar, text, own);
  let match = NOT.exec(text);
  if (match) return { kind: 'fails', statement: reader.judgment(match[1]) };
  if ((match = EACH.exec(text))) {
    const [index, labels] = match.slice(2).map((part) => reader.term(part));
    return { kind: 'each', statement: reader.judgment(match[1]), index, labels };
  }
  if ((match = ENTRIES.exec(text))) {
    const [key, value, map] = match.slice(2).map((part) => reader.term(part));
    return { kind: 'entries', statement: reader.judgment(match[1]), key, value, map };
  }
  if ((match = FILTER.exec(text))) {
    const [result, index, labels] = match.slice(1, 4).map((part) => reader.term(part));
    return { kind: 'filter', statement: reader.judgment(match[4]), result, index, labels };
  }
  const affirmed = outsideStrings(text, (stretch) => stretch.replace(NOT_IN, ' ∈ '));
  if (affirmed !== text) return { kind: 'fails', statement: reader.judgment(affirmed) };
  return { kind: 'holds', statement: reader.judgment(text) };
}

export function readRule(current: Grammar, rule: Rule): RuleSyntax {
  const grammar = current.homeOf(rule);
  const conclusion = readConclusion(grammar, rule);
  const own = grammar.judgment(conclusion.op.name);
  return { premises: rule.premises.map((text) => readPremise(grammar, text, own)), conclusion };
}
