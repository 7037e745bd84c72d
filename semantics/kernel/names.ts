// The conditions on names: "Bound names" and "New names" in docs/meaning.md. `rolesIn` reads off a
// rule which of its bound names are kept apart, and which of those may escape. `checkNames` then
// checks one node, and gives the names that are new in its conclusion, for the node below it.
import { demand, type Formula, found, type Pattern, type Rule, type Rules } from './format';
import type { Claim, Values } from './instance';
import { type Names, namesIn, type Term, type Terms } from './terms';

interface Roles {
  /** The metavariables for bound names that are kept apart, and for contexts. */
  readonly apart: ReadonlySet<string>;
  readonly mayEscape: ReadonlySet<string>;
  /** Those for the other bound names. */
  readonly taken: readonly string[];
}

/** The names in the outputs of a conclusion that its derivation made, or took out of a binder. */
export interface NewNames {
  readonly fresh: Names;
  readonly escaped: Names;
}

/** A conclusion or a premise as it was filled in, with the values in its inputs and outputs. */
export interface Line {
  readonly claim: Claim;
  readonly used: { readonly i: Values; readonly o: Values };
}

const roles = new WeakMap<Rule, Roles>();

function nameOf(pattern: Pattern): string[] {
  return pattern.is === 'metavariable' ? [pattern.name] : [];
}

function bindersOf(rules: Rules, pattern: Pattern): string[] {
  const form = pattern.is === 'node' ? rules.constructors.get(pattern.op) : undefined;
  return form?.binders.flatMap((place) => nameOf(pattern.args[place])) ?? [];
}

/** The metavariables that a pattern has as binders, or as contexts around something. */
function binding(rules: Rules, pattern: Pattern): string[] {
  const own = pattern.is === 'plug' ? nameOf(pattern.args[0]) : bindersOf(rules, pattern);
  return [...own, ...pattern.args.flatMap((arg) => binding(rules, arg))];
}

/** The metavariables outside their own binders. With `matched`, also outside any operation. */
function written(rules: Rules, pattern: Pattern, matched = false): string[] {
  if (pattern.is === 'metavariable') return [pattern.name];
  if (matched && !['node', 'row', 'entries', 'extend', 'plug'].includes(pattern.is)) return [];
  const form = pattern.is === 'node' ? rules.constructors.get(pattern.op) : undefined;
  const isSubstitution = pattern.is === 'substitute';
  const bound = isSubstitution ? nameOf(pattern.args[2]) : bindersOf(rules, pattern);
  const [binders, scope] = isSubstitution ? [[2], 0] : [form?.binders, form?.scope];
  return pattern.args.flatMap((arg, i) =>
    binders?.includes(i) || (pattern.is === 'plug' && i === 0)
      ? []
      : written(rules, arg, matched).filter((name) => i !== scope || !bound.includes(name)),
  );
}

/** Whether a term of the sort `outer` can have one of the sort `inner` in it. */
function canHold({ sorts, constructors }: Rules, outer: string, inner: string): boolean {
  const reached = new Set([outer]);
  for (const sort of reached) {
    for (const [name, { within }] of sorts) if (within.includes(sort)) reached.add(name);
    for (const form of constructors.values())
      if (form.sort === sort) for (const part of form.parts) reached.add(part);
    for (const part of [sorts.get(sort)?.key, sorts.get(sort)?.of]) if (part) reached.add(part);
  }
  return reached.has(inner);
}

function rolesIn(rules: Rules, { conclusion, premises, metavariables }: Rule): Roles {
  const partsOf = ({ judgment, args }: Formula, letter: string): [Pattern, string][] => {
    const { mode, parts } = found(rules.judgments.get(judgment), 'no such judgment');
    return args.flatMap((arg, i) => (mode[i] === letter ? [[arg, parts[i]]] : []));
  };
  const [inputs, outputs] = ['i', 'o'].map((side) => partsOf(conclusion, side).map(([arg]) => arg));
  const positive = premises.filter(
    ({ negated, judgment }) => !negated && rules.judgments.get(judgment)?.builtin !== 'unequal',
  );
  const bound = [conclusion, ...positive].flatMap(({ args }) =>
    args.flatMap((arg) => binding(rules, arg)),
  );
  const opened = inputs.flatMap((arg) => binding(rules, arg));
  const computed = positive.flatMap((premise) =>
    partsOf(premise, 'o').flatMap(([arg]) => written(rules, arg, true)),
  );
  const given = [
    ...inputs.flatMap((arg) => written(rules, arg)),
    ...computed.filter((name) => !opened.includes(name)),
    ...metavariables.filter(({ captures }) => captures).map(({ name }) => name),
  ];
  const apart = new Set(bound.filter((name) => !given.includes(name)));
  const stores = positive.flatMap((premise) =>
    partsOf(premise, 'i')
      .filter(([arg]) => written(rules, arg).some((name) => apart.has(name)))
      .filter(([, store]) => partsOf(premise, 'o').some(([, sort]) => canHold(rules, sort, store)))
      .map(([arg]) => arg),
  );
  const shown = [...outputs, ...stores].flatMap((arg) => written(rules, arg));
  const escaping = metavariables.filter(
    ({ name, sort, isFresh, escapes }) =>
      rules.sorts.get(sort)?.kind !== 'node' &&
      (isFresh === true || escapes === true || shown.includes(name)),
  );
  const taken = bound.filter((name) => !apart.has(name));
  return { apart, taken, mayEscape: new Set(escaping.map(({ name }) => name)) };
}

