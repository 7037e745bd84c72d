// Makes printed text read back under any grammar. Precedence alone does not, since the parser takes
// the longest reading: in `if a then if b then p else q` the inner `if` takes the `else`, and `g -1`
// is a subtraction. So the text of a term with constructors from a rule file is parsed again, and
// only if that gives another term is it changed.
//
// The search finds a smallest subterm that does not read back, and tries remedies on it and its
// parts: brackets, then spaces between signs, and last a sign's Unicode in place of its ASCII. It
// repeats that until the whole reads back. If nothing helps, the grammar is ambiguous, and the text
// stays as it is.
import type { Grammar } from '../../core/grammar';
import type { Term } from '../../core/terms/term';
import { isBuiltInGrammar } from './built-in';
import { flatText } from './flat-text';
import { Neighbourhoods } from './neighbourhoods';
import { type Occurrence, occurrencesWithin, printedParts } from './occurrence';
import { occurrencesIn, pieces, type PrintItem, type PrintOptions, UNICODE } from './printer';
import { Rereader } from './read-back';

/** The parser needs a few hundred bytes for each node. */
const LARGEST_CHECKED = 500_000;
/** A smaller term is always parsed; a larger one only if it has something new. */
const ALWAYS_CHECKED = 100;
/** How many parts are tried one by one, and how many remedies in pairs. */
const [NEAREST, PAIRED] = [16, 12];
/** How many characters it parses beyond its budget, where brackets all round have not helped. */
const OVERDRAFT = 1_000_000;

type Remedy = readonly [Occurrence, 'bracketed' | 'spaced' | 'unicode'];
type Test = (occurrence: Occurrence) => boolean;

function takesBrackets({ term, sort, isLoose, bracketed }: Occurrence): boolean {
  const isNegative = term.kind === 'integer' && term.value < 0n;
  return (sort?.data.brackets === true || isNegative) && !isLoose && !bracketed;
}

function isCompound({ term, parts }: Occurrence): boolean {
  return parts.length > 0 || (term.kind === 'integer' && term.value < 0n);
}

function apply(remedies: readonly Remedy[], isOn: boolean): void {
  for (const [occurrence, remedy] of remedies) occurrence[remedy] = isOn;
}

class Mender {
  /** Whether each remedy is on the subterm that needed it, or is brackets around one of its parts. */
  isLocal = true;
  /** The pairs of a constructor and its part that have needed brackets. */
  private readonly clashes = new Set<string>();

  /** `budget` is how many characters it may parse to keep the brackets few. */
  constructor(
    private readonly reader: Rereader,
    private readonly options: PrintOptions,
    private budget: number,
  ) {}

  readonly reads: Test = (occurrence) =>
    this.reader.reads(this.textOf(occurrence), occurrence.term, occurrence.sort);

  readonly readsAnywhere: Test = (occurrence) =>
    this.reader.readsAnywhere(this.textOf(occurrence), occurrence.term);

  /** Goes down the largest parts by bisection, so that a deep term is not parsed at each depth. */
  mend(root: Occurrence): boolean {
    if (this.reads(root)) return true;
    const path = [root];
    let [isMended, isRough] = [true, false];
    for (const each of path) {
      const [largest, ...others] = printedParts(each).sort((a, b) => b.term.size - a.term.size);
      for (const other of others) isMended = this.mend(other) && isMended;
      if (each.parts.length > 0) path.push(largest);
    }
    // The occurrence at `good` reads back, and the one at `bad` does not.
    for (let good = path.length; !this.reads(root); good--) {
      if (good === 0) return false;
      if (this.budget < 0 && !isRough) {
        if (this.mendRoughly(root)) return true;
        isRough = true;
      }
      if (this.budget < -OVERDRAFT) return false;
      for (let bad = 0; good - bad > 1;) {
        const middle = (good + bad) >> 1;
        if (this.reads(path[middle])) good = middle;
        else bad = middle;
      }
      const lowest = path[good - 1];
      if (!this.mendTop(lowest, this.reads) && !this.mendRoughly(lowest)) return false;
    }
    return isMended;
  }

