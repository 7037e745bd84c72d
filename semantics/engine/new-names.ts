// An answer may have names that its goal lacks, and then stands for all the answers that differ
// from it only in how those are spelled ("New names" in docs/meaning.md). The search derives one
// spelling, and lists its new names with the answer. Whoever uses the answer respells it: apart
// from the names in use there, as a wanted result has them, or as a name that they may coincide with.
//
// `gensym ⇝ _` has the one answer `x`, with `x` new. Under `E[e] ⟶ E[f]  if  e ⇝ f` with
// `E = λx. []`, it is respelled `x1`. For the goal `gensym ⇝ b` it is respelled `b`.
//
// A signed label that a typing makes is provisional (label-names.ts), since there can be thousands. No
// two are alike, so they need not be listed, and are looked for only where they might be respelled.
import { mapConclusions } from '../core/derivation';
import { present } from '../core/errors';
import { memoize } from '../core/memoize';
import { namesOfValue } from '../core/rules/bound-names';
import { isDeclared, type Tables } from '../core/rules/conditions';
import { type CompiledRule, inputsOf } from '../core/rules/rule';
import { alignments, atomKey } from '../core/terms/alignment';
import { mentions, partsIn } from '../core/terms/collections';
import { equal } from '../core/terms/equality';
import { lookup, values } from '../core/terms/name-map';
import { mapLabels } from '../core/terms/rewrite';
import { freshName, restoreNames, substitute, type Substitution } from '../core/terms/substitution';
import { complement, leaf, type Op, type Term, textOf, UNKNOWN } from '../core/terms/term';
import {
  atomsInOrder,
  FRESH_LABEL,
  isLabel,
  LabelNames,
  positive,
} from '../language/notation/label-names';
import { type Answer, type Incompleteness, notKnown } from './goals';
import type { Branch } from './premises';

/** A `fresh` name is new to all else, an `escaped` one unless a rule equates it, and `any` need not be. */
export type Novelty = 'fresh' | 'escaped' | 'any';

export interface NewName {
  readonly name: Term;
  readonly novelty: Novelty;
}

/** What respelling needs of an answer. */
export type Spelled = Pick<Answer, 'args'> & Partial<Pick<Answer, 'made' | 'tree'>>;

/** Where an answer is used. */
export interface Setting {
  /** The judgment's arguments as far as they are known, with `_` for the rest. */
  readonly wanted: readonly Term[];
  /** Whether a new name may be spelled like this name, which `wanted` or `others` has. */
  readonly admits: (made: NewName, name: Term) => boolean;
  /** The names to try for one that `wanted` does not place. */
  readonly others: (made: NewName) => readonly Term[];
  readonly isTaken: (name: Term) => boolean;
  readonly onTooMany: () => void;
}

const MOST_SPELLINGS = 5_000;

export function occursIn(atom: Term, terms: readonly Term[]): boolean {
  if (atom.kind === 'name') return terms.some((term) => mentions(term, atom.text));
  return partsIn(terms).some((part) => part.op === atom.op && atomKey(part) === atomKey(atom));
}

/** The free names of some terms, or their labels, that are of the same sort as `like`. */
export function atomsLike(like: Term, terms: readonly Term[]): Term[] {
  const all = like.kind === 'name' ? terms.flatMap(({ free }) => values(free)) : partsIn(terms);
  const alike = all.filter(({ op }) => op === like.op);
  return [...new Map(alike.map((atom) => [atomKey(atom), positiveOf(atom)])).values()];
}

function positiveOf(atom: Term): Term {
  return atom.kind === 'atom' && atom.text.startsWith('~') ? complement(atom) : atom;
}

function isProvisional(atom: Term): boolean {
  return isLabel(atom) && positive(textOf(atom)).startsWith(FRESH_LABEL);
}

/** The new names of an instance of a rule: its own, and those of its premises that reach its outputs. */
export function newNamesOf(
  { judgment, fresh, names }: CompiledRule,
  { bindings, made = [] }: Pick<Branch, 'bindings' | 'made'>,
  args: readonly Term[],
  mode: string,
): NewName[] | undefined {
  if (made.length + fresh.length + names.escaping.length + names.arbitrary.length === 0)
    return undefined;
  const own = (slots: readonly number[], novelty: Novelty): NewName[] =>
    slots.flatMap((slot) => namesOfValue(bindings[slot]).map((name) => ({ name, novelty })));
  const isStrict = ({ novelty }: NewName): boolean => novelty !== 'any';
  const seen = new Set<string>();
  const found = [
    ...own(fresh, 'fresh'),
    ...made.filter(({ novelty }) => novelty === 'fresh'),
    ...own(names.escaping, 'escaped'),
    ...made.filter(isStrict),
    ...made,
    ...own(names.arbitrary, 'any'),
  ].filter((each) => {
    const { name } = each;
    if (isProvisional(name) || seen.has(atomKey(name))) return false;
    seen.add(atomKey(name));
    const sides = isStrict(each) ? judgment.mainMode : mode;
    return !occursIn(name, inputsOf(args, sides)) && occursIn(name, args);
  });
  return found.length > 0 ? found : undefined;
}

