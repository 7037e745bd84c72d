// Barendregt's convention for rules, as "Bound names" in docs/meaning.md defines it. `nameRoles`
// reads off a rule which of its bound names are kept apart from all else, and which of those may
// escape into its outputs. In the labelled pi-calculus and with let-floating:
//
//     (let x = e in f) g ⇝ let x = e in f g      x is apart and confined, so it is not free in g
//     (νy)P -x(y)-> P'  if  P -x<y>-> P'         y is apart, and escapes: an output writes it
//     subst(λx. e, x) = λx. e                    x is given: an input writes it outside its binder
//
// The matcher picks names that are apart. `brokenConvention` then checks a finished instance.
import { FAMILY, type Grammar, type JudgmentInfo } from '../grammar';
import { mentions, plug } from '../terms/collections';
import { type Term, textOf, UNKNOWN } from '../terms/term';
import {
  bindersIn,
  type Bindings,
  partsOf,
  type Pattern,
  slotOf,
  slotsBoundBy,
  slotsOf,
  subpatterns,
} from './pattern';
import {
  type CompiledRule,
  patternsIn,
  patternsOf,
  type Premise,
  rangeOf,
  type UnplacedPremise,
} from './rule';

/** Each is a list of slots. */
export interface NameRoles {
  /** The bound names that are kept apart, and the contexts, whose bound names are too. */
  readonly apart: readonly number[];
  /** Those of them that may be free in an output. */
  readonly escaping: readonly number[];
  /** The bound names that the rule gets from elsewhere, and so takes as they are. */
  readonly given: readonly number[];
  /** Those of them that the conclusion or a positive premise binds. */
  readonly givenInInstance: readonly number[];
  /** The families of bound names whose scopes never meet, so that search need not respell their members. */
  readonly separate: readonly number[];
  /** The names that may be any at all: nothing outside a binder says which. */
  readonly arbitrary: readonly number[];
}

type Parts = Pick<
  CompiledRule,
  'judgment' | 'conclusion' | 'premises' | 'metavariables' | 'fresh' | 'escapes' | 'captures'
>;

export function isNegative({ kind, judgment }: UnplacedPremise): boolean {
  return kind === 'fails' || judgment.data.builtin === 'unequal';
}

export function partsAt<T>({ mainMode }: JudgmentInfo, args: readonly T[], letter: 'i' | 'o'): T[] {
  return args.filter((_, i) => mainMode[i] === letter);
}

/** Each occurrence of a metavariable that is no binder, with the slots that are bound around it. */
export function metavariablesIn(
  source: Pattern,
  around: readonly number[] = [],
): { readonly slot: number; readonly around: readonly number[] }[] {
  if (source.kind === 'meta' || source.kind === 'member') return [{ slot: source.slot, around }];
  const parts = partsOf(source);
  const isSubstitution = source.kind === 'computed' && source.builtin === 'substitute';
  const { binders, scope } =
    source.kind === 'node' ? source.op : isSubstitution ? SUBSTITUTION : NO_BINDERS;
  const inside = [...around, ...binders.flatMap((position) => slotsBoundBy(parts[position]))];
  return parts.flatMap((part, i) =>
    binders.includes(i) ? [] : metavariablesIn(part, i === scope ? inside : around),
  );
}

const SUBSTITUTION = { binders: [2], scope: 0 };
const NO_BINDERS = { binders: [] as number[], scope: -1 };

/** The metavariables that stand outside any binder of their own. */
export function writtenIn(sources: readonly Pattern[]): number[] {
  return sources
    .flatMap((source) => metavariablesIn(source))
    .flatMap(({ slot, around }) => (around.includes(slot) ? [] : slot));
}

