// Reads a judgment that has `state` in it, as a goal with markers, and puts a state in for those.
//
// Where a state is a tuple `⟨c, σ⟩`, `state` also stands for that stretch of a judgment's notation,
// as in `state ⟶* ⟨skip, _⟩`, and for one component, as in `state ⊢ x ⇓ 2`.
import { advised, InputError } from '../../core/errors';
import type { FormInfo, JudgmentInfo, SortInfo } from '../../core/grammar';
import { lazy } from '../../core/memoize';
import { partsIn } from '../../core/terms/collections';
import { mapTerm } from '../../core/terms/rewrite';
import { leaf, makeOp, node, type Op, type Span, type Term, textOf } from '../../core/terms/term';
import { readJudgment } from '../../language/notation/read';
import type { AtomContext } from './reading';
import { STATE_WORD, type Vocabulary } from './vocabulary';

/** Its text is the place of a component, or empty for the whole state. */
const markerOp = lazy(() => makeOp(STATE_WORD, 'atom'));

function markerFor(sort: SortInfo, { stateSort, components }: Vocabulary): Term | null {
  if (stateSort.within.has(sort.name)) return leaf(markerOp(), '');
  const fitting = components.filter((slot) => slot.sort.within.has(sort.name));
  return fitting.length === 1 ? leaf(markerOp(), String(fitting[0].index)) : null;
}

/** A notation that has `state` in place of some slots, from the one at `first` on. */
interface Spread {
  readonly form: FormInfo & { readonly op: Op };
  readonly judgment: JudgmentInfo;
  readonly first: number;
}

function spreadsOf(
  judgment: JudgmentInfo,
  { grammar, stateSort, components }: Vocabulary,
): Spread[] {
  const tuple = components.length > 0 ? grammar.constructorsOf(stateSort).at(0)?.parts : undefined;
  const { form } = judgment;
  if (tuple === undefined || form.data.order) return [];
  const spelled = (parts: FormInfo['parts']): string =>
    parts.map((part) => (part.kind === 'slot' ? part.sort.name : part.symbol.unicode)).join(' ');
  return [...form.parts.keys()]
    .filter((from) => spelled(form.parts.slice(from, from + tuple.length)) === spelled(tuple))
    .map((from) => {
      const word = { kind: 'literal', gap: ' ', symbol: grammar.symbol(STATE_WORD) } as const;
      const parts = form.parts.toSpliced(from, tuple.length, word);
      const first = form.parts.slice(0, from).filter(({ kind }) => kind === 'slot').length;
      return { form: { ...form, parts, op: makeOp(judgment.name, 'node') }, judgment, first };
    });
}

export function readGoalOnState(
  span: Span,
  { vocabulary, scanner, optionsFor }: AtomContext,
): Term {
  const spreads = vocabulary.judgments.flatMap((judgment) => spreadsOf(judgment, vocabulary));
  const candidates = vocabulary.judgments.map((judgment) => ({
    ...judgment,
    alternatives: [
      ...spreads.filter((each) => each.judgment === judgment).map(({ form }) => form),
      ...judgment.alternatives,
    ],
  }));
  const options = optionsFor(span, (sort) => markerFor(sort, vocabulary));
  let goal: Term;
  try {
    goal = readJudgment(vocabulary.grammar, scanner.text, candidates, options);
  } catch (error) {
    if (!(error instanceof InputError) || error.code !== 'no-judgment') throw error;
    throw advised(error, 'to look for a term, write `state has TERM`');
  }
  const spread = spreads.find(({ form }) => form.op === goal.op);
  const markers = vocabulary.components.map(({ index }) => leaf(markerOp(), String(index)));
  return spread ? node(spread.judgment.op, goal.args.toSpliced(spread.first, 0, ...markers)) : goal;
}

export function isWholeState(term: Term): boolean {
  return term.op === markerOp() && textOf(term) === '';
}

export function hasState(term: Term): boolean {
  return partsIn([term]).some(({ op }) => op === markerOp());
}

/** The result of a big step is no state of the judgment. There a marker is its one part that fits; undefined if there is none. */
export function withState(
  term: Term,
  state: Term,
  { stateSort, components }: Vocabulary,
): Term | undefined {
  const valueOf = (marker: Term): Term | undefined => {
    const component = isWholeState(marker) ? undefined : components[Number(textOf(marker))];
    if (state.op.sorts.has(stateSort.name)) return component ? state.args[component.index] : state;
    const fitting = state.args.filter(({ op }) =>
      op.sorts.has((component?.sort ?? stateSort).name),
    );
    return fitting.length === 1 ? fitting[0] : undefined;
  };
  let fits = true;
  const filled = mapTerm(term, (part) => {
    const value = part.op === markerOp() ? valueOf(part) : part;
    fits &&= value !== undefined;
    return value ?? part;
  });
  return fits ? filled : undefined;
}
