// Infers the precedence of a form from the shape of its notation, as a reader of papers would. From
// the loosest to the tightest, the main kinds are: forms that extend as far right as they can
// (`λx:T. e`), infix operators (`e + f`), prefix operators (`!e`), application (`e f`) and postfix
// forms (`e.l`). A form that is closed at both ends needs no precedence.
//
// A rank is a place in this order (conventions.ts), and a level is the number that the parser uses.
// In a new sort the two are the same. A form that is added to a sort of the base grammar is fitted
// among the levels which that sort has already.
import type { Form } from '../../../rules/format';
import { ATOMIC } from '../../core/grammar';
import { warnAt } from '../input/warnings';
import { type Grouping, operator, RANK } from './conventions';
import type { Piece } from './pieces';
import { isSlot, isWord, notationOf, notationShape, type NotationToken } from './tokens';

/** Which of a form's two ends are terms of its own sort. */
export interface Ends {
  readonly first: boolean;
  readonly last: boolean;
}

interface Precedence {
  /** Undefined for a form that is closed at both ends. */
  readonly rank: number | undefined;
  readonly grouping: Grouping;
}

export function usualPrecedence(
  tokens: readonly NotationToken[],
  { first, last }: Ends,
): Precedence {
  const end = tokens[tokens.length - 1];
  const [, ...rest] = tokens;
  const signs = rest.slice(0, Math.max(0, rest.findIndex(isSlot)));
  const known = isSlot(tokens[0]) ? operator(signs.map(({ text }) => text).join('')) : undefined;
  if (
    rest.length > 0 &&
    rest.every(isSlot) &&
    (isSlot(tokens[0]) || (isWord(tokens[0]) && rest[0].spaced))
  )
    return { rank: RANK.application, grouping: first ? 'left' : 'none' };
  if (first && (!isSlot(end) || !end.spaced) && !last)
    return { rank: RANK.postfix, grouping: 'left' };
  if (known && rest[0].spaced && isSlot(end)) return known;
  if (first) return known ?? { rank: last ? RANK.infix : RANK.suffix, grouping: 'left' };
  if (!isSlot(end) || rest.length === 0) return { rank: undefined, grouping: 'none' };
  return { rank: last && end.spaced ? RANK.open : RANK.prefix, grouping: 'right' };
}

/** The level that a rank has in some sort. */
export type Scale = (rank: number) => number;

/** In a sort that has levels, a new form gets that of the next form of at least its rank. */
export function scaleAmong(known: readonly (readonly [rank: number, level: number])[]): Scale {
  const byRank = known.toSorted(([a], [b]) => a - b);
  return (rank) =>
    rank === RANK.open
      ? 0
      : (byRank.find(([other]) => other >= rank)?.[1] ??
        Math.max(0, ...known.map(([, level]) => level)) + 1);
}

/** The notation of a form with its precedence. `chosen` overrides what is inferred. */
export function withPrecedence(
  tokens: readonly NotationToken[],
  ends: Ends,
  scale: Scale,
  chosen: { level?: number; grouping?: Grouping },
): Pick<Form, 'notation' | 'level' | 'operands' | 'accepts'> {
  const usual = usualPrecedence(tokens, ends);
  const level = chosen.level ?? (usual.rank === undefined ? undefined : scale(usual.rank));
  const grouping = chosen.grouping ?? usual.grouping;
  const isOpen = usual.rank === RANK.open;
  const lastIndex = tokens.length - 1;
  const demand = (index: number): number => {
    if (index === 0 && ends.first) return (level ?? 0) + Number(grouping !== 'left');
    if (isSlot(tokens[index - 1]) || isSlot(tokens[index + 1])) return ATOMIC;
    if (index < lastIndex || !ends.last || level === undefined) return 0;
    return usual.rank === RANK.application && chosen.level === undefined
      ? ATOMIC
      : level + Number(grouping !== 'right');
  };
  const breakAt = (index: number): string | undefined =>
    index < lastIndex
      ? undefined
      : isOpen || usual.rank === RANK.application
        ? '\n  '
        : ends.first && ends.last
          ? '\n'
          : undefined;
  return {
    notation: notationOf(tokens, breakAt),
    level,
    operands: Object.fromEntries(
      tokens.flatMap((token, i) => (isSlot(token) ? [[token.text, demand(i)]] : [])),
    ),
    // `1 + λx. e` needs no brackets, since nothing can follow it.
    ...(isOpen && { accepts: Math.max(level ?? 0, scale(RANK.prefix)) }),
  };
}

/** `¬ e` and `e . l` are taken to bind more loosely than `¬e` and `e.l`, which few would expect. */
export function warnOfSpacing(tokens: readonly NotationToken[], ends: Ends, place: Piece): void {
  const { rank } = usualPrecedence(tokens, ends);
  const isPrefix = tokens.length === 2 && rank === RANK.open && !isWord(tokens[0]);
  const isProjection = notationShape(tokens) === '_ . _' && rank === RANK.suffix;
  if (isPrefix || isProjection)
    warnAt(
      place,
      `with a space, \`${place.tidy}\` binds more loosely than an infix such as \`+\`; write it without, or give it a \`@level\``,
    );
}
