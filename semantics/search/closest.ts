import { describeAttempt } from '../kernel/plain/why-not';
import type { CompiledRule } from '../kernel/rules/compile';
import { subpatterns, type Bindings, type Pattern } from '../kernel/rules/pattern';
import type { JudgmentInfo } from '../kernel/syntax/grammar';
import { print } from '../kernel/syntax/layout';
import { equal } from '../kernel/terms/equality';
import { ABSENT, labelsOf, textOf, UNKNOWN, type Op, type Term } from '../kernel/terms/term';
import type { Prover } from './prover';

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

/** Says which rule of a relation comes closest to applying to a term, and what stops it. */
export class Closest {
  constructor(
    private readonly prover: Prover,
    private readonly judgment: JudgmentInfo,
  ) {}

  to(term: Term): NearMiss | undefined {
    const misses = this.prover.calculus.rulesOf(this.judgment).flatMap((rule) => {
      const holders = [...subpatterns(rule.conclusion[0])].filter(
        (part) => part.kind === 'node' && part.op === term.op,
      );
      return holders.flatMap((holder) => {
        const index = holder.args.findIndex((arg) => arg.kind === 'plug');
        if (index < 0)
          return holder.args.every((arg) => arg.kind === 'meta')
            ? []
            : [this.compare(rule, holder, term, term)];
        const [context, inner] = holder.args[index].args;
        const focus = this.innermost(term.args[index], context.op);
        const about = rule.premises.find(
          ({ args }) => inner.kind === 'meta' && args[0].slot === inner.slot,
        );
        if (about === undefined) return [this.compare(rule, inner, focus, term)];
        return this.prover.calculus
          .rulesOf(about.judgment)
          .map((other) => this.compare(other, other.conclusion[0], focus, focus));
      });
    });
    return misses
      .filter(({ score }) => score > 0)
      .sort((a, b) => b.score - a.score)
      .at(0);
  }

  /** The deepest subterm in context position that is in none of the classes, such as the values. */
  private innermost(root: Term, context: Op): Term {
    const { calculus, classes } = this.prover;
    const settled = (term: Term): boolean =>
      (calculus.grammar.language.classes ?? []).some(
        (termClass) => term.op.sorts.has(termClass.sort) && classes.belongs(termClass, term),
      );
    for (let focus = root; ;) {
      const current = focus;
      const frame = calculus
        .framesOf(context)
        .find(
          ({ pattern, index }) =>
            index >= 0 && classes.fits(pattern, current) && !settled(current.args[index]),
        );
      if (frame === undefined) return focus;
      focus = focus.args[frame.index];
    }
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
      const attempt = this.prover.ask(rule.judgment, [subject, ...unknowns], [rule]).failure
        ?.attempt;
      reason = attempt
        ? describeAttempt(this.prover.calculus, attempt)
        : `${rule.name} needs the rest of \`${this.prover.calculus.grammar.ascii(rule.data.conclusion).split('-->')[0].trim()}\``;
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
    const { grammar } = this.prover.calculus;
    const show = (shown: Term): string => `\`${print(grammar, shown)}\``;
    const miss = (wanted: string): void => {
      comparison.reason ??= `${rule.name} needs ${wanted} where there is ${show(term)}`;
    };
    if (source.term === ABSENT) return;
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
      if (source.term && !equal(source.term, term)) miss(show(source.term));
      else comparison.score++;
    } else if (source.op !== term.op)
      miss(`\`${grammar.ascii(grammar.formOf(source.op)?.data.notation ?? source.op.name)}\``);
    else if (source.kind === 'row') {
      const labels = source.args[0].args[0];
      const earlier = bindings[labels.slot];
      bindings[labels.slot] = term;
      const spelled = (row: Term): string => `{${labelsOf(row).map(textOf).sort().join(', ')}}`;
      if (earlier?.kind === 'row' && spelled(earlier) !== spelled(term)) {
        comparison.reason ??= `${rule.name} needs the labels ${spelled(earlier)} and ${spelled(term)} to be the same`;
      }
    } else {
      comparison.score++;
      source.args.forEach((arg, i) => this.walk(rule, arg, term.args[i], bindings, comparison));
    }
  }
}
