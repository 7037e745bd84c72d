// Works out what one node of a brief tree (../abridge.ts) leaves unsaid: the premises that it
// omits, and the shared entries (sharing.ts) of its premises' environments. Under T-Abs, with the
// conclusion `x:bool ⊢ λy:bool. y : bool → bool`, the premise that is shown as `y:bool ⊢ y : bool`
// is completed to `x:bool, y:bool ⊢ y : bool`.
//
// 1. Each shown premise is taken for a premise of the rule that it fits, environments aside.
// 2. Its environment is rebuilt from the entries that it shows and the shared ones of the
//    conclusion.
// 3. The omitted premises are derived by search. Only bookkeeping and side judgments may be omitted.
// 4. The checker judges the whole node. If it is wrong, step 1 goes on to its next choice.
//
// So a wrong guess here can reject a right node, but not accept a wrong one.
import { depthFirst } from '../../core/depth-first';
import { present } from '../../core/errors';
import { partsAt } from '../../core/rules/bound-names';
import { equationsOf, type Progress } from '../../core/rules/match';
import {
  type Bindings,
  type ExtendPattern,
  partsOf,
  type Pattern,
  subpatterns,
} from '../../core/rules/pattern';
import { hasSubtrees, instancesOf } from '../../core/rules/premise-instances';
import type { CompiledRule, Premise } from '../../core/rules/rule';
import {
  emptyMap,
  extendMap,
  mapEntries,
  mapEntry,
  mapWithout,
  mentions,
  setHas,
} from '../../core/terms/collections';
import { equal } from '../../core/terms/equality';
import { originalName } from '../../core/terms/substitution';
import { leaf, type MapEntry, node, type Op, type Term, textOf } from '../../core/terms/term';
import { exchanging, type Respelling } from '../../engine/new-names';
import { premiseText } from '../../engine/why-not';
import type { Theory } from '../../language/theory';
import { type Checker, Complaints, type WrongNode } from './checker';
import { boundNamesOf, respellingsFor } from './respellings';
import { isEnvironment, type Sharing } from './sharing';
import type { Completed } from './trees';

/** A premise that a brief tree shows. Its names are read once it is known which binders it is under. */
export interface Shown {
  readonly op: Op;
  readonly under: (binders: readonly Term[]) => Term;
  /** Told of the reading that was taken, which then holds for its whole subtree. */
  readonly settle: (binders: readonly Term[], renaming: Respelling) => void;
}

/** A shown premise, with the premise of the rule that it has been taken for. */
interface Taken {
  readonly premise: Premise;
  readonly index: number;
  readonly args: readonly Pattern[];
  readonly statement: Term;
  readonly settle: () => void;
}

interface Match extends Progress {
  readonly taken: readonly (Taken | undefined)[];
}

/** `Γ, x:T, y:U` as `Γ` and the entries. */
function extensionsOf(source: Pattern): { base: Pattern; entries: ExtendPattern[] } {
  const entries: ExtendPattern[] = [];
  let base = source;
  for (; base.kind === 'extend' && isEnvironment(base); base = base.map) entries.push(base);
  return { base, entries };
}

export class Completion {
  private readonly theory: Theory;
  private complaint = '';

  constructor(
    private readonly checker: Checker,
    private readonly sharing: Sharing,
  ) {
    this.theory = checker.theory;
  }

  check(rule: CompiledRule, conclusion: Term, shown: readonly Shown[]): Completed | WrongNode {
    const matcher = this.checker.matcherFor(rule, conclusion);
    const equations = equationsOf(rule.conclusion, conclusion.args);
    const starts = conclusion.op === rule.judgment.op ? matcher.advance(equations, []) : [];
    if (starts.length === 0) return this.checker.check(rule.name, conclusion, []) as WrongNode;
    const isSide = (i: number): number =>
      Number(this.theory.judgment(shown[i].op.name).data.role !== undefined);
    const order = [...shown.keys()].sort((a, b) => isSide(a) - isSide(b));
    const complaints = new Complaints();
    const assign = (match: Match, level: number): Iterable<Match> =>
      this.assigned(rule, conclusion, match, shown[order[level]], order[level], complaints);
    for (const start of starts)
      for (const assigned of depthFirst(
        { ...start, taken: shown.map(() => undefined) },
        shown.length,
        assign,
      ))
        for (const match of this.withExtents(rule, conclusion, assigned).flatMap((each) =>
          this.withKeys(rule, conclusion, each),
        )) {
          const taken = match.taken.map((each) => present(each));
          const completed = this.complete(rule, conclusion, taken, match);
          if ('fault' in completed) complaints.note(shown.length, () => completed.fault);
          else {
            for (const { settle } of taken) settle();
            return completed;
          }
        }
    return complaints.wrong;
  }

