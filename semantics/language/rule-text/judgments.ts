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
import { type Attribute, withAttributes } from './attributes';
import { ARROWS } from './conventions';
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

const OF_JUDGMENTS = 'out reduction congruence coinductive side bookkeeping dialect'.split(' ');

/** Where the arrow starts. It may have a label inside, as in `P -a-> Q` and `P -[a]-> Q`. */
function arrowIn(tokens: readonly NotationToken[]): number {
  const head = tokens.findIndex(({ text }) => ARROWS.includes(text));
  const start = tokens.findLastIndex(({ spaced }, i) => i <= head && spaced);
  return start > 0 && /^[-=─—]/.test(tokens[start].text) ? start : head;
}

/** What follows the start of the first arrow is computed, or else what follows the last `:` or `=`. */
function usualMode(tokens: readonly NotationToken[]): string {
  const arrow = arrowIn(tokens);
  const sign =
    arrow >= 0 ? arrow : tokens.findLastIndex(({ text }) => text === ':' || text === '=');
  return tokens
    .flatMap((token, i) => (isSlot(token) ? (sign > 0 && i > sign ? 'o' : 'i') : []))
    .join('');
}

function slotNamed(draft: GrammarDraft, tokens: readonly NotationToken[], word: Piece): string {
  const [{ text }] = draft.tokeniser.tokens(word);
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

export function addJudgment(draft: GrammarDraft, line: Piece): void {
  const [declaration, attributes] = withAttributes(line, OF_JUDGMENTS);
  const name = /^([A-Za-z][\w-]*)\s*:(?![:=])/.exec(declaration.text);
  if (!name || draft.stemOf(name[1].replace(/\d+$/, '')) !== undefined)
    throw declaration.error(
      'a judgment needs a name that is no metavariable, as in `judgment step: e --> f`',
      'grammar',
    );
  const piece = declaration.slice(name[0].length);
  if (draft.hasJudgment(name[1]))
    throw declaration
      .slice(0, name[1].length)
      .error(`there is a judgment \`${name[1]}\` already`, 'grammar');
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
    if (each !== 'out' && each !== 'dialect' && value.text !== '')
      throw value.error(`\`${at.text}\` takes nothing`, 'grammar');
  const slots = tokens.filter(isSlot);
  const modes = all('out').map((each) => modeIn(draft, tokens, each));
  const judgment: Judgment = {
    name: name[1],
    notation: notationOf(tokens, (i) =>
      isSlot(tokens[i - 1]) && !isSlot(tokens[i]) ? '\n' : undefined,
    ),
    modes: has('congruence') ? ['ii', 'io', 'oi'] : modes.length > 0 ? modes : [usualMode(tokens)],
    anchor: anchorOf(draft, tokens),
    coinductive: has('coinductive'),
    reduction: has('reduction'),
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
  const reduction = all('reduction').at(0);
  if (reduction && !judgment.modes.some((mode) => mode.includes('i') && mode.includes('o')))
    throw reduction.at.error(
      '`@reduction` is for a judgment that computes something; say what, with `@out`',
      'grammar',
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