/** Some names or labels, each with its new spelling. No two get the same. */
export type Respelling = readonly (readonly [from: Term, into: Term])[];

/** The renaming, and for each name that it displaces one that it has freed. */
export function asPermutation(renaming: Respelling): Respelling {
  const moved = new Set(renaming.map(([from]) => atomKey(from)));
  const back = new Map(renaming.map(([from, into]) => [atomKey(into), from]));
  const displaced = renaming.map(([, into]) => into).filter((into) => !moved.has(atomKey(into)));
  const freedFor = (name: Term): Term => {
    let freed = name;
    while (back.has(atomKey(freed))) freed = present(back.get(atomKey(freed)));
    return leaf(name.op, textOf(freed));
  };
  return [...renaming, ...displaced.map((name) => [name, freedFor(name)] as const)];
}

/** Exchanges names and labels, so that in a tree no name meets another of its new spelling. */
export function exchanging(renaming: Respelling): (term: Term) => Term {
  if (renaming.length === 0) return (term) => term;
  const all = asPermutation(renaming);
  const names = all.filter(([from]) => from.kind === 'name');
  // Another node of a tree may have the same spelling at another sort, which the name must keep.
  const substitution = ({ free }: Term): Substitution =>
    names.map(([from, into]) => {
      const { op } = lookup(free, textOf(from)) ?? into;
      return [textOf(from), op === into.op ? into : leaf(op, textOf(into))];
    });
  const labels = new Map(all.map(([from, into]) => [atomKey(from), into]));
  const label = (term: Term): Term => {
    const other = term.kind === 'atom' ? labels.get(atomKey(term)) : undefined;
    return !other ? term : positiveOf(term) === term ? other : complement(other);
  };
  return (term) => {
    const named = substitute(term, substitution(term));
    return names.length === all.length ? named : mapLabels(named, label);
  };
}

export function withTerms<A extends Spelled>(answer: A, change: (term: Term) => Term): A {
  return {
    ...answer,
    args: answer.args.map(change),
    ...(answer.tree && { tree: mapConclusions(answer.tree, change) }),
    made: answer.made?.map(({ name, novelty }) => ({ name: change(name), novelty })),
  };
}

/** The answer with its provisional labels among its new names. */
export function withLabelsListed<A extends Spelled>(answer: A, mode: string): A {
  const labels = (letter: string): Term[] =>
    partsIn(answer.args.filter((_, i) => mode[i] === letter))
      .filter(isProvisional)
      .map(positiveOf);
  const own = new Map(labels('o').map((name) => [atomKey(name), name]));
  const given = new Set(own.size > 0 ? labels('i').map(atomKey) : []);
  const listed = [...own].flatMap(([key, name]): NewName[] =>
    given.has(key) ? [] : [{ name, novelty: 'fresh' }],
  );
  return listed.length > 0 ? { ...answer, made: [...(answer.made ?? []), ...listed] } : answer;
}

/** The spellings of an answer that can serve in one place. No new name becomes a name of its inputs. */
export function* spellingsOf<A extends Spelled>(
  answer: A,
  mode: string,
  use: Setting,
): Generator<A> {
  const { args, made = [] } = answer;
  const inputs = inputsOf(args, mode);
  const fixed = made.filter(({ name }) => !isProvisional(name) && occursIn(name, inputs));
  const open = made.filter((each) => !fixed.includes(each));
  if (!fixed.every((each) => use.admits(each, each.name))) return;
  const own = new Set(open.map(({ name }) => atomKey(name)));
  const given = new Map<Op, Set<string>>();
  const isOld = (name: Term): boolean =>
    memoize(given, name.op, () => new Set(atomsLike(name, args).map(atomKey))).has(atomKey(name)) &&
    !own.has(atomKey(name));
  const isUsable = (each: NewName, name: Term): boolean =>
    positiveOf(name) === name && !isOld(name) && use.admits(each, name);

  let left = MOST_SPELLINGS;
  const names = open.map(({ name }) => name);
  for (const placed of alignments(args, use.wanted, names)) {
    const used = new Set([...placed.values()].map(atomKey));
    const apart = (name: Term): Term => {
      const isTaken = (other: Term): boolean => used.has(atomKey(other)) || use.isTaken(other);
      const clashes = (text: string): boolean =>
        isTaken(leaf(name.op, text)) || occursIn(leaf(name.op, text), args);
      const isFine = isProvisional(name) || !isTaken(name);
      const chosen = isFine ? name : leaf(name.op, freshName(textOf(name), clashes), name.span);
      used.add(atomKey(chosen));
      return chosen;
    };
    const options = open.map((each): Term[] => {
      const place = placed.get(atomKey(each.name));
      return place
        ? [place].filter((name) => isUsable(each, name))
        : [apart(each.name), ...use.others(each).filter((name) => isUsable(each, name))];
    });
    for (const chosen of distinctChoices(options)) {
      const pairs = names.flatMap((name, i) =>
        equal(name, chosen[i]) ? [] : [[name, chosen[i]] as const],
      );
      const spelled = pairs.length > 0 ? withTerms(answer, exchanging(pairs)) : answer;
      yield spelled;
      if (spelled.args.every((arg, i) => mode[i] === 'i' || equal(arg, use.wanted[i]))) return;
      if (--left < 0) return use.onTooMany();
    }
    if (--left < 0) return use.onTooMany();
  }
}

