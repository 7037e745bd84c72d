// How a final configuration of Gradual GV ends, and why. The rules say whether a thread has
// finished or waits on an endpoint (`returns`, `waits`), and whether the whole is an `error`; a
// thread that does neither is stuck, and so is the whole if a thread has become a process of a patch
// that no rule goes on with (added-processes.ts). The outcome is the first of these that applies: error, stuck,
// blame, division by zero, deadlock, value.
//
// So `(νc,d)(⟨wait d⟩ | ⟨1⟩)` is a deadlock, explained as "thread 1 waits on `d` in `wait d`; its
// other end `c` is held by nobody".
import { values } from '../core/terms/name-map';
import { type Term, textOf, UNKNOWN } from '../core/terms/term';
import type { Engine } from '../engine/engine';
import { BY_PLACE, type Incident } from '../explore/machine';
import type { Explanation, Outcome, OutcomeKind } from '../explore/outcome';
import { print } from '../language/notation/layout';
import { Closest, type NearMiss } from '../search/closest';
import { FastEngine } from '../search/engine';
import { IndexedSoup } from '../search/normal-form/indexed-soup';
import type { Soup } from '../search/normal-form/soup';
import { addedProcesses, isAdded } from './added-processes';
import type { Configuration } from './configuration';
import { blamesIn, explainIncident, places } from './incidents';
import { grammar } from './reading/grammar';
import { soups } from './soups';

export const dynamics = { step: grammar.judgment('processStep'), error: grammar.judgment('error') };

const THREAD = grammar.op('thread');

export type ThreadState =
  | { kind: 'finished'; value: Term }
  | { kind: 'waiting'; endpoint: Term; at: Term }
  | { kind: 'stuck' };

/** How a thread stands, given that it cannot step. */
export function threadState(engine: Engine, thread: Term): ThreadState {
  const { prover } = engine;
  const finished = prover.ask(grammar.judgment('returns'), [thread, UNKNOWN]).answers.at(0);
  if (finished) return { kind: 'finished', value: finished.args[1] };
  const waiting = prover.ask(grammar.judgment('waits'), [thread, UNKNOWN, UNKNOWN]).answers.at(0);
  const at = waiting?.bindings.find((value) => value?.kind === 'context')?.args[0];
  if (waiting) return { kind: 'waiting', endpoint: waiting.args[1], at: at ?? waiting.args[2] };
  const added = addedProcesses(engine);
  const value = added.expressionOf(thread);
  if (isAdded(thread) && added.isThread(thread) && prover.holds(grammar.judgment('value'), [value]))
    return { kind: 'finished', value };
  const operation = added.waiting(engine, thread);
  return operation ? { kind: 'waiting', ...operation } : { kind: 'stuck' };
}

export function isThread({ op }: Term): boolean {
  return op === THREAD;
}

/** Explains who waits on what in a soup, and who holds the other end. */
export function waitingIn(
  configuration: Configuration,
  soup: Soup,
  numberOf = BY_PLACE,
): (index: number, waiting: { endpoint: Term; at: Term }) => Explanation {
  const { quote } = configuration.names;
  const indexed = new IndexedSoup(soup);
  const added = addedProcesses(configuration.engine);
  const threads = soup.parts.filter(added.isThread);
  const named = (part: Term): string =>
    added.isThread(part) ? `thread ${numberOf(threads.indexOf(part))}` : quote(part);
  const usersOf = (names: readonly string[]): Term[] =>
    [...new Set(names.flatMap((name) => [...indexed.usersOf(name)]))].map(
      (place) => soup.parts[place],
    );
  /** A buffer stands between two threads. */
  const holderText = (holder: Term, waiter: Term): string => {
    const reached =
      added.isThread(holder) || !isAdded(holder)
        ? []
        : values(holder.free).flatMap((name) => indexed.kinOf(textOf(name)));
    const behind = usersOf(reached).filter((part) => added.isThread(part) && part !== waiter);
    return (
      named(holder) +
      (behind.length > 0 ? `, which leads to ${behind.map(named).join(' and ')}` : '')
    );
  };
  return (index, { endpoint, at }) => {
    const name = textOf(endpoint);
    const other = indexed.kinOf(name).find((each) => each !== name);
    const holders = usersOf([other ?? name]).filter((part) => other ?? part !== threads[index]);
    const holder = holders.find(added.isThread) ?? holders.at(0);
    const who = holder ? holderText(holder, threads[index]) : 'nobody';
    const partner = other
      ? `its other end \`${other}\` is held by ${who}`
      : endpoint.op.sort === 'Endpoint'
        ? 'it has no other end'
        : `it is shared with ${who}`;
    return {
      message: `thread ${numberOf(index)} waits on \`${name}\` in ${quote(at)}; ${partner}`,
      places: places(configuration, at, 'it waits here'),
    };
  };
}

