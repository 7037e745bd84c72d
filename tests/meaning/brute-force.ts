// Lists all that a calculus derives about given inputs, with the kernel as the only judge. It shares
// no code with either search and knows nothing of the conditions on names. It spells every bound
// name, and every name that nothing fixes, in every way that a small pool allows, and keeps the
// instances that the kernel accepts.
//
// The judgments come in strata. For one stratum the goals are run again and again until nothing
// changes: from no answers, or for a coinductive judgment from the assumption that all goals hold.
import { type Formula, type Pattern, type Rule, Wrong } from '../../semantics/kernel/format';
import { addValue, Instance, type Values } from '../../semantics/kernel/instance';
import { checkNode, type Denial, type Proved } from '../../semantics/kernel/node';
import { namesIn, type Term, type Terms } from '../../semantics/kernel/terms';

export class OutOfBudget extends Error {}

/** The values so far. That of `e_i` at the label `p` is under `e_ p`, and that of `i` under `i`. */
type Guess = ReadonlyMap<string, Term>;

const INDEX = 'i';

interface Entry {
  readonly inputs: readonly Term[];
  answers: Map<string, Proved>;
}

const DEEPEST_TERM = 12;

function metavariablesOf(pattern: Pattern): string[] {
  return pattern.is === 'metavariable' ? [pattern.name] : pattern.args.flatMap(metavariablesOf);
}

export function unlessWrong<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Wrong) return undefined;
    throw error;
  }
}

export class BruteForce {
  private readonly tables = new Map<string, Map<string, Entry>>();
  private readonly settled = new Set<Entry>();
  private readonly running = new Set<string>();
  private readonly depths = new Map<Term, number>();

  constructor(
    private readonly terms: Terms,
    private readonly rules: readonly Rule[],
    private readonly pool: readonly Term[],
    private budget: number,
  ) {}

  /** One derivable claim for each that differs in its outputs or its new names. */
  answers(judgment: string, inputs: readonly Term[]): Proved[] {
    const { coinductive } = this.terms.judgmentOf({ judgment });
    const table = this.tables.get(judgment) ?? new Map<string, Entry>();
    this.tables.set(judgment, table);
    const key = this.keyOf(inputs);
    if (!table.has(key)) {
      if (inputs.some((input) => this.depthOf(input) > DEEPEST_TERM)) throw new OutOfBudget();
      const assumed = { claim: { judgment, args: inputs }, fresh: 0n, escaped: 0n };
      table.set(key, { inputs, answers: new Map(coinductive ? [[`${key} 0 0`, assumed]] : []) });
    }
    const entry = table.get(key)!;
    if (!this.running.has(judgment) && !this.settled.has(entry)) this.settle(judgment, table);
    return [...entry.answers.values()];
  }

  keyOf(args: readonly Term[]): string {
    return args.map((arg) => this.terms.canonical(arg).id).join();
  }

  private asValues(guess: Guess): Values {
    const values: Values = new Map();
    for (const [key, value] of guess) {
      const [name, label] = key.split(' ');
      if (name !== INDEX)
        addValue(values, name, label ? this.terms.token('tag', label) : null, value);
    }
    return values;
  }

  private depthOf(term: Term): number {
    if (!this.depths.has(term))
      this.depths.set(term, 1 + Math.max(0, ...term.args.map((arg) => this.depthOf(arg))));
    return this.depths.get(term)!;
  }

  private settle(judgment: string, table: Map<string, Entry>): void {
    const rules = this.rules.filter(({ conclusion }) => conclusion.judgment === judgment);
    this.running.add(judgment);
    for (let changed = true; changed;) {
      changed = false;
      const { size } = table;
      for (const entry of [...table.values()].reverse()) {
        if (this.settled.has(entry)) continue;
        const found = new Map<string, Proved>();
        for (const rule of rules)
          for (const proved of this.instances(rule, entry.inputs)) {
            if (proved.claim.args.some((arg) => this.depthOf(arg) > DEEPEST_TERM))
              throw new OutOfBudget();
            found.set(`${this.keyOf(proved.claim.args)} ${proved.fresh} ${proved.escaped}`, proved);
          }
        changed ||= found.size !== entry.answers.size;
        entry.answers = found;
      }
      changed ||= table.size > size;
    }
    this.running.delete(judgment);
    for (const entry of table.values()) this.settled.add(entry);
  }

