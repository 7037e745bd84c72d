// Turns one alternative of a production, such as `λx:T. e  @binds x in e`, into a form of the
// grammar with a constructor of its own.
//
// Its words are reserved, so that no name can be spelled like them. A set or row inside it, such as
// `{l: T, ...}`, becomes a slot with a sort of its own. Repeated metavariables are numbered, so
// `e e` becomes `e1 e2`. It gets a precedence (precedence.ts) and binders (binders.ts). The
// attributes `@parallel`, `@unit` and `@restriction` mark the constructors that the structural
// congruence rearranges. A form that its sort has already is refused, unless it names its dialects.
import type { Form, Sort, Structure } from '../../../rules/format';
import { present } from '../../core/errors';
import { memoize } from '../../core/memoize';
import { type Attribute, textIn } from './attributes';
import { bindingsOf, withBinders } from './binders';
import { collectionIn, isEntryForm } from './collections';
import type { GrammarDraft } from './draft';
import type { Piece } from './pieces';
import {
  type Ends,
  type Scale,
  scaleAmong,
  usualPrecedence,
  warnOfSpacing,
  withPrecedence,
} from './precedence';
import type { Alternative } from './productions';
import { isSlot, type NotationToken, numbered, tokensOfForm } from './tokens';

const HIGHEST_LEVEL = 50;

function endsOf(draft: GrammarDraft, sort: Sort, tokens: readonly NotationToken[]): Ends {
  const [first, last] = [tokens[0], tokens[tokens.length - 1]].map((token) =>
    draft.termSortOf(token),
  );
  return { first: first === sort, last: tokens.length > 1 && draft.includes(last, sort) };
}

function scaleOf(draft: GrammarDraft, sort: Sort): Scale {
  const { base } = draft;
  if (base === undefined || !draft.isOld(sort)) return (rank) => rank;
  const { prefixes, infixes } = base.productionsOf(base.sort(sort.name));
  return scaleAmong(
    [...prefixes, ...infixes].flatMap((form) => {
      const { level, fallback, rulesOnly, placeholder, op, print } = form.data;
      const tokens = tokensOfForm(form);
      const { rank } = usualPrecedence(tokens, endsOf(draft, sort, tokens));
      const counts =
        !fallback && !rulesOnly && !placeholder && (op ?? print) && form.data.sort === sort.name;
      return counts && rank !== undefined && level !== undefined ? [[rank, level] as const] : [];
    }),
  );
}

/** `{l: T, ...}` inside a form stands for a sort of its own. */
function withCollections(
  draft: GrammarDraft,
  tokens: readonly NotationToken[],
  place: Piece,
): NotationToken[] {
  const dots = tokens.findIndex(({ text }) => text === '...');
  if (dots < 0) return [...tokens];
  const from = tokens.findLastIndex(({ text }, i) => i < dots && text === '{');
  const details = from >= 0 ? collectionIn(draft, tokens.slice(from, dots + 2), place) : undefined;
  if (details === undefined)
    throw place.error(
      '`...` can stand only in a set `{x, ...}` or a row `{l: T, ...}`; a list needs a production of its own',
      'grammar',
    );
  const same = draft.sorts.find(
    ({ row, set }) => JSON.stringify([row, set]) === JSON.stringify([details.row, details.set]),
  );
  const [stem] = (same ?? draft.addHiddenSort('entries in braces', details)).stems;
  return withCollections(
    draft,
    tokens.toSpliced(from, dots + 2 - from, { text: stem, stem, spaced: tokens[from].spaced }),
    place,
  );
}

function levelIn(attribute: Attribute | undefined): number | undefined {
  if (
    attribute &&
    !(/^\d+$/.test(attribute.value.text) && Number(attribute.value.text) <= HIGHEST_LEVEL)
  )
    throw attribute.at.error(`\`@level\` takes a number from 0 to ${HIGHEST_LEVEL}`, 'grammar');
  return attribute && Number(attribute.value.text);
}

export function dialectsIn(draft: GrammarDraft, words: readonly Piece[]): string[] {
  const known = Object.keys(draft.base?.language.dialects ?? {});
  for (const word of words)
    if (!known.includes(word.text))
      throw word.error(
        known.length > 0 ? `the dialects are ${known.join(', ')}` : 'this calculus has no dialects',
        'grammar',
      );
  return words.map(({ text }) => text);
}

