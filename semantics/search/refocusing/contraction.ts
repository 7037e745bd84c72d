// Compiles a rule that only rewrites a term in its context into closures: a reader that takes the
// redex apart, and a maker that builds the result. For `(λx:T. e) v ⇝ e[v/x]`, the reader stores
// the four subterms in their slots and the maker substitutes. The reader tests no constructor,
// since the redex has passed an exact prefilter. The matcher takes its place if the prefilter is
// not exact, if the pattern is beyond a reader, or if a bound name might have to be renamed.
//
// Precondition: the redex pattern has a replacement (redex-patterns.ts), the rule has no `explain`,
// its bound names are confined (bound-names.ts), and all that is left to do for each redex is to run premises. `compileContraction` checks that.
// `apply` checks that the rule applies in exactly one way. Where either fails, the result is
// undefined, and the caller takes the step by the ordinary search.
import { namesOfValue } from '../../core/rules/bound-names';
import { fitsPlace } from '../../core/rules/build';
import { meetCondition } from '../../core/rules/conditions';
import { type Bindings, type Pattern, subpatterns } from '../../core/rules/pattern';
import type { CompiledRule } from '../../core/rules/rule';
import { canSubstitute, placesFor } from '../../core/rules/substitutable';
import { mentions } from '../../core/terms/collections';
import { lookup } from '../../core/terms/name-map';
import { node, type Span, type Term, textOf } from '../../core/terms/term';
import type { Instruction } from '../../engine/premise-order';
import { Application, type Branch, branchOf } from '../../engine/premises';
import type { Theory } from '../../language/theory';
import type { FastProver } from '../prover';
import type { RedexPattern } from './redex-patterns';
import { substituteOne } from './substitution';

/** A rule that rewrites a term wherever it stands, with its early premises already solved. */
export interface Contraction {
  readonly rule: CompiledRule;
  /** Undefined unless the rule applies in just one way; the rules must then be asked. */
  readonly apply: (redex: Term, prover: FastProver) => Term | undefined;
}

/** Takes apart a term that is known to match. False if a bound name might have to be renamed. */
type Reader = (term: Term, bindings: Bindings, redex: Term) => boolean;
type Maker = (bindings: Bindings, span: Span | undefined) => Term | undefined;

function reader(source: Pattern): Reader | undefined {
  if (source.kind === 'constant') return () => true;
  if (source.kind === 'meta') {
    const { slot } = source;
    return (term, bindings) => {
      bindings[slot] = term;
      return true;
    };
  }
  if (source.kind !== 'node') return undefined;
  const { binders } = source.op;
  const places = source.args.flatMap((arg, i) => (arg.kind === 'constant' ? [] : [i]));
  const readers = places.map((i) => reader(source.args[i]));
  if (!readers.every((each) => each !== undefined)) return undefined;
  return ({ args }, bindings, redex) => {
    for (let k = 0; k < binders.length; k++) {
      const name = textOf(args[binders[k]]);
      if (lookup(redex.free, name) !== undefined) return false;
      for (let earlier = 0; earlier < k; earlier++)
        if (textOf(args[binders[earlier]]) === name) return false;
    }
    for (let k = 0; k < readers.length; k++)
      if (!readers[k](args[places[k]], bindings, redex)) return false;
    return true;
  };
}

