import type { Engine } from '../kernel/plain/engine';
import type { Doubt } from '../kernel/plain/goals';
import { remembered } from '../kernel/remembered';
import type { CompiledRule } from '../kernel/rules/compile';
import type { Bindings } from '../kernel/rules/pattern';
import type { JudgmentInfo } from '../kernel/syntax/grammar';
import type { Term } from '../kernel/terms/term';
import type { Soup } from '../search/normal-form/soup';

/** A configuration as a user would see it, with the step that led to it. */
export interface Visited {
  readonly term: () => Term;
  readonly soup?: Soup;
  readonly step?: {
    readonly from: Visited;
    readonly rule: CompiledRule;
    readonly bindings: Bindings;
  };
}

/** Takes a successor. The vector is only valid during the call. */
export type Sink = (vector: Int32Array, length: number, rule: CompiledRule) => void;

/** A transition system whose states are integer vectors, equal exactly when the states are. */
export interface Space {
  readonly initial: Int32Array;
  readonly start: Visited;
  /** Set once some state may have had successors that were not found. */
  readonly doubt: Doubt | undefined;
  /** Gives each successor to `sink`, and says whether the state is an error. */
  expand(vector: Int32Array, length: number, sink: Sink): boolean;
  /** Takes the step from `source` to `target` on a configuration that `source` stands for. */
  follow(from: Visited, source: Int32Array, target: Int32Array): Visited;
}

/** The judgments that make a transition system. */
export interface TransitionSystem {
  readonly step: JudgmentInfo;
  readonly error?: JudgmentInfo;
}

/** States are whole terms, numbered by their keys. It serves any rules at all. */
export class TermSpace implements Space {
  readonly initial: Int32Array;
  readonly start: Visited;
  doubt: Doubt | undefined;
  private readonly keyOf: (term: Term) => string;
  private readonly numbers = new Map<string, number>();
  /** Each state as it was first reached. */
  private readonly states: Visited[] = [];

  constructor(
    private readonly engine: Engine,
    private readonly system: TransitionSystem,
    initial: Term,
    isConstant: (name: string) => boolean,
  ) {
    this.keyOf = engine.stateKeys(judgmentsOf(system), isConstant);
    this.initial = this.vectorOf(initial, undefined);
    [this.start] = this.states;
  }

  expand(vector: Int32Array, _: number, sink: Sink): boolean {
    const from = this.states[vector[0]];
    const [steps, errors] = judgmentsOf(this.system).map((judgment) =>
      this.engine.consequences(judgment, from.term()),
    );
    const isError = this.system.error !== undefined && errors.found.length > 0;
    this.doubt ??= steps.doubt ?? (this.system.error && !isError ? errors.doubt : undefined);
    for (const { rule, bindings, outputs } of steps.found)
      sink(this.vectorOf(outputs[0], { from, rule, bindings }), 1, rule);
    return isError;
  }

  follow(_: Visited, __: Int32Array, target: Int32Array): Visited {
    return this.states[target[0]];
  }

  private vectorOf(term: Term, step: Visited['step']): Int32Array {
    return Int32Array.of(
      remembered(
        this.numbers,
        this.keyOf(term),
        () => this.states.push({ term: () => term, step }) - 1,
      ),
    );
  }
}

export function judgmentsOf({ step, error }: TransitionSystem): JudgmentInfo[] {
  return error ? [step, error] : [step];
}

export function stepsTo(visited: Visited): (NonNullable<Visited['step']> & { to: Visited })[] {
  const steps = [];
  for (let to = visited; to.step; to = to.step.from) steps.push({ ...to.step, to });
  return steps.reverse();
}
