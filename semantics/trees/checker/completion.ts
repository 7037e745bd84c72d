// Works out what one node of a brief tree (../abridge.ts) leaves unsaid: the premises that it
// omits, and the shared entries (sharing.ts) of its premises' environments. Under T-Abs, with the
// conclusion `x:bool ⊢ λy:bool. y : bool → bool`, the premise that is shown as `y:bool ⊢ y : bool`
// is completed to `x:bool, y:bool ⊢ y : bool`.
//
// 1. Each shown premise is taken for the first premise of the rule that it fits, environments
//    aside.
// 2. Its environment is rebuilt from the entries that it shows and the shared ones of the
//    conclusion.
// 3. The omitted premises are solved by the plain search. Only bookkeeping and side judgments may
//    be omitted.
// 4. The checker judges the whole node.
//
// So a wrong guess here can reject a right node, but not accept a wrong one. The exception is a
// congruence, which is decided by the function `holds` that the caller gives.
import { present } from '../../core/errors';
import { lazy } from '../../core/memoize';
import { equationsOf, Matcher, type Progress } from '../../core/rules/match';
import type { Bindings, ExtendPattern, Pattern } from '../../core/rules/pattern';
import { hasSubtrees, instancesOf } from '../../core/rules/premise-instances';
import type { CompiledRule, Premise } from '../../core/rules/rule';
import {
  emptyMap,
  extendMap,
  mapEntries,
  mapEntry,
  mapWithout,
  mentions,
} from '../../core/terms/collections';
import { equal } from '../../core/terms/equality';
import { type MapEntry, node, type Op, type Term, textOf } from '../../core/terms/term';
import type { Prover } from '../../engine/prover';
import { premiseText } from '../../engine/why-not';
import type { Theory } from '../../language/theory';
import type { Checked, Checker } from './checker';
import { isEnvironment, type Sharing } from './sharing';

/** A premise that a brief tree shows. Its names are read once it is known which binders it is under. */
export interface Shown {
  readonly op: Op;
  readonly under: (binders: readonly Term[]) => Term;
}

/** A shown premise, with the premise of the rule that it has been taken for. */
interface Taken {
  readonly premise: Premise;
  readonly index: number;
  readonly args: readonly Pattern[];
  readonly statement: Term;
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
  private readonly plain: Prover;
  private readonly late: Matcher;
  private complaint = '';

  /** `holds` decides a congruence that has no tree. */
  constructor(
    private readonly checker: Checker,
    private readonly sharing: Sharing,
    private readonly holds: (statement: Term) => boolean,
  ) {
    ({ theory: this.theory, plain: this.plain, late: this.late } = checker);
  }