/** Whether only the member of a family at one label can have the name that this family binds there. */
function keepsScopesSeparate(grammar: Grammar, rule: Parts, family: number): boolean {
  const { conclusion, premises, metavariables } = rule;
  const isFamily = (slot: number): boolean => metavariables[slot].pattern.kind === 'member';
  const mayHaveIt = (slot: number): boolean => {
    const { sort } = metavariables[slot];
    return sort.op.kind === 'context' || grammar.sortsInside(sort).has(metavariables[family].sort);
  };
  const isInRange = (premise: Premise): boolean =>
    (premise.kind === 'each' || premise.kind === 'filter') &&
    subpatterns(premise.args).every(
      (part) =>
        part.kind !== 'member' ||
        !mayHaveIt(part.slot) ||
        slotOf(part.label) === premise.index.slot,
    );
  const occurrences = (sources: readonly Pattern[]): ReturnType<typeof metavariablesIn> =>
    sources.flatMap((source) => metavariablesIn(source)).filter(({ slot }) => mayHaveIt(slot));
  return (
    isFamily(family) &&
    occurrences([...conclusion, ...premises.flatMap(({ args }) => args)]).every(
      ({ slot, around }) => isFamily(slot) || !around.includes(family),
    ) &&
    premises.every((premise) =>
      isInRange(premise)
        ? occurrences(partsAt(premise.judgment, premise.args, 'o')).every(({ slot }) =>
            isFamily(slot),
          )
        : occurrences(premise.args).every(
            ({ slot, around }) => !isFamily(slot) || around.includes(family),
          ),
    )
  );
}

const NO_ROLES: NameRoles = {
  apart: [],
  escaping: [],
  given: [],
  givenInInstance: [],
  separate: [],
  arbitrary: [],
};

/** The contexts that the conclusion or a positive premise fills. */
function contextsIn({ conclusion, premises }: Parts): number[] {
  const all = [
    ...conclusion,
    ...premises.flatMap((premise) => (isNegative(premise) ? [] : premise.args)),
  ];
  return [
    ...new Set(subpatterns(all).flatMap((part) => (part.kind === 'plug' ? part.context.slot : []))),
  ];
}

export function nameRoles(grammar: Grammar, rule: Parts): NameRoles {
  const { judgment, conclusion, premises, metavariables, fresh, captures } = rule;
  const kinds = metavariables.map(({ sort }) => sort.op.kind);
  // Most rules have no name, and every command waits for some to be read.
  if (!kinds.includes('name'))
    return { ...NO_ROLES, apart: kinds.includes('context') ? contextsIn(rule) : [] };
  const positive = premises.filter((premise) => !isNegative(premise));
  const binding = (sources: readonly Pattern[]): number[] =>
    bindersIn(sources).flatMap((binder) => slotsBoundBy(binder).slice(0, 1));
  const all = [...conclusion, ...positive.flatMap(({ args }) => args)];
  const inputs = partsAt(judgment, conclusion, 'i');
  const results = positive.flatMap((premise) => partsAt(premise.judgment, premise.args, 'o'));
  const computed = writtenIn(results).filter(
    (slot) => results.flatMap(slotsBoundBy).includes(slot) && !binding(inputs).includes(slot),
  );
  const sourced = [...captures, ...writtenIn(inputs), ...computed];
  const bound = [...new Set(binding(all))];
  const names = bound.filter((slot) => !sourced.includes(slot));
  const isStore = ({ judgment: { form, mainMode } }: Premise, index: number): boolean =>
    mainMode[index] === 'i' &&
    form.slots.some(
      ({ sort }, i) => mainMode[i] === 'o' && grammar.sortsInside(sort).has(form.slots[index].sort),
    );
  const escapes = (slot: number): boolean =>
    [...fresh, ...rule.escapes].includes(slot) ||
    writtenIn(partsAt(judgment, conclusion, 'o')).includes(slot) ||
    positive.some((premise) =>
      premise.args.some((arg, i) => writtenIn([arg]).includes(slot) && isStore(premise, i)),
    );
  // A negated premise that binds a name of its own may write it outside the binder too.
  const denied = premises.filter(isNegative).flatMap(({ args }) => args);
  const deniedGiven = binding(denied).filter(
    (slot) => !bound.includes(slot) && [...sourced, ...writtenIn(denied)].includes(slot),
  );
  const givenInInstance = bound.filter((slot) => sourced.includes(slot));
  const isDetermined = (slot: number): boolean =>
    [...names, ...fresh, ...computed, ...writtenIn(inputs)].includes(slot) ||
    positive.some((premise) => rangeOf(premise).local.includes(slot));
  return {
    apart: [...names, ...contextsIn(rule)],
    escaping: names.filter(escapes),
    separate: names.filter((slot) => !escapes(slot) && keepsScopesSeparate(grammar, rule, slot)),
    given: [...givenInInstance, ...deniedGiven],
    givenInInstance,
    arbitrary: [...new Set(all.flatMap(slotsOf))].filter(
      (slot) => metavariables[slot].sort.op.kind === 'name' && !isDetermined(slot),
    ),
  };
}