function maker(theory: Theory, source: Pattern): Maker {
  const makers = (sources: readonly Pattern[]): Maker[] =>
    sources.map((part) => maker(theory, part));
  const { op } = source;
  if (source.kind === 'constant') return () => source.term;
  if (source.kind === 'meta' && op.kind !== 'context') return (bindings) => bindings[source.slot];
  if (source.kind === 'node' && (op.hint < 0 || source.args[op.hint].kind === 'constant')) {
    const parts = makers(source.args);
    return (bindings, span) => {
      const args = new Array<Term>(parts.length);
      for (let i = 0; i < parts.length; i++) {
        const arg = parts[i](bindings, span);
        if (arg === undefined) return undefined;
        args[i] = arg;
      }
      return node(op, args, span);
    };
  }
  if (source.kind === 'computed' && source.builtin === 'substitute') {
    const [body, value, name] = makers(source.args);
    const { grammar } = theory;
    const places = placesFor(grammar, op, source.args[2].op);
    const isSafe =
      source.args[1].kind === 'meta' && places.every((sort) => source.args[1].op.sorts.has(sort));
    return (bindings, span) => {
      const into = body(bindings, span);
      const replacement = value(bindings, span);
      const replaced = name(bindings, span);
      if (!into || !replacement || !replaced) return undefined;
      const text = textOf(replaced);
      if (!isSafe && !canSubstitute(grammar, places, into, replacement, text)) return undefined;
      const result = substituteOne(into, text, replacement);
      return fitsPlace(source, result) ? result : undefined;
    };
  }
  return (bindings, span) => theory.builder.build(source, bindings, span);
}

function escapes(confined: readonly number[], bindings: Bindings, result: Term): boolean {
  for (const slot of confined)
    for (const name of namesOfValue(bindings[slot]))
      if (mentions(result, textOf(name))) return true;
  return false;
}

/** Compiles a rule into closures. The result takes the bindings that its early premises gave. */
export function compileContraction(
  theory: Theory,
  { rule, source, replacement, stages, prefilter }: RedexPattern,
): ((preset: Bindings) => Contraction) | undefined {
  const { late } = stages();
  // A rule that explains itself needs its context for that.
  if (!replacement || rule.data.explain || late.some(({ kind }) => kind !== 'premise'))
    return undefined;
  const { apart, escaping, given } = rule.names;
  if (escaping.length + given.length > 0) return undefined;

  const binders = subpatterns([source]).filter(
    (part) => part.kind === 'node' && part.op.scope >= 0,
  );
  // Two binders of one pattern may have the same name, which only the matcher mends.
  const read = prefilter.exact && binders.length < 2 ? reader(source) : undefined;
  const make = maker(theory, replacement);
  const conditions = late.flatMap((each) =>
    each.kind === 'premise' && each.premise.kind === 'holds' && each.premise.judgment.data.builtin
      ? [each.premise]
      : [],
  );

  const only = <T>(all: readonly T[]): T | undefined => (all.length === 1 ? all[0] : undefined);

  const meet = (prover: FastProver, redex: Term, start: Bindings): Bindings | undefined => {
    if (conditions.length === late.length) {
      let bindings: Bindings | undefined = start;
      for (const premise of conditions)
        bindings &&= only(
          meetCondition(
            premise,
            bindings,
            theory.builder,
            prover.matcherFor(rule, [redex]),
            prover.options.tables,
          ),
        );
      return bindings;
    }
    const branch = only(certainly(prover, rule, late, start, [redex]) ?? []);
    return (branch?.inner ?? branch?.made) ? undefined : branch?.bindings;
  };

  return (preset) => ({
    rule,
    apply: (redex, prover): Term | undefined => {
      let bindings: Bindings | undefined = preset.slice();
      if (!read?.(redex, bindings, redex))
        bindings = only(prover.matcherFor(rule, [redex]).solutions([[source, redex]], preset));
      if (bindings && late.length > 0) bindings = meet(prover, redex, bindings);
      const result = bindings && make(bindings, redex.span);
      return bindings && result?.free && escapes(apart, bindings, result) ? undefined : result;
    },
  });
}

/** Every way in which some premises hold, or undefined if that is not known or might not last. */
export function certainly(
  prover: FastProver,
  rule: CompiledRule,
  instructions: readonly Instruction[],
  bindings: Bindings,
  inputs: readonly Term[],
): Branch[] | undefined {
  if (instructions.length === 0) return [branchOf(bindings)];
  const { unrepeatable } = prover;
  const application = new Application(rule, inputs);
  const branches = prover.run(
    prover.runner.follow(application, instructions, [branchOf(bindings)]),
  );
  return application.incompleteness || unrepeatable !== prover.unrepeatable ? undefined : branches;
}
