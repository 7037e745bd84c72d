// Terms in LaTeX's math mode. The ordinary printer decides the order of the pieces and the
// brackets; this file gives it a typeface, which says how each sign, name and literal is written. A
// form or a sign that has LaTeX of its own in the grammar uses that. For any other, the LaTeX is
// made from its notation: words are set in sans serif, spaces that TeX would ignore are spelled
// out, and the label of a transition goes over its arrow.
//
// Names and strings are escaped, so that no text of a program means anything to TeX. `latexWidth`
// estimates how wide a result is, for latex.ts to fit it to the page.
import {
  type FormInfo,
  grammarOf,
  type Literal,
  type Sign,
  type Slot,
  sortOf,
} from '../core/grammar';
import { ELIDED, type Term, textOf } from '../core/terms/term';
import { mendedPieces } from '../language/notation/mending';
import type { Typeface } from '../language/notation/printer';
import { MATH_SIGNS } from './latex-signs';
import { isHarmless } from './own-latex';

const TEXT_ESCAPES = new Map(
  Object.entries({
    '\\': '\\textbackslash{}',
    '~': '\\textasciitilde{}',
    '^': '\\textasciicircum{}',
    '<': '\\textless{}',
    '>': '\\textgreater{}',
    '|': '\\textbar{}',
    '"': '\\char34{}',
    "'": '\\textquotesingle{}',
    '`': '\\textasciigrave{}',
    '-': '-{}',
    ' ': '\\ ',
    ',': '{,}',
    '=': '{=}',
    '[': '{[}',
    ']': '{]}',
  }),
);

const GREEK =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma sigma tau upsilon phi chi psi omega'.split(
    ' ',
  );
const CAPITAL_GREEK = new Map(
  Object.entries({
    Γ: 'Gamma',
    Δ: 'Delta',
    Θ: 'Theta',
    Λ: 'Lambda',
    Ξ: 'Xi',
    Π: 'Pi',
    Σ: 'Sigma',
    Φ: 'Phi',
    Ψ: 'Psi',
    Ω: 'Omega',
    ℓ: 'ell',
  }),
);

/** Any text, for LaTeX's text mode. What pdflatex has no glyph for shows as its code point. */
export function latexText(text: string): string {
  return [...text]
    .map((character) => {
      const code = character.codePointAt(0) ?? 0;
      const greek = CAPITAL_GREEK.get(character) ?? GREEK[code - 0x3b1];
      if ('{}$&#_%'.includes(character)) return `\\${character}`;
      if (greek && greek !== '-') return `\\ensuremath{\\${greek}}`;
      if (code >= 0x2080 && code <= 0x2089) return `\\textsubscript{${code - 0x2080}}`;
      if ((code >= 0x20 && code < 0x7f) || /[À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ]/.test(character))
        return TEXT_ESCAPES.get(character) ?? character;
      const sign = MATH_SIGNS.get(character);
      if (sign) return `\\ensuremath{${sign}}`;
      return `{[}U+${code.toString(16).toUpperCase().padStart(4, '0')}{]}`;
    })
    .join('');
}

