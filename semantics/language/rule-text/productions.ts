// The lines of a `syntax` block, taken apart but not yet understood.
import { type Attribute, withAttributes } from './attributes';
import { type Piece, spanning, withoutStrings } from './pieces';

export interface Alternative {
  readonly piece: Piece;
  readonly attributes: readonly Attribute[];
}

/** `name x, y ::= alternative | alternative` */
export interface Production {
  readonly head: Piece;
  readonly name: Piece | undefined;
  readonly stems: readonly Piece[];
  /** The metavariable after `@within`. */
  readonly within: Piece | undefined;
  /** Its attribute `@values`. */
  readonly values: Attribute | undefined;
  /** It starts with `...`, and so adds to what its metavariable stands for already. */
  readonly adds: boolean;
  readonly alternatives: readonly Alternative[];
}

const OF_FORMS = 'binds level left right dialects latex parallel unit restriction meant'.split(' ');
const DEFINES = /::=|⩴/g;

function production(whole: Piece): Production {
  const [left, right, third] = whole.split(DEFINES) as [Piece, Piece, Piece?];
  if (third) throw third.error('each `::=` needs a line of its own', 'grammar');
  const [head, attributes] = withAttributes(left, ['within', 'values']);
  const words = head.words;
  const isNamed = /^[^\s,]+\s+[^\s,]/.test(head.text);
  const stems = words.slice(Number(isNamed));
  if (stems.length === 0)
    throw whole.slice(0, 3).error('a metavariable is needed in front of `::=`', 'grammar');
  for (const stem of stems)
    if (!/^(?:[A-Za-z]+|\p{L})$/u.test(stem.text))
      throw stem.error(
        `a metavariable is a Latin word or one letter; digits and primes come with it`,
        'grammar',
      );

  const isOwn = ({ text }: Piece): boolean =>
    stems.some((stem) => stem.text === /^(\p{L}+)[0-9₀-₉]*'*(?:\s+@[a-z].*)?$/su.exec(text)?.[1]);
  const pieces: Piece[] = [];
  for (const piece of right.split(/(?<=^|\s)[|∣](?=\s|$)/g).filter(({ text }) => text !== '')) {
    const previous = pieces.at(-1);
    // No sort is one of its own alternatives, so `P | Q` is one form.
    if (previous && isOwn(previous) && !previous.text.includes('@') && isOwn(piece))
      pieces[pieces.length - 1] = right.slice(
        previous.start - right.start,
        piece.end - right.start,
      );
    else pieces.push(piece);
  }
  const adds = ['...', '…'].includes(pieces.at(0)?.text ?? '');
  const alternatives = pieces.slice(Number(adds)).map((each): Alternative => {
    const [piece, own] = withAttributes(each, OF_FORMS);
    return { piece, attributes: own };
  });
  if (alternatives.length === 0) throw head.error('some form is needed after `::=`', 'grammar');
  return {
    head,
    name: isNamed ? words[0] : undefined,
    stems,
    within: attributes.find(({ name }) => name === 'within')?.value,
    values: attributes.find(({ name }) => name === 'values'),
    adds,
    alternatives,
  };
}

/** A line with `::=` starts a production, and any other continues one. */
export function productionsOf(lines: readonly Piece[]): Production[] {
  const groups: Piece[][] = [];
  for (const line of lines) {
    if (withoutStrings(line.text).search(DEFINES) >= 0) groups.push([]);
    const group = groups.at(-1);
    if (group === undefined)
      throw line.error('expected a production, such as `e ::= x | e e`', 'grammar');
    if (
      group.length > 0 &&
      !/^[|∣@]/.test(line.text) &&
      !/(?:\||::=)$/.test(group[group.length - 1].text)
    )
      throw line.error('a line that continues a production starts with `|`', 'grammar');
    group.push(line);
  }
  return groups.map((group) => production(spanning(group)));
}

export function stemsOf({ stems }: Production): string[] {
  return stems.map(({ text }) => text);
}
