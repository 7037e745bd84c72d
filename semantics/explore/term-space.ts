// The general representation of states for search.ts, which serves any rules at all. A state is a
// whole term, numbered by a key that is equal only for terms which the rules cannot tell apart, and
// the engine finds its steps afresh. Where every step has the form `E[e] ⟶ E[f]`, a state is kept
// open at its next redex instead (see search/refocusing/focus.ts).
import { present } from '../core/errors';
import { memoize } from '../core/memoize';
import { type Term, textOf } from '../core/terms/term';
import type { Engine } from '../engine/engine';
import type { Incompleteness } from '../engine/goals';
import { Numbering } from '../search/normal-form/numbering';
import { Focus, type Focusing, unfolded } from '../search/refocusing/focus';
import { NO_DETAIL } from './run';
import {
  type Followed,
  judgmentsOf,
  type Sink,
  type Space,
  stepsOf,
  type TransitionSystem,
} from './space';

export class TermSpace implements Space<Term | Focus> {
  readonly initial: Int32Array;
  readonly start: Term | Focus;
  incompleteness: Incompleteness | undefined;
  private readonly numbering: Numbering;
  private readonly textKey: (term: Term) => string;
  private readonly numbers = new Map<string, number>();
  /** Each state as it was first reached. The start has no step. */
  private readonly states: (Term | Focus)[] = [];
  private readonly steps: (Omit<Followed<never>, 'to'> | undefined)[] = [];

  constructor(
    private readonly engine: Engine,
    private readonly system: TransitionSystem,
    private readonly focusing: Focusing | undefined,
    initial: Term,
    private readonly isConstant: (name: string) => boolean,
  ) {
    this.textKey = engine.stateKeys(judgmentsOf(system), isConstant);
    this.numbering = new Numbering(engine.ignoresOrder(judgmentsOf(system)));
    this.initial = this.vectorOf(this.focusing?.focus(initial) ?? initial, undefined);
    [this.start] = this.states;
  }

  expand(vector: Int32Array, _: number, sink: Sink): boolean {
    const { focusing } = this;
    const from = this.states[vector[0]];
    const result = from instanceof Focus && focusing?.contract(from);
    if (focusing && result) {
      const { rule } = present(from.summary.contraction);
      sink(this.vectorOf(focusing.replace(from, result), { rule, ...NO_DETAIL }), 1, rule);
      return false;
    }
    const { engine, system } = this;
    const state = this.partOf(from);
    const steps = stepsOf(engine, system, state);
    const errors = system.error && engine.consequences(system.error, state);
    const isError = errors !== undefined && errors.found.length > 0;
    this.incompleteness ??= steps.incompleteness ?? (isError ? undefined : errors?.incompleteness);
    for (const {
      rule,
      bindings,
      values,
      outputs: [next],
      label,
    } of steps.found)
      sink(
        this.vectorOf(focusing?.focus(next) ?? next, { rule, bindings, values, label }),
        1,
        rule,
        label,
      );
    return isError;
  }

  follow(_: unknown, __: Int32Array, [state]: Int32Array): Followed<Term | Focus> {
    return { ...present(this.steps[state]), to: this.states[state] };
  }

  termOf(state: Term | Focus): Term {
    return unfolded(this.partOf(state));
  }

  private partOf(state: Term | Focus): Term {
    return state instanceof Focus ? present(this.focusing).partOf(state) : state;
  }

  private keyOf(state: Term | Focus): string {
    const numbered = state instanceof Focus && this.numbering.ofFocus(state);
    return numbered
      ? JSON.stringify([
          numbered.number,
          ...numbered.names.map((name) =>
            this.isConstant(textOf(name)) ? textOf(name) : name.op.id,
          ),
        ])
      : this.textKey(this.termOf(state));
  }

  private vectorOf(state: Term | Focus, step: TermSpace['steps'][number]): Int32Array {
    return Int32Array.of(
      memoize(this.numbers, this.keyOf(state), () => {
        this.steps.push(step);
        return this.states.push(state) - 1;
      }),
    );
  }
}
