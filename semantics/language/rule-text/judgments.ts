// Reads a declaration `judgment name: notation`, and infers what its attributes do not say.
//
// A mode has a letter for each slot: `i` for an input, and `o` for an output that search computes.
// Without `@out`, the outputs are what follows the first arrow, or else the last `:` or `=`. So
// `Γ ⊢ e : T` has the mode `iio`, and `e ⟶ f` has `io`.
//
// The anchor of a judgment is a word or sign of its notation that the term before it could swallow.
// The parser keeps the last occurrence of it outside brackets for the judgment. A judgment written
// like `size(e) = n` also declares function notation, so that a rule may use `size(e)` as a term.
import type { Judgment } from '../../../rules/format';
import { warnAt } from '../input/warnings';
import { type Attribute, flagIn, textIn, withAttributes } from './attributes';
import { ARROWS, RARER_ARROWS } from './conventions';
import type { GrammarDraft } from './draft';
import { dialectsIn } from './forms';
import type { Piece } from './pieces';
import {
  isSlot,
  isWord,
  notationOf,
  notationShape,
  type NotationToken,
  numbered,
  tokensOfForm,
} from './tokens';

const OF_JUDGMENTS =
  'out reduction small-step big-step program typing values names-steps congruence coinductive side bookkeeping dialect meant latex'.split(
    ' ',
  );
const WITH_VALUE = 'out dialect program typing values names-steps meant latex'.split(' ');

/** Where the arrow starts. It may have a label inside, as in `P -a-> Q` and `P -[a]-> Q`. */
function arrowIn(tokens: readonly NotationToken[], arrows: readonly string[]): number {
  const head = tokens.findIndex(({ text }) => arrows.includes(text));
  const start = tokens.findLastIndex(({ spaced }, i) => i <= head && spaced);
  return start > 0 && /^[-=─—]/.test(tokens[start].text) ? start : head;
}

/** What follows the start of the first arrow is computed, or else what follows the last `:` or `=`. */
function usualMode(tokens: readonly NotationToken[], arrows = ARROWS): string {
  const arrow = arrowIn(tokens, arrows);
  const sign =
    arrow >= 0 ? arrow : tokens.findLastIndex(({ text }) => text === ':' || text === '=');
  return tokens
    .flatMap((token, i) => (isSlot(token) ? (sign > 0 && i > sign ? 'o' : 'i') : []))
    .join('');
}

/** What follows a rarer arrow may be computed or given. */
function usualModes(tokens: readonly NotationToken[]): string[] {
  const usual = usualMode(tokens);
  return usual.includes('o') ? [usual] : [...new Set([usualMode(tokens, RARER_ARROWS), usual])];
}

function slotNamed(draft: GrammarDraft, tokens: readonly NotationToken[], word: Piece): string {
  const text = draft.tokeniser.tokens(word).at(0)?.text ?? '';
  if (!tokens.some((token) => isSlot(token) && token.text === text))
    throw word.error(`the judgment has no \`${word.text}\`, or more than one`, 'grammar');
  return text;
}

function modeIn(
  draft: GrammarDraft,
  tokens: readonly NotationToken[],
  { value }: Attribute,
): string {
  const outputs =
    value.text === 'nothing' ? [] : value.words.map((word) => slotNamed(draft, tokens, word));
  return tokens
    .filter(isSlot)
    .map(({ text }) => (outputs.includes(text) ? 'o' : 'i'))
    .join('');
}

/** A word or sign that the term in front of it might swallow. */
function anchorOf(draft: GrammarDraft, tokens: readonly NotationToken[]): string | undefined {
  const continues = (slot: NotationToken, sign: NotationToken): boolean =>
    (draft.notations.get(draft.sortOf(slot)?.name ?? '') ?? []).some(
      ([first, second]) => draft.sortOf(first) === draft.sortOf(slot) && second?.text === sign.text,
    );
  let depth = 0;
  return tokens.find((token, i) => {
    depth += Number('([{⟨'.includes(token.text)) - Number(')]}⟩'.includes(token.text));
    const isLast = tokens.findLastIndex(({ text }) => text === token.text) === i;
    return (
      depth === 0 &&
      isLast &&
      !isSlot(token) &&
      ((i > 0 && draft.isSpelledAsWord(token)) ||
        (isSlot(tokens[i - 1]) && (isWord(token) || continues(tokens[i - 1], token))))
    );
  })?.text;
}

/** A judgment that is given no name goes by its notation. */
function nameAndNotation(draft: GrammarDraft, declaration: Piece): [string, Piece] {
  const [heading, name] = /^([A-Za-z][\w-]*)\s*:(?![:=])/.exec(declaration.text) ?? [];
  if (heading === undefined) return [declaration.tidy, declaration];
  const place = declaration.slice(0, name.length);
  if (draft.stemOf(name.replace(/\d+$/, '')) !== undefined) {
    if (!heading.startsWith(`${name}:`)) return [declaration.tidy, declaration];
    throw place.error(
      `\`${name}\` is a metavariable, so it cannot name a judgment; if it is part of the notation, put a space before the colon`,
      'grammar',
    );
  }
  if (draft.hasJudgment(name))
    throw place.error(`there is a judgment \`${name}\` already`, 'grammar');
  return [name, declaration.slice(heading.length)];
}

