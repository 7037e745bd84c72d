// Reads the `@binds` attributes of a form. A constructor can bind names in only one of its
// arguments, but a form may bind them in several, or bind different names in different parts. Such
// a form is split into nested constructors. The inner ones have hidden sorts, which the user never
// sees, and together they read and print as the form was written.
//
// In `letrec x = e in f  @binds x in e, f`, the stretch `e in f` becomes a hidden constructor, and
// the outer one binds `x` in that. The hidden part takes in whatever stands between the scopes, so
// the form is refused if something there could hold such a name and is not meant to be a scope.
import type { Form } from '../../../rules/format';
import { present } from '../../core/errors';
import type { Grammar, SortInfo } from '../../core/grammar';
import { warnAt } from '../input/warnings';
import type { GrammarDraft } from './draft';
import type { Piece } from './pieces';
import { withPrecedence } from './precedence';
import type { Alternative } from './productions';
import { isSlot, notationShape, type NotationToken } from './tokens';

/** Names that are bound in the same parts of a form. */
export interface Binding {
  readonly names: readonly string[];
  readonly scopes: readonly string[];
  readonly place: Piece;
}

function bindingIn(draft: GrammarDraft, tokens: readonly NotationToken[], value: Piece): Binding {
  const [names, scopes = [], ...more] = value.split(/\sin\s/g).map(({ words }) => words);
  if (more.length > 0 || scopes.length === 0)
    throw value.error('write `@binds x in e`, or `@binds x, y in e, f`', 'grammar');
  const slotOf = (word: Piece): string => {
    const [{ text }] = draft.tokeniser.tokens(word);
    const found = tokens.filter((token) => isSlot(token) && token.text === text);
    if (found.length !== 1)
      throw word.error(
        found.length === 0
          ? `the form has no \`${word.text}\``
          : `the form has more than one \`${word.text}\`; number them`,
        'grammar',
      );
    const isScope = scopes.includes(word);
    if ((draft.sortOf(found[0])?.token === 'name') === isScope)
      throw word.error(
        isScope ? 'a name can be bound only in a term' : 'only a name can be bound',
        'grammar',
      );
    return text;
  };
  return { names: names.map(slotOf), scopes: scopes.map(slotOf), place: value };
}

/** Substitution would put a term in the place of a binder that is not declared. */
function checkBindsNothing(
  draft: GrammarDraft,
  grammar: Grammar,
  tokens: readonly NotationToken[],
  piece: Piece,
): void {
  const slots = tokens.filter(isSlot).map((token) => ({
    text: token.text,
    sort: grammar.sort(present(draft.termSortOf(token)).name),
  }));
  const isVariable = ({ op, within }: SortInfo): boolean => op.kind === 'name' && within.size > 1;
  const afterDot = tokens.find((token, i) => isSlot(token) && tokens[i - 1]?.text === '.')?.text;
  const scopeFor = (name: SortInfo): string | undefined => {
    const scopes = slots.filter(({ sort }) =>
      [...grammar.sortsInside(sort)].some((inner) => inner !== name && name.within.has(inner.name)),
    );
    return (scopes.find(({ text }) => text === afterDot) ?? scopes.at(-1))?.text;
  };
  const [map, , key, , entry] = tokens.map(({ text }) => text);
  const advice =
    notationShape(tokens) === '_ [ _ ↦ _ ]'
      ? `; for a finite map declare \`${map}, ${key} ↦ ${entry}\`, and rules can write \`${map}[${key} ↦ ${entry}]\` and \`${map}(${key})\``
      : '';
  for (const { text, sort } of slots) {
    const scope = isVariable(sort) && scopeFor(sort);
    if (scope)
      throw piece.error(
        `say what \`${text}\` does in this form: \`@binds ${text} in ${scope}\`, or \`@binds nothing\`${advice}`,
        'grammar',
      );
    const [name, ...others] =
      slots.length > 1
        ? [...grammar.sortsInside(sort)].filter(({ op }) => op.kind !== 'node' && op.kind !== 'set')
        : [];
    const isList =
      name &&
      others.length === 0 &&
      isVariable(name) &&
      !name.within.has(sort.name) &&
      ![...grammar.sortsInside(sort)].some(
        (inner) => inner !== name && name.within.has(inner.name),
      );
    if (isList && scopeFor(name))
      warnAt(
        piece,
        `the names in \`${text}\` are not bound here, since a form cannot bind a list; say \`@binds nothing\` if that is meant`,
      );
  }
}