/** The names that a context binds around its hole, which must differ from each other. */
function boundBy(terms: Terms, context: Term): Names {
  let names = 0n;
  for (const [term, place] of terms.frames(context)) {
    const form = terms.formOf(term);
    for (const binder of form?.scope === place ? form.binders : []) {
      demand(!(names & term.args[binder].free), 'a context binds a name twice');
      names |= term.args[binder].free;
    }
  }
  return names;
}

function valuesOf(values: Values, name: string): Term[] {
  return [...(values.get(name)?.values() ?? [])];
}

/** `used` has the values that the conclusion and the premises need. */
export function checkNames(
  terms: Terms,
  rule: Rule,
  used: Values,
  conclusion: Line,
  premises: readonly (Line & NewNames)[],
): NewNames {
  const { apart, taken, mayEscape } = roles.get(rule) ?? rolesIn(terms.rules, rule);
  roles.set(rule, { apart, taken, mayEscape });
  const { mode } = terms.judgmentOf(conclusion.claim);
  const [inputs, outputs] = ['i', 'o'].map((letter) =>
    namesIn(conclusion.claim.args.filter((_, i) => mode[i] === letter)),
  );
  const refuse = (names: Names, fault: string): void =>
    demand(!names, `\`${names ? terms.listed(names)[0].text : ''}\` ${fault}`);

  // The names that the node itself binds or makes, and those of them that a premise gives.
  let [own, computed, fresh, escaped] = [0n, 0n, 0n, 0n];
  const captured = namesIn(
    rule.metavariables.flatMap(({ name, captures }) => (captures ? valuesOf(used, name) : [])),
  );
  for (const { name, isFresh } of rule.metavariables) {
    const values = valuesOf(used, name);
    if (isFresh) fresh |= namesIn(values);
    if (apart.has(name)) {
      const names = values[0]?.holes ? boundBy(terms, values[0]) : namesIn(values);
      demand(new Set(values).size === values.length, `the names of the family ${name} must differ`);
      refuse(
        names & (own | captured),
        `is bound by ${name}, and must differ from the rule's other names`,
      );
      refuse(names & inputs, `is bound by ${name}, and must not be free in the conclusion`);
      if (!mayEscape.has(name)) refuse(names & outputs, `is bound by ${name}, and must not escape`);
      [own, escaped] = [own | names, escaped | names];
    } else if (isFresh) {
      const others = [...conclusion.used.i.keys()].filter((other) => other !== name);
      const given = namesIn(others.flatMap((other) => valuesOf(conclusion.used.i, other)));
      const binders = taken.flatMap((other) => (other === name ? [] : valuesOf(used, other)));
      const bound = namesIn(binders.filter(({ holes }) => !holes));
      const isComputed = premises.some((premise) => premise.used.o.has(name));
      for (const { free, text } of values) {
        demand(!`${text}`.startsWith('~'), `the fresh label \`${text}\` must be positive`);
        refuse(free & (own | given | bound), `must be fresh, as ${name} is`);
        own |= free;
        if (isComputed) computed |= free;
      }
    }
  }

  // The new names of each premise are new to all else.
  let [once, twice] = [own & ~computed, mode.includes('o') ? inputs : 0n];
  const readers = new Map([...conclusion.used.i.keys()].map((name) => [name, 1]));
  for (const { used, ...news } of premises) {
    twice |= once & (news.fresh | news.escaped);
    once |= news.fresh | news.escaped;
    for (const name of used.o.keys()) readers.set(name, (readers.get(name) ?? 0) + 1);
  }
  for (const { used, ...news } of premises) {
    const shared = [...used.o.keys()].filter((name) => readers.get(name) !== 1);
    const agreed = namesIn(shared.flatMap((name) => valuesOf(used.o, name)));
    refuse(twice & (news.fresh | (news.escaped & ~agreed)), 'is new in a premise, but not here');
    [fresh, escaped] = [fresh | news.fresh, escaped | news.escaped];
  }
  return { fresh: fresh & outputs & ~inputs, escaped: escaped & outputs & ~inputs & ~fresh };
}
