// Recognises the rules that make a congruence, and those that close a judgment under it. It goes by
// what a rule says, never by its name. The prover cannot run symmetry, transitivity or closure as
// written, since they apply to every term, so the search lists congruent terms instead and uses
// these rules to write the derivation afterwards. In the pi-calculus:
//
//     lifting      P | Q ≡ P' | Q'  if  P ≡ P' and Q ≡ Q'    carries a judgment through a
//                  P | Q ⟶ P' | Q  if  P ⟶ P'                constructor
//     axiom        P | Q ≡ Q | P                             has no premise about ≡
//     absorption   P ⟶ Q  if  P ≡ P', P' ⟶ Q' and Q' ≡ Q     closes a judgment under ≡
//     core         x<z>.P | x(y).Q ⟶ P | Q[z/y]              is any other rule of that judgment
//
// A judgment with an absorption is called closed. Its subject is the process that goes in, and its
// target, if it has one, is the process that comes out. A rule with a premise about ≡ that
// has no role here is refused at load if it is a rule of ≡, or recurs on any term (`isObscure`).
import { present } from '../../core/errors';
import type { JudgmentInfo } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { isConstant, type Pattern, slotOf } from '../../core/rules/pattern';
import type { CompiledRule } from '../../core/rules/rule';
import { ABSENT, node, type Op, type Term } from '../../core/terms/term';
import type { Theory } from '../../language/theory';
import type { Composition } from './composition';

/** A rule that carries a judgment through a constructor. Premise `k` is about argument `positions[k]`. */
export interface Lifting {
  readonly rule: CompiledRule;
  readonly op: Op;
  readonly positions: readonly number[];
}

/** A premise that relates an argument to its counterpart in the conclusion, in either direction. */
export interface Link {
  readonly place: number;
  readonly reversed: boolean;
}

/** A rule that lets the congruence rearrange a judgment's subject, its target, or both. */
export interface Absorption {
  readonly rule: CompiledRule;
  readonly into: Link | undefined;
  readonly outOf: Link | undefined;
}

/** A judgment that some rule closes under the congruence. */
export interface Closure {
  readonly judgment: JudgmentInfo;
  /** The input and the output, if any, that have the sort of the structure. */
  readonly subject: number;
  readonly target: number | undefined;
  readonly into: Absorption | undefined;
  readonly outOf: Absorption | undefined;
  readonly liftings: readonly Lifting[];
  /** The cores that are liftings but for side conditions, or that lift several steps at once. */
  readonly carriers: readonly Lifting[];
  /** All its rules but the absorptions. */
  readonly rules: readonly CompiledRule[];
  /** Those of them that are no liftings either. */
  readonly cores: readonly CompiledRule[];
}

export const FORMS_THAT_RUN =
  'a congruence may have `P == P`; `Q == P` if `P == Q`; `P == R` if `P == Q` and `Q == R`; ' +
  "`f(P, Q) == f(P', Q)` if `P == P'`, for any constructor and any of its parts; and axioms with no premise about it. " +
  "A judgment is closed under it by `P --> Q` if `P == P'`, `P' --> Q'` and `Q' == Q`, of which either congruence may be left out";

export class Roles {
  readonly congruence: JudgmentInfo;
  readonly reflexivity: CompiledRule | undefined;
  readonly symmetry: CompiledRule | undefined;
  readonly transitivity: CompiledRule | undefined;
  readonly liftings: readonly Lifting[];
  /** The rules of the congruence that have no premise about it. */
  readonly axioms: readonly CompiledRule[];
  private readonly understood = new Set<CompiledRule>();
  private readonly closures = new Map<JudgmentInfo, Closure | undefined>();