function noteStructure(
  draft: GrammarDraft,
  form: Form,
  tokens: readonly NotationToken[],
  { name, at }: Attribute,
): void {
  const inherited = draft.base?.language.structure;
  if (
    draft.base &&
    (name !== 'restriction' || form.sort !== draft.base.op(inherited?.parallel ?? '').sort)
  )
    throw at.error(
      'a patch can add a restriction to the processes that there are, but no other composition or unit',
      'grammar',
    );
  const structure: Structure = (draft.added.structure ??= structuredClone(inherited) ?? {
    congruence: '',
    parallel: '',
    unit: '',
    restrictions: [],
  });
  const own = tokens.filter((token) => draft.sortOf(token)?.name === form.sort).length;
  const slots = tokens.filter(isSlot).length;
  const [fits, needs] =
    name === 'parallel'
      ? [own === 2 && slots === 2 && !structure.parallel, 'one form, with two processes']
      : name === 'unit'
        ? [slots === 0 && !structure.unit, 'one form, with no metavariable']
        : [own === 1 && form.binds !== undefined, 'a form that binds names in one process'];
  if (!fits) throw at.error(`\`${at.text}\` is for ${needs}`, 'grammar');
  if (name === 'parallel') structure.parallel = present(form.op);
  else if (name === 'unit') structure.unit = form.notation;
  else structure.restrictions.push(present(form.op));
  if (!draft.places.has(structure)) draft.places.set(structure, at);
}

export function addForm(draft: GrammarDraft, sort: Sort, alternative: Alternative): void {
  const { piece, attributes } = alternative;
  const named = (wanted: string): Attribute | undefined =>
    attributes.find(({ name }) => name === wanted);
  const written = draft.tokensOf(alternative);
  const isTwin = (other: readonly NotationToken[]): boolean =>
    other.length === written.length &&
    other.every((token, i) =>
      isSlot(token)
        ? draft.sortOf(token) === draft.sortOf(written[i])
        : token.text === written[i].text,
    );
  const known = memoize(draft.notations, sort.name, () => []);
  if (known.some(isTwin) && !named('dialects'))
    throw piece.error('the sort has this form already', 'grammar');
  known.push(written);
  for (const token of written)
    if (!isSlot(token) && token.text !== '...') draft.declareLiteral(token, true);

  if (
    /\}[_^]\{/.test(piece.text) &&
    !written.some(({ text }) => text === '...') &&
    /\{\p{L}+_\w\s*[:=↦]/u.test(piece.text)
  )
    throw piece.error('a row has one index throughout, as in `{l_i: T_i}_{i∈I}`', 'grammar');
  if (!named('level')) warnOfSpacing(written, endsOf(draft, sort, written), piece);

  const parts = withCollections(draft, written, piece);
  const precedenceOf = (tokens: readonly NotationToken[]): ReturnType<typeof withPrecedence> =>
    withPrecedence(tokens, endsOf(draft, sort, parts), scaleOf(draft, sort), {
      level: levelIn(named('level')),
      grouping: named('left') ? 'left' : named('right') ? 'right' : undefined,
    });
  const precedence = precedenceOf(numbered(parts));
  const bindings =
    isEntryForm(draft, sort, written) && !named('binds')
      ? []
      : bindingsOf(draft, parts, alternative);
  const { tokens, binds } = withBinders(draft, numbered(parts), bindings, precedence.operands);
  const [dialects, latex, meant] = ['dialects', 'latex', 'meant'].map(named);
  const form = draft.addConstructor({
    sort: sort.name,
    ...precedence,
    notation: precedenceOf(tokens).notation,
    ...(binds && { binds }),
    ...(dialects && { dialects: dialectsIn(draft, dialects.value.words) }),
    ...(latex && { latex: textIn(latex.value) }),
    ...(meant && { meant: textIn(meant.value) }),
  });
  draft.places.set(form, piece);
  for (const attribute of attributes) {
    const isStructural = ['parallel', 'unit', 'restriction'].includes(attribute.name);
    if ((isStructural || ['left', 'right'].includes(attribute.name)) && attribute.value.text !== '')
      throw attribute.value.error(
        `\`${attribute.at.text}\` takes nothing; is a \`|\` missing?`,
        'grammar',
      );
    if (isStructural) noteStructure(draft, form, tokens, attribute);
  }
}
