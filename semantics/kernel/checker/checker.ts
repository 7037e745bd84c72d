import type { Derivation } from '../derivation';
import { present } from '../errors';
import type { Calculus } from '../rules/calculus';
import { premiseAt, type CompiledRule, type Premise } from '../rules/compile';
import type { Tables } from '../rules/conditions';
import { Matcher, type Equation, type Progress } from '../rules/match';
import { constant, subpatterns, type Bindings, type Pattern } from '../rules/pattern';
import { print } from '../syntax/layout';
import { mapEntries, mentions } from '../terms/collections';
import { equal } from '../terms/equality';
import { leaf, node, textOf, UNKNOWN, type Op, type Term } from '../terms/term';
import { SideDerivations } from './side-derivations';

/** A partial match of a rule against a node, with the subtrees it has not yet accounted for. */
interface Match extends Progress {
  readonly rest: readonly Term[];
}

/**
 * Asks of one node at a time whether it is an instance of the rule it names. It shares terms and
 * matching with search, and nothing else.
 */
export class Checker {
  /** Declarations that a tree relies on and that could not be looked up. */
  readonly assumed = new Map<string, Term>();
  private readonly side: SideDerivations;
  private readonly late: Matcher;
  private readonly freshLabels = new Set<Term>();
  private complaint = '';

  /** Without `tables`, what a tree says about declarations is taken as an assumption. */
  constructor(
    private readonly calculus: Calculus,
    private readonly tables?: Tables,
  ) {
    this.side = new SideDerivations(calculus, tables ?? new Map());
    this.late = new Matcher(calculus.builder, this.side, { exhaustive: true, lateBinders: true });
  }

  /** What is wrong with this node, leaving aside whether its premises are right. */
  check({ rule: name, conclusion, premises }: Derivation): string | undefined {
    const rule = this.calculus.rule(name);
    if (rule === undefined) return 'there is no such rule';
    const start =
      conclusion.op === rule.judgment.op
        ? this.late.advance(pairs(rule.conclusion, conclusion), [])
        : [];
    if (start.length === 0)
      return `the conclusion is not of the form \`${this.calculus.grammar.ascii(rule.data.conclusion)}\``;

    let matches: Match[] = start.map((match) => ({
      ...match,
      rest: premises.map((premise) => premise.conclusion),
    }));
    for (const premise of rule.premises.filter(hasSubtrees)) {
      matches = matches.flatMap((match) => this.consume(premise, match));
      if (matches.length === 0) return this.complaint;
    }
    if (matches[0].rest.length > 0)
      return `the rule has no premise \`${this.show(matches[0].rest[0])}\``;

    // A substitution is only right if the bound names around it are apart from the free ones.
    const substitutes = rule.conclusion.some((arg) =>
      [...subpatterns(arg)].some((part) => part.form?.builtin === 'substitute'),
    );
    const clashes = substitutes ? (text: string): boolean => mentions(conclusion, text) : undefined;
    const closing = new Matcher(this.calculus.builder, this.side, { exhaustive: true, clashes });
    let found = matches.flatMap(({ pending, bindings }) => closing.advance(pending, bindings));
    if (found.length === 0) return this.mismatch(rule, matches[0].bindings);
    found = found.map(({ bindings, pending }) => ({
      bindings: this.withUnusedNames(rule, bindings),
      pending,
    }));
    for (const premise of rule.premises.filter(
      (other) => !hasSubtrees(other) || other.kind === 'filter',
    )) {
      const [{ bindings: before }] = found;
      found = found.flatMap(({ bindings, pending }) =>
        this.sideCondition(premise, bindings).map((each) => ({ bindings: each, pending })),
      );
      if (found.length === 0)
        return `the side condition \`${this.calculus.grammar.ascii(premise.source as string)}\` fails: ${this.instance(premise.judgment.op, premise.args, before)}${premise.kind === 'fails' ? ' holds' : ''}`;
    }
    const complete = found.flatMap(({ bindings, pending }) => closing.solutions(pending, bindings));
    if (complete.length === 0) return this.mismatch(rule, found[0].bindings);
    const fresh = complete.find(
      (bindings) => this.staleName(rule, bindings, conclusion) === undefined,
    );
    if (fresh === undefined)
      return `\`${textOf(present(this.staleName(rule, complete[0], conclusion)))}\` must be fresh, and a label also positive`;
    for (const value of freshValues(rule, fresh))
      if (value.kind === 'atom') this.freshLabels.add(value);
    return undefined;
  }

