// Works out what each production of a `syntax` block declares, since papers write all of these
// alike:
//
//     x ::= <name>                  a sort of tokens
//     e ::= x | λx:T. e | e f       a sort of terms, which includes `x` and has two forms
//     Γ ::= · | Γ, x:T              a finite map; sets and rows are told by their shape too
//     v ::= λx:T. e                 a subset of `e`, because it only repeats forms of `e`
//     E ::= [] | E e | v E          the contexts of `e`: a subset that has a hole
//
// Forms are compared by shape, which is the notation with `_` for each metavariable. Where that
// cannot tell that a production is a subset, `@within` says so.
//
// A subset declares no constructors. It becomes a judgment with an axiom for each alternative, here
// `value(λx:T. e)` and `context(v E)`, so values and contexts are defined by rules like everything
// else. All sorts are declared before any form is, so a production may mention a later one.
import type { Sort } from '../../../rules/format';
import { present } from '../../core/errors';
import { suggestion } from '../input/suggestion';
import { collectionIn } from './collections';
import type { GrammarDraft } from './draft';
import { addForm } from './forms';
import type { Alternative, Production } from './productions';
import { isSlot, notationOf, notationShape, type NotationToken, numbered } from './tokens';

const TOKENS = {
  '<name>': 'name',
  '<label>': 'word',
  '<integer>': 'integer',
  '<string>': 'string',
} as const;
const HOLE = /^(?:\[\s*[·.]?\s*\]|□)$/;
const EMPTY = /^(?:[·.∅ε•]|empty)$/;

export class SortReader {
  /** The productions whose metavariables stand for some terms of another sort. */
  private readonly subsets = new Map<Production, Production | Sort>();

  constructor(
    private readonly draft: GrammarDraft,
    private readonly productions: readonly Production[],
  ) {}

  declare(): void {
    const { draft, productions } = this;
    const fresh = productions.filter(({ adds }) => !adds);
    for (const production of productions) this.checkStems(production);
    for (const production of fresh) {
      const whole = this.supersetOf(production);
      if (whole) this.subsets.set(production, whole);
      else
        draft.addSort(
          nameOf(production),
          stemsOf(production),
          this.tokenOf(production) ?? { brackets: true },
        );
    }
    for (const [production, whole] of this.subsets) this.declareSubset(production, whole);

    const ofSorts = productions.filter((production) => !this.judgmentOf(production));
    const withForms = ofSorts.filter(
      (production) => !this.isToken(production) && !this.declareCollection(production),
    );
    const forms = withForms.flatMap((production) =>
      production.alternatives
        .filter((each) => !this.include(production, each))
        .map((each) => [production, each] as const),
    );
    for (const [production, alternative] of forms)
      addForm(draft, this.sortOf(production), alternative);
    for (const production of productions) this.addRules(production);
  }

  private tokens({ piece }: Alternative): NotationToken[] {
    return this.draft.tokeniser.tokens(piece);
  }

  private stemOf({ stems: [{ text }] }: Production): string {
    return present(this.draft.stemOf(text));
  }

  private sortOf(production: Production): Sort {
    return present(this.draft.sortOf({ stem: this.stemOf(production) }));
  }

  private judgmentOf(production: Production): string | undefined {
    return (
      this.draft.rangeOf(this.stemOf(production))?.judgment ??
      this.sortOf(production).context?.judgment
    );
  }

  private checkStems({ adds, stems, within }: Production): void {
    const known = this.draft.sorts.flatMap((sort) => sort.stems);
    for (const stem of [...(adds ? stems : []), ...(within ? [within] : [])])
      if (this.draft.stemOf(stem.text) === undefined)
        throw stem.error(
          `no production declares \`${stem.text}\`${suggestion(stem.text, known)}`,
          'grammar',
        );
  }

