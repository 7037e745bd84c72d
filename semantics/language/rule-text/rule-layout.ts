// Finds the premises and the conclusion among the lines of a rule, wherever papers put them. A side
// condition may stand beside the bar or after the conclusion, and premises may be only two spaces
// apart. Such a reading is taken only where the plain one is no judgment, so the grammar is asked.
import { warnAt } from '../input/warnings';
import { type Line, mayBeRemark, withoutName } from './lines';
import { type Piece, spanning } from './pieces';

/** Whether a text is a premise in the grammar. */
export type Reads = (text: Piece) => boolean;

export interface RuleLayout {
  readonly above: Piece[];
  readonly below: Piece[];
}

/** Premises on one line stand three spaces apart, or a tab. */
export const APART = /\s{3,}|\s*\t\s*/g;
const IF = /(?<=^|\s)(?:if|when|where|provided)\s/g;

const IMPLIES = /(?<=\s)(?:[⇒⟹]|==?>|implies)\s/g;

/** The premises that a text lists, if it reads as some. */
function conditionsIn(text: Piece, reads: Reads): Piece[] | undefined {
  const bare = text.slice(/^(?:if|when|where|provided)\s/.exec(text.text)?.[0].length ?? 0);
  const inner = /^\(.*\)$|^\[.*\]$/s.test(bare.text) ? [bare.slice(1, -1)] : [];
  const texts = [text, bare, ...inner];
  return (
    texts
      .flatMap((each) => [[each], ...[/\s{2,}/g, /\sand\s/g].map((sign) => each.split(sign))])
      .find((parts) => parts.every(reads)) ??
    texts.map((each) => atCommas(each, reads)).find(Boolean)
  );
}

/** A premise may have commas of its own, so each is as short as it can be. */
function atCommas(text: Piece, reads: Reads): Piece[] | undefined {
  const parts = text.split(/,|\sand\s/g);
  const premises: Piece[] = [];
  let from = 0;
  for (const part of parts) {
    const premise = text.slice(from, part.end - text.start);
    if (!reads(premise)) continue;
    premises.push(premise);
    const next = parts.at(parts.indexOf(part) + 1);
    if (next === undefined) return premises;
    from = next.start - text.start;
  }
  return undefined;
}

function besideBar(bar: Line, name: Piece, isAxiom: boolean, reads: Reads): Piece[] {
  if (bar.beside === undefined) return [];
  const found = conditionsIn(bar.beside, reads);
  if (found) return found;
  const [label, rest] = withoutName(bar.beside);
  if (label && label.text !== name.text)
    warnAt(
      label,
      `this rule is called \`${name.text}\`, so \`${label.text}\` beside its bar is ignored`,
    );
  const conditions = rest.text === '' ? [] : conditionsIn(rest, reads);
  if (conditions || !isAxiom || !mayBeRemark(bar)) return conditions ?? [rest];
  warnAt(
    rest,
    'this text beside the bar is no judgment, so it is taken for a comment and not for a premise',
  );
  return [];
}

/** The one bar among the lines of a rule. Other dashes with text beside them are comments. */
function barOf(lines: readonly Line[], name: Piece): Line | undefined {
  const bars = lines.filter(({ isBar }) => isBar);
  const certain = bars.filter((bar) => !mayBeRemark(bar));
  const [bar, second] = certain as (Line | undefined)[];
  if (second)
    throw second.piece.error(
      `\`${name.text}\` has a bar already; a new rule starts with its name, at the margin`,
    );
  const last = lines.findLast(({ isBar }) => !isBar);
  return bar ?? bars.findLast(({ piece }) => last && piece.start < last.piece.start);
}

export function layoutOf(lines: readonly Line[], name: Piece, reads: Reads): RuleLayout {
  const bar = barOf(lines, name);
  const texts = lines.filter((line) => !line.isBar || line === bar);
  const at = bar ? texts.indexOf(bar) : -1;
  if (at === texts.length - 1)
    throw (bar?.piece ?? name).error(
      bar
        ? 'a conclusion is needed below this bar'
        : `\`${name.text}\` has no conclusion; indent it on the next line`,
    );
  const stray = texts.find(({ follows }, i) => i > 0 && follows === 'gap');
  if (stray)
    warnAt(
      stray.piece,
      `this is still part of \`${name.text}\`, despite the empty line; a new rule needs a name`,
    );
  const premises = texts
    .slice(0, Math.max(0, at))
    .flatMap(({ piece }) => piece.split(APART))
    .flatMap(
      (piece) =>
        (/ {2}|,|^(?:if|where)\s/.test(piece.text) && conditionsIn(piece, reads)) || [piece],
    );
  return {
    above: [...premises, ...(bar ? besideBar(bar, name, at === 0, reads) : [])],
    below: texts.slice(at + 1).map(({ piece }) => piece),
  };
}

/** The conclusion of a rule, and the premises on its line: `C if A, B`, or `A, B ⇒ C`. */
export function conclusionIn(below: readonly Piece[], reads: Reads): [Piece, ...Piece[]] {
  const whole = spanning(below);
  const cuts = [IF, /\s{2,}(?=[([])/g].flatMap((sign) =>
    Array.from(whole.text.matchAll(sign), ({ index }) => index),
  );
  for (const cut of cuts.some(Boolean) && !reads(whole) ? cuts : []) {
    const conditions = reads(whole.slice(0, cut)) && conditionsIn(whole.slice(cut), reads);
    if (conditions) return [whole.slice(0, cut), ...conditions];
  }
  for (const { index, 0: sign } of whole.text.matchAll(IMPLIES)) {
    const conclusion = whole.slice(index + sign.length);
    const premises =
      !reads(whole) && reads(conclusion) && conditionsIn(whole.slice(0, index), reads);
    if (premises) return [conclusion, ...premises];
  }
  // A condition that cannot be read is reported as such.
  for (const { index, 0: word } of whole.text.matchAll(IF))
    if (index > 0 && !reads(whole) && reads(whole.slice(0, index)))
      return [whole.slice(0, index), whole.slice(index + word.length)];
  return [whole];
}
