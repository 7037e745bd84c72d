// Works out what each production of a `syntax` block declares, since papers write all of these
// alike:
//
//     x ::= <name>                  a sort of tokens
//     e ::= x | λx:T. e | e f       a sort of terms, which includes `x` and has two forms
//     Γ ::= · | Γ, x:T              a finite map; sets and rows are told by their shape too
//     v ::= λx:T. e                 a class or a sort of contexts (subsets.ts)
//
// All sorts are declared before any form is, so a production may mention a later one.
import type { Sort } from '../../../rules/format';
import { present } from '../../core/errors';
import { memoize } from '../../core/memoize';
import { suggestion } from '../input/suggestion';
import { warnAt } from '../input/warnings';
import { flagIn } from './attributes';
import { addClassRule } from './class-rules';
import { collectionIn, entriesIn } from './collections';
import { WRITTEN_EMPTY } from './conventions';
import type { GrammarDraft } from './draft';
import { addForm } from './forms';
import { type Alternative, type Production, stemsOf } from './productions';
import { HOLE, Subsets, type Superset } from './subsets';
import { isSlot, notationShape, type NotationToken } from './tokens';

const TOKENS = {
  '<name>': 'name',
  '<label>': 'word',
  '<integer>': 'integer',
  '<string>': 'string',
} as const;

export class SortReader {
  private readonly productions: readonly Production[];

  constructor(
    private readonly draft: GrammarDraft,
    written: readonly Production[],
  ) {
    this.productions = written.map((each) => this.withoutGrouping(each));
  }

  declare(): void {
    const { draft, productions } = this;
    for (const production of productions) this.checkStems(production);
    const subsets = new Subsets(draft, productions, (production) => !this.tokenOf(production));
    for (const production of productions.filter(
      (each) => !each.adds && !subsets.wholes.has(each),
    )) {
      draft.addSort(
        nameOf(production),
        stemsOf(production),
        this.tokenOf(production) ?? { brackets: true },
      );
    }
    const judgments = Array.from(subsets.wholes, ([production, whole]) =>
      this.declareSubset(production, whole, subsets.contexts.has(production)),
    );
    this.declareHoles(subsets);

    const ofSorts = productions.filter((production) => !this.judgmentOf(production));
    const withForms = ofSorts.filter(
      (production) => !this.isToken(production) && !this.declareCollection(production),
    );
    const leftRecursive = new Set(
      withForms
        .filter((each) =>
          each.alternatives.some(
            (form) =>
              this.tokens(form).length > 1 &&
              draft.sortOf(this.tokens(form)[0]) === this.sortOf(each),
          ),
        )
        .map((each) => this.sortOf(each)),
    );
    const forms = withForms.flatMap((production) =>
      production.alternatives
        .filter((each) => !this.include(production, each, leftRecursive))
        .map((each) => [production, each] as const),
    );
    for (const [production, alternative] of forms)
      addForm(draft, this.sortOf(production), alternative);
    for (const production of ofSorts) this.declareValues(production);
    // With `value v ::= n`, it can be asked of any term whether it is a value.
    for (const { name, sort } of judgments.filter(({ sort }) => sort.token))
      draft.judgmentNamed(name).notation = `${name}(${draft.widest(sort).stems[0]})`;
    for (const production of productions) {
      const judgment = this.judgmentOf(production);
      const whole = subsets.wholes.get(production);
      for (const each of judgment ? production.alternatives : []) {
        const tokens = whole ? subsets.tokensOf(whole, each) : this.tokens(each);
        const spelled = tokens.map((token) =>
          token.stem === HOLE ? { text: draft.hole ?? token.text, spaced: token.spaced } : token,
        );
        addClassRule(draft, present(judgment), each, spelled);
      }
    }
  }

  private tokens(alternative: Alternative): readonly NotationToken[] {
    return this.draft.tokensOf(alternative);
  }

