import type { Rule } from '../../../rules/format';
import { InputError, present } from '../errors';
import { notation, type Grammar, type JudgmentInfo, type SortInfo } from '../syntax/grammar';
import { readTerm } from '../syntax/read';
import { ABSENT, node, textOf, type Term } from '../terms/term';
import { at, constant, pattern, slotsOf, subpatterns, type Pattern } from './pattern';
import { readRule, type PremiseSyntax } from './premise-syntax';

export interface Premise {
  /** Its place among the rule's premises; those implied by function notation come last. */
  readonly index: number;
  readonly kind: PremiseSyntax['kind'];
  readonly judgment: JudgmentInfo;
  readonly args: readonly Pattern[];
  /** For `each` and `filter`: index, labels, result. For `entries`: key, value, map. */
  readonly over: readonly Pattern[];
  /** The text that the rule gives, or the function notation that implies it. */
  readonly source: string | Term;
}

export interface Metavariable {
  readonly name: string;
  readonly sort: SortInfo;
  /** A pattern that stands for it. */
  readonly pattern: Pattern;
  /** For a family, the labels of the first range that mentions it. */
  readonly range?: Pattern;
}

export interface CompiledRule {
  readonly name: string;
  readonly data: Rule;
  readonly judgment: JudgmentInfo;
  readonly conclusion: readonly Pattern[];
  readonly premises: readonly Premise[];
  readonly metavariables: readonly Metavariable[];
  readonly fresh: readonly number[];
  readonly chosen: readonly (readonly [slot: number, value: Term])[];
  readonly hint: number;
  /** It substitutes or extends a map, so its bound names must differ from all others. */
  readonly opensBinders: boolean;
}

/** The premise for one label of its range. */
export function premiseAt(premise: Premise, label: Term): Premise {
  return {
    ...premise,
    kind: 'holds',
    args: premise.args.map((arg) => at(arg, premise.over[0].slot, label)),
  };
}

export function patternsOf(rule: CompiledRule): Pattern[] {
  return [
    ...rule.conclusion,
    ...rule.premises.flatMap((premise) => [...premise.args, ...premise.over]),
  ];
}

type Range = readonly [index: Pattern, labels: Pattern] | undefined;

class RuleCompiler {
  readonly metavariables: Metavariable[] = [];
  readonly implied: Omit<Premise, 'index'>[] = [];
  private range: Range;

  constructor(
    private readonly grammar: Grammar,
    private readonly rule: Rule,
  ) {}

