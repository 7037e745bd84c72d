// A rule that keeps a shortcut from applying often cannot apply itself, because the state has no term
// with some constructor that it needs. `halt | P ⟶ halt` makes every arrangement of every state be
// listed, yet it is dormant until some step makes a `halt`. The steps are then found without it.
//
// A rule wakes it if it writes that constructor without having matched it. A run starts anew after a
// step of such a rule. A search of all states cannot, so for it no rule may wake a dormant one.
//
// Precondition: a constructor can appear only in the result of a step, and not on the way to one; and
// no rule has a metavariable that search must guess, other than an interned one.
import type { JudgmentInfo } from '../core/grammar';
import { lazy, memoize } from '../core/memoize';
import { type Pattern, slotsOf, subpatterns } from '../core/rules/pattern';
import {
  type CompiledRule,
  inputsOf,
  outputsOf,
  patternsIn,
  type Premise,
} from '../core/rules/rule';
import { partsIn } from '../core/terms/collections';
import type { Op, Term } from '../core/terms/term';
import type { Engine } from '../engine/engine';
import { instructionsFor } from '../engine/premise-order';
import { namesStep } from '../language/roles/steps';
import { Theory } from '../language/theory';
import { FastEngine } from '../search/engine';
import { stepShortcutsOff } from './shortcuts';
import { judgmentsOf, type TransitionSystem } from './space';

/** An engine that has the steps of a state, and of those that follow until a step by one of `waking`. */
export interface Awake {
  readonly engine: Engine;
  readonly waking: ReadonlySet<CompiledRule>;
}

function opsIn(sources: readonly Pattern[]): Op[] {
  const parts = subpatterns(sources);
  const constants = partsIn(parts.flatMap((part) => (part.kind === 'constant' ? part.term : [])));
  return [...parts.filter(({ kind }) => kind === 'node'), ...constants].map(({ op }) => op);
}

/** The constructors that a term must have to match. */
function neededBy(sources: readonly Pattern[]): Op[] {
  return sources.flatMap((source) => {
    if (source.kind === 'plug') return neededBy([source.filler]);
    if (source.kind === 'constant') return opsIn([source]);
    return source.kind === 'node'
      ? [source.op, ...neededBy(source.args.filter((_, i) => i !== source.op.hint))]
      : [];
  });
}

class Dormancy {
  private readonly rules: readonly CompiledRule[];
  private readonly congruence: string | undefined;

  /** The rules that may ever apply: all that they need is present, or is written by another of them. */
  private readonly live = lazy(() => {
    const [live, written] = [new Set<CompiledRule>(), new Set<Op>()];
    const isThere = (op: Op): boolean => written.has(op) || !this.isAbsent(op);
    for (let size = -1; size < live.size;) {
      size = live.size;
      for (const rule of this.rules) {
        if (live.has(rule) || !this.sidesOf(rule).some((side) => neededBy(side).every(isThere)))
          continue;
        live.add(rule);
        for (const op of opsIn(this.builtBy(rule))) written.add(op);
      }
    }
    return live;
  });

  constructor(
    private readonly theory: Theory,
    system: TransitionSystem,
    private readonly present: ReadonlySet<Op>,
  ) {
    this.rules = theory.rulesBehind(judgmentsOf(system));
    this.congruence = theory.grammar.language.structure?.congruence;
  }

  /** The rules that wake this one, if it is dormant. */
  wakersOf(rule: CompiledRule, allowsAny: boolean): CompiledRule[] | undefined {
    const sides = this.sidesOf(rule).map(neededBy);
    for (const op of sides[0].filter(
      (each) => sides.every((side) => side.includes(each)) && this.isAbsent(each),
    )) {
      const others = this.rules.filter(
        (other) => !this.sidesOf(other).every((side) => neededBy(side).includes(op)),
      );
      const writing = others.filter(
        (other) => this.live().has(other) && opsIn(this.builtBy(other)).includes(op),
      );
      const isSafe = writing.every((other) => allowsAny && this.writesOnlyResult(other, op));
      if (isSafe && !others.some((other) => this.guesses(other)))
        return writing.flatMap((other) => [
          other,
          ...this.theory.rulesBehind(other.premises.map(({ judgment }) => judgment)),
        ]);
    }
    return undefined;
  }

  private isAbsent(op: Op): boolean {
    const form = this.theory.grammar.formOf(op)?.data;
    const isTruth = form?.truth !== undefined || ['true', 'false'].includes(form?.notation ?? '');
    return form !== undefined && !this.present.has(op) && !op.interned && !form.builtin && !isTruth;
  }

