// Reads the block of a rule or a statement into the plain object that rules/format.ts describes.
// Only the layout is read here: the name, the attributes, the premises above the bar and the
// conclusion below it. Each judgment stays text, which the rule compiler reads later. So
//
//     E-Context
//       e ⇝ f
//       ───────────
//       E[e] ⟶ E[f]
//
// has the premises ['e ⇝ f'] and the conclusion 'E[e] ⟶ E[f]'. Each text is kept with its place in
// the file, so that a later error can point there. A statement also has `and` between judgments,
// `or` between alternative conclusions, and `also` between its parts.
import type { Rule, Statement, StatementPart } from '../../../rules/format';
import { warnAt } from '../input/warnings';
import { ATTRIBUTE, type Attribute, attributeOf, flagIn, textIn } from './attributes';
import type { Block } from './blocks';
import type { Line } from './lines';
import { outsideStrings, type Piece, spanning, tidied, withoutStrings } from './pieces';
import { APART, conclusionIn, layoutOf, type Reads } from './rule-layout';

/** Something that a file states, with the places of its name and of its texts. */
export interface Written<T> {
  readonly data: T;
  readonly name: Piece;
  readonly texts: ReadonlyMap<string, Piece>;
}

const OF_RULES =
  'judgment fresh escapes captures any choose hint dialects explain tells complaint races avoids-capture declarative meant repair source'.split(
    ' ',
  );
const OF_STATEMENTS = 'says caveat erratum correction seeks-witness as-printed corrected'.split(
  ' ',
);

/** An attribute goes on over the lines that are indented further. */
function linesAndAttributes(
  body: readonly Line[],
  known: string[],
): [lines: Line[], attributes: Attribute[]] {
  const lines: Line[] = [];
  const attributes: Piece[][] = [];
  let open = Infinity;
  for (const line of body) {
    const { piece, indent, isBar } = line;
    const isAttribute = ATTRIBUTE.test(piece.text);
    if (!isAttribute && indent > open && !isBar) {
      attributes[attributes.length - 1].push(piece);
      continue;
    }
    if (isAttribute) attributes.push([piece]);
    else lines.push(line);
    open = isAttribute ? indent : Infinity;
  }
  return [lines, attributes.map((pieces) => attributeOf(spanning(pieces), known))];
}

/** `Name`, or `Name (where it comes from)`. */
export function headingOf({ head, isFigure }: Block): [name: Piece, origin: string | undefined] {
  if (isFigure) return [head, undefined];
  const word = head.slice(0, head.text.search(/\s|$/));
  const name = /^\[.+\]$/.test(word.text) ? word.slice(1, -1) : word;
  const rest = head.slice(word.text.length);
  if (name.text === '') throw head.error('a name is needed here');
  if (!/^[^\s[\]]+$/.test(textIn(name)))
    throw name.error('a name is one word, with no square brackets');
  if (rest.text !== '' && !/^\(.*\)$/.test(rest.text))
    throw rest.error(
      'a line at the margin starts a rule, and has only its name; indent the rule itself, or put its name beside its bar',
    );
  return [name, rest.text === '' ? undefined : tidied(rest.text.slice(1, -1))];
}

/** `T₁` is `T1`. */
export function ruleText({ tidy }: Piece): string {
  return outsideStrings(tidy, (part) => part.replace(/[₀-₉]/g, (digit) => digit.normalize('NFKC')));
}

class Texts extends Map<string, Piece> {
  note(piece: Piece): string {
    const text = ruleText(piece);
    if (!this.has(text)) this.set(text, piece);
    return text;
  }
}

/** The two sides of `left = right`, where the left may be in quotes. */
function sides({ at, value }: Attribute, example: string): [string, string] {
  const sign = withoutStrings(value.text).indexOf('=');
  if (sign < 1) throw value.error(`write \`${at.text} ${example}\``);
  return [textIn(value.slice(0, sign)), textIn(value.slice(sign + 1))];
}

const LISTS = ['fresh', 'escapes', 'captures', 'any', 'dialects'] as const;

function isList(name: string): name is (typeof LISTS)[number] {
  return LISTS.some((each) => each === name);
}

function fieldsOf(rule: Rule, attribute: Attribute): Partial<Rule> {
  const { name, value } = attribute;
  const entry = (example: string): Record<string, string> =>
    Object.fromEntries([sides(attribute, example)]);
  const words = value.words.map(({ text }) => text);
  if (isList(name)) return { [name]: [...(rule[name] ?? []), ...words] };
  if (name === 'choose') return { choose: { ...rule.choose, ...entry('R = DC') } };
  if (name === 'complaint')
    return { complaints: { ...rule.complaints, ...entry('"premise" = message') } };
  if (name === 'races' || name === 'declarative') return { [name]: flagIn(attribute) };
  return name === 'avoids-capture'
    ? { avoidsCapture: flagIn(attribute) }
    : { [name]: textIn(value) };
}

