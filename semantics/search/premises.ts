// The shortcuts that apply in running the premises of a rule:
// - A premise that splits a map follows the free names, where the precondition of split.ts holds.
// - A typing premise follows the plan that inference made for it, if there is one.
// - A premise about every entry of a map skips the subtrees of the map that have met it before,
//   provided that its other arguments are interned and no tree is wanted (`markFor`).
// Any other premise runs as it does in engine/premises.ts.
import type { TermClass } from '../../rules/format';
import { present } from '../core/errors';
import { memoize } from '../core/memoize';
import { type Bindings, slotOf } from '../core/rules/pattern';
import type { EntriesPremise } from '../core/rules/rule';
import { nodes } from '../core/terms/name-map';
import { asMap, type Term, UNKNOWN } from '../core/terms/term';
import { type Asking, type Goal, goalOf, planKey } from '../engine/goals';
import { Instantiator, type Members } from '../engine/instantiator';
import {
  type Application,
  type Branch,
  type Met,
  type Posed,
  PremiseRunner,
} from '../engine/premises';
import { Marks } from './marks';
import type { FastProver } from './prover';
import { Splitter } from './split';

/** Lists the members of a class once for each choice of label sets. */
export class MemoizingInstantiator extends Instantiator {
  private readonly lists = new Map<string, Members>();

  protected override members(
    termClass: TermClass,
    labelSets: readonly (readonly Term[])[],
  ): Members {
    const key = `${termClass.judgment} ${labelSets.map((labels) => labels.map(({ id }) => id).join()).join(' ')}`;
    return memoize(this.lists, key, () => super.members(termClass, labelSets));
  }
}

export class FastPremiseRunner extends PremiseRunner<FastProver> {
  private readonly marks = new Marks();
  private readonly splitter = new Splitter(this.prover, this.marks);

  protected override goalFor(...posed: Posed): Goal | Branch[] {
    const [application, premise, mode, args, branch, label] = posed;
    const { judgment } = premise;
    const { rule, plan } = application;
    const split =
      judgment.data.splits && mode === 'ioo' && rule.judgment !== judgment
        ? this.splitter.split(rule, premise, args[0], branch.bindings)
        : undefined;
    if (split && 'entry' in split) return application.fail(premise, branch, { entry: split.entry });
    if (split) {
      const answers = split.ways.flatMap((halves): Met['answers'] =>
        this.prover.options.trees
          ? this.prover.ask(judgment, [args[0], ...halves]).answers
          : [{ args: [args[0], ...halves] }],
      );
      return this.accept(application, premise, mode, branch, { answers });
    }
    const planned = judgment.data.subsumption
      ? plan?.premises.get(planKey(premise, label))
      : undefined;
    if (planned === undefined) return super.goalFor(...posed);
    const open = args.map((arg, i) => (mode[i] === 'i' ? arg : UNKNOWN));
    return planned === null
      ? goalOf(judgment, mode, open, [])
      : goalOf(judgment, mode, open, undefined, planned);
  }

  /** Without trees, parts of a map that met this premise before are skipped. */
  protected override *forEntries(
    application: Application,
    premise: EntriesPremise,
    mode: string,
    start: Branch,
  ): Asking<Branch[]> {
    const bit = this.prover.options.trees ? undefined : this.markFor(premise, start.bindings);
    if (bit === undefined) return yield* super.forEntries(application, premise, mode, start);
    const { entries } = asMap(present(start.bindings[premise.map.slot]));
    const unseen = nodes(entries, (part) => this.marks.get(part, bit) === true);
    // Entries with one value are alike, unless the premise is about their names.
    const seen = premise.args.map(slotOf).includes(premise.key.slot) ? undefined : new Set<Term>();
    const distinct = unseen
      .map(({ value }) => value)
      .filter(({ value }) => !seen || (!seen.has(value) && seen.add(value)));
    const found =
      distinct.length === 0
        ? [start]
        : yield* super.forEntries(application, premise, mode, start, distinct);
    if (found.length > 0) for (const part of unseen) this.marks.set(part, bit, true);
    return found;
  }

  /** The mark for what a premise asks of every entry, if its other arguments are interned. */
  private markFor(
    { judgment, args, key, value }: EntriesPremise,
    bindings: Bindings,
  ): number | undefined {
    const ids = args.map((arg) => {
      if (arg.kind !== 'meta') return arg.kind === 'constant' ? arg.term.id : 0;
      return arg.slot === key.slot
        ? 'key'
        : arg.slot === value.slot
          ? 'value'
          : bindings[arg.slot]?.id;
    });
    return !ids.every(Boolean) ? undefined : this.marks.bitOf(`${judgment.name} ${ids.join()}`);
  }
}