/** The slots of the names that an instance of the rule can have free in its outputs, though its inputs lack them. */
export function namesMadeBy(rule: CompiledRule): number[] {
  const { names, fresh, metavariables, judgment, conclusion, premises } = rule;
  const inputs = partsAt(judgment, conclusion, 'i');
  const isOnlyBound = (slot: number): boolean =>
    !writtenIn(patternsOf(rule)).includes(slot) &&
    ![...inputs, ...premises.flatMap(patternsIn)].flatMap(slotsOf).includes(slot);
  return [...new Set([...names.arbitrary, ...names.escaping, ...fresh])].filter(
    (slot) => metavariables[slot].sort.op.kind === 'name' && !isOnlyBound(slot),
  );
}

export function makesNames(rule: CompiledRule): boolean {
  return namesMadeBy(rule).length > 0;
}

const NO_NAMES: readonly Term[] = [];

/** The names or labels that a value stands for: itself, a family's members, or what a context binds. */
export function namesOfValue(value: Term | undefined): readonly Term[] {
  if (value === undefined) return NO_NAMES;
  if (value.kind === 'context') return value.args.length > 1 ? value.args.slice(1) : NO_NAMES;
  return value.op === FAMILY ? value.args : value.kind === 'node' ? NO_NAMES : [value];
}

/** A name of an instance that is not kept apart. */
export interface BrokenConvention {
  readonly name: Term;
  readonly slot: number;
  readonly how: 'is captured' | 'escapes' | 'is bound twice' | 'is not fresh';
}

/** An output that is not known yet may be `_`. Labels are left to whoever makes them. */
export function brokenConvention(
  { judgment, conclusion, names: roles, fresh, captures }: CompiledRule,
  bindings: Bindings,
  args: readonly Term[],
): BrokenConvention | undefined {
  for (const slot of roles.apart)
    for (const name of namesOfValue(bindings[slot])) {
      const text = textOf(name);
      for (let i = 0; i < args.length; i++) {
        if (!mentions(args[i], text)) continue;
        if (judgment.mainMode[i] === 'i') return { name, slot, how: 'is captured' };
        if (!roles.escaping.includes(slot)) return { name, slot, how: 'escapes' };
      }
      if (isNamedBy(roles.apart, bindings, slot, text) || isNamedBy(captures, bindings, slot, text))
        return { name, slot, how: 'is bound twice' };
    }
  for (const slot of fresh)
    for (const name of roles.apart.includes(slot) ? NO_NAMES : namesOfValue(bindings[slot])) {
      if (name.kind !== 'name') continue;
      const isOld = partsAt(judgment, conclusion, 'i')
        .flatMap(slotsOf)
        .some((other) => other !== slot && bindings[other] && holds(bindings[other], name.text));
      if (
        isOld ||
        isNamedBy([...roles.apart, ...roles.givenInInstance, ...fresh], bindings, slot, name.text)
      )
        return { name, slot, how: 'is not fresh' };
    }
  return undefined;
}

function holds(value: Term, name: string): boolean {
  return mentions(value.kind === 'context' ? plug(value.frames, UNKNOWN) : value, name);
}

function isNamedBy(
  slots: readonly number[],
  bindings: Bindings,
  but: number,
  text: string,
): boolean {
  return slots.some(
    (slot) =>
      slot !== but &&
      namesOfValue(bindings[slot]).some((name) => name.kind === 'name' && name.text === text),
  );
}
