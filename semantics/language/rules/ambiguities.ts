// Finds where a rule could be read in two ways, so that its author can be told which is taken
// (docs/meaning.md), and refuses what no reading makes sense of.
import type { Rule } from '../../../rules/format';
import type { Grammar } from '../../core/grammar';
import { metavariablesIn, partsAt } from '../../core/rules/bound-names';
import {
  type MetaPattern,
  type Pattern,
  slotOf,
  slotsBoundBy,
  slotsOf,
  subpatterns,
} from '../../core/rules/pattern';
import { hasSubtrees } from '../../core/rules/premise-instances';
import { type CompiledRule, RuleError } from '../../core/rules/rule';
import { warn } from '../input/warnings';
import type { Theory } from '../theory';
import { compileRule } from './compile';

/** Whether a premise says that the name is free in the term, or that it is not. */
function isSettled({ premises }: CompiledRule, name: number, term: number): boolean {
  return premises.some(({ args, judgment }) => {
    const sides = args.map(slotOf);
    if (judgment.data.builtin && sides.includes(name) && sides.includes(term)) return true;
    const listed = subpatterns(args).filter(
      (part) => part.kind === 'computed' && part.builtin === 'freeNames',
    );
    return args.flatMap(slotsOf).includes(name) && listed.flatMap(slotsOf).includes(term);
  });
}

/** The metavariables that stand outside the scope of a bound name, and come from inside it or stand there too. */
function crossing(grammar: Grammar, rule: CompiledRule, name: number): number[] {
  const { conclusion, premises, metavariables } = rule;
  const { sort } = metavariables[name];
  const mayHaveIt = (slot: number): boolean => {
    const { context } = metavariables[slot].sort.data;
    const own = context ? grammar.sort(context.of) : metavariables[slot].sort;
    return (
      slot !== name &&
      !rule.names.apart.includes(slot) === !context &&
      grammar.sortsInside(own).has(sort)
    );
  };
  // A list of free names may collect no name of this sort.
  const lists = subpatterns(conclusion).filter(
    (part) => part.kind === 'computed' && part.form?.collects?.includes(sort.name) === false,
  );
  const listed = lists.flatMap(slotsOf);
  const all = conclusion.flatMap((arg) => metavariablesIn(arg));
  const inside = new Set(
    subpatterns(conclusion).flatMap((part) =>
      part.kind === 'node' && part.op.binders.some((i) => slotsBoundBy(part.args[i]).includes(name))
        ? slotsOf(part.args[part.op.scope])
        : [],
    ),
  );
  const outside = all.filter(({ around }) => !around.includes(name)).map(({ slot }) => slot);
  for (const slot of listed) if (outside.includes(slot)) outside.splice(outside.indexOf(slot), 1);
  for (const { judgment, args } of premises.filter(hasSubtrees)) {
    const given = partsAt(judgment, args, 'i').flatMap((arg) => metavariablesIn(arg));
    if (given.some(({ slot, around }) => inside.has(slot) && !around.includes(name)))
      for (const slot of partsAt(judgment, args, 'o').flatMap(slotsOf))
        if (metavariables[slot].sort.op.kind === 'node') inside.add(slot);
  }
  return [...new Set(outside)].filter(
    (slot) => inside.has(slot) && mayHaveIt(slot) && !isSettled(rule, name, slot),
  );
}

/** Each is a sentence that goes on from the rule's name. */
export function ambiguitiesOf(grammar: Grammar, rule: CompiledRule): string[] {
  const { names, metavariables, data } = rule;
  const called = (slot: number): string => metavariables[slot].name.replace(/_$/, '');
  const confined = names.apart.filter(
    (slot) => metavariables[slot].sort.op.kind === 'name' && !names.escaping.includes(slot),
  );
  const crossed = confined
    .map((name) => ({
      name,
      terms: crossing(grammar, rule, name).filter((slot) => !called(slot).startsWith('#')),
    }))
    .filter(({ terms }) => terms.length > 0);
  const bound = crossed.map(({ name }) => called(name)).join(', ');
  const moved = [...new Set(crossed.flatMap(({ terms }) => terms))].map(called).join(', ');
  const crossings =
    crossed.length === 0
      ? []
      : [
          `moves ${moved} across the binder of ${bound}, so it is read with the side condition that ${crossed.length > 1 ? 'these are' : `${bound} is`} not free there; write that as a premise, or lift it with \`@escapes ${bound}\` or \`@captures ${bound}\``,
        ];
  const open = names.arbitrary
    .filter((slot) => !rule.captures.includes(slot) && !data.any?.includes(called(slot)))
    .map(called)
    .map(
      (name) =>
        `gives ${name} no value, so it stands for any name; say so with \`@any ${name}\`, or make it new with \`@fresh ${name}\``,
    );
  const unequal = rule.premises
    .filter(
      ({ kind, judgment, args }) =>
        kind === 'holds' &&
        judgment.data.builtin === 'equal' &&
        args[0].op.kind === 'integer' &&
        args[1].kind === 'node',
    )
    .map(
      () =>
        'compares a number with a piece of syntax, which never holds; to compute, write `arith(n1 + n2)`',
    );
  return [...crossings, ...open, ...unequal];
}

export type Twins = (rule: Rule) => Rule | undefined;

/** A copy of a built-in rule treats its bound names as that does, unless it says how itself. */
export function readAsTwin(rule: Rule, twinOf: Twins): Rule {
  const { escapes, avoidsCapture } = twinOf(rule) ?? {};
  return { ...(escapes && { escapes }), ...(avoidsCapture && { avoidsCapture }), ...rule };
}

export function warnOfAmbiguities(grammar: Grammar, rules: readonly Rule[]): void {
  for (const rule of rules)
    for (const doubt of ambiguitiesOf(grammar, compileRule(grammar, rule)))
      warn(`rule ${rule.name} ${doubt}`);
}

/** A context is matched only around something, and `E[]` is a slip for that or for `E`. */
export function checkContexts(
  { contexts }: Theory,
  { judgment, conclusion, premises, metavariables, name, data }: CompiledRule,
): void {
  const refuse = (complaint: string): never => {
    throw new RuleError(name, complaint, { text: data.conclusion });
  };
  const isContext = (source: Pattern): source is MetaPattern =>
    source.kind === 'meta' && source.op.kind === 'context';
  for (const part of subpatterns([...conclusion, ...premises.flatMap(({ args }) => args)])) {
    const [first, second] = part.kind === 'node' ? part.args : [];
    if (first && isContext(first) && second?.op.name === 'hole')
      refuse(`\`${metavariables[first.slot].name}[]\` has nothing in its hole`);
  }
  const matched = subpatterns([
    ...partsAt(judgment, conclusion, 'i'),
    ...premises
      .filter(hasSubtrees)
      .flatMap((premise) => partsAt(premise.judgment, premise.args, 'o')),
  ]);
  const around = matched.flatMap((part) => (part.kind === 'plug' ? part.context.slot : []));
  const filled = subpatterns(conclusion).flatMap((part) =>
    part.kind === 'plug' ? part.context.slot : [],
  );
  const bare = matched
    .filter(isContext)
    .find(({ slot, op }) => filled.includes(slot) && !around.includes(slot) && contexts.binds(op));
  if (bare)
    refuse(
      `a context that binds names cannot be taken from a term and then filled; match ${metavariables[bare.slot].name} around something`,
    );
}