  private partsOf<T>(judgment: string, args: readonly T[], letter: string): T[] {
    return args.filter((_, i) => this.terms.judgmentOf({ judgment }).mode[i] === letter);
  }

  private *instances(rule: Rule, inputs: readonly Term[]): Generator<Proved> {
    const { conclusion } = rule;
    const patterns = this.partsOf(conclusion.judgment, conclusion.args, 'i');
    for (const start of this.matchAll(rule, patterns, inputs, new Map()))
      for (const [partial, subtrees] of this.premisesFrom(rule, 0, start, [])) {
        const fresh = rule.metavariables.filter(({ isFresh }) => isFresh).map(({ name }) => name);
        const names = [...conclusion.args.flatMap(metavariablesOf), ...fresh];
        for (const guess of this.withNames(rule, names, partial)) {
          const proved = this.judged(rule, guess, subtrees);
          const own = proved && this.partsOf(conclusion.judgment, proved.claim.args, 'i');
          if (own && this.keyOf(own) === this.keyOf(inputs)) yield proved;
        }
      }
  }

  private judged(rule: Rule, guess: Guess, subtrees: readonly Proved[]): Proved | undefined {
    const memberships = rule.metavariables.flatMap(({ name, judgment }) =>
      judgment && guess.has(name) ? this.answers(judgment, [guess.get(name)!]).slice(0, 1) : [],
    );
    const args = this.filled(rule.conclusion.args, guess);
    const claim = args && { judgment: rule.conclusion.judgment, args };
    const checked =
      claim &&
      unlessWrong(() =>
        checkNode(this.terms, rule, claim, this.asValues(guess), [...subtrees, ...memberships]),
      );
    return checked?.denials.some((denial) => this.isRefuted(rule, denial)) ? undefined : checked;
  }

  private isRefuted(rule: Rule, { premise: place, values }: Denial): boolean {
    const premise = rule.premises[place];
    const guess = new Map(
      [...values].flatMap(([name, members]) =>
        [...members].map(
          ([label, value]) => [label ? `${name} ${label.text}` : name, value] as const,
        ),
      ),
    );
    // The kernel leaves the meaning of a negation to its caller, so this is from docs/meaning.md.
    const { binders, free } = this.placesIn({ is: 'entries', args: premise.args });
    const open = [...new Set(binders)].filter((name) => !values.has(name) && !free.includes(name));
    const inClass = (all: Guess) =>
      rule.metavariables.every(
        ({ name, judgment }) =>
          !judgment || !all.has(name) || this.answers(judgment, [all.get(name)!]).length > 0,
      );
    for (const [all, claim] of this.meetings(rule, premise, guess)) {
      const args = this.filled(premise.args, all);
      if (!args || !inClass(all) || this.keyOf(args) !== this.keyOf(claim.claim.args)) continue;
      const boundBy = (name: string) =>
        [...all].flatMap(([key, value]) => (key.split(' ')[0] === name ? this.boundBy(value) : []));
      const own = open.flatMap(boundBy);
      const others = namesIn([
        ...args,
        ...guess.values(),
        ...binders.filter((name) => values.has(name)).flatMap(boundBy),
      ]);
      if (new Set(own).size === own.length && !(namesIn(own) & others)) return true;
    }
    return false;
  }

  /** The metavariables that stand as binders or contexts, and those that stand free. */
  private placesIn(pattern: Pattern): { binders: string[]; free: string[] } {
    if (pattern.is === 'metavariable') return { binders: [], free: [pattern.name] };
    const form = pattern.is === 'node' ? this.terms.rules.constructors.get(pattern.op) : undefined;
    const { binders = pattern.is === 'plug' ? [0] : [], scope = -1 } = form ?? {};
    const own = binders.flatMap((place) => metavariablesOf(pattern.args[place]));
    const parts = pattern.args.map((arg) => this.placesIn(arg));
    return {
      binders: [...own, ...parts.flatMap((part) => part.binders)],
      free: parts.flatMap(({ free }, i) =>
        binders.includes(i) ? [] : free.filter((name) => i !== scope || !own.includes(name)),
      ),
    };
  }