  /** For an occurrence whose parts read back on their own. */
  mendTop(root: Occurrence, test: Test): boolean {
    const near = occurrencesWithin(root, NEAREST);
    const open = near.slice(1).filter(takesBrackets);
    const all = (which: Occurrence[], remedy: Remedy[1]): Remedy[] =>
      which.filter((each) => !each[remedy]).map((each) => [each, remedy]);
    const compound = all(open.filter(isCompound), 'bracketed');
    const simple = all(
      open.filter((each) => !isCompound(each)),
      'bracketed',
    );
    const spaces = all(near.filter(isCompound), 'spaced');
    const plain = [...compound, ...spaces, ...simple];
    const signs = this.options.typeface.spelling === 'ascii' ? all(near, 'unicode') : [];
    const some = [...compound, ...simple].slice(0, PAIRED);
    const attempts = [
      ...plain.slice(0, 3 * NEAREST).map((remedy) => [remedy]),
      compound,
      [...compound, ...spaces],
      plain,
      ...some.flatMap((first, i) => some.slice(0, i).map((second) => [first, second])),
    ];
    // Where even Unicode needs remedies, leaving ASCII helps only together with them.
    const inUnicode = signs.length > 0 ? [[], ...attempts].map((each) => [...signs, ...each]) : [];
    const found = [...attempts, ...inUnicode].find((remedies) => this.helps(remedies, root, test));
    if (found === undefined) return false;
    for (const remedy of found.length > 1 ? found : []) {
      apply([remedy], false);
      apply([remedy], !test(root));
    }
    this.isLocal &&= found.every(
      ([each, remedy]) =>
        !each[remedy] || (remedy === 'bracketed' ? root.parts.includes(each) : each === root),
    );
    for (const each of near)
      for (const part of printedParts(each))
        if (part.bracketed) this.clashes.add(clash(each, part));
    return true;
  }

  /** Brackets wherever they have helped before, or else all that can have them. */
  private mendRoughly(root: Occurrence): boolean {
    const all = occurrencesWithin(root);
    this.isLocal = false;
    const brackets = (test: (outer: Occurrence, part: Occurrence) => boolean): Remedy[] =>
      all.flatMap((outer) =>
        printedParts(outer)
          .filter((part) => takesBrackets(part) && test(outer, part))
          .map((part): Remedy => [part, 'bracketed']),
      );
    const every = (remedy: Remedy[1]): Remedy[] =>
      all.filter((each) => !each[remedy]).map((each) => [each, remedy]);
    const compound = brackets((_, part) => isCompound(part));
    const spaced = [...brackets(() => true), ...every('spaced')];
    return [
      brackets((outer, part) => this.clashes.has(clash(outer, part))),
      compound,
      [...compound, ...every('spaced')],
      spaced,
      [...compound, ...every('spaced'), ...every('unicode')],
      [...spaced, ...every('unicode')],
    ].some((remedies) => this.helps(remedies, root, this.reads));
  }

  private helps(remedies: readonly Remedy[], root: Occurrence, test: Test): boolean {
    apply(remedies, true);
    const reads = remedies.length > 0 && test(root);
    apply(remedies, reads);
    return reads;
  }

  private textOf(occurrence: Occurrence): string {
    const text = flatText(pieces(occurrence.term, this.options, occurrence));
    this.budget -= text.length;
    return text;
  }
}

function clash(outer: Occurrence, part: Occurrence): string {
  return `${outer.term.op.id} ${outer.parts.indexOf(part)} ${part.term.op.id} ${isCompound(part)}`;
}

function extentOf({ language }: Grammar): number {
  return language.forms.length + language.judgments.length;
}

/** The pieces of a term, with all that reading it back needs. LaTeX gets the brackets of Unicode. */
export function mendedPieces(root: Term, options: PrintOptions): PrintItem[] {
  const { typeface, hints } = options;
  const grammars = new Set<Grammar>();
  const list = pieces(root, { typeface, hints, onGrammar: (each) => grammars.add(each) });
  for (const each of grammars) options.onGrammar?.(each);
  const grammar = [...grammars].sort((a, b) => extentOf(b) - extentOf(a)).at(0);
  if (grammar === undefined || isBuiltInGrammar(grammar) || root.size > LARGEST_CHECKED)
    return list;

  const isReadable = typeface.spelling !== undefined && typeface.shorthand === undefined;
  const plain = { hints, typeface: isReadable ? typeface : UNICODE };
  const mended = mendedTerm(grammar, root, plain, isReadable ? list : pieces(root, plain));
  return mended ? pieces(root, options, mended) : list;
}

/** Undefined if `list`, which the printer has made of `root`, needs nothing. */
function mendedTerm(
  grammar: Grammar,
  root: Term,
  options: PrintOptions,
  list: readonly PrintItem[],
): Occurrence | undefined {
  const isSmall = root.size <= ALWAYS_CHECKED;
  const seen = isSmall ? undefined : new Neighbourhoods(grammar, options.typeface, list);
  if (seen?.areKnown()) return seen.needRemedies() ? seen.mended(root, options) : undefined;

  const reader = new Rereader(grammar, root, list);
  const text = flatText(list);
  if (reader.readsAnywhere(text, root)) return void seen?.remember();
  const mender = new Mender(reader, options, 100_000 + 20 * text.length);
  const top = occurrencesIn(root, options);
  if (!mender.mend(top)) return top;
  if (!mender.readsAnywhere(top))
    mender.mendTop(top, (each) => mender.readsAnywhere(each) && mender.reads(each));
  if (mender.isLocal) seen?.remember(top);
  return top;
}
