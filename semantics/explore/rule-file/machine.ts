// Runs a term of a calculus that a rule file defines. It ends as a value, stuck, or, where the
// calculus has no values, just in a normal form.
import { InputError, limits } from '../../core/errors';
import { mentions } from '../../core/terms/collections';
import { values } from '../../core/terms/name-map';
import { restoreNames } from '../../core/terms/substitution';
import type { Term } from '../../core/terms/term';
import type { Engine } from '../../engine/engine';
import type { Source } from '../../language/input/source';
import { print } from '../../language/notation/layout';
import type { Typeface } from '../../language/notation/printer';
import { emptyOf } from '../../language/roles/inference';
import { soupsOf } from '../../search/engine';
import type { Soups } from '../../search/normal-form/soup';
import { literalPresenter, type Presenter } from '../../trees/forest';
import { type Incident, incidentText, type Machine } from '../machine';
import { type Explanation, type Outcome, plainOutcome } from '../outcome';
import type { TransitionSystem } from '../space';
import { quote } from './quoting';
import type { States } from './states';
import { explainStuck } from './stuck';
import { isValue, resultIn } from './values';

export class RuleFileMachine implements Machine {
  readonly system: TransitionSystem;
  readonly presenter: Presenter;
  readonly threadNoun = 'process';
  private readonly soups: Soups | undefined;

  constructor(
    readonly engine: Engine,
    private readonly states: States,
    readonly source: Source,
    readonly initial: Term,
    private readonly typeface?: Typeface,
  ) {
    this.system = { ...states.systemOn(engine), reserved: values(initial.free) };
    this.presenter = literalPresenter(engine);
    this.soups = soupsOf(engine);
  }

  readonly isConstant = (name: string): boolean => mentions(this.initial, name);

  readonly isThread = (): boolean => true;

  quoterFor(): (term: Term) => string {
    return quote;
  }

  mostGarbage(): number {
    return 1;
  }

  isErrorFree(): boolean {
    return true;
  }

  shown(state: Term): Term {
    return state.size > limits.printedNodes ? state : restoreNames(state);
  }

  partsOf(state: Term): readonly Term[] {
    return this.soups?.liveParts(this.soups.distinct(state)) ?? [state];
  }

  stateText(state: Term): string {
    return print(this.shown(state), { typeface: this.typeface });
  }

  outcomeOf(state: Term, incidents: readonly Incident[]): Outcome {
    const { kind, value, doubt } = this.ending(state);
    const hasMore = value && value !== state && state.args.length > 1;
    return plainOutcome({
      kind,
      values: value ? [this.stateText(value)] : [],
      explanations: [
        ...incidents.map((incident) => this.explain(incident)),
        ...this.blocked(state, []),
        ...(doubt ? [{ message: doubt, places: [] }] : []),
        ...(hasMore ? [{ message: `the final state is ${quote(state)}`, places: [] }] : []),
      ],
      state: this.stateText(state),
    });
  }

  observed(state: Term): string {
    return this.stateText(this.ending(state).value ?? state);
  }

  explain(incident: Incident): Explanation {
    return { message: incidentText(incident, quote), rule: incident.rule.name, places: [] };
  }

  blocked(state: Term, steps: readonly unknown[]): Explanation[] {
    return steps.length === 0 && this.ending(state).kind === 'stuck'
      ? [explainStuck(this.engine, this.states, this.source, state)]
      : [];
  }

  idle(): Explanation[] {
    return [];
  }

  growth(): undefined {
    return undefined;
  }

  /** How a state stands, given that it cannot step. */
  private ending(state: Term): { kind: Outcome['kind']; value?: Term; doubt?: string } {
    const { engine, states } = this;
    const { isBigStep, outputs } = states.reduction;
    if (states.isResult(state)) {
      const [slot, ...others] = outputs.filter((each) => !emptyOf(engine.grammar, each));
      const isOne = outputs.includes(slot) && others.length === 0;
      return { kind: 'value', value: isOne ? state.args[outputs.indexOf(slot)] : state };
    }
    if (isBigStep) return { kind: 'stuck' };
    const result = resultIn(engine, states, state);
    if (result === undefined || result instanceof InputError)
      return { kind: 'normal-form', doubt: result?.message };
    return isValue(engine, result.judgments, result.term)
      ? { kind: 'value', value: result.term }
      : { kind: 'stuck' };
  }
}