  constructor(
    readonly theory: Theory,
    readonly composition: Composition,
    congruence: string,
  ) {
    this.congruence = theory.grammar.judgment(congruence);
    const rules = theory.rulesOf(this.congruence);
    const having = (...schemas: string[]): CompiledRule[] =>
      rules.filter((rule) => schemas.includes(this.schemaOf(rule) ?? ''));
    const found = [having('0 0'), having('0 1, 1 0'), having('0 1, 0 2, 2 1', '0 1, 2 1, 0 2')];
    [this.reflexivity, this.symmetry, this.transitivity] = found.map((alike) => alike.at(0));
    this.liftings = rules.flatMap((rule) => this.asLifting(rule, 0, 1) ?? []);
    for (const rule of [...found.flat(), ...this.liftings.map((each) => each.rule)])
      this.understood.add(rule);
    this.axioms = rules.filter(
      (rule) => !this.understood.has(rule) && !this.mentionsCongruence(rule),
    );
  }

  statement(left: Term, right: Term): Term {
    return node(this.congruence.op, [left, right]);
  }

  /** The rule by which the congruence reaches this argument of a constructor. */
  liftingAt(op: Op, position: number): Lifting | undefined {
    return this.liftings.find((each) => each.op === op && each.positions.includes(position));
  }

  /** The parts of a pattern that the congruence reaches, the pattern itself included. */
  reached(source: Pattern): Pattern[] {
    const inner =
      source.kind === 'node' ? source.args.filter((_, i) => this.liftingAt(source.op, i)) : [];
    return [source, ...inner.flatMap((arg) => this.reached(arg))];
  }

  closureOf(judgment: JudgmentInfo): Closure | undefined {
    return memoize(this.closures, judgment, () => this.findClosure(judgment));
  }

  allClosures(): Closure[] {
    return [...this.theory.grammar.judgments.values()].flatMap(
      (each) => this.closureOf(each) ?? [],
    );
  }

  /** Whether a rule would apply the congruence to its own conclusion in a way that has no role here. */
  isObscure(rule: CompiledRule): boolean {
    this.closureOf(rule.judgment);
    if (this.understood.has(rule) || !this.mentionsCongruence(rule)) return false;
    const recurs = rule.premises.some(({ judgment }) => judgment === rule.judgment);
    return (
      rule.judgment === this.congruence ||
      (recurs && rule.conclusion.every(({ kind }) => kind === 'meta'))
    );
  }

  hasRole(rule: CompiledRule): boolean {
    this.closureOf(rule.judgment);
    return this.understood.has(rule);
  }

  private mentionsCongruence({ premises }: CompiledRule): boolean {
    return premises.some(({ judgment }) => judgment === this.congruence);
  }

  /** The slots of some arguments of `op`, if each is a metavariable that stands for anything there. */
  private anything(op: Op, args: readonly Pattern[]): number[] | undefined {
    const { slots } = present(this.theory.grammar.formOf(op));
    const isAny = (arg: Pattern, i: number): boolean =>
      arg.kind === 'meta'
        ? arg.op === slots[i].sort.op && !arg.termClass
        : i === op.hint && isConstant(arg, ABSENT);
    return args.every(isAny) ? args.map((arg, i) => slotOf(arg) ?? -1 - i) : undefined;
  }

  /** The conclusion and premises as lists of slots, if they have nothing but such metavariables. */
  private linesOf({ judgment, conclusion, premises }: CompiledRule): number[][] | undefined {
    const lines = [
      this.anything(judgment.op, conclusion),
      ...premises.map((premise) =>
        premise.kind === 'holds' ? this.anything(premise.judgment.op, premise.args) : undefined,
      ),
    ];
    return lines.every((line) => line !== undefined) ? lines : undefined;
  }

  /** The rule as slot numbers, conclusion first: symmetry is `0 1, 1 0`. */
  private schemaOf(rule: CompiledRule): string | undefined {
    const own = rule.premises.every(({ judgment }) => judgment === rule.judgment);
    return own
      ? this.linesOf(rule)
          ?.map((line) => line.join(' '))
          .join(', ')
      : undefined;
  }