/** A name in mathematics: trailing digits are lowered and primes raised. */
export function latexName(text: string, known?: string): string {
  const [, base, digits, primes] = /^(.*?)([0-9]*)('*)$/s.exec(text) ?? ['', text, '', ''];
  const letters =
    known ??
    (/^[A-Za-z]$/.test(base)
      ? base
      : /^[A-Za-z]+$/.test(base)
        ? `\\mathit{${base}}`
        : `\\text{\\textit{${latexText(base)}}}`);
  return `${letters}${primes}${digits && `_{${digits}}`}`;
}

function latexToken(term: Term): string {
  const { op, args } = term;
  if (term.kind === 'integer') return String(term.value).replace('-', '{-}');
  if (term === ELIDED) return '\\ldots ';
  const text = textOf(term);
  if (grammarOf(op)?.typography?.sansSerif.includes(op.sort))
    return `\\text{\\textsf{${latexText(text)}}}`;
  if (op.kind === 'notation') {
    const own = grammarOf(op)?.symbol(text.replace(/[0-9']+$/, '')).latex;
    const name = latexName(text, own && isHarmless(own) ? own : undefined);
    return args.length > 0
      ? `${/_/.test(name) ? `{${name}}` : name}_{${latexName(textOf(args[0]))}}`
      : name;
  }

  if (sortOf(op)?.data.token === 'string')
    return `\\text{\\texttt{${latexText(JSON.stringify(text))}}}`;
  if (sortOf(op)?.data.token !== 'signedWord') return latexName(text);
  const label = latexName(text.replace(/^~/, ''), /^~?l\d*'*$/.test(text) ? '\\ell' : undefined);
  return text.startsWith('~') ? `\\overline{${label}}` : label;
}

const WORD = /^[A-Za-z]\w*$/;

const IN_MATH = new Map([
  ...[...'{}#$%&_'].map((character) => [character, `\\${character}`] as const),
  [',', ',\\allowbreak '],
  [';', ';\\allowbreak '],
  ['~', '{\\sim}'],
  ['\\', '\\backslash'],
  ["'", '{}^{\\prime}'],
]);

export function latexSign({ latex, unicode, spellings }: Sign): string {
  // A sign with no spelling is ours, or a piece of a form's LaTeX that has been looked at.
  // The space keeps the next piece from becoming part of a command, or of a `^^` code.
  if (latex && (spellings.length === 0 || isHarmless(latex)))
    return /(\\[a-zA-Z]+|\^)$/.test(latex) ? `${latex} ` : latex;
  if (WORD.test(unicode)) return `\\mathsf{${unicode.replaceAll('_', '\\_')}}`;
  return [...unicode].map(mathCharacter).join('');
}

/** A character of a sign that has no LaTeX of its own. None may mean anything to TeX. */
function mathCharacter(character: string): string {
  const known = IN_MATH.get(character) ?? MATH_SIGNS.get(character);
  if (known) return /\\[a-zA-Z]+$/.test(known) ? `${known} ` : known;
  if (/[A-Za-z0-9!()*+./:<=>?@[\]|-]/.test(character)) return character;
  const text = `\\text{${latexText(character)}}`;
  return /\p{L}/u.test(character) ? text : `\\mathbin{${text}}`;
}

/** TeX would space the brackets of `x<y>` as relations, and an operator that it does not know not at all. */
function withSpacing(parts: readonly (Slot | Literal)[]): (Slot | Literal)[] {
  const [open, close] = ['<', '>'].map((sign) =>
    parts.findIndex((part) => part.kind === 'literal' && part.symbol.unicode === sign),
  );
  const areBrackets = open >= 0 && close > open && parts[close].gap === '';
  return parts.map((part, i) => {
    if (part.kind === 'slot' || part.symbol.latex) return part;
    if (areBrackets && (i === open || i === close))
      return raw(i === open ? '\\langle' : '\\rangle', part.gap);
    const [before, after] = [parts[i - 1], parts[i + 1]] as (Slot | Literal | undefined)[];
    const isInfix =
      before?.kind === 'slot' && after?.kind === 'slot' && part.gap !== '' && after.gap !== '';
    return isInfix && /^[!#$%&?@_~]+$/.test(part.symbol.unicode)
      ? raw(`\\mathbin{${latexSign(part.symbol)}}`, part.gap)
      : part;
  });
}

/** `P -a-> Q` has its label over the arrow, and `⟶*` its star raised. */
function withArrows(parts: readonly (Slot | Literal)[]): (Slot | Literal)[] {
  const textAt = (i: number): string => {
    const part = i < 0 ? undefined : parts.at(i);
    return part?.kind === 'literal' ? part.symbol.unicode : '';
  };
  const head = parts.findIndex((_, i) => /^[→⟶]$/.test(textAt(i)));
  if (head < 0) return [...parts];
  if (/^[*+]$/.test(textAt(head + 1)) && parts[head + 1].gap === '')
    return parts.with(head + 1, raw(`^{${textAt(head + 1)}}`));
  const tail = parts.findLastIndex(({ gap }, i) => i <= head && gap !== '');
  return tail > 0 && tail < head - 1 && /^[-─—]$/.test(textAt(tail))
    ? parts.with(tail, raw('\\xrightarrow{', parts[tail].gap)).with(head, raw('}'))
    : [...parts];
}

function raw(latex: string, gap: Literal['gap'] = '', sign?: Sign): Literal {
  return {
    kind: 'literal',
    gap,
    symbol: { unicode: sign?.unicode ?? '', ascii: '', spellings: [], latex: latex || '{}' },
  };
}

const SLOT = /(?<!\\)#([A-Za-z]+[0-9]*|\p{L}[0-9]*)/gu;

/** Mathematics ignores spaces, so those next to a word or between two operands are spelled out. */
function partsOf({ data, parts, slots }: FormInfo): (Slot | Literal)[] {
  if (data.latex !== undefined && isHarmless(data.latex, SLOT)) {
    return data.latex.split(SLOT).flatMap((text, i): (Slot | Literal)[] => {
      const slot = slots.find(({ name }) => name === text);
      // A judgment may still be broken in front of its last equals sign.
      const breakable = data.sort === 'Judgment' && text.endsWith(' = ');
      if (breakable) return [raw(text.slice(0, -3)), raw(' = ', 0)];
      return i % 2 === 1 && slot ? [{ ...slot, gap: '' }] : text ? [raw(text)] : [];
    });
  }
  const isWord = (part: Slot | Literal | undefined): boolean =>
    part?.kind === 'literal' && WORD.test(part.symbol.unicode);
  return (data.sort === 'Judgment' ? withArrows(parts) : withSpacing(parts)).flatMap((part, i) => {
    const previous = parts.at(i - 1);
    const spaced =
      i > 0 &&
      part.gap !== '' &&
      (isWord(part) ||
        isWord(previous) ||
        (part.kind === 'slot' && (previous?.kind === 'slot' || previous?.symbol.unicode === '.')));
    return spaced ? [raw(isWord(part) || isWord(previous) ? '\\ ' : '\\,'), part] : [part];
  });
}

const partsCache = new WeakMap<FormInfo, (Slot | Literal)[]>();

const LATEX: Typeface = {
  symbol: latexSign,
  token: latexToken,
  // The paper always shows multiplicities, so only abbreviations that it has too are used.
  abbreviates: (form) => form.data.latex !== undefined,
  parts(form) {
    const parts = partsCache.get(form) ?? partsOf(form);
    partsCache.set(form, parts);
    return parts;
  },
};

/** A term in LaTeX's math mode, in the lines into which its outermost form may be broken. */
export function latexLines(term: Term, shorthand?: Typeface['shorthand']): string[] {
  const lines = [''];
  let depth = 0;
  for (const piece of mendedPieces(term, { typeface: { ...LATEX, shorthand }, hints: false })) {
    if (typeof piece === 'number' && depth === 1) lines.push('');
    else if (typeof piece === 'object') depth += piece === null ? -1 : 1;
    else lines[lines.length - 1] += typeof piece === 'string' ? piece : ' ';
  }
  return lines;
}

export function latexTerm(term: Term, shorthand?: Typeface['shorthand']): string {
  return latexLines(term, shorthand).join(' ');
}

/** A form, with `part` for each of its slots. */
export function latexForm(form: FormInfo, part: (slot: Slot) => string): string {
  return partsOf(form)
    .map(
      (each, i) =>
        (i > 0 && each.gap !== '' ? ' ' : '') +
        (each.kind === 'slot' ? part(each) : latexSign(each.symbol)),
    )
    .join('');
}

/** A rough count of the characters that some LaTeX takes up on the page. */
export function latexWidth(latex: string): number {
  const relations =
    latex.match(
      /\\(?:to|times|vdash|mathrel|Rightarrow|longrightarrow|rightsquigarrow|equiv|mid|mapsto|circ|lesssim|sim|vee|wedge|cup|cap|in|sqsubseteq)\b|[=:]/g,
    )?.length ?? 0;
  const glyphs = latex
    .replace(/\\(?:math\w+|text\w*|stackrel|overline|allowbreak)/g, '')
    .replace(/\\[a-zA-Z]+|\\[{}&, _%$#]/g, 'x')
    .replace(/[{}_^ ]/g, '');
  return glyphs.length + 1.3 * relations;
}