  private tokenOf({ alternatives }: Production): Partial<Sort> | undefined {
    const found = alternatives.find(({ piece }) => /^<[a-z]{3,}>$/.test(piece.text))?.piece;
    if (found === undefined || this.draft.stemOf(found.text.slice(1, -1))) return undefined;
    if (!(found.text in TOKENS))
      throw found.error(`the kinds of token are ${Object.keys(TOKENS).join(', ')}`, 'grammar');
    if (alternatives.length > 1)
      throw found.error(
        `${found.text} needs a production of its own, such as \`x ::= ${found.text}\``,
        'grammar',
      );
    return { token: TOKENS[found.text as keyof typeof TOKENS] };
  }

  private isToken(production: Production): boolean {
    const { token, row, set, map } = this.sortOf(production);
    if (production.adds && (token ?? row ?? set ?? map))
      throw production.head.error('a token or a collection has no forms to add to', 'grammar');
    return (
      token !== undefined ||
      (production.adds && this.tokenOf(production) !== undefined && this.refuseToken(production))
    );
  }

  private refuseToken({ alternatives: [{ piece }] }: Production): never {
    throw piece.error(
      `${piece.text} needs a production of its own, such as \`x ::= ${piece.text}\``,
      'grammar',
    );
  }

  /**
   * The shapes of the forms that a production or a built-in sort has or includes, and `$x` for each
   * metavariable `x` that it has or includes.
   */
  private shapesOf(start: Production | Sort): Set<string> {
    const { draft, productions } = this;
    const found = new Set<string>();
    const stems = new Set('head' in start ? stemsOf(start) : start.stems);
    for (const stem of stems) {
      const old = draft.base?.stems.get(stem)?.sort.data;
      const members = old ? draft.membersOf(old) : [];
      const own = productions.filter((each) => stemsOf(each).includes(stem));
      const notations = [
        ...members.flatMap(({ name }) => draft.notations.get(name) ?? []),
        ...own.flatMap(({ alternatives }) => alternatives.map((each) => this.tokens(each))),
      ];
      for (const other of [...members.flatMap((member) => member.stems), ...own.flatMap(stemsOf)])
        stems.add(other);
      for (const tokens of notations)
        if (tokens.length === 1 && isSlot(tokens[0])) stems.add(tokens[0].stem);
        else found.add(notationShape(tokens));
    }
    return new Set([...found, ...Array.from(stems, (stem) => `$${stem}`)]);
  }

  /** Whether an alternative is just the metavariable of another subset, as `nv` is in `v ::= true | nv`. */
  private isSubsetIn(shapes: ReadonlySet<string>, tokens: readonly NotationToken[]): boolean {
    const other = this.productions.find(
      (each) => notationShape(tokens) === '_' && stemsOf(each).includes(tokens[0].stem ?? ''),
    );
    if (other === undefined || this.tokenOf(other)) return false;
    const own = [...this.shapesOf(other)];
    return own.every((key) => shapes.has(key) || stemsOf(other).includes(key.slice(1)));
  }

