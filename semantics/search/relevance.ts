// Reads two facts off the rules of a typing judgment, for split.ts: whether every free name of the
// subject must be in the map, and whether the map may have a given entry that the subject does not
// mention, as it may in a system with weakening.
import { present } from '../core/errors';
import type { Grammar, JudgmentInfo } from '../core/grammar';
import { memoize } from '../core/memoize';
import { bindersIn, slotOf, slotsOf, withValue } from '../core/rules/pattern';
import { type CompiledRule, inputsOf, type Premise } from '../core/rules/rule';
import { emptyMap, extendMap, mentions } from '../core/terms/collections';
import { type MapEntry, type Term, textOf, UNKNOWN } from '../core/terms/term';
import type { Prover } from '../engine/prover';

/** Whether a judgment is about a map and a term that can mention its names: `Γ ⊢ e ...`. */
export function isTyping(grammar: Grammar, { form, data }: JudgmentInfo): boolean {
  const [map, subject] = form.slots;
  return (
    data.modes.length > 0 &&
    data.modes.every((mode) => mode.startsWith('ii')) &&
    map.sort.op.kind === 'map' &&
    subject.sort.op.kind !== 'map' &&
    grammar.holdsNames(subject.sort)
  );
}

export class Relevance {
  /** A rule under which a name can be free in the subject without being in the map. */
  readonly obstacle: CompiledRule | undefined;
  private readonly rules: readonly CompiledRule[];
  private readonly absorbed = new WeakMap<Term, boolean>();

  constructor(
    private readonly prover: Prover,
    judgment: JudgmentInfo,
  ) {
    const { theory } = prover;
    const judgments = new Set([judgment]);
    for (const each of judgments)
      for (const { premises } of theory.rulesOf(each))
        for (const premise of premises) if (this.types(premise)) judgments.add(premise.judgment);
    this.rules = [...judgments]
      .filter((each) => isTyping(theory.grammar, each))
      .flatMap((each) => theory.rulesOf(each));
    this.obstacle = this.rules.find((rule) => !this.checksEveryPart(rule));
  }

  /** Whether some rule accepts a map with this entry though its subject does not mention it. */
  absorbs(entry: MapEntry): boolean {
    return memoize(this.absorbed, entry.value, () =>
      this.rules.some((rule) =>
        rule.metavariables.some(
          ({ sort }, slot) => sort.op.kind === 'map' && this.drops(rule, slot, entry),
        ),
      ),
    );
  }

  private types({ kind, judgment }: Premise): boolean {
    return kind !== 'fails' && isTyping(this.prover.theory.grammar, judgment);
  }

  private checksEveryPart({
    conclusion: [map, subject],
    premises,
    metavariables,
  }: CompiledRule): boolean {
    const checked = [
      map,
      ...bindersIn([subject]),
      ...premises
        .filter(({ kind, args }) => kind !== 'fails' && args[0].op.kind === 'map')
        .flatMap(({ args }) => args),
    ].flatMap(slotsOf);
    return slotsOf(subject).every(
      (slot) =>
        checked.includes(slot) || !this.prover.theory.grammar.holdsNames(metavariables[slot].sort),
    );
  }

  /** Whether the map in `slot` goes to no further typing, and no premise objects to the entry in it. */
  private drops(rule: CompiledRule, slot: number, { name, value }: MapEntry): boolean {
    const { prover } = this;
    const about = rule.premises.filter(({ args }) => slotsOf(args[0]).includes(slot));
    if (about.some((premise) => this.types(premise) || premise.judgment.data.splits)) return false;
    const bindings = withValue(
      [],
      slot,
      present(extendMap(emptyMap(rule.metavariables[slot].sort.op), name, value)),
    );
    return !rule.premises.some(({ kind, judgment, args }) => {
      if (kind !== 'holds' || judgment.data.builtin || !args.flatMap(slotsOf).includes(slot))
        return false;
      const [mode] = judgment.data.modes;
      const known = args.map((arg) => prover.theory.builder.build(arg, bindings) ?? UNKNOWN);
      if (inputsOf(known, mode).includes(UNKNOWN)) return false;
      // A premise also objects if it puts the name into a part of the subject.
      const inSubject = (i: number): boolean =>
        mode[i] === 'o' && slotsOf(rule.conclusion[1]).includes(slotOf(args[i]) ?? -1);
      const { answers, incompleteness } = prover.ask(judgment, known);
      return (
        !incompleteness &&
        answers.every((answer) =>
          answer.args.some((arg, i) => inSubject(i) && mentions(arg, textOf(name))),
        )
      );
    });
  }
}