  /** Accounts for the subtrees of one premise. Those of a family may come in any order. */
  private consume(premise: Premise, start: Match): Match[] {
    const instances = this.instancesOf(premise, start.bindings);
    if (instances === undefined)
      return this.complain('the labels that its premises range over are not determined');
    let matches = [start];
    instances.forEach((args, done) => {
      matches = matches.flatMap((match) => {
        for (const [i, candidate] of match.rest.slice(0, instances.length - done).entries()) {
          const found =
            candidate.op === premise.judgment.op
              ? this.late.advance([...pairs(args, candidate), ...match.pending], match.bindings)
              : [];
          if (found.length > 0)
            return found.map((each) => ({ ...each, rest: match.rest.toSpliced(i, 1) }));
        }
        const wanted = this.instance(premise.judgment.op, args, match.bindings);
        const written =
          typeof premise.source === 'string'
            ? ` (\`${this.calculus.grammar.ascii(premise.source)}\`)`
            : '';
        return this.complain(
          match.rest.length === 0
            ? `the premise ${wanted}${written} is missing`
            : `the rule asks for the premise ${wanted}${written}, which \`${this.show(match.rest[0])}\` does not match`,
        );
      });
    });
    return matches;
  }

  private instancesOf(premise: Premise, bindings: Bindings): (readonly Pattern[])[] | undefined {
    const { kind, over, args } = premise;
    if (kind === 'holds') return [args];
    const range = this.calculus.builder.build(over[kind === 'each' ? 1 : 2], bindings);
    if (kind !== 'entries') return range?.args.map((label) => premiseAt(premise, label).args);
    const filled = (source: Pattern, name: Term, value: Term): Pattern => {
      if (source.kind === 'meta' && (source.slot === over[0].slot || source.slot === over[1].slot))
        return constant(source.slot === over[0].slot ? name : value);
      return { ...source, args: source.args.map((arg) => filled(arg, name, value)) };
    };
    return (
      range &&
      mapEntries(range).map(({ name, value }) => args.map((arg) => filled(arg, name, value)))
    );
  }

  private sideCondition(premise: Premise, bindings: Bindings): Bindings[] {
    if (premise.judgment.data.builtin !== 'lookup' || this.tables)
      return this.side.meet(premise, bindings);
    const claim = this.calculus.builder.buildAll(premise.args, bindings);
    if (claim === undefined) return [];
    const key = `${premise.judgment.name} ${textOf(claim[0])}`;
    const statement = this.assumed.get(key) ?? node(premise.judgment.op, claim);
    this.assumed.set(key, statement);
    return equal(statement.args[1], claim[1]) ? [bindings] : [];
  }

  /** A fresh name that the node does not show can be any name at all. */
  private withUnusedNames(rule: CompiledRule, bindings: Bindings): Bindings {
    const extended = bindings.slice();
    for (const slot of rule.fresh)
      extended[slot] ??= leaf(rule.metavariables[slot].sort.op, `#${slot}`);
    return extended;
  }

  private staleName(rule: CompiledRule, bindings: Bindings, conclusion: Term): Term | undefined {
    const inputs = conclusion.args.filter((_, i) => rule.judgment.data.modes[0][i] === 'i');
    return freshValues(rule, bindings).find((value, i, all) =>
      value.kind === 'name'
        ? inputs.some((input) => mentions(input, value.text))
        : textOf(value).startsWith('~') || this.freshLabels.has(value) || all.indexOf(value) < i,
    );
  }

  private mismatch(rule: CompiledRule, bindings: Bindings): string {
    return `the conclusion does not fit: the rule concludes \`${this.calculus.grammar.ascii(rule.data.conclusion)}\`, here ${this.instance(rule.judgment.op, rule.conclusion, bindings)}`;
  }

  private complain(complaint: string): Match[] {
    this.complaint = complaint;
    return [];
  }

  private instance(judgment: Op, args: readonly Pattern[], bindings: Bindings): string {
    return `\`${this.show(
      node(
        judgment,
        args.map((arg) => this.calculus.builder.build(arg, bindings, undefined, true) ?? UNKNOWN),
      ),
    )}\``;
  }

  private show(term: Term): string {
    const text = print(this.calculus.grammar, term);
    return text.length > 160 ? `${text.slice(0, 100)} ... ${text.slice(-50)}` : text;
  }
}

function hasSubtrees({ kind, judgment }: Premise): boolean {
  return kind !== 'fails' && judgment.data.builtin === undefined;
}

function pairs(patterns: readonly Pattern[], { args }: Term): Equation[] {
  return patterns.map((source, i) => [source, args[i]]);
}

function freshValues(rule: CompiledRule, bindings: Bindings): Term[] {
  return rule.fresh.flatMap((slot) =>
    bindings[slot]?.kind === 'row' ? bindings[slot].args : (bindings[slot] ?? []),
  );
}
