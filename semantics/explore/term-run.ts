import { present } from '../core/errors';
import type { CompiledRule } from '../core/rules/rule';
import type { Term } from '../core/terms/term';
import type { Engine } from '../engine/engine';
import { type Focus, type Focusing, unfolded } from '../search/refocusing/focus';
import { type Chooser, type Detail, NO_DETAIL, type Run } from './run';
import { processesOf, type Step, stepsOf, type TransitionSystem } from './space';

/** In a calculus of processes: those on each side of the rule, in its order. */
export function partsOfStep(
  engine: Engine,
  system: TransitionSystem,
  { outermost, bindings }: Step,
): Pick<Detail, 'consumed' | 'produced'> {
  const soups = processesOf(engine, system);
  const sides = soups && engine.theory.builder.buildAll(outermost.conclusion, bindings);
  const [consumed, produced] = sides?.map((side) => soups?.pieces(side).parts) ?? [];
  return { consumed, produced };
}

/** A run over whole terms. It serves any rules at all, and keeps its place in the term where it can. */
export class TermRun implements Run {
  mayHaveMissed = false;
  private focus: Focus | undefined;
  private contracted: Term | undefined;
  private chosen: Step | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly system: TransitionSystem,
    private readonly focusing: Focusing | undefined,
    private term: Term,
  ) {
    this.focus = focusing?.focus(term);
  }

  snapshot(): () => Term {
    const term = this.current();
    return () => unfolded(term);
  }

  choose(chooser: Chooser): CompiledRule | undefined {
    const { focus } = this;
    this.contracted = focus && this.focusing?.contract(focus);
    if (this.contracted) return focus?.summary.contraction?.rule;
    const { found, incompleteness } = stepsOf(this.engine, this.system, this.current());
    this.mayHaveMissed = incompleteness !== undefined;
    this.chosen = found.length > 0 ? found[chooser.peek(found.length)] : undefined;
    return this.chosen?.rule;
  }

  take(): void {
    const { focusing, focus, contracted } = this;
    if (focus && contracted) this.focus = focusing?.replace(focus, contracted);
    else {
      const { outputs, outermost } = present(this.chosen);
      if (focus) focusing?.onMatched(outermost);
      [this.term] = outputs;
      this.focus = focusing?.focus(this.term);
    }
  }

  takeInDetail(): Detail {
    this.take();
    if (this.contracted) return NO_DETAIL;
    const step = present(this.chosen);
    const { bindings, values, label } = step;
    return { bindings, values, label, ...partsOfStep(this.engine, this.system, step) };
  }

  private current(): Term {
    return (this.focus && this.focusing?.partOf(this.focus)) ?? this.term;
  }
}
