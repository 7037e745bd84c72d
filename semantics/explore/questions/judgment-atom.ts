// A judgment as a condition. `state` is read as a marker, for which each state is put in. An output
// that has `_` in it is left to the rules, and what they derive is matched against it.
//
// Where a state is a tuple `⟨c, σ⟩`, `state` also stands for that stretch of a judgment's notation,
// as in `state ⟶* ⟨skip, _⟩`, and for one component, as in `state ⊢ x ⇓ 2`.
import { advised, hasCode, InputError } from '../../core/errors';
import { type FormInfo, type JudgmentInfo, type Slot, type SortInfo } from '../../core/grammar';
import { lazy } from '../../core/memoize';
import { mentions, partsIn } from '../../core/terms/collections';
import { mapTerm } from '../../core/terms/rewrite';
import { freshName, respelled } from '../../core/terms/substitution';
import {
  leaf,
  makeOp,
  node,
  type Op,
  type Span,
  type Term,
  textOf,
  UNKNOWN,
} from '../../core/terms/term';
import { readJudgment } from '../../language/notation/read';
import { redexesOf } from '../../search/engine';
import { processesOf } from '../space';
import type { Atom, Needs, Truth } from './condition';
import { strangersIn } from './has-atom';
import { isOpenLabel } from './patterns';
import type { Reading } from './reading';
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

function readGoal(span: Span, { vocabulary, scanner, optionsFor }: Reading): Term {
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

function hasBlank(term: Term): boolean {
  return partsIn([term]).some((part) => part === UNKNOWN || isOpenLabel(part));
}

function hasState(term: Term): boolean {
  return partsIn([term]).some(({ op }) => op === markerOp());
}

function withState(term: Term, state: Term): Term {
  return mapTerm(term, (part) =>
    part.op !== markerOp() ? part : textOf(part) === '' ? state : state.args[Number(textOf(part))],
  );
}

/** A judgment that holds up to the congruence needs a part that one of its rules can take. */
function needsOf(
  judgment: JudgmentInfo,
  [subject, ...others]: readonly Term[],
  { machine }: Reading,
): Needs | undefined {
  const isOfState = subject.op === markerOp() && textOf(subject) === '' && !others.some(hasState);
  const hasOneInput = judgment.data.modes.some((mode) => !mode.includes('i', 1));
  const redexes =
    isOfState && hasOneInput && judgment !== machine.system.step
      ? redexesOf(machine.engine, judgment)
      : undefined;
  if (!redexes || redexes.rules.some(({ parts }) => parts.length === 0)) return undefined;
  return {
    together: [
      (part) => redexes.computeOffers(part).length > 0 || redexes.incompleteness !== undefined,
    ],
    ifSo: redexes.rules.some(({ binders }) => binders.length > 0) ? 'any' : 'those',
  };
}

function checkMode({ data, form }: JudgmentInfo, isOpen: readonly boolean[], span: Span): void {
  const misplaced = (mode: string): Slot | undefined =>
    form.slots.find((_, i) => isOpen[i] && mode[i] === 'i');
  const slot = data.modes.every(misplaced) ? misplaced(data.modes[0]) : undefined;
  if (slot)
    throw new InputError(
      'goal',
      `${slot.sort.data.description} is needed in full, without \`_\`: it is an input of this judgment`,
      span,
    );
}

export function readJudgmentAtom(span: Span, reading: Reading): Atom {
  const { machine, vocabulary, matcher } = reading;
  const { engine, system } = machine;
  const written = readGoal(span, reading);
  const judgment = engine.grammar.judgment(written.op.name);
  const isOpen = written.args.map(hasBlank);
  checkMode(judgment, isOpen, span);
  const patterns = written.args.map((arg, i) =>
    isOpen[i] ? vocabulary.completePattern(arg) : UNKNOWN,
  );
  const goal = vocabulary.completeGoal(
    node(
      written.op,
      written.args.map((arg, i) => (isOpen[i] ? UNKNOWN : arg)),
    ),
  );
  if (!hasState(written)) reading.warn(span, `this judgment does not mention \`${STATE_WORD}\``);
  const strangers = strangersIn(goal, reading);
  for (const word of strangers)
    if (
      word.kind !== 'name' ||
      !written.args.some((arg) => arg.kind === 'map' && mentions(arg, word.text))
    )
      reading.remark(
        word,
        span,
        word.kind === 'name'
          ? 'is not free in the program, so it is no name of a state'
          : undefined,
      );

  const ofOne = (state: Term): Truth => {
    try {
      const { answers, incompleteness } = engine.solve(withState(goal, state), false);
      const fits = (args: readonly Term[]): boolean =>
        matcher.matches(
          node(
            goal.op,
            patterns.map((each) => withState(each, state)),
          ),
          node(goal.op, args),
        );
      return (
        answers.some(({ args }) => fits(args)) ||
        (incompleteness ? { why: incompleteness.message } : false)
      );
    } catch (error) {
      if (hasCode(error, 'not-known') || hasCode(error, 'too-large')) return { why: error.message };
      throw error;
    }
  };
  const soups = processesOf(engine, system);
  const mayHeedOrder = soups && !engine.prover.isClosed(judgment) && !judgment.data.typing;
  return {
    kind: 'atom',
    needs: needsOf(judgment, goal.args, reading),
    truthOf(given): Truth {
      if (!given.op.sorts.has(vocabulary.stateSort.name)) return false;
      const state = apartFrom(strangers, given, machine.isConstant);
      const truth = ofOne(state);
      if (!mayHeedOrder || typeof truth !== 'boolean') return truth;
      const { binders, parts } = soups.flatten(state, machine.isConstant);
      const mirrored =
        parts.length > 1 ? ofOne(soups.assemble({ binders, parts: parts.toReversed() })) : truth;
      return mirrored === truth
        ? truth
        : { why: `\`${judgment.name}\` tells congruent processes apart, and they are one state` };
    },
  };
}

/** How a state spells its new names is an accident, so none may be a name of the judgment. */
function apartFrom(
  words: readonly Term[],
  state: Term,
  isConstant: (name: string) => boolean,
): Term {
  const names = words.filter(({ kind }) => kind === 'name').map(textOf);
  const isTaken = (name: string): boolean =>
    isConstant(name) || mentions(state, name) || names.includes(name);
  const clashes = names.filter((name) => mentions(state, name));
  return clashes.length === 0
    ? state
    : respelled(state, new Map(clashes.map((name) => [name, freshName(`${name}_`, isTaken)])));
}
