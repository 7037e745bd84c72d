// Finds the steps of a judgment that is closed under the congruence, such as a reduction with the
// rule "P ⟶ Q if P ≡ P', P' ⟶ Q' and Q' ≡ Q", without listing the arrangements of P. It takes the
// soup of P (see soup.ts) and fires each redex in it (see redexes.ts). If axioms unfold parts, it
// also searches the unfolded soups, and keeps a step only if it uses something from each unfolding.
//
// A derivation is built only when asked for. It applies the rule to the redex alone, carries that
// step through a composition with the other parts and through each other binder, and proves P
// congruent to the arrangement that results.
//
// Precondition: the judgment is about one process and its result, the congruence applies to both,
// rules carry a step through composition and every restriction, and each other rule is about a
// fixed number of parts, whose new names need only be apart. `redexRules` checks that. Otherwise it returns an obstacle, and
// congruence.ts lists the arrangements.
import type { Derivation } from '../../core/derivation';
import { present } from '../../core/errors';
import { memoize } from '../../core/memoize';
import { makesNames } from '../../core/rules/bound-names';
import type { Bindings } from '../../core/rules/pattern';
import { node, type Op, type Term, UNKNOWN } from '../../core/terms/term';
import type { ClosedAnswer, ClosedAnswers } from '../../engine/congruence/congruence';
import type { Proof } from '../../engine/congruence/proofs';
import type { Closure } from '../../engine/congruence/roles';
import { goalOf, graver } from '../../engine/goals';
import { newNamesOf } from '../../engine/new-names';
import { canRun } from '../../engine/premise-order';
import type { Prover } from '../../engine/prover';
import type { FastProver, Obstacle } from '../prover';
import type { FastCongruence } from './congruence';
import type { Conversions, Converted, Unfolded } from './conversions';
import { type RedexRule, redexRule } from './redex-rules';
import { type Firing, type Redex, Redexes, restOf } from './redexes';
import { checkSize } from './reordering';
import { namesOf, restrict } from './soup';
import type { Symmetries } from './symmetries';

const CARRIES = 'does more than carry one step to a larger process';

const examined = new WeakMap<Closure, RedexRule[] | Obstacle>();

function redexRules(
  closure: Closure,
  congruence: FastCongruence,
  prover: FastProver,
  symmetries: Symmetries,
): RedexRule[] | Obstacle {
  const { judgment, into, outOf, subject, target, liftings, rules } = closure;
  const { soups } = congruence;
  if (!into || (target !== undefined && !outOf))
    return { rule: present(into ?? outOf).rule, why: 'rearranges only one side' };
  if (
    subject !== 0 ||
    (target ?? 1) !== 1 ||
    judgment.data.modes.some((mode) => mode.includes('i', 1))
  )
    return { why: `the judgment ${judgment.name} is about more than one process and its result` };
  const { grammar } = prover.theory;
  const written = (op: Op): string =>
    `\`${grammar.ascii(present(grammar.formOf(op)).data.notation).replace(/\s+/g, ' ')}\``;
  const structure = [soups.parallel, ...soups.restrictions];
  const blocked = structure.find((op) => !liftings.some((each) => each.op === op));
  const guarded = closure.carriers.find(({ op }) => op === blocked);
  if (guarded) return { rule: guarded.rule, why: CARRIES };
  if (blocked)
    return { why: `no rule carries ${written(judgment.op)} through ${written(blocked)}` };

  const patterns: RedexRule[] = [];
  for (const rule of rules) {
    if (liftings.some((each) => each.rule === rule && structure.includes(each.op))) continue;
    if (!canRun(prover.theory, rule, judgment.data.modes[0]))
      return { rule, why: 'is declarative' };
    if (rule.names.given.length + rule.names.arbitrary.length > 0)
      return { rule, why: 'has a name that may be any in the whole process' };
    const pattern = congruence.nonInvariance(rule) ? undefined : redexRule(prover, soups, rule);
    if (closure.carriers.some((each) => each.rule === rule) && !pattern)
      return { rule, why: CARRIES };
    if (!pattern || congruence.growth().unitsIn(rule, rule.conclusion[0]) > 0)
      return { rule, why: 'can match any number of processes, or none' };
    const naming = !prover.assumesMetatheory(judgment) && prover.theory.nameMakerBehind(rule);
    if (
      naming &&
      (pattern.parts.length > 1 || makesNames(rule) || naming.names.arbitrary.length > 0)
    )
      return { rule: naming, why: `makes a name that must be kept apart in rule ${rule.name}` };
    const variants = symmetries.all.length > 0 ? symmetries.patternsFor(pattern.parts) : [];
    patterns.push(pattern, ...variants.slice(1).map((each) => ({ ...pattern, ...each })));
  }
  return patterns;
}

export class NormalRelation {
  private readonly fired = new WeakMap<Bindings, Firing>();

  private constructor(
    private readonly closure: Closure,
    readonly redexes: Redexes,
    private readonly congruence: FastCongruence,
    private readonly conversions: Conversions,
    private readonly tracer: Prover,
  ) {}