  /** The match with the range of each family of premises, as far as that can be told yet. */
  private withExtents(rule: CompiledRule, conclusion: Term, match: Match): Match[] {
    return rule.premises
      .filter(hasSubtrees)
      .reduce(
        (all, premise) =>
          all.flatMap((bindings) => this.checker.withExtent(rule, conclusion, premise, bindings)),
        [match.bindings],
      )
      .map((bindings) => ({ ...match, bindings }));
  }

  /** A name that the rule has only as a key may be any that the premise's environment shows. */
  private withKeys(rule: CompiledRule, conclusion: Term, match: Match): Match[] {
    const matcher = this.checker.matcherFor(rule, conclusion);
    let all = [match.bindings];
    for (const { args, statement } of match.taken.map((each) => present(each)))
      for (const [i, written] of statement.args.entries())
        for (const { key } of isEnvironment(written) ? extensionsOf(args[i]).entries : [])
          all = all.flatMap((bindings) => {
            const shown = this.theory.builder.build(key, bindings) ? [] : mapEntries(written);
            const named = shown.flatMap(({ name }) => matcher.solutions([[key, name]], bindings));
            return [...named, bindings];
          });
    return all.map((bindings) => ({ ...match, bindings }));
  }

  /** Each way to take a shown premise for one of the rule, environments aside. */
  private *assigned(
    rule: CompiledRule,
    conclusion: Term,
    start: Match,
    shown: Shown,
    position: number,
    complaints: Complaints,
  ): Generator<Match> {
    const { builder } = this.theory;
    const { checker } = this;
    const matcher = checker.matcherFor(rule, conclusion);
    const progress = start.taken.filter(Boolean).length;
    const compares = (part: Term): boolean => !isEnvironment(part);
    for (const { bindings, pending, taken } of this.withExtents(rule, conclusion, start))
      for (const premise of rule.premises.filter(
        (each) => hasSubtrees(each) && each.judgment.op === shown.op,
      ))
        for (const [index, { args }] of (instancesOf(builder, premise, bindings) ?? []).entries()) {
          if (taken.some((other) => other?.premise === premise && other.index === index)) continue;
          const bound = boundNamesOf(rule, bindings, conclusion);
          for (const binders of this.bindersAbove(args, bindings, bound)) {
            const written = shown.under(binders);
            complaints.note(
              progress,
              () =>
                `the rule asks for the premise ${this.wanted(premise, args, bindings)}, which ${checker.quote(written)} does not match`,
            );
            for (const renaming of respellingsFor(
              builder,
              args,
              bindings,
              bound,
              written,
              compares,
            )) {
              const statement = exchanging(renaming)(written);
              const equations = equationsOf(args, statement.args).filter(([, term]) =>
                compares(term),
              );
              const settle = (): void => shown.settle(binders, renaming);
              const found = matcher.advance([...equations, ...pending], bindings);
              for (const each of found)
                yield {
                  ...each,
                  taken: taken.with(position, { premise, index, args, statement, settle }),
                };
              if ((found.length > 0 || renaming.length > 0) && !complaints.mayTry()) return;
            }
          }
        }
    complaints.note(progress, () => `the rule has no premise ${checker.quote(shown.under([]))}`);
  }

  /** The bound names that a premise adds to a map. One that was renamed hides its old spelling, or else does not. */
  private bindersAbove(
    args: readonly Pattern[],
    bindings: Bindings,
    bound: readonly Term[],
  ): Term[][] {
    const binders = subpatterns(args)
      .flatMap((part) =>
        part.kind === 'extend' || (part.kind === 'computed' && part.builtin === 'update')
          ? (this.theory.builder.build(partsOf(part)[1], bindings) ?? [])
          : [],
      )
      .filter((name) => setHas(bound, name));
    return binders.some((name) => originalName(name) !== textOf(name))
      ? [binders, binders.map((name) => leaf(name.op, textOf(name)))]
      : [binders];
  }