  slotOf(name: string): number {
    const stem = this.grammar.stemOf(name);
    const spelled = stem ? stem.stem + (/[0-9']+$/.exec(name)?.[0] ?? '') : name;
    const slot = this.metavariables.findIndex(
      (meta) => meta.name === spelled || meta.name === `${spelled}_`,
    );
    if (slot < 0) throw new InputError('rule', `it has no metavariable ${name}`);
    return slot;
  }

  premise(syntax: PremiseSyntax, source: string): Omit<Premise, 'index'> {
    const over =
      syntax.kind === 'entries'
        ? [syntax.key, syntax.value, syntax.map]
        : syntax.kind === 'filter'
          ? [syntax.index, syntax.labels, syntax.result]
          : syntax.kind === 'each'
            ? [syntax.index, syntax.labels]
            : [];
    const compiled = over.map((term) => this.pattern(term));
    const ranged = syntax.kind === 'each' || syntax.kind === 'filter';
    if (compiled.some((part, i) => part.kind !== 'meta' && !(ranged && i === 1)))
      throw new InputError('rule', `\`${source}\` must range over metavariables`);
    const args = this.within(ranged ? [compiled[0], compiled[1]] : undefined, () =>
      syntax.statement.args.map((arg) => this.pattern(arg)),
    );
    return {
      kind: syntax.kind,
      judgment: this.grammar.judgment(syntax.statement.op.name),
      args,
      over: compiled,
      source,
    };
  }

  pattern(term: Term, hint?: string): Pattern {
    const { op } = term;
    if (term.id > 0 || op.kind === 'atom' || op.kind === 'integer' || op.kind === 'map')
      return constant(term);
    if (op === notation.segments) return this.row(term, hint);
    if (op.name === 'metavariable')
      return this.metavariable(textOf(term), term.args.map(textOf).at(0));

    const args = term.args.map((arg, i) =>
      i === op.hint && arg === ABSENT && hint ? this.metavariable(hint) : this.pattern(arg, hint),
    );
    if (op === notation.extend) return pattern('extend', args[0].op, { args });
    if (op.kind !== 'notation') return pattern(op.kind === 'set' ? 'set' : 'node', op, { args });
    const { data } = present(this.grammar.formOf(op));
    const sort = this.grammar.sort(data.sort);
    if (data.calls) return this.call(this.grammar.judgment(data.calls), sort, args, term);
    if (data.builtin === 'empty') return constant(node(sort.op, []));
    return pattern(data.builtin === 'plug' ? 'plug' : 'computed', sort.op, { args, form: data });
  }

  private within<T>(range: Range, compile: () => T): T {
    const outer = this.range;
    this.range = range;
    const result = compile();
    this.range = outer;
    return result;
  }

  private row(term: Term, hint: string | undefined): Pattern {
    const { op } = this.grammar.sort(textOf(term));
    const segments = term.args.map((segment) => {
      const [first, second] = segment.args.slice(0, 2).map((arg) => this.pattern(arg, hint));
      if (segment.op === notation.entry) return pattern('entry', op, { args: [first, second] });
      if (this.pattern(segment.args[3]).slot !== first.slot)
        throw new InputError('rule', 'the label of a range must carry its index');
      const entry = this.within([first, second], () => this.pattern(segment.args[2], hint));
      return pattern('range', op, { slot: first.slot, args: [second, entry] });
    });
    return pattern('row', op, { args: segments });
  }

  private metavariable(name: string, index?: string): Pattern {
    const { sort, termClass } = present(this.grammar.stemOf(name));
    const label = index === undefined ? undefined : this.metavariable(index);
    // An index stands for its label, so l_j is j.
    if (label && label.op === sort.op) return label;
    return this.declare(label ? `${name}_` : name, sort, { termClass }, label);
  }

  private declare(
    name: string,
    sort: SortInfo,
    details: Partial<Pattern>,
    label: Pattern | undefined,
  ): Pattern {
    const known = this.metavariables.findIndex((meta) => meta.name === name);
    const slot = known < 0 ? this.metavariables.length : known;
    const result = pattern(label ? 'member' : 'meta', sort.op, {
      ...details,
      slot,
      args: label ? [label] : [],
    });
    if (known < 0)
      this.metavariables.push({ name, sort, pattern: result, range: label && this.range?.[1] });
    return result;
  }

  /** Function notation is a new metavariable, and a premise that says what it is. */
  private call(judgment: JudgmentInfo, sort: SortInfo, operands: Pattern[], source: Term): Pattern {
    const range =
      this.range && operands.flatMap(slotsOf).includes(this.range[0].slot) ? this.range : undefined;
    const result = this.declare(`#${this.metavariables.length}`, sort, {}, range?.[0]);
    const args = [...operands];
    args.splice(
      judgment.form.slots.findIndex((slot) => slot.name === judgment.data.result),
      0,
      result,
    );
    this.implied.push({
      kind: range ? 'each' : 'holds',
      judgment,
      args,
      over: range ?? [],
      source,
    });
    return result;
  }

  choice(name: string, text: string): [number, Term] {
    const slot = this.slotOf(name);
    return [slot, readTerm(this.grammar, text, [this.metavariables[slot].sort.name])];
  }

  compile(): CompiledRule {
    const { rule, grammar } = this;
    const syntax = readRule(grammar, rule);
    const judgment = grammar.judgment(syntax.conclusion.op.name);
    if (judgment.data.builtin)
      throw new InputError('rule', 'its conclusion is a built-in condition');
    if (rule.hint !== undefined && !grammar.stemOf(rule.hint))
      throw new InputError('rule', `its hint ${rule.hint} is no metavariable`);
    const conclusion = syntax.conclusion.args.map((arg) => this.pattern(arg, rule.hint));
    const written = syntax.premises.map((premise, i) => this.premise(premise, rule.premises[i]));
    for (const { sort, name, pattern: inner } of this.metavariables) {
      if (sort.data.context?.judgment !== judgment.name) continue;
      if (written.length > 0)
        throw new InputError('rule', 'the frame of a context can have no premises');
      this.implied.push({
        kind: 'holds',
        judgment,
        args: [inner],
        over: [],
        source: judgment.data.notation.replace(
          new RegExp(`\\b${judgment.form.slots[0].name}\\b`),
          name,
        ),
      });
    }
    const premises = [...written, ...this.implied].map((premise, index) => ({ ...premise, index }));
    const parts = [...conclusion, ...premises.flatMap((premise) => premise.args)].flatMap(
      (part) => [...subpatterns(part)],
    );
    return {
      name: rule.name,
      data: rule,
      judgment,
      conclusion,
      premises,
      metavariables: this.metavariables,
      fresh: (rule.fresh ?? []).map((name) => this.slotOf(name)),
      chosen: Object.entries(rule.choose ?? {}).map(([name, text]) => this.choice(name, text)),
      hint: rule.hint === undefined ? -1 : this.slotOf(rule.hint),
      opensBinders: parts.some(
        (part) => part.kind === 'extend' || part.form?.builtin === 'substitute',
      ),
    };
  }
}

export class RuleError extends InputError {
  constructor(rule: string, complaint: string) {
    super('rule', `rule ${rule}: ${complaint}`);
  }
}

/** Runs `work`, and puts the rule's name on any complaint about it. */
export function aboutRule<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError && !(error instanceof RuleError)
      ? new RuleError(name, error.message)
      : error;
  }
}

const compiled = new WeakMap<Grammar, WeakMap<Rule, CompiledRule>>();

/** Turns a rule's text into patterns, once for each rule object. */
export function compileRule(grammar: Grammar, rule: Rule): CompiledRule {
  const cache = compiled.get(grammar) ?? new WeakMap<Rule, CompiledRule>();
  const result =
    cache.get(rule) ?? aboutRule(rule.name, () => new RuleCompiler(grammar, rule).compile());
  compiled.set(grammar, cache.set(rule, result));
  return result;
}