/** The rule that comes closest to applying. It only explains, so it may use any shortcut. */
export function nearMiss({ engine, names }: Configuration, thread: Term): NearMiss | undefined {
  const { prover } = engine instanceof FastEngine ? engine : new FastEngine(engine.theory);
  return new Closest(prover, dynamics.step, names.quote).to(thread);
}

export function explainStuckThread(
  configuration: Configuration,
  thread: Term,
  number: number,
): Explanation {
  const { quote } = configuration.names;
  const miss = nearMiss(configuration, thread);
  const expression = addedProcesses(configuration.engine).expressionOf(thread);
  if (miss === undefined)
    return {
      message: `thread ${number} is stuck: no rule is about ${quote(expression)}`,
      places: places(configuration, expression, 'here'),
    };
  return {
    message: `thread ${number} is stuck at ${quote(miss.focus)}: ${miss.reason}`,
    rule: miss.rule,
    places: places(configuration, miss.focus, 'here'),
  };
}

function termText({ names, typeface }: Configuration, term: Term): string {
  return print(typeface ? names.aliases.apply(term) : term, { hints: false, typeface });
}

export function stateText(configuration: Configuration, term: Term): string {
  return termText(
    configuration,
    configuration.typeface ? configuration.names.withChannels(term) : term,
  );
}

/** Classifies a final state. `incidents` are the steps to it that explain something. */
export function outcomeOf(
  configuration: Configuration,
  term: Term,
  incidents: readonly Incident[] = [],
  numberOf = BY_PLACE,
): Outcome {
  const { engine, names, typeface } = configuration;
  const soup = soups.flatten(names.withChannels(term));
  const { parts } = soup;
  const explainWaiting = waitingIn(configuration, soup, numberOf);
  const added = addedProcesses(engine);
  const says = (name: string, part: Term): Term[] =>
    engine.consequences(grammar.judgment(name), part).found.map(({ outputs }) => outputs[0]);
  const runs = (part: Term): boolean =>
    added.isThread(part) || (isAdded(part) && says('returns', part).length > 0);
  const threads = parts.filter(runs);
  const others = parts
    .filter((part) => isAdded(part) && !runs(part))
    .map((part) => ({ part, labels: says('blames', part).map(textOf) }));
  const left = others.flatMap(({ part, labels }) => (labels.length === 0 ? part : []));
  const states = threads.map((thread) => threadState(engine, thread));
  const error = engine.consequences(dynamics.error, term).found.at(0);
  const blames = [
    ...blamesIn(parts),
    ...others.map(({ labels }) => labels).filter(({ length }) => length > 0),
  ];
  const applies: [OutcomeKind, boolean][] = [
    ['error', error !== undefined],
    [
      'stuck',
      states.some(({ kind }) => kind === 'stuck') || left.some((part) => added.causeOf(part)),
    ],
    ['blame', blames.length > 0],
    ['division-by-zero', parts.some(({ op }) => op.name === 'divisionByZero')],
    ['deadlock', states.some(({ kind }) => kind === 'waiting')],
  ];
  const explanations = [
    ...(error
      ? [
          {
            message: `a run-time error in the sense of section 4.1, by rule ${error.rule.name}`,
            rule: error.rule.name,
            places: [],
          },
        ]
      : []),
    ...incidents.map((incident) => explainIncident(configuration, incident)),
    ...left.flatMap((part) => {
      const rule = added.causeOf(part)?.name;
      const message = rule
        ? `rule ${rule} has put ${names.quote(part)} in the place of a thread, and no rule says what that returns`
        : `${names.quote(part)} is left, which is no thread`;
      return rule || part.free === null ? { message, ...(rule && { rule }), places: [] } : [];
    }),
    ...states.flatMap((state, i) =>
      state.kind === 'stuck'
        ? explainStuckThread(configuration, threads[i], numberOf(i))
        : state.kind === 'waiting'
          ? explainWaiting(i, state)
          : [],
    ),
  ];
  const text = (part: Term): string => termText(configuration, part);
  const finals = typeface
    ? states
    : soups
        .flatten(term)
        .parts.filter(runs)
        .map((thread) => threadState(engine, thread));
  return {
    kind: applies.find(([, holds]) => holds)?.[0] ?? 'value',
    values: finals.flatMap((state) => (state.kind === 'finished' ? text(state.value) : [])),
    blames,
    explanations,
    state: stateText(configuration, term),
  };
}