  private complete(
    rule: CompiledRule,
    conclusion: Term,
    taken: readonly Taken[],
    { bindings: start }: Match,
  ): Completed | WrongNode {
    const { builder, grammar } = this.theory;
    const { checker } = this;
    const takenFor = (premise: Premise, index: number): Taken | undefined =>
      taken.find((each) => each.premise === premise && each.index === index);
    const omits = (premise: Premise): boolean =>
      instancesOf(builder, premise, start)?.some((_, i) => !takenFor(premise, i)) ?? true;
    const omitted = rule.premises.filter((premise) => hasSubtrees(premise) && omits(premise));
    const main = omitted.find(({ judgment }) => !judgment.data.role);
    if (main) {
      const instance = instancesOf(builder, main, start)?.find((_, i) => !takenFor(main, i));
      return {
        fault: `the premise ${this.wanted(main, (instance ?? main).args, start)} is missing`,
      };
    }

    const congruences = omitted.filter(
      ({ judgment }) => judgment.name === grammar.language.structure?.congruence,
    );
    const open = congruences.find(({ args }) => !builder.buildAll(args, start));
    if (open && taken.length === 0 && open.judgment === rule.judgment) {
      // The links of a chain are not known, so the chain is derived as a whole.
      const tree = checker.derived(conclusion);
      return tree ? { claims: [], tree: () => tree } : { fault: 'the two sides are not congruent' };
    }
    if (open) return { fault: this.refuted(open, start) };

    const bindings = this.derive(
      rule,
      conclusion,
      rule.premises.filter((premise) =>
        hasSubtrees(premise)
          ? premise.kind === 'filter' ||
            (omitted.includes(premise) && !congruences.includes(premise))
          : premise.judgment.data.builtin !== 'lookup',
      ),
      this.withEnvironments(rule, conclusion, taken, start),
    );
    if (bindings === undefined)
      return { fault: this.dropped(conclusion, taken, start) ?? this.complaint };

    const all: { statement: Term; shown: Taken | undefined; premise: Premise }[] = [];
    for (const premise of rule.premises.filter(hasSubtrees))
      for (const [index, { args }] of (instancesOf(builder, premise, bindings) ?? []).entries()) {
        const shown = takenFor(premise, index);
        const built = builder.buildAll(args, bindings);
        if (built === undefined) return { fault: this.unbuilt(premise, args, bindings) };
        const wrong = shown && this.wrongEntry(shown.statement, built);
        if (wrong) return { fault: wrong };
        const parts = built.map((arg, i) =>
          shown && !isEnvironment(arg) ? shown.statement.args[i] : arg,
        );
        all.push({ statement: node(premise.judgment.op, parts), shown, premise });
      }
    const statements = all.map(({ statement }) => statement);
    const checked = checker.check(rule.name, conclusion, statements);
    if ('fault' in checked) return checked;
    if (all.filter(({ shown }) => shown).length < taken.length)
      return { fault: 'the rule has fewer premises than are shown' };
    const derived = all.map(({ statement, shown }) =>
      shown ? undefined : checker.derived(statement),
    );
    const missing = all.find(({ shown }, i) => !shown && !derived[i]);
    if (missing) return { fault: this.refuted(missing.premise, bindings) };
    const whole = checker.hints.handDown(checked, statements);
    return {
      claims: taken.map((each) => whole[all.findIndex(({ shown }) => shown === each)]),
      tree: (subtrees) => ({
        rule: rule.name,
        conclusion,
        premises: all.map(({ shown }, i) => derived[i] ?? subtrees[taken.indexOf(present(shown))]),
      }),
    };
  }

  /** A premise gets the shared entries of the conclusion's environment, and the others that it shows. */
  private withEnvironments(
    rule: CompiledRule,
    conclusion: Term,
    taken: readonly Taken[],
    start: Bindings,
  ): Bindings {
    const { builder } = this.theory;
    const whole = conclusion.args.find(isEnvironment);
    let bindings = start;
    const learn = (source: Pattern, term: Term): void => {
      bindings =
        this.checker
          .matcherFor(rule, conclusion)
          .solutions([[source, term]], bindings)
          .at(0) ?? bindings;
    };
    for (const { args, statement } of taken)
      statement.args.forEach((written, i) => {
        if (!isEnvironment(written)) return;
        const { base, entries } = extensionsOf(args[i]);
        let rest: Term = written;
        for (const { key, value } of entries) {
          const name = builder.build(key, bindings);
          const entry = name && mapEntry(written, name);
          if (entry === undefined) continue;
          learn(value, entry.value);
          rest = mapWithout(rest, entry.name);
        }
        learn(
          base,
          whole ? this.sharing.part(whole, ({ name }) => mapEntry(rest, name) !== undefined) : rest,
        );
      });
    return bindings;
  }