  /** What a production is a subset of, if it only repeats forms of another or says `@within`. */
  private supersetOf(production: Production): Production | Sort | undefined {
    const { draft, productions } = this;
    const { within, alternatives } = production;
    if (within)
      return (
        productions.find((each) => !each.adds && stemsOf(each).includes(within.text)) ??
        draft.sortOf({ stem: draft.stemOf(within.text) })
      );
    const isContext = alternatives.some(({ piece }) => HOLE.test(piece.text));
    const forms = alternatives
      .filter(({ piece }) => !HOLE.test(piece.text))
      .map((each) => ({ each, tokens: withoutFillers(this.tokens(each), stemsOf(production)) }));
    if (
      this.tokenOf(production) ||
      forms.some(
        ({ tokens }) =>
          notationShape(tokens).includes('...') || /^_ , _ [:↦] _$/.test(notationShape(tokens)),
      )
    )
      return undefined;
    const own = this.shapesOf(production);
    // `v ::= n | l` repeats no form, and only its name tells it from a union of two sorts.
    const isValues = /^(?:v|values?)$/i.test(nameOf(production));
    const keyOf = (tokens: NotationToken[]): string =>
      notationShape(tokens) === '_' ? `$${tokens[0].stem ?? ''}` : notationShape(tokens);
    const others = productions.filter(
      (each) => each !== production && !each.adds && !each.within && !this.subsets.has(each),
    );
    const candidates = [...others, ...(draft.base?.language.sorts ?? [])].flatMap((whole) => {
      const shapes = this.shapesOf(whole);
      const strays = forms.filter(
        ({ tokens }) => !shapes.has(keyOf(tokens)) && !this.isSubsetIn(shapes, tokens),
      );
      const isLarger =
        isContext ||
        !('head' in whole) ||
        shapes.size > own.size ||
        productions.indexOf(whole) < productions.indexOf(production);
      const repeats = forms.filter(
        ({ tokens }) => notationShape(tokens) !== '_' && shapes.has(notationShape(tokens)),
      ).length;
      return isLarger &&
        !shapes.has(`$${this.stemOf(production)}`) &&
        (repeats > 0 || (isValues && strays.length === 0))
        ? { whole, strays }
        : [];
    });
    const best = candidates.sort((a, b) => a.strays.length - b.strays.length).at(0);
    if (best === undefined || best.strays.length === 0) return best?.whole;
    if (
      forms.length - best.strays.length <
      Math.max(isContext ? 1 : 3, 0.7 * forms.length - Number(isContext))
    )
      return undefined;
    const stem = 'head' in best.whole ? this.stemOf(best.whole) : best.whole.stems[0];
    throw best.strays[0].each.piece.error(
      `this is no form of \`${stem}\`, as the other alternatives are; if it nests forms, write \`${production.head.text} @within ${stem} ::=\``,
      'grammar',
    );
  }

  private declareSubset(production: Production, whole: Production | Sort): void {
    const { draft } = this;
    const sort = 'head' in whole ? draft.sortOf({ stem: this.stemOf(whole) }) : whole;
    if (sort === undefined || sort.context)
      throw (production.within ?? production.head).error(
        'a subset must be part of a sort of terms',
        'grammar',
      );
    const stems = stemsOf(production);
    const hole = production.alternatives.find(({ piece }) => HOLE.test(piece.text));
    // A list may be written `[]` too.
    const isContext =
      hole !== undefined && !this.shapesOf(whole).has(notationShape(this.tokens(hole)));
    const name =
      production.name?.text ??
      draft.unused(isContext ? 'context' : 'value', (each) => draft.hasJudgment(each));
    if (draft.hasJudgment(name) || draft.stemOf(name) || !/^[A-Za-z]+[0-9]*$/.test(name))
      throw production.head.error(
        `\`${name}\` names a judgment here, so it must be a word that is not in use`,
        'grammar',
      );
    draft.added.judgments.push({ name, notation: `${name}(${sort.stems[0]})`, modes: ['i'] });
    if (!isContext) return draft.addClass({ stems, sort: sort.name, judgment: name });
    draft.addSort(name, stems, { context: { of: sort.name, judgment: name } });
    const forms = [...(draft.base?.language.forms ?? []), ...draft.added.forms];
    if (!forms.some((form) => form.builtin === 'hole' && form.sort === sort.name))
      draft.added.forms.push({
        sort: sort.name,
        builtin: 'hole',
        notation: hole.piece.text.replace(/\s/g, ''),
      });
  }

