// What search.ts needs of a transition system, and the steps of a state as the engine finds them.
import { mapConclusions } from '../core/derivation';
import type { JudgmentInfo } from '../core/grammar';
import { isTaken } from '../core/rules/binders';
import type { CompiledRule } from '../core/rules/rule';
import { mentions } from '../core/terms/collections';
import { lookup } from '../core/terms/name-map';
import { freshName } from '../core/terms/substitution';
import { leaf, type Term, textOf } from '../core/terms/term';
import type { Consequence, Consequences, Engine } from '../engine/engine';
import type { Incompleteness } from '../engine/goals';
import { exchanging } from '../engine/new-names';
import { print } from '../language/notation/layout';
import { soupsOf } from '../search/engine';
import type { Soups } from '../search/normal-form/soup';
import type { Detail } from './run';

/** Takes a successor. The vector is only valid during the call. */
export type Sink = (vector: Int32Array, length: number, rule: CompiledRule, label?: Term) => void;

/**
 * Says which step is meant. In a soup it is one of the steps that take the parts in these places, in
 * this order. Otherwise there are no parts, and it is one of all the steps of the term.
 */
export interface Choice {
  readonly parts: readonly number[];
  readonly index: number;
}

/** A step on a configuration. Its bindings may be left out unless its rule explains itself. */
export interface Followed<Concrete> extends Detail {
  readonly to: Concrete;
  readonly rule: CompiledRule;
  readonly choice: Choice;
}

/**
 * A transition system whose states are integer vectors, equal exactly when the states are.
 * A `Concrete` is a configuration with the names that a user would see.
 */
export interface Space<Concrete = unknown> {
  readonly initial: Int32Array;
  readonly start: Concrete;
  /** Set once some state may have had successors that were not found. */
  readonly incompleteness: Incompleteness | undefined;
  /** Gives each successor to `sink`, and says whether the state is an error. A reduced space skips some, unless `inFull`. */
  expand(vector: Int32Array, length: number, sink: Sink, inFull?: boolean): boolean;
  /** Takes the step from `source` to `target` on a configuration that `source` stands for. */
  follow(from: Concrete, source: Int32Array, target: Int32Array): Followed<Concrete>;
  termOf(configuration: Concrete): Term;
  /** Some term that a vector stands for, if that takes no replay. */
  exampleOf?(vector: Int32Array): Term;
  /** The bits that a `Watch` gives to each of its parts, for those that have any. */
  marksOf?(vector: Int32Array, length: number): number[];
  /** Equal only for states whose marked parts are the same, up to renaming. */
  keyOfMarked?(vector: Int32Array): string;
}

/** One step. Its first output is the state that it reaches. */
export interface Step extends Consequence {
  readonly label?: Term;
}

export interface Steps extends Consequences {
  readonly found: readonly Step[];
}

/** How a state holds the inputs of a step. For each input, `successors` has the output that replaces it, or -1. */
export interface StateLayout {
  readonly mode: string;
  readonly successors: readonly number[];
  inputsOf(state: Term): readonly Term[];
  stateOf(inputs: readonly Term[]): Term;
}

/** The judgments that make a transition system. */
export interface TransitionSystem {
  readonly step: JudgmentInfo;
  readonly error?: JudgmentInfo;
  /** Needed unless `step` just takes a state to the next: it may have labels, or a state in several parts. */
  readonly stepsFrom?: (state: Term) => Steps;
  /** Given beside `stepsFrom` if the steps are small and have no label. */
  readonly layout?: StateLayout;
  /** The free names of the program. A new name is none of them, even of those that its state has lost. */
  readonly reserved?: readonly Term[];
}

export function stepsOf(engine: Engine, system: TransitionSystem, state: Term): Steps {
  const steps = system.stepsFrom?.(state) ?? engine.consequences(system.step, state);
  const lost = system.reserved?.filter((name) => !mentions(state, textOf(name))) ?? [];
  return lost.length === 0
    ? steps
    : { ...steps, found: steps.found.map((step) => apartFrom(lost, step, state)) };
}

function apartFrom(lost: readonly Term[], step: Step, state: Term): Step {
  const { outputs, label } = step;
  const results = label ? [...outputs, label] : outputs;
  const inUse = [state, ...results, ...lost];
  const renaming = lost.flatMap((name) => {
    const used = results.map(({ free }) => lookup(free, textOf(name))).find(Boolean);
    if (used === undefined) return [];
    const other = leaf(
      used.op,
      freshName(textOf(name), (text) => isTaken(text, inUse, [])),
    );
    inUse.push(other);
    return [[used, other] as const];
  });
  if (renaming.length === 0) return step;
  const respell = exchanging(renaming);
  return {
    ...step,
    outputs: outputs.map(respell),
    label: label && respell(label),
    derivation: () => mapConclusions(step.derivation(), respell),
  };
}

/** Every one-step reduction. Two that apply one rule and reach one state by one label count as one. */
export function distinctSteps(engine: Engine, system: TransitionSystem, state: Term): Steps {
  const { found, incompleteness } = stepsOf(engine, system, state);
  const keyOf = engine.stateKeys([system.step]);
  const seen = new Set<string>();
  const isNew = ({ rule, outputs, label }: Step): boolean => {
    const key = `${rule.name} ${keyOf(outputs[0])} ${label ? print(label) : ''}`;
    return !seen.has(key) && seen.add(key).size > 0;
  };
  return { found: found.length > 1 ? found.filter(isNew) : found, incompleteness };
}

export function judgmentsOf({ step, error }: TransitionSystem): JudgmentInfo[] {
  return error ? [step, error] : [step];
}

/** Takes a state apart, if it is a process that steps up to the congruence. */
export function processesOf(engine: Engine, system: TransitionSystem): Soups | undefined {
  return !system.stepsFrom && engine.prover.isClosed(system.step) ? soupsOf(engine) : undefined;
}