  private boundBy(value: Term): Term[] {
    if (value.holes === 0) return [value];
    return this.terms.frames(value).flatMap(([term, place]) => {
      const { binders, scope } = this.terms.formOf(term)!;
      return place === scope ? binders.map((i) => term.args[i]) : [];
    });
  }

  private *premisesFrom(
    rule: Rule,
    place: number,
    guess: Guess,
    subtrees: readonly Proved[],
  ): Generator<[Guess, readonly Proved[]]> {
    const premise = rule.premises.at(place);
    if (premise === undefined) return yield [guess, subtrees];
    const { builtin } = this.terms.judgmentOf(premise);
    if (premise.negated || builtin === 'unequal')
      return yield* this.premisesFrom(rule, place + 1, guess, subtrees);
    const labels = premise.each ? this.filled([premise.each.in], guess)![0].args : [undefined];
    let ways: [Guess, readonly Proved[]][] = [[guess, subtrees]];
    for (const label of labels)
      ways = ways.flatMap(([before, trees]) =>
        Array.from(
          this.meetings(rule, premise, label ? new Map(before).set(INDEX, label) : before),
          ([next, proved]): (typeof ways)[0] => [next, builtin ? trees : [...trees, proved]],
        ),
      );
    for (const way of ways) yield* this.premisesFrom(rule, place + 1, ...way);
  }

  /** The values with which a formula may be a claim that holds; `≠` counts as `=`. */
  private *meetings(rule: Rule, formula: Formula, start: Guess): Generator<[Guess, Proved]> {
    const { judgment, args } = formula;
    const { builtin } = this.terms.judgmentOf(formula);
    const isEquation = builtin === 'equal' || builtin === 'unequal';
    const given = !builtin
      ? this.partsOf(judgment, args, 'i')
      : [isEquation ? args[0] : args.at(-1)!];
    const facts = (inputs: Term[]): Proved[] => {
      if (!builtin) return this.answers(judgment, inputs);
      const [whole] = inputs;
      const rows = isEquation
        ? [[whole, whole]]
        : whole.args.map((member, i) => [...whole.keys.slice(i, i + 1), member, whole]);
      return rows.map((args) => ({ claim: { judgment, args }, fresh: 0n, escaped: 0n }));
    };
    for (const guess of this.withNames(rule, given.flatMap(metavariablesOf), start)) {
      const inputs = this.filled(given, guess);
      for (const proved of inputs ? facts(inputs) : []) {
        const open = [...args.keys()].filter((i) => !given.includes(args[i]));
        const [patterns, terms] = [open.map((i) => args[i]), open.map((i) => proved.claim.args[i])];
        for (const next of this.matchAll(rule, patterns, terms, guess)) yield [next, proved];
      }
    }
  }

  private filled(patterns: readonly Pattern[], guess: Guess): Term[] | undefined {
    const instance = new Instance(this.terms, this.asValues(guess));
    const fixed = new Map([...guess].filter(([name]) => name === INDEX));
    return unlessWrong(() => patterns.map((each) => instance.fill(each, fixed, new Map())));
  }

  private *withNames(rule: Rule, names: readonly string[], guess: Guess): Generator<Guess> {
    if (--this.budget < 0) throw new OutOfBudget();
    const open = names.find((name) => !guess.has(name) && name !== INDEX && !name.endsWith('_'));
    if (open === undefined) return yield guess;
    const { sort } = rule.metavariables.find(({ name }) => name === open)!;
    for (const name of this.pool.filter((atom) => atom.sort === sort))
      yield* this.withNames(rule, names, new Map(guess).set(open, name));
  }

  private *matchAll(
    rule: Rule,
    [pattern, ...patterns]: readonly Pattern[],
    [term, ...terms]: readonly Term[],
    guess: Guess,
  ): Generator<Guess> {
    if (pattern === undefined) return yield guess;
    for (const next of this.match(rule, pattern, term, guess))
      yield* this.matchAll(rule, patterns, terms, next);
  }

