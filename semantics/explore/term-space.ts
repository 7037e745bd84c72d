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
  type Choice,
  type Followed,
  judgmentsOf,
  type Sink,
  type Space,
  stepsOf,
  type TransitionSystem,
} from './space';

type State = Term | Focus;

const ONLY: Choice = { parts: [], index: 0 };

export class TermSpace implements Space<State> {
  readonly initial: Int32Array;
  readonly start: State;
  incompleteness: Incompleteness | undefined;
  private readonly numbering: Numbering;
  private readonly textKey: (term: Term) => string;
  private readonly numbers = new Map<string, number>();
  /** Each state as it was first reached, and from which. The start has no step. */
  private readonly states: State[] = [];
  private readonly arrivals: ((Followed<State> & { readonly from: State }) | undefined)[] = [];

  constructor(
    private readonly engine: Engine,
    private readonly system: TransitionSystem,
    private readonly focusing: Focusing | undefined,
    initial: Term,
    private readonly isConstant: (name: string) => boolean,
  ) {
    this.textKey = engine.stateKeys(judgmentsOf(system), isConstant);
    this.numbering = new Numbering(engine.ignoresOrder(judgmentsOf(system)));
    this.start = this.focusing?.focus(initial) ?? initial;
    this.initial = this.vectorOf(this.start, undefined);
  }

  expand(vector: Int32Array, _: number, sink: Sink): boolean {
    const { engine, system } = this;
    const from = this.states[vector[0]];
    const { found, incompleteness } = this.stepsFrom(from);
    const errors = system.error && engine.consequences(system.error, this.partOf(from));
    const isError = errors !== undefined && errors.found.length > 0;
    this.incompleteness ??= incompleteness ?? (isError ? undefined : errors?.incompleteness);
    for (const step of found)
      sink(this.vectorOf(step.to, { ...step, from }), 1, step.rule, step.label);
    return isError;
  }

  follow(from: State, _: Int32Array, [target]: Int32Array): Followed<State> {
    const arrival = this.arrivals[target];
    if (arrival?.from === from) return arrival;
    return present(
      this.stepsFrom(from).found.find(({ to }) => this.numbers.get(this.keyOf(to)) === target),
      'the same step again',
    );
  }

  termOf(state: State): Term {
    return unfolded(this.partOf(state));
  }

  exampleOf([state]: Int32Array): Term {
    return this.termOf(this.states[state]);
  }

  private stepsFrom(from: State): { found: Followed<State>[]; incompleteness?: Incompleteness } {
    const { focusing } = this;
    const result = from instanceof Focus && focusing?.contract(from);
    if (focusing && result) {
      const { rule } = present(from.summary.contraction);
      const { bindings, values } = NO_DETAIL;
      return {
        found: [{ rule, bindings, values, choice: ONLY, to: focusing.replace(from, result) }],
      };
    }
    const { found, incompleteness } = stepsOf(this.engine, this.system, this.partOf(from));
    return {
      found: found.map(({ rule, bindings, values, label, outputs: [next] }, index) => ({
        rule,
        bindings,
        values,
        label,
        choice: { parts: ONLY.parts, index },
        to: focusing?.focus(next) ?? next,
      })),
      incompleteness,
    };
  }

  private partOf(state: State): Term {
    return state instanceof Focus ? present(this.focusing).partOf(state) : state;
  }

  private keyOf(state: State): string {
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

  private vectorOf(state: State, arrival: TermSpace['arrivals'][number]): Int32Array {
    return Int32Array.of(
      memoize(this.numbers, this.keyOf(state), () => {
        this.arrivals.push(arrival);
        return this.states.push(state) - 1;
      }),
    );
  }
}