  /** True if the production is a set, a row or a map. */
  private declareCollection(production: Production): boolean {
    const { draft } = this;
    const { alternatives, adds, head } = production;
    const sort = this.sortOf(production);
    const shapes = alternatives.map((each) => this.tokens(each));
    const collection = alternatives.length === 1 && !adds && collectionIn(draft, shapes[0], head);
    if (collection) return Boolean(Object.assign(sort, collection));
    const empty = alternatives.find(({ piece }) => EMPTY.test(piece.text))?.piece.text;
    const isEntry = (tokens: readonly NotationToken[], i: number): boolean =>
      notationShape(tokens) === '_ , _ : _' ||
      (notationShape(tokens) === '_ , _ ↦ _' &&
        alternatives[i].attributes.length === 0 &&
        draft.sortOf(tokens[2])?.token === 'name');
    const entry = shapes.find(isEntry) ?? [];
    const [rest, key, value] = entry.filter(isSlot).map((slot) => present(draft.sortOf(slot)));
    if (adds || alternatives.length !== 2 || empty === undefined || rest !== sort) return false;
    if (!key.token && !key.includes) return false;
    if (draft.membersOf(key).some(({ token }) => token && token !== 'name'))
      throw head.error(
        'the keys of an environment must be of a sort that is declared `::= <name>`',
        'grammar',
      );
    sort.map = { key: key.name, of: value.name, ...(entry[3].text === '↦' && { sign: '↦' }) };
    const dot = draft.added.spellings.findIndex(({ unicode }) => unicode === '·');
    if (dot >= 0)
      draft.added.spellings[dot] = {
        ...draft.added.spellings[dot],
        also: [...(draft.added.spellings[dot].also ?? []), empty],
      };
    return true;
  }

  /** True if a lone metavariable has made its sort a part of this one. Otherwise it needs a constructor. */
  private include(production: Production, alternative: Alternative): boolean {
    const { draft } = this;
    const tokens = this.tokens(alternative);
    if (notationShape(tokens) !== '_') return false;
    const [outer, inner] = [this.sortOf(production), present(draft.sortOf(tokens[0]))];
    if (draft.includes(inner, outer))
      throw alternative.piece.error(
        'a sort cannot be one of its own alternatives; a bar inside a form is written "|"',
        'grammar',
      );
    const startsWithItself = this.productions.some(
      (each) =>
        this.sortOf(each) === inner &&
        each.alternatives.some(
          (form) => this.tokens(form).length > 1 && draft.sortOf(this.tokens(form)[0]) === inner,
        ),
    );
    if (
      draft.isOld(inner) ||
      startsWithItself ||
      inner.row ||
      inner.set ||
      inner.map ||
      inner.context
    )
      return false;
    if (draft.isOld(outer)) inner.includedIn = [...(inner.includedIn ?? []), outer.name];
    else outer.includes = [...(outer.includes ?? []), inner.name];
    return true;
  }

  /** Each alternative of a subset is an axiom of its judgment. */
  private addRules(production: Production): void {
    const { draft } = this;
    const judgment = this.judgmentOf(production);
    if (judgment === undefined) return;
    for (const alternative of production.alternatives) {
      const { piece, attributes } = alternative;
      if (attributes.length > 0)
        throw attributes[0].at.error('this belongs where the form is declared', 'grammar');
      const number = draft.rules.filter(({ data }) => data.judgment === judgment).length + 1;
      const conclusion = `${judgment}(${notationOf(numbered(this.tokens(alternative)))})`;
      draft.rules.push({
        data: {
          name: `${judgment}-${number}`,
          figure: null,
          source: 'syntax',
          judgment,
          premises: [],
          conclusion,
        },
        name: piece,
        texts: new Map(),
      });
    }
  }
}

/** In the frame `let x = E1 in E2[x]`, the filled context takes the place of one term. */
function withoutFillers(tokens: NotationToken[], contexts: readonly string[]): NotationToken[] {
  const at = tokens.findIndex(
    ({ stem = '' }, i) =>
      contexts.includes(stem) && notationShape(tokens.slice(i, i + 4)) === '_ [ _ ]',
  );
  return at < 0 ? tokens : withoutFillers(tokens.toSpliced(at + 1, 3), contexts);
}

function stemsOf({ stems }: Production): string[] {
  return stems.map(({ text }) => text);
}

function nameOf({ name, stems }: Production): string {
  return (name ?? stems[0]).text;
}
