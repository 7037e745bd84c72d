// Explains why a term is stuck: which rule of a relation comes closest to applying, and what stops
// it. The pattern of each rule is compared with the term, or with the innermost subterm that still
// awaits evaluation if the rule has a context. Unlike matching, the comparison goes on past a
// mismatch, and scores what agrees. A rule whose pattern fits outranks those whose patterns do not,
// and the prover is asked which of its premises fails.
//
// In the λ-calculus with booleans, `true false` is closest to Beta, which needs `λx:T. e` where
// there is `true`. This is a heuristic for messages, and no answer depends on it.
import { present } from '../core/errors';
import type { JudgmentInfo } from '../core/grammar';
import {
  type Bindings,
  isConstant,
  keyOf,
  partsOf,
  type Pattern,
  type PlugPattern,
  slotOf,
  subpatterns,
} from '../core/rules/pattern';
import type { CompiledRule } from '../core/rules/rule';
import { equal } from '../core/terms/equality';
import { ABSENT, labelsOf, type Op, type Term, textOf, UNKNOWN } from '../core/terms/term';
import { positionsIn } from '../engine/contexts';
import { describeAttempt, type Quote } from '../engine/why-not';
import type { FastProver } from './prover';

export interface NearMiss {
  readonly rule: string;
  /** The subterm that the rule was tried on. */
  readonly focus: Term;
  readonly reason: string;
}

interface Comparison {
  score: number;
  reason: string | undefined;
}

export class Closest {
  constructor(
    private readonly prover: FastProver,
    private readonly judgment: JudgmentInfo,
    private readonly quote: Quote,
  ) {}

  to(term: Term): NearMiss | undefined {
    const misses = this.prover.theory.rulesOf(this.judgment).flatMap((rule) => {
      const [whole] = rule.conclusion;
      if (whole.kind === 'plug') return this.inContext(rule, whole, term, term);
      const holders = subpatterns([whole]).filter(
        ({ kind, op }) => kind === 'node' && op === term.op,
      );
      return holders.flatMap((holder) => {
        const parts = partsOf(holder);
        const plugged = parts.find((part) => part.kind === 'plug');
        if (plugged) return this.inContext(rule, plugged, term.args[parts.indexOf(plugged)], term);
        return parts.every(({ kind }) => kind === 'meta')
          ? []
          : [this.compare(rule, holder, term, term)];
      });
    });
    return misses
      .filter(({ score }) => score > 0)
      .sort((a, b) => b.score - a.score)
      .at(0);
  }

  /** `part` is what the plug stands against in `term`. */
  private inContext(
    rule: CompiledRule,
    { context, filler }: PlugPattern,
    part: Term,
    term: Term,
  ): (NearMiss & { score: number })[] {
    const focus = this.innermost(part, context.op);
    const about = rule.premises.find(
      ({ args }) => filler.kind === 'meta' && slotOf(args[0]) === filler.slot,
    );
    if (about === undefined) return [this.compare(rule, filler, focus, term)];
    return this.prover.theory
      .rulesOf(about.judgment)
      .map((other) => this.compare(other, other.conclusion[0], focus, focus));
  }

  /** The deepest subterm in context position that is in none of the classes, such as the values. */
  private innermost(root: Term, context: Op): Term {
    const { theory, classes } = this.prover;
    const settled = (term: Term): boolean =>
      (theory.grammar.language.classes ?? []).some(
        (termClass) => term.op.sorts.has(termClass.sort) && classes.belongs(termClass, term),
      );
    if (!theory.contexts.isUniform(context))
      return (
        this.prover.positions(root, context).findLast(({ focus }) => !settled(focus))?.focus ?? root
      );
    const positions = this.prover.positionsFor(this.judgment);
    const onward = (term: Term): number[] =>
      positions
        .openParts(term, context)
        .filter((index) => !settled(term.args[index]))
        .slice(0, 1);
    return present(positionsIn(root, onward).at(-1)).focus;
  }

  private compare(
    rule: CompiledRule,
    source: Pattern,
    focus: Term,
    subject: Term,
  ): NearMiss & { score: number } {
    const comparison: Comparison = { score: 0, reason: undefined };
    if (source.op === focus.op || (source.kind === 'meta' && focus.op.sorts.has(source.op.sort)))
      this.walk(rule, source, focus, [], comparison);
    let { reason, score } = comparison;
    if (reason === undefined && score > 0) {
      const unknowns = rule.conclusion.slice(1).map(() => UNKNOWN);
      const { answers, failure } = this.prover.ask(rule.judgment, [subject, ...unknowns], [rule]);
      const attempt = failure?.attempt;
      reason = attempt
        ? describeAttempt(this.prover.theory, attempt, this.quote)
        : answers.length > 0
          ? `${rule.name} applies to it, but no rule carries that step to the whole configuration`
          : `${rule.name} needs the rest of \`${this.prover.theory.grammar
              .ascii(rule.data.conclusion)
              .split(/-->|~>/)[0]
              .trim()}\``;
      score += 1000 + (attempt?.progress ?? 0);
    }
    return { rule: rule.name, focus, score, reason: reason ?? '' };
  }

  private walk(
    rule: CompiledRule,
    source: Pattern,
    term: Term,
    bindings: Bindings,
    comparison: Comparison,
  ): void {
    const { grammar } = this.prover.theory;
    const show = this.quote;
    const miss = (wanted: string): void => {
      comparison.reason ??= `${rule.name} needs ${wanted} where there is ${show(term)}`;
    };
    if (isConstant(source, ABSENT)) return;
    if (source.kind === 'meta') {
      const { name, sort } = rule.metavariables[source.slot];
      const earlier = bindings[source.slot];
      bindings[source.slot] = term;
      if (earlier && !equal(earlier, term))
        comparison.reason ??= `${rule.name} needs ${name} to be both ${show(earlier)} and ${show(term)}`;
      else if (!this.prover.classes.fits(source, term))
        miss(
          source.termClass
            ? `${name} with \`${source.termClass.judgment}(${name})\``
            : sort.data.description,
        );
      else comparison.score += 0.1;
    } else if (source.kind === 'constant') {
      if (!equal(source.term, term)) miss(show(source.term));
      else comparison.score++;
    } else if (source.op !== term.op)
      miss(`\`${grammar.ascii(grammar.formOf(source.op)?.data.notation ?? source.op.name)}\``);
    else if (source.kind === 'row') {
      const labels = slotOf(keyOf(source.segments[0]));
      if (labels === undefined) return;
      const earlier = bindings[labels];
      bindings[labels] = term;
      const spelled = (row: Term): string => `{${labelsOf(row).map(textOf).sort().join(', ')}}`;
      if (earlier?.kind === 'row' && spelled(earlier) !== spelled(term)) {
        comparison.reason ??= `${rule.name} needs the labels ${spelled(earlier)} and ${spelled(term)} to be the same`;
      }
    } else {
      comparison.score++;
      if (source.kind === 'node')
        source.args.forEach((arg, i) => this.walk(rule, arg, term.args[i], bindings, comparison));
    }
  }
}