  private asLifting(
    rule: CompiledRule,
    subject: number,
    target: number | undefined,
  ): Lifting | undefined {
    const { conclusion, premises, judgment } = rule;
    const [before, after] = [conclusion[subject], conclusion[target ?? subject]];
    if (
      before.kind !== 'node' ||
      after.kind !== 'node' ||
      before.op !== after.op ||
      premises.length === 0
    )
      return undefined;
    const [from, to] = [before, after].map(({ op, args }) => this.anything(op, args));
    const lines = premises.map((premise) =>
      premise.kind === 'holds' && premise.judgment === judgment
        ? this.anything(judgment.op, premise.args)
        : undefined,
    );
    if (!from || !to || !lines.every((line) => line !== undefined)) return undefined;
    const positions = lines.map((line) => from.indexOf(line[subject]));
    const others = conclusion.map(slotOf).filter((_, i) => i !== subject && i !== target);
    const all = [
      ...from,
      ...others,
      ...(target === undefined ? [] : lines.map((line) => line[target])),
    ];
    const fits =
      !positions.includes(-1) &&
      new Set(positions).size === positions.length &&
      new Set(all).size === all.length &&
      to.every(
        (slot, i) => slot === (lines[positions.indexOf(i)]?.[target ?? subject] ?? from[i]),
      ) &&
      lines.every((line) =>
        line.every((slot, i) => i === subject || i === target || slot === slotOf(conclusion[i])),
      );
    return fits ? { rule, op: before.op, positions } : undefined;
  }

  private asAbsorption(
    rule: CompiledRule,
    subject: number,
    target: number | undefined,
  ): Absorption | undefined {
    const [outer, ...lines] = this.linesOf(rule) ?? [];
    const [own, ...more] = rule.premises.filter(({ judgment }) => judgment !== this.congruence);
    if (lines.length < 2 || own?.judgment !== rule.judgment || more.length > 0) return undefined;
    const inner = lines[own.place];
    const link = (from: number, to: number): Link | undefined => {
      const place = lines.findIndex(
        (line, i) => i !== own.place && line.includes(from) && line.includes(to),
      );
      const reversed = lines[place]?.[0] !== from;
      return from === to || place < 0 || (reversed && !this.symmetry)
        ? undefined
        : { place, reversed };
    };
    const into = link(outer[subject], inner[subject]);
    const outOf = target === undefined ? undefined : link(inner[target], outer[target]);
    const links = [into, outOf].filter(Boolean).length;
    const fits =
      links === lines.length - 1 &&
      new Set([...outer, ...inner]).size === outer.length + links &&
      inner.every((slot, i) => slot === outer[i] || (i === subject ? into : i === target && outOf));
    return fits ? { rule, into, outOf } : undefined;
  }

  private findClosure(judgment: JudgmentInfo): Closure | undefined {
    const { modes, subsumption } = judgment.data;
    const having = (letter: string): number =>
      judgment.form.slots.findIndex(
        ({ sort }, i) =>
          sort === this.composition.sort && modes.every((mode) => mode[i] === letter),
      );
    const [subject, target] = [having('i'), having('o') < 0 ? undefined : having('o')];
    if (judgment === this.congruence || modes.length === 0 || subsumption || subject < 0)
      return undefined;
    const all = this.theory.rulesOf(judgment);
    const absorptions = all.flatMap((rule) => this.asAbsorption(rule, subject, target) ?? []);
    if (absorptions.length === 0) return undefined;
    for (const { rule } of absorptions) this.understood.add(rule);
    const rules = all.filter((rule) => !this.understood.has(rule));
    const liftings = rules
      .flatMap((rule) => this.asLifting(rule, subject, target) ?? [])
      .filter(({ positions }) => positions.length === 1);
    const cores = rules.filter((rule) => !liftings.some((each) => each.rule === rule));
    const carriers = cores.flatMap((rule) => {
      const premises = rule.premises.filter(
        (each) => each.kind === 'holds' && each.judgment === judgment,
      );
      const lifting = this.asLifting({ ...rule, premises }, subject, target);
      return lifting ? { ...lifting, rule } : [];
    });
    const both = absorptions.find(({ into, outOf }) => into && outOf);
    return {
      judgment,
      subject,
      target,
      into: both ?? absorptions.find(({ into }) => into),
      outOf: both ?? absorptions.find(({ outOf }) => outOf),
      liftings,
      rules,
      cores,
      carriers,
    };
  }
}
