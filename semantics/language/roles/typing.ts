// Infers which judgment of a calculus types its programs, and makes the goal that types a term.
import { InputError } from '../../core/errors';
import { node, type Term, UNKNOWN } from '../../core/terms/term';
import type { Theory } from '../theory';
import {
  type About,
  declarationOf,
  emptyOf,
  evaluates,
  hasSign,
  listed,
  outermost,
  slotsInMode,
} from './inference';
import type { Reduction } from './reduction';

export interface TypingRole extends About {
  readonly mode: string;
}

const NAMED = /^(?:typing|types|has-?type|type-?of)$/i;

/** The judgments marked `@typing`, or else those with `⊢` or `:`, that need only a term, once their environments are empty. */
export function typingsOf(theory: Theory, reduction: Reduction | undefined): TypingRole[] {
  const { grammar } = theory;
  const all = [...grammar.judgments.values()].filter(
    (each) => declarationOf(grammar, each).typing !== false,
  );
  const marked = all.filter((each) => declarationOf(grammar, each).typing);
  return (marked.length > 0 ? marked : all).flatMap((judgment) => {
    const { role, modes, result } = judgment.data;
    const looksLikeOne =
      marked.length > 0 ||
      NAMED.test(judgment.name) ||
      (hasSign(judgment, /^[⊢:]$/) &&
        result === undefined &&
        !evaluates(judgment) &&
        !hasSign(judgment, /^[⟶∈]$/));
    if (role || judgment === reduction?.judgment || !looksLikeOne) return [];
    return modes
      .flatMap((mode) => {
        const [subject, ...others] = slotsInMode(judgment, mode, 'i').filter(
          (slot) => !emptyOf(grammar, slot),
        );
        const isTerm = subject !== undefined && subject.sort.data.token === undefined;
        return isTerm && others.length === 0 ? [{ judgment, mode, subject }] : [];
      })
      .slice(0, 1);
  });
}

/** The one among them that is meant, for a term that they all take. */
export function chosen(theory: Theory, candidates: readonly TypingRole[]): TypingRole {
  const named = candidates.filter(({ judgment }) => NAMED.test(judgment.name));
  const left = outermost(theory, named.length > 0 ? named : candidates);
  if (left.length === 1) return left[0];
  throw new InputError(
    'usage',
    left.length === 0
      ? 'no judgment of this calculus types such a term, as `judgment typing: Γ ⊢ e : T` would; `derive` takes any judgment'
      : `it is not clear which judgment is the typing: ${listed(left)}; mark one \`@typing\`, or give \`derive\` the judgment`,
  );
}

export function typingGoal(
  { grammar }: Theory,
  { judgment, mode, subject }: TypingRole,
  term: Term,
): Term {
  return node(
    judgment.op,
    judgment.form.slots.map((slot) =>
      slot === subject ? term : (mode[slot.index] === 'i' && emptyOf(grammar, slot)) || UNKNOWN,
    ),
  );
}
