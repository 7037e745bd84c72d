// Prepares a rule for matching in a soup. Its subject, the side that is matched, must be
// restrictions around a composition of a fixed number of parts, each with a constructor at its
// root. The premises are split into those that one part decides, those that need all the parts, and
// the making of fresh names, which can wait until the rule is applied.
//
// `x<z>.P | x(y).Q --> P | Q[z/y]` has no binders and two parts, which are linked by the name x.
import {
  bindersIn,
  type NodePattern,
  type Pattern,
  slotOf,
  slotsBoundBy,
  slotsOf,
} from '../../core/rules/pattern';
import type { CompiledRule } from '../../core/rules/rule';
import { type Instruction, PremiseOrder } from '../../engine/premise-order';
import type { Branch } from '../../engine/premises';
import { aboutRule } from '../../language/rules/compile';
import type { FastProver } from '../prover';
import type { Soups } from './soup';
import type { Variant } from './symmetries';

/** A rule whose subject is binders around a few parts, taken apart for matching in a soup. */
export interface RedexRule {
  readonly rule: CompiledRule;
  /** The argument of its conclusion that is matched, and those that are built. */
  readonly subject: Pattern;
  readonly results: readonly Pattern[];
  readonly binders: readonly { readonly source: NodePattern; readonly slots: readonly number[] }[];
  /** The metavariables for names that are bound inside its parts, and for contexts that bind some. */
  readonly innerNames: readonly number[];
  readonly parts: readonly NodePattern[];
  /** For each part, what turns it into the one that the rule writes, if it has symmetries. */
  readonly variants?: readonly Variant[];
  /** For each part, the premises that concern it alone. */
  readonly local: readonly (readonly Instruction[])[];
  /** The premises that decide whether it applies, and the steps that only its result needs. */
  readonly joint: readonly Instruction[];
  readonly final: readonly Instruction[];
  /** For a rule of two parts, the name by which each must be connected to the other. */
  readonly link: readonly [number, number] | undefined;
  /** For each part, its names that another part has too, or that a restriction binds. Undefined unless those connect all the parts. */
  readonly ties: readonly (readonly number[])[] | undefined;
}

/** A match of one part of a soup against the part of a rule at `position`. */
export interface Offer extends Branch {
  readonly pattern: RedexRule;
  readonly position: number;
  /** Its place among the offers of its part. */
  readonly index: number;
}

/**
 * `side` says which argument of the conclusion is matched. Undefined for a rule that a soup cannot
 * serve, such as one about an arbitrary process.
 */
export function redexRule(
  prover: FastProver,
  soups: Soups,
  rule: CompiledRule,
  side = 0,
): RedexRule | undefined {
  const binders: { source: NodePattern; slots: number[] }[] = [];
  const subject = rule.conclusion[side];
  let body = subject;
  for (
    ;
    body.kind === 'node' && soups.restrictions.includes(body.op);
    body = body.args[body.op.scope]
  ) {
    const { op, args } = body;
    binders.push({
      source: body,
      slots: op.binders.map((position) => slotOf(args[position]) ?? -1),
    });
  }
  const leaves = (source: Pattern): Pattern[] =>
    source.kind === 'node' && source.op === soups.parallel ? source.args.flatMap(leaves) : [source];
  const parts = leaves(body);

  const plain = (part: Pattern): part is NodePattern =>
    part.kind === 'node' && !soups.restrictions.includes(part.op);
  if (!parts.every(plain)) return undefined;
  // A name that is bound in two parts has to be renamed in both at once.
  const contexts = prover.theory.bindingContexts(rule);
  const inner = parts.flatMap((part) => [
    ...new Set([
      ...bindersIn([part]).flatMap(slotsBoundBy),
      ...slotsOf(part).filter((slot) => contexts.includes(slot)),
    ]),
  ]);
  if (new Set(inner).size < inner.length) return undefined;

  const locals = parts.map((part) =>
    new PremiseOrder(prover.theory, rule, slotsBoundBy(part)).advance(),
  );
  const known = new Set(locals.flatMap(({ bound }) => [...bound]));
  if (
    binders.some(
      ({ slots }) => !slots.some((slot) => known.has(slot)) || new Set(slots).size < slots.length,
    )
  )
    return undefined;
  const rest = rule.premises.filter((premise) =>
    locals.every(({ remaining }) => remaining.includes(premise)),
  );
  const order = new PremiseOrder(
    prover.theory,
    rule,
    [
      ...known,
      ...binders.flatMap(({ source }) =>
        source.args.filter((_, i) => i !== source.op.scope).flatMap(slotsBoundBy),
      ),
    ],
    rest,
  );

  const steps = aboutRule(rule.name, () => order.choose().finish(rule.conclusion));
  const cut = steps.findLastIndex((step) => step.kind !== 'fresh') + 1;

  const names = locals.map(({ bound }) =>
    [...bound].filter((slot) => rule.metavariables[slot].sort.op.kind === 'name'),
  );
  const connected = (a: number, b: number): boolean =>
    a === b || binders.some(({ slots }) => slots.includes(a) && slots.includes(b));
  const links =
    parts.length === 2
      ? names[0].flatMap((a) => names[1].filter((b) => connected(a, b)).map((b) => [a, b] as const))
      : [];
  const isTie = (slot: number, position: number): boolean =>
    binders.some(({ slots }) => slots.includes(slot)) ||
    names.some((others, k) => k !== position && others.includes(slot));
  const ties = names.map((own, position) => own.filter((slot) => isTie(slot, position)));
  const reached = new Set([0]);
  for (const position of reached)
    for (const [other, slots] of ties.entries())
      if (slots.some((a) => ties[position].some((b) => connected(a, b)))) reached.add(other);
  return {
    rule,
    subject,
    results: rule.conclusion.toSpliced(side, 1),
    binders,
    innerNames: inner,
    parts,
    local: locals.map((local) => local.instructions),
    joint: steps.slice(0, cut),
    final: steps.slice(cut),
    link: links.at(0),
    ties:
      reached.size === parts.length && ties.flat().every((slot) => !rule.metavariables[slot].range)
        ? ties
        : undefined,
  };
}
