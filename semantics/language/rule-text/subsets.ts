// Tells which productions are subsets of a sort, and which of those are contexts:
//
//     e ::= x | λx:T. e | e f       a sort of terms
//     v ::= λx:T. e                 a subset of `e`, because it only repeats forms of `e`
//     E ::= [] | E e | v E          the contexts of `e`: a subset that has a hole
//     F ::= [] e | v []             so is this, and so is a subset with a context in it
//
// Forms are compared by shape, which is the notation with `_` for each metavariable, and then by
// the sorts of their parts. Where that cannot tell, `@within` says so. Nothing goes by the name of
// a metavariable.
import type { Sort } from '../../../rules/format';
import { memoize } from '../../core/memoize';
import { VALUE_WORD } from '../roles/inference';
import type { GrammarDraft } from './draft';
import { type Alternative, type Production, stemsOf } from './productions';
import { isSlot, notationShape, type NotationToken } from './tokens';

export type Superset = Production | Sort;
type Notation = readonly NotationToken[];

/** The forms that a production or a built-in sort has or includes, and the metavariables. */
interface Extent {
  readonly forms: Map<string, Notation[]>;
  readonly stems: Set<string>;
}

/** The stem of a token that is a hole. */
export const HOLE = '[]';

/** With `[]`, `[·]` or `□` as one token, which stands where a metavariable would. */
export function withHoles(tokens: Notation): Notation {
  for (const [at, { text, spaced }] of tokens.entries()) {
    const length =
      text === '□'
        ? 1
        : text === '[' &&
          /^\[ (?:[·.] )?\]/.exec(notationShape(tokens.slice(at, at + 3)))?.[0].split(' ').length;
    if (!length || tokens[at].stem) continue;
    const written = tokens
      .slice(at, at + length)
      .map((each) => each.text)
      .join('');
    return withHoles(tokens.toSpliced(at, length, { text: written, stem: HOLE, spaced }));
  }
  return tokens;
}

function isLone(tokens: Notation): boolean {
  return tokens.length === 1 && isSlot(tokens[0]);
}

function isBareHole(tokens: Notation): boolean {
  const [first, ...rest] = withHoles(tokens);
  return first.stem === HOLE && rest.length === 0;
}

export class Subsets {
  readonly wholes = new Map<Production, Superset>();
  readonly contexts = new Set<Production>();
  private readonly byStem = new Map<string, Production[]>();
  private readonly extents = new Map<Superset, Extent>();
  private readonly ownSorts = new Set<Production>();
  private readonly withHole: readonly Production[];

  /** `isTerms` is false of the productions for tokens. */
  constructor(
    private readonly draft: GrammarDraft,
    private readonly productions: readonly Production[],
    isTerms: (production: Production) => boolean,
  ) {
    for (const production of productions)
      for (const stem of stemsOf(production)) memoize(this.byStem, stem, () => []).push(production);
    this.withHole = productions.filter((each) => this.isEvidentContext(each));
    const fresh = productions.filter(({ adds }) => !adds);
    for (const production of fresh.filter(isTerms)) {
      const whole = this.supersetOf(production, fresh);
      if (whole) this.wholes.set(production, whole);
    }
    for (const production of fresh) if (!this.wholes.has(production)) this.ownSorts.add(production);
    for (const [production, whole] of this.wholes)
      if (!production.within && this.isSortAfterAll(production, whole))
        this.wholes.delete(production);
    for (const production of this.wholes.keys())
      this.wholes.set(production, this.rootOf(production));
    for (let known = -1; known < this.contexts.size;) {
      known = this.contexts.size;
      for (const production of this.wholes.keys())
        if (production.alternatives.some((each) => this.holeIn(production, each) >= 0))
          this.contexts.add(production);
    }
  }

