// A judgment as a condition. An output that has `_` in it, or a name that the program lacks, is left
// to the rules, and what they derive is matched against it as a pattern.
import { hasCode, InputError } from '../../core/errors';
import type { JudgmentInfo, Slot } from '../../core/grammar';
import { mentions, partsIn } from '../../core/terms/collections';
import { freshName, respelled } from '../../core/terms/substitution';
import { type Span, subterms, type Term, textOf, UNKNOWN, withArgs } from '../../core/terms/term';
import { redexesOf } from '../../search/engine';
import type { Machine } from '../machine';
import { processesOf } from '../space';
import type { Atom, Needs, Truth } from './condition';
import { isOpenLabel } from './patterns';
import type { AtomContext } from './reading';
import { hasState, isWholeState, readGoalOnState, withState } from './state-marker';

function hasBlank(term: Term): boolean {
  return [...subterms(term), ...partsIn([term])].some(
    (part) => part.op === UNKNOWN.op || isOpenLabel(part),
  );
}

/** A judgment that holds up to the congruence needs a part that one of its rules can take. */
function needsOf(
  judgment: JudgmentInfo,
  [subject, ...others]: readonly Term[],
  { machine }: AtomContext,
): Needs | undefined {
  const isOfState = isWholeState(subject) && !others.some(hasState);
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

function solved(goal: Term, pattern: Term, { machine, matcher }: AtomContext): Truth {
  try {
    const { answers, incompleteness } = machine.engine.solve(goal, false);
    if (answers.some(({ args }) => matcher.matches(pattern, withArgs(goal, args)))) return true;
    return incompleteness ? { why: incompleteness.message } : false;
  } catch (error) {
    if (hasCode(error, 'not-known') || hasCode(error, 'too-large')) return { why: error.message };
    throw error;
  }
}

/** Congruent processes are one state. Unless the judgment is known not to tell them apart, it is asked of a second arrangement. */
function upToCongruence(
  judgment: JudgmentInfo,
  { engine, system, isConstant }: Machine,
  truthOf: Atom['truthOf'],
): Atom['truthOf'] {
  const soups = processesOf(engine, system);
  if (!soups || engine.prover.isClosed(judgment) || judgment.data.typing) return truthOf;
  return (state) => {
    const truth = truthOf(state);
    const { binders, parts } = soups.flatten(state, isConstant);
    if (typeof truth !== 'boolean' || parts.length < 2) return truth;
    return truthOf(soups.assemble({ binders, parts: parts.toReversed() })) === truth
      ? truth
      : { why: `\`${judgment.name}\` tells congruent processes apart, and they are one state` };
  };
}

export function readJudgmentAtom(span: Span, reading: AtomContext): Atom {
  const { machine, vocabulary, strangersIn } = reading;
  const written = readGoalOnState(span, reading);
  const judgment = machine.engine.grammar.judgment(written.op.name);
  const isName = ({ kind }: Term): boolean => kind === 'name';
  const isOpen = written.args.map(
    (arg, i) => hasBlank(arg) || (judgment.mainMode[i] === 'o' && strangersIn(arg).some(isName)),
  );
  checkMode(judgment, isOpen, span);
  const only = (open: boolean): Term =>
    withArgs(
      written,
      written.args.map((arg, i) => (isOpen[i] === open ? arg : UNKNOWN)),
    );
  const [goal, pattern] = [
    vocabulary.completeGoal(only(false)),
    vocabulary.completePattern(only(true)),
  ];

  reading.checkPattern(pattern);
  if (!hasState(written)) reading.warn(span, 'this judgment does not mention `state`');
  const strangers = strangersIn(goal);
  const isKey = (word: Term): boolean =>
    goal.args.some((arg) => arg.kind === 'map' && mentions(arg, textOf(word)));
  for (const word of strangers)
    if (!isKey(word)) reading.remark(word, span, 'is no name of a state');
  for (const word of strangersIn(pattern)) reading.remark(word, span);

  const names = strangers.filter(isName).map(textOf);
  return {
    kind: 'atom',
    needs: needsOf(judgment, goal.args, reading),
    truthOf: upToCongruence(judgment, machine, (given) => {
      const state = apartFrom(names, given, machine.isConstant);
      const [question, wanted] = [goal, pattern].map((each) => withState(each, state, vocabulary));
      return question !== undefined && wanted !== undefined && solved(question, wanted, reading);
    }),
  };
}

/** How a state spells its new names is an accident, so none may be a name of the judgment. */
function apartFrom(
  names: readonly string[],
  state: Term,
  isConstant: (name: string) => boolean,
): Term {
  const isTaken = (name: string): boolean =>
    isConstant(name) || mentions(state, name) || names.includes(name);
  const clashes = names.filter((name) => mentions(state, name));
  return clashes.length === 0
    ? state
    : respelled(state, new Map(clashes.map((name) => [name, freshName(`${name}_`, isTaken)])));
}