  /** If the node is right: its shown premises in full. */
  check(rule: CompiledRule, conclusion: Term, shown: readonly Shown[]): Checked {
    const equations = equationsOf(rule.conclusion, conclusion.args);
    const start = conclusion.op === rule.judgment.op ? this.late.advance(equations, []) : [];
    if (start.length === 0) return this.checker.check(rule.name, conclusion, []);
    const asWritten = this.matcher().advance(equations, []).at(0)?.bindings ?? [];
    const isSide = (i: number): number =>
      Number(this.theory.grammar.judgment(shown[i].op.name).data.role !== undefined);

    let matches: Match[] = start.map((match) => ({ ...match, taken: shown.map(() => undefined) }));
    for (const i of [...shown.keys()].sort((a, b) => isSide(a) - isSide(b))) {
      matches = matches
        .flatMap((match) => this.withExtents(rule, conclusion, match))
        .flatMap((match) => this.assign(rule, match, shown[i], i, asWritten));
      if (matches.length === 0) return { fault: this.complaint };
    }
    let fault: string | undefined;
    for (const match of matches.flatMap((each) => this.withExtents(rule, conclusion, each))) {
      const taken = match.taken.map((each) => present(each));
      for (const { bindings } of this.withBinderNames(conclusion, taken, match)) {
        const checked = this.complete(rule, conclusion, taken, bindings);
        if (!('fault' in checked)) return checked;
        fault ??= checked.fault;
      }
    }
    return { fault: fault ?? this.checker.mismatch(rule, matches[0].bindings) };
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

  /** Names the binders that nothing refers to: as the premises list them, as written, or apart from all else. */
  private *withBinderNames(
    conclusion: Term,
    taken: readonly Taken[],
    { bindings, pending }: Progress,
  ): Generator<Progress> {
    const { builder } = this.theory;
    const listed = taken.flatMap(({ args, statement }) =>
      statement.args.flatMap((map, i) => {
        if (!isEnvironment(map)) return [];
        const keys = extensionsOf(args[i])
          .entries.map(({ key }) => key)
          .reverse();
        const named = keys.flatMap((key) => builder.build(key, bindings) ?? []);
        const unnamed = keys.filter((key) => !builder.build(key, bindings));
        const others = mapEntries(map)
          .map(({ name }) => name)
          .filter((name) => ![conclusion, ...named].some((term) => mentions(term, textOf(name))));
        return others.length === unnamed.length ? equationsOf(unnamed, others) : [];
      }),
    );
    if (listed.length > 0) yield* this.matcher().advance([...listed, ...pending], bindings);
    yield* this.matcher().advance(pending, bindings);
    yield* this.matcher([conclusion, ...taken.map(({ statement }) => statement)]).advance(
      pending,
      bindings,
    );
  }

  private matcher(apartFrom?: readonly Term[]): Matcher {
    return new Matcher(this.theory.builder, this.plain, { ignoresHints: true, apartFrom });
  }

  /** Takes a shown premise for the first one of the rule that it fits, environments aside. */
  private assign(
    rule: CompiledRule,
    { bindings, pending, taken }: Match,
    shown: Shown,
    position: number,
    asWritten: Bindings,
  ): Match[] {
    const { builder } = this.theory;
    let nearest: string | undefined;
    for (const premise of rule.premises) {
      if (!hasSubtrees(premise) || premise.judgment.op !== shown.op) continue;
      for (const [index, args] of (instancesOf(builder, premise, bindings) ?? []).entries()) {
        if (taken.some((other) => other?.premise === premise && other.index === index)) continue;
        const statement = shown.under(
          args
            .flatMap((arg) => extensionsOf(arg).entries)
            .flatMap(({ key }) => builder.build(key, asWritten) ?? []),
        );
        const equations = equationsOf(args, statement.args).filter(
          ([, term]) => !isEnvironment(term),
        );
        const found = this.late.advance([...equations, ...pending], bindings);
        if (found.length > 0)
          return found.map((each) => ({
            ...each,
            taken: taken.with(position, { premise, index, args, statement }),
          }));
        const known = bindings.slice();
        asWritten.forEach((value, slot) => (known[slot] ??= value));
        nearest ??= `the rule asks for the premise ${this.wanted(premise, args, known)}, which \`${this.checker.show(statement)}\` does not match`;
      }
    }
    this.complaint = nearest ?? `the rule has no premise \`${this.checker.show(shown.under([]))}\``;
    return [];
  }

  private complete(
    rule: CompiledRule,
    conclusion: Term,
    taken: readonly Taken[],
    start: Bindings,
  ): Checked {
    const { builder, grammar } = this.theory;
    const takenFor = (premise: Premise, index: number): Taken | undefined =>
      taken.find((each) => each.premise === premise && each.index === index);
    const omits = (premise: Premise): boolean =>
      instancesOf(builder, premise, start)?.some((_, i) => !takenFor(premise, i)) ?? true;
    const omitted = rule.premises.filter((premise) => hasSubtrees(premise) && omits(premise));
    const main = omitted.find(({ judgment }) => !judgment.data.role);
    if (main) {
      const args =
        instancesOf(builder, main, start)?.find((_, i) => !takenFor(main, i)) ?? main.args;
      return { fault: `the premise ${this.wanted(main, args, start)} is missing` };
    }

    const congruences = omitted.filter(
      ({ judgment }) => judgment.name === grammar.language.structure?.congruence,
    );
    for (const premise of congruences) {
      const args = builder.buildAll(premise.args, start);
      // The links of a chain are not known, so the chain is decided as a whole.
      if (args === undefined && taken.length === 0 && premise.judgment === rule.judgment)
        return this.holds(conclusion)
          ? { premises: () => [] }
          : { fault: 'the two sides are not congruent' };
      if (args === undefined || !this.holds(node(premise.judgment.op, args)))
        return { fault: this.refuted(premise, start) };
    }

    const bindings = this.derive(
      rule,
      conclusion,
      rule.premises.filter((premise) =>
        hasSubtrees(premise)
          ? premise.kind === 'filter' ||
            (omitted.includes(premise) && !congruences.includes(premise))
          : premise.judgment.data.builtin !== 'lookup',
      ),
      this.withEnvironments(conclusion, taken, start),
    );
    if (bindings === undefined)
      return { fault: this.dropped(conclusion, taken, start) ?? this.complaint };

    const all: Term[] = [];
    const places = new Map<Taken, number>();
    for (const premise of rule.premises.filter(hasSubtrees))
      for (const [index, args] of (instancesOf(builder, premise, bindings) ?? []).entries()) {
        const shown = takenFor(premise, index);
        const built = builder.buildAll(args, bindings);
        if (built === undefined) return { fault: this.unbuilt(premise, args, bindings) };
        const wrong = shown && this.wrongEntry(shown.statement, built);
        if (wrong) return { fault: wrong };
        if (shown) places.set(shown, all.length);
        all.push(
          node(
            premise.judgment.op,
            built.map((arg, i) => (shown && !isEnvironment(arg) ? shown.statement.args[i] : arg)),
          ),
        );
      }
    const checked = this.checker.check(rule.name, conclusion, all);
    if ('fault' in checked) return checked;
    if (places.size < taken.length) return { fault: 'the rule has fewer premises than are shown' };
    const whole = lazy(checked.premises);
    return { premises: () => taken.map((each) => whole()[present(places.get(each))]) };
  }

  /** A premise gets the shared entries of the conclusion's environment, and the others that it shows. */
  private withEnvironments(conclusion: Term, taken: readonly Taken[], start: Bindings): Bindings {
    const { builder } = this.theory;
    const whole = conclusion.args.find(isEnvironment);
    let bindings = start;
    const learn = (source: Pattern, term: Term): void => {
      bindings =
        this.matcher()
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
    const { met, attempt } = this.checker.run(rule, conclusion, premises, start);
    if (met.length === 0)
      this.complaint = attempt?.premise
        ? this.refuted(attempt.premise, attempt.bindings)
        : this.checker.mismatch(rule, start);
    return met.at(0);
  }

  private wrongEntry(written: Term, built: readonly Term[]): string | undefined {
    const show = (map: Term, { name, value }: MapEntry): string =>
      `\`${this.checker.show(present(extendMap(emptyMap(map.op), name, value)))}\``;
    const premise = `the premise \`${this.checker.show(written)}\``;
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
