import type { TermClass } from '../../../rules/format';
import { LimitError } from '../errors';
import type { Calculus } from '../rules/calculus';
import { premiseAt, type Premise } from '../rules/compile';
import { meetCondition, type Tables } from '../rules/conditions';
import { Matcher, type Equation, type Oracle, type Position } from '../rules/match';
import { constant, pattern, type Bindings } from '../rules/pattern';
import type { JudgmentInfo } from '../syntax/grammar';
import { mapEntries } from '../terms/collections';
import { node, UNKNOWN, type Op, type Term } from '../terms/term';

const DEEPEST = 400;

/**
 * Settles what a tree has no subtree for: that a term is a value, that a context is one, and that
 * a negated premise has no derivation. It just tries every rule.
 */
export class SideDerivations implements Oracle {
  readonly matcher: Matcher;
  private readonly members = new Map<TermClass, WeakMap<Term, boolean>>();
  private depth = 0;

  constructor(
    private readonly calculus: Calculus,
    private readonly tables: Tables,
  ) {
    this.matcher = new Matcher(calculus.builder, this, { exhaustive: true });
  }

  belongs(termClass: TermClass, term: Term): boolean {
    const known = this.members.get(termClass) ?? new WeakMap<Term, boolean>();
    this.members.set(termClass, known);
    if (!known.has(term)) {
      // Until it is derived, it is no member: a derivation cannot rest on itself.
      known.set(term, false);
      known.set(
        term,
        this.derive(this.calculus.grammar.judgment(termClass.judgment), [term]).length > 0,
      );
    }
    return known.get(term) === true;
  }

  positions(root: Term, context: Op): Position[] {
    const rules = this.calculus.framesOf(context);
    const found: Position[] = rules.some(({ index }) => index < 0)
      ? [{ frames: null, focus: root }]
      : [];
    for (const { frames, focus } of found) {
      for (const { pattern: frame, index } of rules) {
        if (index < 0 || frame.op !== focus.op) continue;
        const around = pattern('node', frame.op, {
          args: frame.args.with(index, constant(focus.args[index])),
        });
        if (this.matcher.solutions([[around, focus]], []).length > 0)
          found.push({ frames: { node: focus, index, outer: frames }, focus: focus.args[index] });
      }
    }
    return found;
  }

  /** Every way in which a premise holds, given `bindings`. */
  meet(premise: Premise, bindings: Bindings): Bindings[] {
    const { kind, judgment, args, over } = premise;
    const { builder } = this.calculus;
    const plain: Premise = { ...premise, kind: 'holds' };
    if (kind === 'fails') return this.meet(plain, bindings).length === 0 ? [bindings] : [];
    if (kind === 'entries') {
      const entries = mapEntries(bindings[over[2].slot] ?? UNKNOWN);
      return entries.every(
        ({ name, value }) =>
          this.meet(plain, withValues(bindings, [over[0].slot, name], [over[1].slot, value]))
            .length > 0,
      )
        ? [bindings]
        : [];
    }
    if (kind !== 'holds') {
      const labels = builder.build(over[1], bindings);
      if (labels === undefined) return [];
      const kept = labels.args.filter(
        (label) => kind === 'each' || this.meet(premiseAt(premise, label), bindings).length > 0,
      );
      const start =
        kind === 'each'
          ? [bindings]
          : this.matcher.solutions([[over[2], node(labels.op, kept)]], bindings);
      return kept.reduce(
        (all, label) => all.flatMap((each) => this.meet(premiseAt(premise, label), each)),
        start,
      );
    }
    if (judgment.data.builtin)
      return meetCondition(premise, bindings, builder, this.matcher, this.tables);
    const derived = this.derive(
      judgment,
      args.map((arg) => builder.build(arg, bindings) ?? UNKNOWN),
    );
    return derived.flatMap((terms) =>
      this.matcher.solutions(
        args.map((arg, i): Equation => [arg, terms[i]]),
        bindings,
      ),
    );
  }

  /** The derivable instances of a judgment, of which some arguments may be `_`. */
  private derive(judgment: JudgmentInfo, args: Term[]): Term[][] {
    const { builder } = this.calculus;
    return this.calculus.rulesOf(judgment).flatMap((rule) => {
      const known = args.flatMap((arg, i): Equation[] =>
        arg === UNKNOWN ? [] : [[rule.conclusion[i], arg]],
      );
      let all = this.matcher.advance(known, []);
      if (all.length > 0 && this.depth >= DEEPEST)
        throw new LimitError(
          'endless',
          `a side condition does not end: it was last in rule ${rule.name}`,
        );
      this.depth++;
      for (const premise of rule.premises)
        all = all.flatMap(({ bindings, pending }) =>
          this.meet(premise, bindings).map((each) => ({ bindings: each, pending })),
        );
      this.depth--;
      const complete = all.flatMap(({ bindings, pending }) =>
        this.matcher.solutions(pending, bindings),
      );
      return complete
        .map((bindings) =>
          args.map((arg, i) =>
            arg === UNKNOWN ? (builder.build(rule.conclusion[i], bindings) ?? UNKNOWN) : arg,
          ),
        )
        .filter((terms) => !terms.includes(UNKNOWN));
    });
  }
}

export function withValues(bindings: Bindings, ...values: [slot: number, value: Term][]): Bindings {
  const extended = bindings.slice();
  for (const [slot, value] of values) extended[slot] = value;
  return extended;
}