  /** The tokens of an alternative of a subset, with its holes. A list may be written `[]` too. */
  tokensOf(whole: Superset, alternative: Alternative): Notation {
    const tokens = this.draft.tokensOf(alternative);
    const isEmptyList = (each: Superset): boolean => this.extentOf(each).forms.has('[ ]');
    const holed = withHoles(tokens);
    const isList =
      holed.some(({ text }) => text === HOLE) &&
      (isEmptyList(whole) || (holed.length > 1 && [...this.ownSorts].some(isEmptyList)));
    return isList || this.extentOf(whole).forms.has(notationShape(tokens)) ? tokens : holed;
  }

  /** The form of the whole sort that an alternative repeats, if it nests no forms. */
  formOf(whole: Superset, tokens: Notation): Notation | undefined {
    const alike = this.extentOf(whole).forms.get(notationShape(tokens));
    return alike?.find((form) =>
      form.every((part, i) => !isSlot(part) || this.mayStandFor(tokens[i].stem ?? '', part.stem)),
    );
  }

  /** Where an alternative has its hole, or the context that has it. One that a form stores has its own. */
  holeIn(production: Production, alternative: Alternative): number {
    const whole = this.wholes.get(production);
    if (whole === undefined) return -1;
    const tokens = this.withoutFillers(this.tokensOf(whole, alternative));
    const form = this.formOf(whole, tokens);
    const isContext = (stem = ''): boolean =>
      this.draft.sortOf({ stem })?.context !== undefined ||
      (this.byStem.get(stem) ?? []).some((each) => this.contexts.has(each));
    return tokens.findIndex(
      ({ stem }, i) => stem === HOLE || (isContext(stem) && !isContext(form?.[i].stem)),
    );
  }

  /** In `let x = E1 in E2[x]`, the filled context takes the place of one term. */
  withoutFillers(tokens: Notation): Notation {
    const from = tokens.findIndex(
      ({ stem = '' }, i) =>
        tokens[i + 1]?.text === '[' &&
        !tokens[i + 1].spaced &&
        tokens[i + 2]?.text !== ']' &&
        this.looksLikeContext(stem),
    );
    let depth = 0;
    const to = tokens.findIndex(
      ({ text }, i) => i > from && (depth += Number(text === '[') - Number(text === ']')) === 0,
    );
    return from < 0 || to < 0 ? tokens : this.withoutFillers(tokens.toSpliced(from + 1, to - from));
  }

  /** It has a bare hole, and a form of another production. */
  private isEvidentContext(production: Production): boolean {
    const forms = production.alternatives.map((each) => this.draft.tokensOf(each));
    const repeats = (other: Production): boolean =>
      other !== production &&
      forms.some(
        (tokens) => !isBareHole(tokens) && this.extentOf(other).forms.has(notationShape(tokens)),
      );
    return forms.some(isBareHole) && this.productions.some(repeats);
  }

  private looksLikeContext(stem: string): boolean {
    return (
      (this.byStem.get(stem) ?? []).some(({ alternatives }) =>
        alternatives.some((each) =>
          withHoles(this.draft.tokensOf(each)).some((token) => token.stem === HOLE),
        ),
      ) && !this.isPlainList(stem)
    );
  }

  /** A production that has been found to be no subset has no hole, whatever it looks like. */
  private isPlainList(stem: string): boolean {
    return (this.byStem.get(stem) ?? []).some((each) => this.ownSorts.has(each));
  }

  private extentOf(start: Superset): Extent {
    return memoize(this.extents, start, () => {
      const { draft } = this;
      const forms = new Map<string, Notation[]>();
      const stems = new Set('head' in start ? stemsOf(start) : start.stems);
      const seen = new Set<Superset>();
      for (const stem of stems) {
        const old = draft.base?.stems.get(stem)?.sort.data;
        for (const each of [
          ...(old ? draft.membersOf(old) : []),
          ...(this.byStem.get(stem) ?? []),
        ]) {
          if (seen.has(each)) continue;
          seen.add(each);
          for (const other of 'head' in each ? stemsOf(each) : each.stems) stems.add(other);
          const notations =
            'head' in each
              ? each.alternatives.map((form) => draft.tokensOf(form))
              : (draft.notations.get(each.name) ?? []);
          for (const tokens of notations)
            if (isLone(tokens)) stems.add(tokens[0].stem ?? '');
            else memoize(forms, notationShape(tokens), () => []).push(tokens);
        }
      }
      return { forms, stems };
    });
  }