  /** It may offer too much, since the kernel has the last word. */
  private *match(rule: Rule, pattern: Pattern, term: Term, guess: Guess): Generator<Guess> {
    if (--this.budget < 0) throw new OutOfBudget();
    const { terms } = this;
    if (pattern.is === 'metavariable') {
      const { sort, judgment } = rule.metavariables.find(({ name }) => name === pattern.name)!;
      const key = pattern.name + (pattern.args.length > 0 ? ` ${guess.get(INDEX)!.text}` : '');
      const known = guess.get(key);
      if (known) return yield* terms.equal(known, term) ? [guess] : [];
      if (!terms.rules.sorts.get(term.sort)!.within.includes(sort)) return;
      const isOwn = judgment !== undefined && this.running.has(judgment);
      if (!judgment || isOwn || this.answers(judgment, [term]).length > 0)
        yield new Map(guess).set(key, term);
    } else if (pattern.is === 'node') {
      for (const spelled of pattern.op === term.op ? this.spellings(term) : [])
        yield* this.matchAll(rule, pattern.args, spelled.args, guess);
    } else if (pattern.is === 'plug') {
      for (const split of this.splits(term)) yield* this.matchAll(rule, pattern.args, split, guess);
    } else if (pattern.is === 'extend') {
      for (const [i, key] of term.keys.entries()) {
        const rest = terms.make(term, term.args.toSpliced(i, 1), term.keys.toSpliced(i, 1));
        yield* this.matchAll(rule, pattern.args, [rest, key, term.args[i]], guess);
      }
    } else if (pattern.is === 'row') yield* this.matchRow(rule, pattern.args, term, guess);
    else yield guess;
  }

  /** The single entries come last, and each may be any. A range takes what is left. */
  private *matchRow(
    rule: Rule,
    parts: readonly Pattern[],
    row: Pick<Term, 'keys' | 'args'>,
    guess: Guess,
  ): Generator<Guess> {
    const { keys, args } = row;
    const last = parts.at(-1);
    if (last === undefined) return yield* keys.length === 0 ? [guess] : [];
    if ('index' in last && last.index) {
      let ways = [
        ...this.match(rule, last.args[0], this.terms.make({ sort: 'tags' }, keys), guess),
      ];
      for (const [i, key] of keys.entries())
        ways = ways.flatMap((way) => [
          ...this.match(rule, last.args[1], args[i], new Map(way).set(INDEX, key)),
        ]);
      return yield* ways;
    }
    for (const [i, key] of keys.entries())
      for (const next of this.matchAll(rule, last.args, [key, args[i]], guess))
        yield* this.matchRow(
          rule,
          parts.slice(0, -1),
          { keys: keys.toSpliced(i, 1), args: args.toSpliced(i, 1) },
          next,
        );
  }

  /** The term with its outermost binders spelled in every way. */
  private spellings(term: Term): Term[] {
    const { terms } = this;
    const { binders = [], scope = -1 } = terms.formOf(term) ?? {};
    if (binders.length === 0) return [term];
    const { args } = terms.canonical(term);
    const inScope = terms.listed(args[scope].free).map(({ text }) => text);
    const pool = this.pool.filter(
      ({ sort, text }) => sort === args[binders[0]].sort && !inScope.includes(text),
    );
    const choices = binders.reduce<Term[][]>(
      (all) =>
        all.flatMap((names) =>
          pool.filter((name) => !names.includes(name)).map((name) => [...names, name]),
        ),
      [[]],
    );
    return choices.map((names) => {
      const parts = [...args];
      for (const [i, place] of binders.entries()) {
        parts[scope] = terms.substitute(parts[scope], names[i], args[place]);
        parts[place] = names[i];
      }
      return terms.make(term, parts);
    });
  }

  /** Every context and filler that make up the term. */
  private *splits(term: Term): Generator<[Term, Term]> {
    const { terms } = this;
    const [hole] = [...terms.rules.constructors].find(([, form]) => form.builtin === 'hole')!;
    yield [terms.node(hole, []), term];
    const { parts = [], scope } = terms.formOf(term) ?? {};
    for (const [i, sort] of parts.entries())
      for (const spelled of sort !== term.sort ? [] : i === scope ? this.spellings(term) : [term])
        for (const [inner, filler] of this.splits(spelled.args[i])) {
          if (--this.budget < 0) throw new OutOfBudget();
          const context = unlessWrong(() => terms.make(term, spelled.args.with(i, inner)));
          if (context) yield [context, filler];
        }
  }
}