  static of(
    closure: Closure,
    congruence: FastCongruence,
    conversions: Conversions,
    prover: FastProver,
    tracer: Prover,
  ): NormalRelation | Obstacle {
    const patterns = memoize(examined, closure, () =>
      redexRules(closure, congruence, prover, conversions.extras.symmetries),
    );
    if ('why' in patterns) return patterns;
    const { collected, symmetries } = conversions.extras;
    const redexes = new Redexes(
      prover,
      congruence.soups,
      patterns,
      collected,
      symmetries.all.at(0)?.rule,
    );
    return new NormalRelation(closure, redexes, congruence, conversions, tracer);
  }

  find(term: Term): ClosedAnswers {
    const { redexes, conversions } = this;
    const start = conversions.shrunk(term);
    const most = Math.max(0, ...redexes.rules.map(({ parts }) => parts.length));
    const variants =
      conversions.extras.unfoldings.length > 0
        ? conversions.unfolded(start, most)
        : [{ ...start, added: [] }];
    const { instantiator } = redexes.prover.runner;
    const outer = redexes.incompleteness;
    redexes.incompleteness = undefined;
    const found = variants.flatMap((variant) =>
      instantiator
        .avoiding(namesOf(variant.soup), () => redexes.find(variant.soup))
        .flatMap((redex) => this.answerFor(term, variant, redex) ?? []),
    );
    const incompleteness = graver(redexes.incompleteness, conversions.incompletenessOf(start.soup));
    redexes.incompleteness = outer;
    return { found, incompleteness };
  }

  private answerFor(term: Term, variant: Unfolded, redex: Redex): ClosedAnswer | undefined {
    const { redexes, conversions } = this;
    const { soups } = redexes;
    const { soup } = variant;
    const consumed = redex.parts.map((index) => soup.parts[index]);
    if (!variant.added.every((group) => group.some((part) => consumed.includes(part))))
      return undefined;
    // A part that steps alone gives the very same result in every soup, which helps caches.
    const firing = this.fired.get(redex.bindings) ?? redexes.fire(redex, namesOf(soup));
    if (firing === undefined) return undefined;
    const { rule, final } = redex.pattern;
    if (final.length === 0) this.fired.set(redex.bindings, firing);
    const branch = { bindings: firing.bindings, made: redex.made };
    const outputs = firing.outputs.map((output, i) => {
      if (i + 1 !== this.closure.target) return output;
      const next = soups.assemble(redexes.after(soup, redex, output));
      const { rewrites, unfoldings } = conversions.extras;
      return rewrites.length + unfoldings.length > 0
        ? soups.assemble(conversions.shrunk(next).soup)
        : next;
    });
    const justify = (): { into: Proof; tree: Derivation } =>
      this.justify(term, variant, redex, firing);
    return {
      rule,
      made: newNamesOf(rule, branch, [term, ...outputs], rule.judgment.mainMode),
      bindings: firing.bindings,
      inner: redex.inner,
      args: [term, ...outputs],
      consumed,
      justify,
    };
  }

  /** The rule itself on the redex as it lays it out, and around that the rest of the soup. */
  private justify(
    source: Term,
    start: Converted,
    redex: Redex,
    firing: Firing,
  ): { into: Proof; tree: Derivation } {
    const { variants = [] } = redex.pattern;
    const { soup, proof } = variants.reduce(
      (each, variant, i) => this.conversions.reordered(each, redex.parts[i], variant),
      start,
    );
    const { judgment, liftings, target } = this.closure;
    const { soups, proofs, reordering } = this.congruence;
    const { rule } = redex.pattern;
    checkSize(soup);
    const laidOut = this.redexes.layOut(soup, redex);
    const goal = goalOf(
      judgment,
      judgment.data.modes[0],
      [laidOut, ...firing.outputs.map(() => UNKNOWN)],
      [rule],
    );
    const { instantiator } = this.tracer.runner;
    let tree = instantiator.avoiding(namesOf(soup), () =>
      this.tracer.retrace(goal, { args: [laidOut, ...firing.outputs] }),
    );
    const lift = (op: Op, around: (inner: Term, position: number) => Term): void => {
      const { rule: lifting, positions } = present(liftings.find((each) => each.op === op));
      const args = tree.conclusion.args.map((arg, i) =>
        i === 0 || i === target ? around(arg, positions[0]) : arg,
      );
      tree = { rule: lifting.name, conclusion: node(judgment.op, args), premises: [tree] };
    };
    const { binders, parts } = restOf(soup, redex);
    const others = soups.assemble({ binders: [], parts });
    if (parts.length > 0)
      lift(soups.parallel, (inner, position) =>
        node(soups.parallel, [others, others].with(position, inner)),
      );
    for (const binder of binders.toReversed()) lift(binder.op, (inner) => restrict(binder, inner));

    const [arranged] = tree.conclusion.args;
    const { collected, rewrites, unfoldings } = this.conversions.extras;
    const into =
      collected.length + rewrites.length + unfoldings.length + variants.length === 0
        ? reordering.proof(source, arranged)
        : proofs.chain(proof(), reordering.proof(soups.assemble(soup), arranged));
    return { into: { ...into, from: source }, tree };
  }
}