  /** An axiom of the congruence is matched on either side. */
  private sidesOf({ judgment, conclusion }: CompiledRule): Pattern[][] {
    if (judgment.name === this.congruence) return conclusion.map((side) => [side]);
    return judgment.data.modes.map((mode) => inputsOf(conclusion, mode));
  }

  private builtBy({ judgment, conclusion, premises }: CompiledRule): Pattern[] {
    const results =
      judgment.name === this.congruence
        ? conclusion
        : judgment.data.modes.flatMap((mode) => outputsOf(conclusion, mode));
    return [
      ...results,
      ...premises
        .filter(({ judgment: { data } }) => data.builtin !== 'unequal')
        .flatMap(patternsIn),
    ];
  }

  private writesOnlyResult(rule: CompiledRule, op: Op): boolean {
    const written = rule.premises
      .filter(({ judgment }) => judgment.data.builtin !== 'unequal')
      .flatMap(patternsIn);
    return !opsIn(written).includes(op) && this.givesResults(rule, new Set());
  }

  /** Whether what a rule gives goes into the result of the step, and into no other goal. */
  private givesResults({ judgment }: CompiledRule, seen: Set<unknown>): boolean {
    if (judgment.name === this.congruence) return false;
    if (seen.has(judgment)) return true;
    seen.add(judgment);
    const passesOn = (user: CompiledRule, premise: Premise): boolean => {
      const results = outputsOf(premise.args, judgment.mainMode).flatMap(slotsOf);
      const others = user.premises.filter(
        (each) => each !== premise && each.judgment.name !== this.congruence,
      );
      return (
        premise.kind === 'fails' ||
        (namesStep(user, premise) &&
          !others
            .flatMap(patternsIn)
            .flatMap(slotsOf)
            .some((slot) => results.includes(slot)) &&
          this.givesResults(user, seen))
      );
    };
    return this.rules.every((user) =>
      user.premises.every((premise) => premise.judgment !== judgment || passesOn(user, premise)),
    );
  }

  private guesses(rule: CompiledRule): boolean {
    return (
      rule.judgment.name !== this.congruence &&
      rule.judgment.data.modes.some((mode) =>
        instructionsFor(this.theory, rule, mode).some(
          (each) =>
            (each.kind === 'generate' || each.kind === 'guess') &&
            !rule.metavariables[each.slot].sort.data.interned,
        ),
      )
    );
  }
}

const theories = new WeakMap<Theory, Map<CompiledRule, Theory>>();

type Obstacles = Map<JudgmentInfo, CompiledRule | undefined>;

const obstacles = new WeakMap<Engine, Map<Theory, Obstacles>>();

/** A hunt asks this of one engine for thousands of small programs. */
function firstObstacle(
  engine: FastEngine,
  theory: Theory,
  system: TransitionSystem,
): CompiledRule | undefined {
  const ofEngine = memoize(obstacles, engine, () => new Map<Theory, Obstacles>());
  return memoize(
    memoize(ofEngine, theory, (): Obstacles => new Map()),
    system.step,
    () => stepShortcutsOff(engine.under(theory, false), judgmentsOf(system)).at(0)?.obstacle.rule,
  );
}

/** With `forEver`, no rule wakes any. */
export function withoutDormantRules(
  engine: Engine,
  system: TransitionSystem,
  state: Term,
  forEver: boolean,
): Awake {
  const waking = new Set<CompiledRule>();
  if (
    !(engine instanceof FastEngine) ||
    system.stepsFrom ||
    engine.prover.assumesMetatheory(system.step)
  )
    return { engine, waking };
  const declared = [...engine.prover.options.tables.values()].flatMap((table) => [
    ...table.values(),
  ]);
  const dormancy = lazy(
    () =>
      new Dormancy(
        engine.theory,
        system,
        new Set(partsIn([state, ...declared]).map(({ op }) => op)),
      ),
  );
  for (let { theory } = engine; ;) {
    const rule = firstObstacle(engine, theory, system);
    const wakers = rule && dormancy().wakersOf(rule, !forEver);
    if (!rule || !wakers)
      return { engine: theory === engine.theory ? engine : engine.under(theory, true), waking };
    for (const waker of wakers) waking.add(waker);
    const { grammar, rules } = theory;
    theory = memoize(
      memoize(theories, theory, () => new Map<CompiledRule, Theory>()),
      rule,
      () =>
        new Theory(
          grammar,
          rules.filter((each) => each !== rule.data),
        ),
    );
  }
}