export function addJudgment(draft: GrammarDraft, line: Piece): void {
  const [declaration, attributes] = withAttributes(line, OF_JUDGMENTS);
  const [name, piece] = nameAndNotation(draft, declaration);
  const tokens = numbered(draft.tokeniser.tokens(piece));
  if (!tokens.some(isSlot) || tokens.every(isSlot))
    throw piece.error('a judgment needs a metavariable, and a word or sign of its own', 'grammar');
  const earlier = [
    ...(draft.notations.get('Judgment') ?? []),
    ...[...(draft.base?.judgments.values() ?? [])].map(({ form }) => tokensOfForm(form)),
  ];
  if (
    earlier.some(
      (other) =>
        notationShape(other) === notationShape(tokens) &&
        other.every((token, i) => draft.sortOf(token) === draft.sortOf(tokens[i])),
    )
  )
    throw piece.error('another judgment is written just like this', 'grammar');
  draft.notations.set('Judgment', [...(draft.notations.get('Judgment') ?? []), tokens]);
  for (const token of tokens) if (!isSlot(token)) draft.declareLiteral(token, false);

  const all = (wanted: string): Attribute[] => attributes.filter((each) => each.name === wanted);
  const has = (wanted: string): boolean => all(wanted).length > 0;
  for (const { name: each, at, value } of attributes)
    if (!WITH_VALUE.includes(each) && value.text !== '')
      throw value.error(`\`${at.text}\` takes nothing`, 'grammar');
  const slots = tokens.filter(isSlot);
  const modes = all('out').map((each) => modeIn(draft, tokens, each));
  const given = <T>(wanted: string, read: (attribute: Attribute) => T): T | undefined =>
    all(wanted).map(read).at(-1);
  const [reduction] = ['reduction', 'small-step', 'big-step'].flatMap(all) as (
    Attribute | undefined
  )[];
  const judgment: Judgment = {
    name,
    notation: notationOf(tokens, (i) =>
      isSlot(tokens[i - 1]) && !isSlot(tokens[i]) ? '\n' : undefined,
    ),
    modes: has('congruence') ? ['ii', 'io', 'oi'] : modes.length > 0 ? modes : usualModes(tokens),
    anchor: anchorOf(draft, tokens),
    coinductive: has('coinductive'),
    reduction: reduction !== undefined,
    bigStep: has('big-step') || (has('small-step') ? false : undefined),
    program: given('program', ({ value }) => slotNamed(draft, tokens, value)),
    typing: given('typing', flagIn),
    values: given('values', flagIn),
    namesSteps: given('names-steps', flagIn),
    meant: given('meant', ({ value }) => textIn(value)),
    latex: given('latex', ({ value }) => textIn(value)),
    role: has('bookkeeping')
      ? 'bookkeeping'
      : has('side') || has('congruence')
        ? 'side'
        : undefined,
    slotDialects: Object.fromEntries(
      all('dialect').map(({ value }) => {
        const { words } = value;
        if (words.length !== 2) throw value.error('write `@dialect e ggve`', 'grammar');
        return [slotNamed(draft, tokens, words[0]), dialectsIn(draft, words.slice(1))[0]];
      }),
    ),
  };
  const isRelation = slots.length === 2 && draft.sortOf(slots[0]) === draft.sortOf(slots[1]);
  if (reduction && !judgment.modes.some((mode) => mode.includes('i') && mode.includes('o')))
    throw reduction.at.error(
      `\`${reduction.at.text}\` is for a judgment that computes something; say what, with \`@out\``,
      'grammar',
    );
  const [values] = all('values') as (Attribute | undefined)[];
  if (values && slots.length > 1)
    throw values.at.error('`@values` is for a judgment about one term', 'grammar');
  const idle = draft.base && (reduction ?? values ?? all('typing').at(0));
  if (idle)
    warnAt(
      idle.at,
      `the roles of a built-in calculus are fixed, so \`${idle.at.text}\` has no effect`,
    );
  const [marked] = all('congruence');
  if (marked && !(isRelation && judgment.modes.includes('io')))
    throw marked.at.error(
      `\`${marked.at.text}\` is for a judgment that takes a term to another of its sort`,
      'grammar',
    );
  if (has('congruence')) {
    const { structure } = draft.added;
    if (structure?.congruence !== '')
      throw marked.at.error(
        'there can be one `@congruence`, and it needs forms marked `@parallel` and `@unit`',
        'grammar',
      );
    Object.assign(judgment, { trivial: slots.map(({ text }) => text) });
    structure.congruence = judgment.name;
  }
  draft.added.judgments.push(judgment);
  draft.places.set(judgment, piece);

  // `f(x) = y` makes `f(x)` a term of rules.
  if (
    /^\S+ \( .* \) = _$/.test(notationShape(tokens)) &&
    isWord(tokens[0]) &&
    judgment.modes[0].endsWith('o')
  ) {
    const result = slots[slots.length - 1];
    judgment.result = result.text;
    draft.added.forms.push({
      sort: draft.termSortOf(result)?.name ?? '',
      calls: judgment.name,
      notation: notationOf(tokens.slice(0, -2)),
      slotDialects: judgment.slotDialects,
      rulesOnly: true,
    });
  }
}