/** Each way to take one of every list, with none taken twice. The first of each list comes first. */
export function* distinctChoices(options: readonly (readonly Term[])[]): Generator<Term[]> {
  const picked: number[] = [];
  const used = new Set<string>();
  for (let next = 0; ;) {
    const level = picked.length;
    if (level === options.length) yield picked.map((index, i) => options[i][index]);
    const list = options.at(level) ?? [];
    while (next < list.length && used.has(atomKey(list[next]))) next++;
    if (next < list.length) {
      used.add(atomKey(list[next]));
      picked.push(next);
      next = 0;
    } else if (level === 0) return;
    else {
      next = present(picked.pop());
      used.delete(atomKey(options[level - 1][next++]));
    }
  }
}

/** The answer as `wanted` spells its new names, if they can make it agree. `_` agrees with anything. */
export function spelledAs<A extends Spelled>(
  answer: A,
  mode: string,
  wanted: readonly Term[],
  tables: Tables,
): A | undefined {
  const agrees = ({ args }: Spelled): boolean =>
    wanted.every((arg, i) => arg === UNKNOWN || mode[i] === 'i' || equal(arg, args[i]));
  if (agrees(answer)) return answer;
  const listed = withLabelsListed(answer, mode);
  if (listed.made === undefined) return undefined;
  const use: Setting = {
    wanted,
    admits: (_, name) => !isDeclared(tables, textOf(name)),
    others: () => [],
    isTaken: (name) => occursIn(name, wanted),
    onTooMany: () => {
      throw notKnown(TOO_MANY_SPELLINGS);
    },
  };
  for (const spelled of spellingsOf(listed, mode, use)) if (agrees(spelled)) return spelled;
  return undefined;
}

export const TOO_MANY_SPELLINGS: Incompleteness = {
  kind: 'gap',
  message: 'the new names of a result can be spelled in too many ways to try them all',
};

/** Whether two answers to one goal differ only in how their new names are spelled. */
export function isSameAnswer(
  first: Spelled,
  second: Spelled,
  mode: string,
  tables: Tables,
): boolean {
  if (first.made === undefined || second.made === undefined)
    return first.args.every((arg, i) => equal(arg, second.args[i]));
  const novelties = ({ made = [] }: Spelled): string =>
    made
      .map(({ name, novelty }) => `${atomKey(name)} ${novelty}`)
      .sort()
      .join();
  const spelled =
    first.made.length === second.made.length && spelledAs(first, mode, second.args, tables);
  return Boolean(spelled) && novelties(spelled as Spelled) === novelties(second);
}

/** The answer with its new labels called l1, l2, ... as they come, whatever the search called them on its way. */
export function withLabelsInOrder<A extends Spelled>(answer: A): A {
  const made = answer.made?.map(({ name }) => name).filter(isLabel) ?? [];
  if (made.length === 0) return answer;
  const names = new LabelNames(answer.args, made);
  const inOrder = new Set([
    ...atomsInOrder(answer.args).filter((each) => made.includes(each)),
    ...made,
  ]);
  return withTerms(
    answer,
    exchanging(Array.from(inOrder, (label) => [label, names.next(label.op)])),
  );
}

/** The answer as a user is shown it: provisional labels are l1, l2, ..., and binders as written. */
export function finished<A extends Spelled>(answer: A, goal: Term, mode: string): A {
  const outputs = answer.args.filter((_, i) => mode[i] === 'o');
  if (outputs.every(({ id }) => id > 0)) return answer;
  const labels = new LabelNames([...goal.args, ...answer.args]).meet(outputs);
  const labelled = withTerms(answer, (term) => labels.apply(term));
  return {
    ...labelled,
    args: labelled.args.map((arg, i) => (mode[i] === 'o' ? restoreNames(arg) : arg)),
  };
}