  private wholeNamed(stem: string): Superset | undefined {
    return (
      this.byStem.get(stem)?.find(({ adds }) => !adds) ??
      this.draft.sortOf({ stem: this.draft.stemOf(stem) })
    );
  }

  private rootOf(production: Production): Superset {
    const seen = new Set<Superset>([production]);
    for (const each of seen) if ('head' in each) seen.add(this.wholes.get(each) ?? each);
    return [...seen][seen.size - 1];
  }

  /** Whether every term of one metavariable is one of another, as far as the subsets are known. */
  private mayStandFor(stem: string, other: string): boolean {
    const [own, wanted] = [stem, other].map((each) => {
      const whole = this.wholeNamed(each);
      const root = whole && 'head' in whole ? this.rootOf(whole) : whole;
      return root && !('head' in root) && root.context
        ? this.draft.sortNamed(root.context.of)
        : root;
    });
    return (
      !own ||
      !wanted ||
      this.extentOf(wanted).stems.has('head' in own ? own.stems[0].text : own.stems[0])
    );
  }

  /** The alternatives that are not evidently terms of a whole. */
  private straysOf(
    production: Production,
    whole: Superset,
    seen: readonly Production[] = [],
  ): Alternative[] {
    const { forms, stems } = this.extentOf(whole);
    return production.alternatives.filter((alternative) => {
      const written = this.draft.tokensOf(alternative);
      const tokens = this.withoutFillers(withHoles(written));
      if (isBareHole(written) || [written, tokens].some((each) => forms.has(notationShape(each))))
        return false;
      const { stem = '' } = tokens[0];
      if (!isLone(tokens) || stems.has(stem)) return !isLone(tokens);
      // It may be just the metavariable of another subset, as `nv` is in `v ::= true | nv`.
      const other = this.byStem.get(stem)?.[0];
      const before = [...seen, production];
      return !other || (!before.includes(other) && this.straysOf(other, whole, before).length > 0);
    });
  }

  /** Whether forms inside forms make a term of this metavariable of the tokens, as of `v : A → B`. */
  private spells(start: string, tokens: Notation, unsettled: readonly string[]): boolean {
    const known = new Map<string, boolean>();
    const matches = ([part, ...rest]: Notation, from: number, to: number): boolean => {
      if (from === to) return false;
      const fits = (end: number): boolean =>
        (rest.length === 0 ? end === to : matches(rest, end, to)) &&
        (part.stem === undefined || isTerm(part.stem, from, end));
      return isSlot(part)
        ? tokens.some((_, end) => end >= from && end < to && fits(end + 1))
        : !isSlot(tokens[from]) && tokens[from].text === part.text && fits(from + 1);
    };
    const isTerm = (stem: string, from: number, to: number): boolean =>
      memoize(known, `${stem} ${from} ${to}`, () => {
        const [first, whole] = [tokens[from], this.wholeNamed(stem)];
        if (to === from + 1 && isSlot(first))
          return (
            first.stem === HOLE ||
            unsettled.includes(first.stem) ||
            this.mayStandFor(first.stem, stem)
          );
        if (
          first.text === '(' &&
          tokens[to - 1].text === ')' &&
          to - from > 2 &&
          isTerm(stem, from + 1, to - 1)
        )
          return true;
        return [...(whole ? this.extentOf(whole).forms.values() : [])]
          .flat()
          .some((form) => matches(form, from, to));
      });
    return isTerm(start, 0, tokens.length);
  }