/** The names of a side condition `x, y fresh`, which says what `@fresh x, y` does. */
function freshIn({ text }: Piece): string[] | undefined {
  return /^([^\s,()]+(?:,\s*[^\s,()]+)*) (?:is |are )?fresh$/.exec(text)?.[1].split(/,\s*/);
}

export function writtenRule(block: Block, reads: Reads): Written<Rule> {
  const [name, origin] = headingOf(block);
  const [lines, attributes] = linesAndAttributes(block.body, OF_RULES);
  const isPremise: Reads = (text) => freshIn(text) !== undefined || reads(text);
  const { above, below } = layoutOf(lines, name, isPremise);
  const [conclusion, ...conditions] = conclusionIn(below, isPremise);
  const isFreshness = (text: Piece): boolean => freshIn(text) !== undefined && !reads(text);
  const premises = [...above, ...conditions];
  const fresh = premises.filter(isFreshness).flatMap((text) => freshIn(text) ?? []);
  const texts = new Texts();
  const source = block.head.slice(block.head.text.indexOf('(', name.text.length) + 1, -1);
  if (
    origin !== undefined &&
    !origin.startsWith('Fig') &&
    (/^(?:if|where)\s/.test(origin) || reads(source))
  )
    warnAt(source, 'brackets after a name say where the rule comes from, so this is no premise');
  const figure = /^Fig(?:\.|ure) ?(\d{1,6})$/.exec(origin ?? '')?.[1];
  const rule: Rule = {
    name: textIn(name).replaceAll(' ', '-'),
    figure: figure === undefined ? null : Number(figure),
    ...(origin !== undefined && figure === undefined && { source: origin }),
    premises: premises.filter((text) => !isFreshness(text)).map((piece) => texts.note(piece)),
    conclusion: texts.note(conclusion),
    ...(fresh.length > 0 && { fresh }),
  };
  for (const attribute of attributes) {
    Object.assign(rule, fieldsOf(rule, attribute));
    texts.set(`@${attribute.name}`, attribute.value);
  }
  return { data: rule, name, texts };
}

/** Cuts at a word such as `or`. If the calculus has the word too, it must stand apart to count. */
function atWord(pieces: readonly Piece[], word: string, isKeyword: boolean): Piece[][] {
  const groups: Piece[][] = [[]];
  const pattern = new RegExp(isKeyword ? `^${word}(?=\\s|$)` : `(?<=^|\\s)${word}(?=\\s|$)`, 'g');
  for (const piece of pieces)
    piece.split(pattern).forEach((part, i) => {
      if (i > 0) groups.push([]);
      if (part.text !== '') groups[groups.length - 1].push(part);
    });
  return groups;
}

export function writtenStatement(
  { head, body }: Block,
  keywords: ReadonlySet<string>,
  reads: Reads,
): Written<Statement> {
  const [name, source] = headingOf({ head, body });
  const texts = new Texts();
  const statement: Statement = {
    name: textIn(name),
    ...(source !== undefined && { source }),
    parts: [],
  };
  const bodies: Line[][] = [[]];
  for (const line of body)
    if (line.piece.text === 'also') bodies.push([]);
    else bodies[bodies.length - 1].push(line);

  const all = (pieces: Piece[]): string[] =>
    atWord(pieces, 'and', keywords.has('and'))
      .flat()
      .map((piece) => texts.note(piece));
  for (const each of bodies) {
    const [lines, attributes] = linesAndAttributes(each, OF_STATEMENTS);
    const { above, below } = layoutOf(lines, name, reads);
    const conclusions = atWord(
      below.flatMap((line) => line.split(APART)),
      'or',
      keywords.has('or'),
    ).map(all);
    if (conclusions.some(({ length }) => length === 0))
      throw spanning(below).error('`or` needs a judgment on each side');
    const part: StatementPart = { hypotheses: all(above), conclusions };
    for (const attribute of attributes) {
      const { name: field, value } = attribute;
      const correction = { erratum: '', says: '', ...statement.correction };
      if (field === 'says' || field === 'caveat') statement[field] = textIn(value);
      else if (field === 'erratum')
        statement.correction = { ...correction, erratum: textIn(value) };
      else if (field === 'correction')
        statement.correction = { ...correction, says: textIn(value) };
      else if (field === 'seeks-witness') statement.seeksWitness = flagIn(attribute);
      else if (flagIn(attribute)) part.wording = field === 'corrected' ? field : 'printed';
    }
    statement.parts.push(part);
  }
  return { data: statement, name, texts };
}
