// Picks the sentence of rules/wording.ts for a premise that failed. An entry there has patterns for
// the premise, and perhaps for the expression, the types of its parts and further conditions. The
// entry is compiled as if it were a rule, so that the ordinary matcher can test it with shared
// metavariables. That rule is never derived: its `value` and `ground` premises only hold patterns.
import type { Wording } from '../../../rules/format';
import { wordings } from '../../../rules/wording';
import { memoize } from '../../core/memoize';
import { equationsOf, Matcher } from '../../core/rules/match';
import type { Bindings } from '../../core/rules/pattern';
import { type CompiledRule, valueIn } from '../../core/rules/rule';
import { type Term, textOf } from '../../core/terms/term';
import { PremiseOrder } from '../../engine/premise-order';
import { Application, branchOf } from '../../engine/premises';
import type { Prover } from '../../engine/prover';
import type { Quote } from '../../engine/why-not';
import { closest } from '../../language/input/suggestion';
import { compileRule } from '../../language/rules/compile';
import { grammar } from '../reading/grammar';
import { filled } from './templates';

/** A premise that failed, and what is known of the expression whose typing needed it. */
export interface Situation {
  readonly premise: Term;
  readonly subject: Term | undefined;
  /** The subterm that the premise is about. */
  readonly it: Term | undefined;
  readonly typeOf: (part: Term) => Term | undefined;
}

export interface Worded {
  readonly text: string;
  /** The label to point at. */
  readonly label: Term | undefined;
  /** It names the labels at fault, so that no advice need follow. */
  readonly isSpecific: boolean;
}

const compiled = new Map<string, CompiledRule>();

function asRule(wording: Wording, fails: string): CompiledRule {
  const premises = [
    `value(${wording.in ?? 'e99'})`,
    ...Object.values(wording.types ?? {}).map((type) => `ground(${type})`),
    ...(wording.if ?? []),
  ];
  return memoize(compiled, JSON.stringify([fails, premises]), () =>
    compileRule(grammar, { name: 'wording', figure: null, conclusion: fails, premises }),
  );
}

/** The values of a wording's metavariables, if it fits. */
function matched(
  prover: Prover,
  wording: Wording,
  rule: CompiledRule,
  { premise, subject, it, typeOf }: Situation,
): Bindings | undefined {
  const matcher = new Matcher(prover.theory.builder, prover, {
    partial: true,
    ignoresHints: true,
  });
  const equations = equationsOf(rule.conclusion, premise.args);
  if (wording.in && subject === undefined) return undefined;
  if (wording.in && subject) equations.push([rule.premises[0].args[0], subject]);
  let bindings = matcher.advance(equations, []).at(0)?.bindings;
  const typed = Object.keys(wording.types ?? {});
  for (const [i, name] of typed.entries()) {
    const part = bindings && valueIn(rule, bindings, name);
    const type = part && typeOf(part);
    bindings =
      bindings &&
      type &&
      matcher.advance([[rule.premises[i + 1].args[0], type]], bindings).at(0)?.bindings;
  }
  if (
    bindings === undefined ||
    (wording.it && !isSamePlace(valueIn(rule, bindings, wording.it), it))
  )
    return undefined;

  const conditions = rule.premises.slice(1 + typed.length);
  if (conditions.length === 0) return bindings;
  const bound = bindings.flatMap((value, slot) => (value ? [slot] : []));
  const order = new PremiseOrder(prover.theory, rule, bound, conditions).advance();
  if (order.remaining.length > 0) return undefined;
  const met = prover.run(
    prover.runner.follow(new Application(rule, []), order.instructions, [branchOf(bindings)]),
  );
  return met.at(0)?.bindings;
}

export function isSamePlace(first: Term | undefined, second: Term | undefined): boolean {
  return (
    first !== undefined &&
    second !== undefined &&
    first.span === second.span &&
    first.hash === second.hash
  );
}

function misspelling(written: Term | undefined, meant: Term | undefined): string {
  const known = meant?.args.map(textOf) ?? [];
  if (written?.kind !== 'set') {
    const likely =
      written &&
      (closest(textOf(written), known) ?? known.find((label) => closest(label, [textOf(written)])));
    return likely ? `; did you mean \`${likely}\`?` : '';
  }
  const extra = written.args.map(textOf);
  const missing = known.find((label) => closest(label, extra));
  return missing ? `; did you mean \`${missing}\` for \`${closest(missing, extra) ?? ''}\`?` : '';
}

/** The first sentence of this kind that rules/wording.ts has for a situation. */
export function worded(
  prover: Prover,
  kind: 'says' | 'mend',
  situation: Situation,
  quote: Quote,
): Worded | undefined {
  for (const wording of wordings) {
    const template = wording[kind];
    if (template === undefined) continue;
    for (const fails of wording.fails) {
      const rule = asRule(wording, fails);
      const bindings =
        rule.judgment.op === situation.premise.op
          ? matched(prover, wording, rule, situation)
          : undefined;
      if (bindings === undefined) continue;
      const valueOf = (name = ''): Term | undefined =>
        name === 'it' ? situation.it : valueIn(rule, bindings, name);
      const text = filled(template, valueOf, quote);
      const [written, meant] = wording.misspelt ?? [];
      if (text !== undefined)
        return {
          text: text + misspelling(valueOf(written), valueOf(meant)),
          label: valueOf(wording.at),
          isSpecific: wording.misspelt !== undefined,
        };
    }
  }
  return undefined;
}
