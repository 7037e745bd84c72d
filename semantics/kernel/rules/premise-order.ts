import { InputError } from '../errors';
import type { CompiledRule, Premise } from './compile';
import { slotsBoundBy, slotsOf, type Pattern } from './pattern';

export type Step =
  | { readonly kind: 'premise'; readonly premise: Premise; readonly mode: string }
  | { readonly kind: 'fresh'; readonly slot: number }
  /** Try every member of the metavariable's class. */
  | { readonly kind: 'generate'; readonly slot: number };

/** Works out an order in which a rule's premises can run, given what is known at the start. */
export class Scheduler {
  readonly steps: Step[] = [];
  remaining: Premise[];

  constructor(
    private readonly rule: CompiledRule,
    readonly bound: Set<number>,
    premises: readonly Premise[] = rule.premises,
  ) {
    // Premises about interned terms are remembered, so they go first and cut hopeless rules short.
    const isCheap = ({ judgment }: Premise): boolean =>
      !rule.judgment.data.subsumption &&
      judgment.form.slots.every(({ sort }) => sort.data.interned);
    const recursive = premises.some(({ judgment }) => judgment === rule.judgment);
    this.remaining = recursive
      ? [...premises.filter(isCheap), ...premises.filter((premise) => !isCheap(premise))]
      : [...premises];
  }

  /** Schedules the premises that can run, in the order written where there is a choice. */
  advance(): void {
    for (let i = 0; i < this.remaining.length; i++) {
      const premise = this.remaining[i];
      const mode = this.modeOf(premise);
      if (mode === undefined) continue;
      this.steps.push({ kind: 'premise', premise, mode });
      this.remaining.splice(i, 1);
      if (premise.kind !== 'fails' && premise.judgment.data.builtin !== 'unequal')
        this.bind([...premise.args, ...premise.over]);
      if (premise.kind === 'each' || premise.kind === 'filter') this.release(premise.over[0].slot);
      i = -1;
    }
  }

  /** Schedules everything, or says what stands in the way of computing `outputs`. */
  finish(outputs: readonly Pattern[], canGenerate: (slot: number) => boolean): Step[] {
    for (;;) {
      this.advance();
      const wanted = [
        ...this.remaining.flatMap((premise) => [...premise.args, ...premise.over]),
        ...outputs,
      ].flatMap(slotsOf);
      const unbound = wanted.filter((slot) => !this.bound.has(slot));
      const fresh = this.rule.fresh.find((slot) => unbound.includes(slot));
      const slot = fresh ?? unbound.find(canGenerate);
      if (slot === undefined) break;
      this.steps.push({ kind: fresh === undefined ? 'generate' : 'fresh', slot });
      this.bound.add(slot);
    }
    if (this.remaining.length > 0) {
      const [premise] = this.remaining;
      const [mode = 'i'.repeat(premise.args.length)] = premise.judgment.data.modes;
      const missing = this.missing(
        [...premise.args.filter((_, i) => mode[i] === 'i'), ...premise.over.slice(1, 2)],
        premise,
      );
      const what =
        typeof premise.source === 'string'
          ? `the premise \`${premise.source}\``
          : `a use of ${premise.judgment.name}`;
      throw new InputError(
        'rule',
        `${what} cannot run: nothing gives ${this.names(missing)} a value first`,
      );
    }
    const missing = this.missing(outputs);
    if (missing.length > 0)
      throw new InputError(
        'rule',
        `the metavariable ${this.names(missing)} in its conclusion is unbound`,
      );
    return this.steps;
  }

  /** Notes what matching these patterns binds. */
  bind(patterns: readonly Pattern[]): void {
    for (const slot of patterns.flatMap(slotsBoundBy)) this.bound.add(slot);
  }

  /** An index is local to its range, unless the rule also uses it on its own. */
  private release(index: number): void {
    if (!this.rule.conclusion.flatMap(slotsBoundBy).includes(index)) this.bound.delete(index);
  }

  private names(slots: number[]): string {
    return (
      [...new Set(slots.map((slot) => this.rule.metavariables[slot].name))]
        .filter((name) => !name.startsWith('#'))
        .join(', ') || 'a result'
    );
  }

  private missing(patterns: readonly Pattern[], premise?: Premise): number[] {
    const local =
      premise?.over.slice(0, premise.kind === 'entries' ? 2 : 1).map((part) => part.slot) ?? [];
    return patterns
      .flatMap(slotsOf)
      .filter((slot) => !this.bound.has(slot) && !local.includes(slot));
  }

  private usedElsewhere(slot: number, premise: Premise): boolean {
    const others = this.rule.premises.filter(
      (other) => other !== premise && other.judgment.data.builtin !== 'unequal',
    );
    return [...this.rule.conclusion, ...others.flatMap((other) => other.args)]
      .flatMap(slotsOf)
      .includes(slot);
  }

  /** The mode in which the premise can run now; for a side condition, any string. */
  private modeOf(premise: Premise): string | undefined {
    const { args, over, kind, judgment } = premise;
    const known = (source: Pattern): boolean => this.missing([source], premise).length === 0;
    const matchable = (source: Pattern): boolean => {
      const binds = args.flatMap(slotsBoundBy);
      return this.missing([source], premise).every((slot) => binds.includes(slot));
    };
    const onlyWildcards = (source: Pattern): boolean =>
      this.missing([source], premise).every((slot) => !this.usedElsewhere(slot, premise));
    const accepts = kind === 'fails' ? onlyWildcards : matchable;
    if (over.length > 0 && !known(over[kind === 'entries' ? 2 : 1])) return undefined;

    const modes: Record<string, string[] | undefined> = {
      equal: ['io', 'oi'],
      member: ['oi'],
      subset: ['ii'],
      lookup: ['io'],
    };
    if (judgment.data.builtin === 'unequal')
      return known(args[0]) && onlyWildcards(args[1]) ? 'ii' : undefined;
    return (modes[judgment.data.builtin ?? ''] ?? judgment.data.modes)
      .filter((mode) => args.every((arg, i) => (mode[i] === 'i' ? known(arg) : accepts(arg))))
      .sort((a, b) => b.split('i').length - a.split('i').length)
      .at(0);
  }
}
