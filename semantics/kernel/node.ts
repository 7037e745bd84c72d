// Checks that one node is an instance of its rule. It fills in the rule with the node's values
// (instance.ts), compares the result with the node's conclusion and with those of its premises
// (terms.ts), decides the built-in conditions, and checks that names are kept apart (names.ts).
import { demand, found, type Premise, type Rule, Wrong } from './format';
import { addValue, type Claim, type Fixed, Instance, type Values } from './instance';
import { checkNames, type Line, type NewNames } from './names';
import { namesIn, type Term, type Terms } from './terms';

/** The conclusion of a node, with the names that are new in it. */
export interface Proved extends NewNames {
  readonly claim: Claim;
}

/** A negated premise, which must have no derivation whatever its open metavariables stand for. */
export interface Denial {
  /** Which of the rule's premises. */
  readonly premise: number;
  readonly fixed: Fixed;
  /** A metavariable that has no value here is open. */
  readonly values: Values;
}

export interface Checked extends Proved {
  readonly denials: Denial[];
  /** The declarations of a program that the rule has looked up. */
  readonly lookups: Claim[];
}

export function isSame(terms: Terms, first: Claim, second: Claim): boolean {
  return (
    first.judgment === second.judgment &&
    first.args.length === second.args.length &&
    first.args.every((arg, i) => terms.equal(arg, second.args[i]))
  );
}

/** Throws `Wrong` if it is no instance. */
export function checkNode(
  terms: Terms,
  rule: Rule,
  claim: Claim,
  values: Values,
  subtrees: readonly Proved[],
): Checked {
  const instance = new Instance(terms, values);
  // A value that only negated premises have is left out of `used`, and so stays open.
  const used: Values = new Map();
  const fill = (formula: Premise, fixed: Fixed): Line => {
    const sides: Line['used'] = { i: new Map(), o: new Map() };
    const claim = instance.claim(formula, fixed, sides);
    for (const [name, members] of [...sides.i, ...sides.o])
      for (const [label, value] of members) addValue(used, name, label, value);
    return { claim, used: sides };
  };
  let taken = 0;
  const subtree = (wanted: Claim): Proved => {
    const next = found(subtrees[taken++], `its premise ${taken} is missing`);
    const isRight = isSame(terms, wanted, next.claim);
    demand(isRight, `its premise ${taken} is not the one that the rule asks for`);
    return next;
  };

  const conclusion = fill(rule.conclusion, new Map());
  const isRight = isSame(terms, conclusion.claim, claim);
  demand(isRight, 'its conclusion is not the one that the rule gives');
  const lines: (Line & NewNames)[] = [];
  const lookups: Claim[] = [];
  const negated: Denial[] = [];
  for (const [place, premise] of rule.premises.entries()) {
    const { builtin } = terms.judgmentOf(premise);
    for (const [fixed, isClaimed] of rangeOf(premise, instance, used)) {
      if (builtin === 'unequal' && isClaimed) instance.fill(premise.args[0], fixed, used);
      if (!isClaimed || builtin === 'unequal') {
        negated.push({ premise: place, fixed, values: used });
        continue;
      }
      const line = fill(premise, fixed);
      if (!builtin) lines.push({ ...subtree(line.claim), ...line });
      else if (builtin === 'lookup') lookups.push(line.claim);
      else demand(holds(terms, line.claim), `its side condition ${place + 1} fails`);
    }
  }
  for (const { name, judgment, isFresh } of rule.metavariables)
    for (const [label, value] of values.get(name) ?? []) {
      if (isFresh) addValue(used, name, label, value);
      if (judgment !== undefined) subtree({ judgment, args: [value] });
    }
  terms.distinguish(namesIn([...used.values()].flatMap((members) => [...members.values()])));
  demand(taken === subtrees.length, 'it has more premises than the rule');
  const denials = negated.filter((each) => !decide(terms, rule.premises[each.premise], each));
  return { claim, denials, lookups, ...checkNames(terms, rule, used, conclusion, lines) };
}

/** Each instance that a premise stands for, and whether it is claimed to hold or not to. */
function rangeOf(premise: Premise, instance: Instance, used: Values): [Fixed, boolean][] {
  const { each, justFor, negated } = premise;
  if (each === undefined) return [[new Map(), !negated]];
  const { keys, args } = instance.fill(each.in, new Map(), used);
  const chosen = justFor && new Set(instance.fill(justFor, new Map(), used).args);
  const all = new Set(args);
  demand(!chosen || [...chosen].every((label) => all.has(label)), 'a label is out of its range');
  return args.map((member, i) => {
    const entry = keys.length > 0 ? [keys[i], member] : [member];
    return [new Map(each.names.map((name, k) => [name, entry[k]])), chosen?.has(member) ?? true];
  });
}

function holds(terms: Terms, claim: Claim): boolean {
  const { builtin } = terms.judgmentOf(claim);
  const [first, second, third] = claim.args;
  const isIn = (member: Term): boolean => second.args.some((each) => equal(each, member));
  const equal = (a: Term, b: Term | undefined): boolean => !!b && terms.equal(a, b);
  if (builtin === 'member') return isIn(first);
  if (builtin === 'subset') return first.args.every(isIn);
  if (builtin === 'less') return BigInt(first.text ?? '') < BigInt(second.text ?? '');
  if (builtin === 'atMost') return BigInt(first.text ?? '') <= BigInt(second.text ?? '');
  if (builtin === 'entry') return equal(second, third.args[third.keys.indexOf(first)]);
  return equal(first, second) === (builtin === 'equal');
}

/** Decides a denial if it is of a built-in condition and has nothing open. False for any other. */
function decide(
  terms: Terms,
  premise: Premise,
  { premise: place, fixed, values }: Denial,
): boolean {
  const { builtin } = terms.judgmentOf(premise);
  if (!builtin || builtin === 'lookup' || (builtin === 'unequal' && premise.justFor)) return false;
  let claim: Claim;
  try {
    claim = new Instance(terms, values).claim(premise, fixed, { i: values, o: values });
  } catch (error) {
    if (error instanceof Wrong) return false;
    throw error;
  }
  const isInequality = builtin === 'unequal' && !premise.negated;
  demand(holds(terms, claim) === isInequality, `its side condition ${place + 1} fails`);
  return true;
}