/** One for each set of scopes, however the attributes divide them up, and the smallest set first. */
export function bindingsOf(
  draft: GrammarDraft,
  tokens: readonly NotationToken[],
  { piece, attributes }: Alternative,
): Binding[] {
  const written = attributes.filter(({ name }) => name === 'binds');
  if (written.length === 0)
    draft.checks.push((grammar) => checkBindsNothing(draft, grammar, tokens, piece));
  const declared = written
    .filter(({ value }) => value.text !== 'nothing')
    .map(({ value }) => bindingIn(draft, tokens, value));
  const byScopes = new Map<string, Binding>();
  const slots = tokens.filter(isSlot).map(({ text }) => text);
  for (const name of slots) {
    const own = declared.filter(({ names }) => names.includes(name));
    if (own.length === 0) continue;
    const scopes = slots.filter((slot) => own.some((each) => each.scopes.includes(slot)));
    const names = [...(byScopes.get(scopes.join())?.names ?? []), name];
    byScopes.set(scopes.join(), { names, scopes, place: own[0].place });
  }
  return [...byScopes.values()].sort((a, b) => a.scopes.length - b.scopes.length);
}

/** A form whose parts are being gathered into scopes. */
class Scopes {
  /** For each hidden part, the parts of the written form that it holds. */
  private readonly held = new Map<NotationToken, NotationToken[]>();

  constructor(
    private readonly draft: GrammarDraft,
    public tokens: readonly NotationToken[],
    private readonly operands: Form['operands'],
    private readonly place: Piece,
  ) {}

  /** Makes the scopes of a binding one part, and says what the form then binds. */
  gather({ names, scopes, place }: Binding): NonNullable<Form['binds']> {
    const holders = this.tokens.filter((token) =>
      this.partsOf(token).some(({ text }) => scopes.includes(text)),
    );
    const scope = holders.length > 1 ? this.hide(holders.map(({ text }) => text)) : holders[0];
    const binders = names.map((name) => this.tokens.find(({ text }) => text === name));
    if (binders.includes(undefined))
      throw place.error(
        'each scope must stand beside its own names, with no other scope in between',
        'grammar',
      );
    // The names now scope over whatever stands between their scopes, so they must not occur there.
    const others = this.partsOf(scope).filter(({ text }) => !scopes.includes(text));
    this.draft.checks.push((grammar) => {
      const sortOf = (token: NotationToken | undefined): SortInfo =>
        grammar.sort(present(this.draft.termSortOf(token)).name);
      for (const other of others)
        if (binders.some((name) => grammar.sortsInside(sortOf(other)).has(sortOf(name))))
          throw place.error(
            `\`${other.text}\` stands between these scopes and can hold such a name; bind in it too, or move it`,
            'grammar',
          );
    });
    return { names: [...names], in: scope.text };
  }

  /** Makes the stretch from the first of these parts to the last a constructor of its own. */
  hide(parts: readonly string[], binds?: Form['binds']): NotationToken {
    const places = parts.map((name) => this.tokens.findIndex(({ text }) => text === name));
    const from = Math.min(...places);
    const inner = this.tokens.slice(from, Math.max(...places) + 1);
    const sort = this.draft.addHiddenSort('a scope');
    const form = this.draft.addConstructor({
      sort: sort.name,
      notation: withPrecedence(inner, { first: false, last: false }, (rank) => rank, {}).notation,
      operands: this.operands,
      ...(binds && { binds }),
    });
    this.draft.places.set(form, this.place);
    const token = { text: sort.stems[0], stem: sort.stems[0], spaced: inner[0].spaced };
    const written = inner.flatMap((each) => this.partsOf(each));
    this.held.set(
      token,
      written.filter(({ text }) => !binds?.names.includes(text)),
    );
    this.tokens = this.tokens.toSpliced(from, inner.length, token);
    return token;
  }

  private partsOf(token: NotationToken): NotationToken[] {
    return this.held.get(token) ?? (isSlot(token) ? [token] : []);
  }
}

/** What is left of a form, and what it binds itself. `operands` are the levels of the written parts. */
export function withBinders(
  draft: GrammarDraft,
  tokens: readonly NotationToken[],
  bindings: readonly Binding[],
  operands: Form['operands'],
): { tokens: readonly NotationToken[]; binds: Form['binds'] } {
  if (bindings.length === 0) return { tokens, binds: undefined };
  const scopes = new Scopes(draft, tokens, operands, bindings[0].place);
  let binds: Form['binds'];
  for (const binding of bindings) {
    if (binds) scopes.hide([...binds.names, binds.in], binds);
    binds = scopes.gather(binding);
  }
  return { tokens: scopes.tokens, binds };
}
