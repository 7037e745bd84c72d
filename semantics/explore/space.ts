import { present } from '../kernel/errors';
import type { CompiledRule } from '../kernel/rules/compile';
import type { Bindings } from '../kernel/rules/pattern';
import type { JudgmentInfo } from '../kernel/syntax/grammar';
import type { Term } from '../kernel/terms/term';
import type { Engine } from '../search/engine';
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
  private readonly numbers = new Map<string, number>();
  private readonly terms: Term[] = [];

  constructor(
    private readonly engine: Engine,
    private readonly system: TransitionSystem,
    initial: Term,
  ) {
    this.initial = this.vectorOf(initial);
    this.start = { term: (): Term => initial };
  }

  expand(vector: Int32Array, _: number, sink: Sink): boolean {
    const { engine, system } = this;
    const term = this.terms[vector[0]];
    for (const { rule, outputs } of engine.relation(system.step).consequences(term))
      sink(this.vectorOf(outputs[0]), 1, rule);
    return (
      system.error !== undefined && engine.relation(system.error).consequences(term).length > 0
    );
  }

  follow(from: Visited, _: Int32Array, target: Int32Array): Visited {
    const steps = this.engine.relation(this.system.step).consequences(from.term());
    const { rule, bindings, outputs } = present(
      steps.find((step) => this.vectorOf(step.outputs[0])[0] === target[0]),
      'the same step again',
    );
    return { term: () => outputs[0], step: { from, rule, bindings } };
  }

  private vectorOf(term: Term): Int32Array {
    const key = this.engine.equivalence.key(term, true);
    const number = this.numbers.get(key) ?? this.terms.push(term) - 1;
    this.numbers.set(key, number);
    return Int32Array.of(number);
  }
}

export function stepsTo(visited: Visited): (NonNullable<Visited['step']> & { to: Visited })[] {
  const steps = [];
  for (let to = visited; to.step; to = to.step.from) steps.push({ ...to.step, to });
  return steps.reverse();
}
