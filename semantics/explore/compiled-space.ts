// The representation of states for search.ts where compiled code finds their steps (compiled-steps.ts).
// A state whose free names are all constants is the vector of the numbers of its inputs, each plus one
// (search/normal-form/ground-numbering.ts), so states share their parts and take a few bytes each.
// Any other is a zero and the number of its key, which identifies states up to renaming.
//
// A number stands for the first term that had it, which may come from another place in the program.
// So `follow` takes each step of a trace again, on the terms that a user sees.
import { present } from '../core/errors';
import { memoize } from '../core/memoize';
import type { Term } from '../core/terms/term';
import type { Engine } from '../engine/engine';
import type { Incompleteness } from '../engine/goals';
import { ruleOfStep } from '../search/compiler/in-place';
import { GroundNumbering } from '../search/normal-form/ground-numbering';
import { moveOn } from '../search/refocusing/spine';
import { type CompiledSteps, inOrder } from './compiled-steps';
import { type Followed, type Sink, type Space, stepsOf, type TransitionSystem } from './space';

export class CompiledSpace implements Space<Term> {
  readonly initial: Int32Array;
  incompleteness: Incompleteness | undefined;
  private readonly ground: GroundNumbering | undefined;
  private readonly textKey: (term: Term) => string;
  private readonly numbers = new Map<string, number>();
  private readonly keyed: (readonly Term[])[] = [];
  private readonly vector: Int32Array;

  constructor(
    private readonly engine: Engine,
    private readonly system: TransitionSystem,
    private readonly steps: CompiledSteps,
    readonly start: Term,
    isConstant: (name: string) => boolean,
  ) {
    const inputs = steps.layout.inputsOf(start);
    const hasUnordered = engine.grammar.language.forms.some(({ unordered }) => unordered);
    this.ground = hasUnordered ? undefined : new GroundNumbering(isConstant);
    this.textKey = engine.stateKeys([system.step], isConstant);
    this.vector = new Int32Array(inputs.length + 1);
    this.initial = this.vector.slice(0, this.write(inputs));
  }

  expand(vector: Int32Array, length: number, sink: Sink): boolean {
    const { executor, procedure, stepping, layout, reserved } = this.steps;
    const inputs = this.inputsAt(vector, length);
    const found = executor.call(procedure, inputs, reserved);
    if (found === undefined) {
      const steps = stepsOf(this.engine, this.system, layout.stateOf(inputs));
      this.incompleteness ??= steps.incompleteness;
      for (const { outputs, rule } of steps.found)
        sink(this.vector, this.write(layout.inputsOf(outputs[0])), rule);
    }
    for (const each of inOrder(this.steps, found ?? null))
      sink(this.vector, this.write(moveOn(stepping, inputs.slice(), each)), ruleOfStep(each));
    return false;
  }

  follow(from: Term, _: Int32Array, target: Int32Array): Followed<Term> {
    const isTarget = (state: Term): boolean =>
      this.write(this.steps.layout.inputsOf(state)) === target.length &&
      target.every((word, i) => word === this.vector[i]);
    const { found } = stepsOf(this.engine, this.system, from);
    const index = found.findIndex(({ outputs }) => isTarget(outputs[0]));
    const { rule, bindings, values, outputs } = present(found[index], 'the same step again');
    return { rule, bindings, values, choice: { parts: [], index }, to: outputs[0] };
  }

  termOf(state: Term): Term {
    return state;
  }

  exampleOf(vector: Int32Array): Term {
    return this.steps.layout.stateOf(this.inputsAt(vector, vector.length));
  }

  private inputsAt(vector: Int32Array, length: number): readonly Term[] {
    if (vector[0] === 0) return this.keyed[vector[1]];
    const inputs = new Array<Term>(length);
    for (let i = 0; i < length; i++) inputs[i] = present(this.ground).termOf(vector[i] - 1);
    return inputs;
  }

  /** Writes a state to `vector`, and returns its length. */
  private write(inputs: readonly Term[]): number {
    const { ground, vector } = this;
    let length = 0;
    while (length < inputs.length && ground && (vector[length] = ground.of(inputs[length]) + 1) > 0)
      length++;
    if (length === inputs.length) return length;
    const key = this.textKey(this.steps.layout.stateOf(inputs));
    vector[0] = 0;
    vector[1] = memoize(this.numbers, key, () => this.keyed.push(inputs) - 1);
    return 2;
  }
}