  private derive(
    rule: CompiledRule,
    conclusion: Term,
    premises: readonly Premise[],
    start: Bindings,
  ): Bindings | undefined {
    const { checker } = this;
    // A fresh name may show only in what an omitted premise computes.
    const results = premises.flatMap(({ judgment, args }) =>
      partsAt(judgment, args, 'o').flatMap((arg) => this.theory.builder.build(arg, start) ?? []),
    );
    let first: string | undefined;
    for (const named of checker.withUnshownNames(rule, start, results)) {
      const { met, attempt } = checker.run(rule, conclusion, premises, named);
      if (met.length > 0) return met[0];
      first ??= attempt?.premise
        ? this.refuted(attempt.premise, attempt.bindings)
        : checker.mismatch(rule, start);
    }
    this.complaint = present(first);
    return undefined;
  }

  private wrongEntry(written: Term, built: readonly Term[]): string | undefined {
    const show = (map: Term, { name, value }: MapEntry): string =>
      this.checker.quote(present(extendMap(emptyMap(map.op), name, value)));
    const premise = `the premise ${this.checker.quote(written)}`;
    for (const [i, map] of built.entries()) {
      if (!isEnvironment(map)) continue;
      for (const entry of mapEntries(written.args[i])) {
        const given = mapEntry(map, entry.name);
        if (given === undefined || !equal(given.value, entry.value))
          return `${premise} has ${show(map, entry)}, but the rule gives it ${given ? show(map, given) : 'no such name'}`;
      }
      const lost = mapEntries(map).find(
        (entry) => !mapEntry(written.args[i], entry.name) && !this.sharing.isShared(map, entry),
      );
      if (lost) return `${premise} drops ${show(map, lost)}, which must be used`;
    }
    return undefined;
  }

  /** The likely reason why a splitting fails: an entry that must go one way goes to no premise. */
  private dropped(
    conclusion: Term,
    taken: readonly Taken[],
    bindings: Bindings,
  ): string | undefined {
    const whole = conclusion.args.find(isEnvironment);
    const { builder } = this.theory;
    const passedOn = taken.flatMap(({ args, statement }) =>
      statement.args.flatMap((map, i) => {
        const bound = extensionsOf(args[i]).entries.flatMap(
          ({ key }) => builder.build(key, bindings) ?? [],
        );
        return isEnvironment(map) ? bound.reduce(mapWithout, map) : [];
      }),
    );
    const users = taken.length > 0 ? passedOn : conclusion.args.filter((arg) => arg !== whole);
    const lost =
      whole &&
      mapEntries(whole).find(
        (entry) =>
          !this.sharing.isShared(whole, entry) &&
          !users.some((user) => mentions(user, textOf(entry.name))),
      );
    return lost && `it drops \`${textOf(lost.name)}\`, which must be used: ${this.complaint}`;
  }

  private unbuilt(premise: Premise, args: readonly Pattern[], bindings: Bindings): string {
    const { builder } = this.theory;
    for (const { map, key } of args.flatMap((arg) => extensionsOf(arg).entries)) {
      const [outer, name] = [map, key].map((source) => builder.build(source, bindings));
      if (outer && name && mapEntry(outer, name))
        return `\`${textOf(name)}\` is already in the environment, so the bound one needs another name`;
    }
    return `the tree does not determine the premise ${this.wanted(premise, args, bindings)}`;
  }

  private refuted(premise: Premise, bindings: Bindings): string {
    const instance = this.wanted(premise, premise.args, bindings);
    return hasSubtrees(premise)
      ? `the premise ${instance}, which is left out, does not hold`
      : `the side condition ${instance} ${premise.kind === 'fails' ? 'holds, and must not' : 'fails'}`;
  }

  private wanted(premise: Premise, args: readonly Pattern[], bindings: Bindings): string {
    return `${this.checker.instance(premise.judgment.op, args, bindings)} (\`${premiseText(this.theory, premise)}\`)`;
  }
}
