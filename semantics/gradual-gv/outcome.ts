// How a final configuration of Gradual GV ends, and why. The rules say whether a thread has
// finished or waits on an endpoint (`returns`, `waits`), and whether the whole is an `error`; a
// thread that does neither is stuck. The outcome is the first of these that applies: error, stuck,
// blame, division by zero, deadlock, value.
//
// So `(νc,d)(⟨wait d⟩ | ⟨1⟩)` is a deadlock, explained as "thread 1 waits on `d` in `wait d`; its
// other end `c` is held by nobody".
import { grammarOf } from '../core/grammar';
import { type Term, textOf, UNKNOWN } from '../core/terms/term';
import type { Engine } from '../engine/engine';
import type { Incident } from '../explore/machine';
import type { Explanation, Outcome, OutcomeKind } from '../explore/outcome';
import { print } from '../language/notation/layout';
import { Closest, type NearMiss } from '../search/closest';
import { FastEngine } from '../search/engine';
import { IndexedSoup } from '../search/normal-form/indexed-soup';
import type { Soup } from '../search/normal-form/soup';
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
export function threadState({ prover }: Engine, thread: Term): ThreadState {
  const finished = prover.ask(grammar.judgment('returns'), [thread, UNKNOWN]).answers.at(0);
  if (finished) return { kind: 'finished', value: finished.args[1] };
  const waiting = prover.ask(grammar.judgment('waits'), [thread, UNKNOWN, UNKNOWN]).answers.at(0);
  const at = waiting?.bindings.find((value) => value?.kind === 'context')?.args[0];
  return waiting
    ? { kind: 'waiting', endpoint: waiting.args[1], at: at ?? waiting.args[2] }
    : { kind: 'stuck' };
}

export function isThread({ op }: Term): boolean {
  return op === THREAD;
}

/** Explains who waits on what in a soup, and who holds the other end. */
export function waitingIn(
  configuration: Configuration,
  soup: Soup,
): (index: number, waiting: { endpoint: Term; at: Term }) => Explanation {
  const { quote } = configuration.names;
  const indexed = new IndexedSoup(soup);
  const numbers = new Map(
    soup.parts
      .filter(isThread)
      .map((thread, i) => [thread, i + 1] as const)
      .reverse(),
  );
  return (index, { endpoint, at }) => {
    const other = indexed.kinOf(textOf(endpoint)).find((name) => name !== textOf(endpoint));
    const [place] = other === undefined ? [] : indexed.usersOf(other);
    const holder = soup.parts[place] as Term | undefined;
    const who =
      holder === undefined
        ? 'nobody'
        : isThread(holder)
          ? `thread ${numbers.get(holder)}`
          : quote(holder);
    const partner = other ? `its other end \`${other}\` is held by ${who}` : 'it has no other end';
    return {
      message: `thread ${index + 1} waits on \`${textOf(endpoint)}\` in ${quote(at)}; ${partner}`,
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
  index: number,
): Explanation {
  const { quote } = configuration.names;
  const miss = nearMiss(configuration, thread);
  if (miss === undefined)
    return {
      message: `thread ${index + 1} is stuck: no rule is about ${quote(thread.args[0])}`,
      places: places(configuration, thread.args[0], 'here'),
    };
  return {
    message: `thread ${index + 1} is stuck at ${quote(miss.focus)}: ${miss.reason}`,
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
): Outcome {
  const { engine, names, typeface } = configuration;
  const soup = soups.flatten(names.withChannels(term));
  const { parts } = soup;
  const explainWaiting = waitingIn(configuration, soup);
  const threads = parts.filter(isThread);
  const states = threads.map((thread) => threadState(engine, thread));
  const error = engine.consequences(dynamics.error, term).found.at(0);
  const blames = blamesIn(parts);
  const applies: [OutcomeKind, boolean][] = [
    ['error', error !== undefined],
    ['stuck', states.some(({ kind }) => kind === 'stuck')],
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
    // Whether a process that a rule file adds is a failure, only its author knows.
    ...parts
      .filter(
        ({ op, args }) => grammarOf(op) !== grammar && args.every(({ kind }) => kind !== 'name'),
      )
      .map((part) => ({ message: `${names.quote(part)} is left, which is no thread`, places: [] })),
    ...states.flatMap((state, i) =>
      state.kind === 'stuck'
        ? explainStuckThread(configuration, threads[i], i)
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
        .parts.filter(isThread)
        .map((thread) => threadState(engine, thread));
  return {
    kind: applies.find(([, holds]) => holds)?.[0] ?? 'value',
    values: finals.flatMap((state) => (state.kind === 'finished' ? text(state.value) : [])),
    blames,
    explanations,
    state: stateText(configuration, term),
  };
}