  /** Grammars list `(e)` to say that brackets group, which they do anyway. A rule about `(e)` shows that more is meant. */
  private withoutGrouping(production: Production): Production {
    const { draft } = this;
    const isGrouping = (alternative: Alternative): boolean => {
      const tokens = this.tokens(alternative);
      return (
        notationShape(tokens) === '( _ )' &&
        !alternative.piece.text.includes('"') &&
        alternative.attributes.length === 0 &&
        stemsOf(production).includes(tokens[1].stem ?? '')
      );
    };
    const grouping = production.alternatives.find(isGrouping);
    if (grouping === undefined || production.alternatives.length === 1) return production;
    if (draft.usage.bracketed.some((word) => draft.stemOf(word))) {
      warnAt(
        grouping.piece,
        'a rule is about these brackets, so they are a form of their own and do not just group; write `"(" e ")"` to say so',
      );
      return production;
    }
    return {
      ...production,
      alternatives: production.alternatives.filter((each) => !isGrouping(each)),
    };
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
    for (const stem of [...(adds ? stems : []), ...(within ? [within] : [])])
      if (this.draft.stemOf(stem.text) === undefined)
        throw stem.error(
          `no production declares \`${stem.text}\`${suggestion(
            stem.text,
            this.draft.sorts.flatMap((sort) => sort.stems),
          )}`,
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

  private declareSubset(
    production: Production,
    whole: Superset,
    isContext: boolean,
  ): { name: string; sort: Sort } {
    const { draft } = this;
    const sort = 'head' in whole ? draft.sortOf({ stem: this.stemOf(whole) }) : whole;
    if (sort === undefined || sort.context)
      throw (production.within ?? production.head).error(
        'a subset must be part of a sort of terms',
        'grammar',
      );
    const stems = stemsOf(production);
    const isTaken = (each: string): boolean =>
      draft.hasJudgment(each) ||
      draft.usage.judgments.includes(each) ||
      this.productions.some((other) => other.name?.text === each);
    const name = production.name?.text ?? draft.unused(isContext ? 'context' : 'value', isTaken);
    if (draft.hasJudgment(name) || draft.stemOf(name) || !/^[A-Za-z]+[0-9]*$/.test(name))
      throw production.head.error(
        `\`${name}\` names a judgment here, so it must be a word that is not in use`,
        'grammar',
      );
    const values = production.values ? flagIn(production.values) : undefined;
    const judgment = {
      name,
      notation: `${name}(${sort.stems[0]})`,
      modes: ['i'],
      values,
      unnamed: !production.name,
    };
    draft.added.judgments.push(judgment);
    if (isContext) draft.addSort(name, stems, { context: { of: sort.name, judgment: name } });
    else draft.addClass({ stems, sort: sort.name, judgment: name });
    return { name, sort };
  }

  /** With `e ::= v | e e`, the values are a sort of their own, and a judgment says that a term is of it. */
  private declareValues(production: Production): void {
    const { draft } = this;
    const { values, stems } = production;
    if (values === undefined || !flagIn(values)) return;
    const sort = this.sortOf(production);
    const outer = draft.widest(sort);
    if (outer === sort)
      throw values.at.error(
        'this production is no part of another; `@within` can make it a subset',
        'grammar',
      );
    const name = draft.unused(
      'value',
      (each) => draft.hasJudgment(each) || draft.usage.judgments.includes(each),
    );
    draft.added.judgments.push({
      name,
      notation: `${name}(${outer.stems[0]})`,
      modes: ['i'],
      values: true,
    });
    addClassRule(
      draft,
      name,
      { piece: stems[0], attributes: [] },
      draft.tokeniser.tokens(stems[0]),
    );
  }

  /** Gives each sort of contexts the sorts that its hole can have, and each of those a hole. */
  private declareHoles(subsets: Subsets): void {
    const { draft } = this;
    const holes = new Map<Sort, Set<string>>();
    const inner = new Map<Sort, Sort[]>();
    const termsOf = (token: NotationToken | undefined): string | undefined =>
      draft.sortOf(token)?.context?.of ?? draft.sortOf(token)?.name;
    for (const production of subsets.contexts) {
      const [sort, whole] = [this.sortOf(production), present(subsets.wholes.get(production))];
      const own = memoize(holes, sort, () => new Set<string>());
      for (const alternative of production.alternatives) {
        const written = subsets.tokensOf(whole, alternative);
        const tokens = subsets.withoutFillers(written);
        const at = subsets.holeIn(production, alternative);
        if (at < 0)
          throw alternative.piece.error(
            'this has no hole, though other alternatives have',
            'grammar',
          );
        if (tokens[at].stem === HOLE)
          own.add(termsOf(subsets.formOf(whole, tokens)?.[at]) ?? present(sort.context).of);
        else memoize(inner, sort, () => []).push(present(draft.sortOf(tokens[at])));
        draft.hole ??= written.find(({ stem }) => stem === HOLE)?.text;
      }
    }
    for (const sort of holes.keys()) {
      const reached = new Set([sort]);
      for (const each of reached) for (const other of inner.get(each) ?? []) reached.add(other);
      const all = [...reached].flatMap((each) => [
        ...(holes.get(each) ?? [present(each.context).of]),
      ]);
      const context = present(sort.context);
      context.holes = all.length > 0 ? [...new Set(all)] : [context.of];
      const forms = [...(draft.base?.language.forms ?? []), ...draft.added.forms];
      for (const name of context.holes)
        if (!forms.some((form) => form.builtin === 'hole' && form.sort === name))
          draft.added.forms.push({ sort: name, builtin: 'hole', notation: draft.hole ?? HOLE });
    }
  }

  /** True if the production is a set, a row or a map. */
  private declareCollection(production: Production): boolean {
    const { draft } = this;
    const { alternatives, adds, head } = production;
    const sort = this.sortOf(production);
    const shapes = alternatives.map((each) => this.tokens(each));
    const collection = alternatives.length === 1 && !adds && collectionIn(draft, shapes[0], head);
    if (collection) return Boolean(Object.assign(sort, collection));
    const empty = alternatives.find(({ piece }) => WRITTEN_EMPTY.test(piece.text))?.piece.text;
    const isEntry = (tokens: readonly NotationToken[], i: number): boolean =>
      notationShape(tokens) === '_ , _ : _' ||
      (notationShape(tokens) === '_ , _ ↦ _' &&
        alternatives[i].attributes.length === 0 &&
        draft.sortOf(tokens[2])?.token === 'name');
    const entry = shapes.find(isEntry) ?? [];
    const [rest, key] = entry.filter(isSlot).map((slot) => present(draft.sortOf(slot)));
    if (adds || alternatives.length !== 2 || empty === undefined || rest !== sort) return false;
    if (!key.token && !key.includes) return false;
    if (draft.membersOf(key).some(({ token }) => token && token !== 'name'))
      throw head.error(
        'the keys of an environment must be of a sort that is declared `::= <name>`',
        'grammar',
      );
    sort.map = {
      key: key.name,
      ...entriesIn(draft, entry[4], head),
      ...(entry[3].text === '↦' && { sign: '↦' }),
    };
    const dot = draft.added.spellings.findIndex(({ unicode }) => unicode === '·');
    if (dot >= 0)
      draft.added.spellings[dot] = {
        ...draft.added.spellings[dot],
        also: [...(draft.added.spellings[dot].also ?? []), empty],
      };
    return true;
  }

  /** True if a lone metavariable has made its sort a part of this one. Otherwise it needs a constructor. */
  private include(
    production: Production,
    alternative: Alternative,
    leftRecursive: ReadonlySet<Sort>,
  ): boolean {
    const { draft } = this;
    const tokens = this.tokens(alternative);
    if (notationShape(tokens) !== '_') return false;
    const [outer, inner] = [this.sortOf(production), present(draft.sortOf(tokens[0]))];
    if (draft.includes(inner, outer))
      throw alternative.piece.error(
        'a sort cannot be one of its own alternatives; a bar inside a form is written "|"',
        'grammar',
      );
    if (
      draft.isOld(inner) ||
      leftRecursive.has(inner) ||
      inner.row ||
      inner.set ||
      inner.map ||
      inner.context
    )
      return false;
    draft.include(outer, inner);
    return true;
  }
}

function nameOf({ name, stems }: Production): string {
  return (name ?? stems[0]).text;
}