  /** What a production is a subset of, if it only repeats forms of another or says `@within`. */
  private supersetOf(production: Production, all: readonly Production[]): Superset | undefined {
    const { draft } = this;
    const { within, alternatives, name } = production;
    if (within) return this.wholeNamed(within.text);
    const written = alternatives.map((each) => draft.tokensOf(each));
    const forms = written.filter((tokens) => !isBareHole(tokens));
    const isCollection = (tokens: Notation): boolean =>
      /^_ , _ [:↦] _$/.test(notationShape(tokens)) ||
      (written.length === 1 && /^\{.* \.\.\. \}$/.test(notationShape(tokens)));
    if (forms.some(isCollection)) return undefined;
    const isContext = forms.length < written.length;
    const shapes = forms.map((tokens) =>
      [tokens, this.withoutFillers(withHoles(tokens))].map(notationShape),
    );
    // `v ::= n | l` repeats no form, so it may as well be the union of two sorts.
    const mayRepeatNone =
      isContext ||
      draft.usage.unionsAreSubsets ||
      this.isUsedInForm(production, this.withHole) ||
      (name ? VALUE_WORD.test(name.text) : !this.isUsedInForm(production, this.productions));
    const size = (whole: Superset): number =>
      this.extentOf(whole).forms.size + this.extentOf(whole).stems.size;
    const others = all.filter(
      (each) => each !== production && !each.within && !this.wholes.has(each),
    );
    const candidates = [...others, ...(draft.base?.language.sorts ?? [])].flatMap((whole) => {
      const extent = this.extentOf(whole);
      const repeats = shapes.some((each) => each.some((shape) => extent.forms.has(shape)));
      const isLarger =
        isContext ||
        !('head' in whole) ||
        size(whole) > size(production) ||
        whole.head.start < production.head.start;
      if (extent.stems.has(stemsOf(production)[0]) || !isLarger || !(repeats || mayRepeatNone))
        return [];
      const strays = this.straysOf(production, whole);
      return repeats || (strays.length === 0 && forms.length > 0) ? { whole, strays } : [];
    });
    const best = candidates.sort((a, b) => a.strays.length - b.strays.length).at(0);
    if (best === undefined) return undefined;
    const stem = 'head' in best.whole ? best.whole.stems[0].text : best.whole.stems[0];
    // This production and the later ones may yet turn out to be subsets.
    const unsettled = all.slice(all.indexOf(production)).flatMap(stemsOf);
    const strays = best.strays.filter(
      (each) => !this.spells(stem, this.withoutFillers(withHoles(draft.tokensOf(each))), unsettled),
    );
    if (strays.length === 0) return best.whole;
    const repeated = forms.length - strays.length;
    if (repeated < Math.max(isContext ? 1 : 3, 0.7 * forms.length - Number(isContext)))
      return undefined;
    throw strays[0].piece.error(
      `this is no form of \`${stem}\`, as the other alternatives are; if it nests forms, write \`${production.head.text} @within ${stem} ::=\``,
      'grammar',
    );
  }

  private isUsedInForm(production: Production, among: Iterable<Production>): boolean {
    const stems = stemsOf(production);
    const isMap = (tokens: Notation): boolean => /^_ , _ [:↦] _$/.test(notationShape(tokens));
    return [...among].some(
      (other) =>
        other !== production &&
        other.alternatives.some((each) => {
          const tokens = this.draft.tokensOf(each);
          return !isMap(tokens) && tokens.some(({ stem = '' }) => stems.includes(stem));
        }),
    );
  }

  /** Two sorts of list may be spelled alike: `es ::= nil | e, es` beside a list of types, or of names. */
  private isSortAfterAll(production: Production, whole: Superset): boolean {
    const { forms } = this.extentOf(whole);
    const own = production.alternatives
      .map((each) => this.draft.tokensOf(each))
      .filter((tokens) => forms.has(notationShape(tokens)));
    if (own.some((tokens) => !this.formOf(whole, tokens))) return true;
    const narrowsToSort = own.some((tokens) =>
      tokens.some(({ stem }, i) => {
        const part = stem === undefined ? undefined : this.wholeNamed(stem);
        return (
          part &&
          'head' in part &&
          this.ownSorts.has(part) &&
          part !== this.wholeNamed(this.formOf(whole, tokens)?.[i].stem ?? '')
        );
      }),
    );
    return (
      own.length === forms.size &&
      narrowsToSort &&
      this.isUsedInForm(production, [
        ...this.ownSorts,
        ...this.productions.filter(({ adds }) => adds),
      ])
    );
  }
}
