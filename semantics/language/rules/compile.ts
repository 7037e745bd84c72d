// Compiles a rule from text to patterns. premise-syntax.ts reads the text as terms that contain
// metavariables. This file numbers the metavariables, and turns built-in notation such as `e[v/x]`,
// `E[e]` and `Γ, x:T` into the patterns that the matcher knows.
//
// Some notation implies a premise, which is added after the written ones. A call of a function is
// replaced by a new metavariable, whose name starts with `#`, and a premise that computes it:
// `e + f ⟶ size(e)` is compiled as `e + f ⟶ #2` with the premise `size(e) = #2`. A rule that
// defines a frame of a context, such as `context(E e)`, gets the premise `context(E)`.
//
// Premises keep their written order here. The order in which to solve them depends on what is known
// of a goal, and is chosen by engine/premise-order.ts.
import type { Entries, Rule, TermClass } from '../../../rules/format';
import { InputError, present } from '../../core/errors';
import {
  type Grammar,
  type JudgmentInfo,
  notation,
  type SortInfo,
  type Subset,
} from '../../core/grammar';
import { isNegative, nameRoles, partsAt } from '../../core/rules/bound-names';
import {
  bindersIn,
  constant,
  type MetaPattern,
  type Pattern,
  type Segment,
  slotOf,
  slotsOf,
  subpatterns,
} from '../../core/rules/pattern';
import {
  type CompiledRule,
  type Metavariable,
  type Quantifier,
  RuleError,
  type UnplacedPremise,
} from '../../core/rules/rule';
import { ABSENT, leaf, node, subterms, type Term, textOf } from '../../core/terms/term';
import { readTerm } from '../notation/read';
import { Scanner } from '../notation/scanner';
import { type PremiseSyntax, readRule, UnreadableText } from './premise-syntax';

/** Whether two texts in rule notation differ only in spelling and spaces. */
export function isSameText(grammar: Grammar, first: string, second: string): boolean {
  const [a, b] = [first, second].map((text) => grammar.ascii(text).replace(/\s/g, ''));
  return a === b;
}

type Range = { readonly index: MetaPattern; readonly labels: Pattern } | undefined;

/** Only a substitution or a comparison can give a term of another sort than it is written as. */
function placed(source: Pattern, place: string | undefined): Pattern {
  const mayStray =
    source.kind === 'computed' && ['substitute', 'arithmetic'].includes(source.builtin);
  return mayStray ? { ...source, place } : source;
}

export class RuleCompiler {
  readonly metavariables: Metavariable[] = [];
  readonly implied: UnplacedPremise[] = [];
  private range: Range;
  /** False within a premise whose terms need not exist. */
  private isPositive = true;
  private readonly families = new Set<string>();

  constructor(
    private readonly grammar: Grammar,
    private readonly rule: Rule,
  ) {}

  /** A metavariable that an attribute names, in the one spelling that the rule has for it. */
  private spelled(name: string): { name: string; index?: string } {
    const { value, end } = new Scanner(name, false).metavariable(0) ?? {};
    const stem = end === name.length && value && this.grammar.stems.get(value.stem);
    return stem ? { name: stem.stem + value.suffix, index: value.index } : { name };
  }

  slotOf(written: string): number {
    const { name, index } = this.spelled(written);
    const slot = [`${name}_${index}`, ...(index ? [] : [name]), `${name}_`]
      .map((each) => this.metavariables.findIndex((meta) => meta.name === each))
      .find((each) => each >= 0);
    if (slot === undefined) throw new InputError('rule', `it has no metavariable ${written}`);
    return slot;
  }

  /** The slot of a metavariable that may be new. */
  slotFor(written: string): number {
    const { name, index } = this.spelled(written);
    this.metavariable(name, index);
    return this.slotOf(written);
  }

  premise(syntax: PremiseSyntax, source: string): UnplacedPremise {
    const quantifier = this.quantifier(syntax, source);
    const judgment = this.grammar.judgment(syntax.statement.op.name);
    this.isPositive =
      ['holds', 'each'].includes(syntax.kind) && judgment.data.builtin !== 'unequal';
    const args = this.within('index' in quantifier ? quantifier : undefined, () =>
      this.partsOf(syntax.statement),
    );
    this.isPositive = true;
    return { ...quantifier, judgment, args, source };
  }

  private quantifier(syntax: PremiseSyntax, source: string): Quantifier {
    const meta = (term: Term): MetaPattern =>
      this.bare(term, `\`${source}\` must range over metavariables`);
    switch (syntax.kind) {
      case 'holds':
      case 'fails':
        return { kind: syntax.kind };
      case 'each':
        return { kind: 'each', index: meta(syntax.index), labels: this.pattern(syntax.labels) };
      case 'filter':
        return {
          kind: 'filter',
          index: meta(syntax.index),
          labels: this.pattern(syntax.labels),
          result: meta(syntax.result),
        };
      case 'entries':
        return {
          kind: 'entries',
          key: meta(syntax.key),
          value: meta(syntax.value),
          map: meta(syntax.map),
        };
    }
  }

  private bare(term: Term, complaint: string): MetaPattern {
    const compiled = this.pattern(term);
    if (compiled.kind !== 'meta') throw new InputError('rule', complaint);
    return compiled;
  }

  pattern(term: Term, hint?: string): Pattern {
    const { op } = term;
    if (term.id > 0 || op.kind === 'atom' || op.kind === 'integer' || op.kind === 'map')
      return constant(term);
    if (op === notation.segments) return this.row(term, hint);
    if (op.name === 'metavariable')
      return this.metavariable(textOf(term), term.args.map(textOf).at(0));

    const args = this.partsOf(term, hint);
    if (op === notation.extend) {
      const { map } = this.grammar.sort(args[0].op.sort).data;
      const value = this.entry(args[2], term.args[2], map);
      return { kind: 'extend', op: args[0].op, map: args[0], key: args[1], value };
    }
    if (op.kind === 'set') {
      const { set } = this.grammar.sort(op.sort).data;
      if (set?.entries) args.forEach((arg, i) => this.entry(arg, term.args[i], set));
      return { kind: 'computed', op, builtin: 'set', args };
    }
    const form = this.grammar.formOf(op);
    if (form?.data.narrows)
      for (const { subset, index } of form.slots)
        this.narrow(args[index], term.args[index], subset);
    if (op.kind !== 'notation') return { kind: 'node', op, args };
    const { data } = present(form);
    const sort = this.grammar.sort(data.sort);
    if (data.builtin === 'update') this.entry(args[2], term.args[2], sort.data.map);
    if (data.calls) return this.call(this.grammar.judgment(data.calls), sort, args, term);
    switch (data.builtin) {
      case 'empty':
        return constant(node(sort.op, []));
      case 'plug':
        return {
          kind: 'plug',
          op: sort.op,
          context: this.bare(term.args[0], 'a context must be a metavariable'),
          filler: args[1],
          hasSeveralHoles:
            (this.grammar.sort(args[0].op.sort).data.context?.holes?.length ?? 1) > 1,
        };
      case 'substitute':
      case 'complement':
      case 'union':
      case 'intersection':
      case 'difference':
      case 'update':
      case 'freeNames':
      case 'domain':
      case 'arithmetic':
        return { kind: 'computed', op: sort.op, builtin: data.builtin, args, form: data };
      case 'hole':
      case 'equal':
      case 'unequal':
      case 'member':
      case 'subset':
      case 'less':
      case 'atMost':
      case 'entry':
      case 'lookup':
      case undefined:
        throw new InputError('grammar', `the form \`${data.notation}\` stands for no term`);
    }
  }

  private entry(source: Pattern, written: Term, collection: Entries | undefined): Pattern {
    this.narrow(source, written, this.grammar.stems.get(collection?.entries ?? '')?.subset);
    return placed(source, collection?.of);
  }

  /** Where only a subset may stand, a pattern must equal a new metavariable of that subset. */
  private narrow(source: Pattern, written: Term, subset: Subset | undefined): void {
    const stem =
      written.op.name === 'metavariable' ? this.grammar.stemOf(textOf(written)) : undefined;
    if (subset && this.isPositive && stem?.subset !== subset) this.require(source, written, subset);
  }

  private require(source: Pattern, written: Term, subset: Subset): void {
    const { grammar } = this;
    const { within } = grammar.sort(subset.sort);
    const equality = grammar.byPreference.find(
      ({ data, form }) => data.builtin === 'equal' && within.has(form.slots[0].sort.name),
    );
    if (equality === undefined) return;
    const [member, quantifier] = this.unnamed(grammar.sort(subset.sort), [source], subset);
    const text = node(grammar.judgment(subset.judgment).op, [written]);
    this.implied.push({ ...quantifier, judgment: equality, args: [member, source], source: text });
  }

  /** A context that is only ever matched as a whole is a term, of which it is still to be shown that it is one. */
  private requireContexts(judgment: JudgmentInfo, matched: readonly Pattern[]): void {
    const parts = subpatterns(matched);
    const around = parts.flatMap((part) => (part.kind === 'plug' ? part.context.slot : []));
    for (const [slot, { name, sort, pattern }] of [...this.metavariables.entries()]) {
      const { subset } = this.grammar.stemOf(name) ?? {};
      const isBare = !around.includes(slot) && parts.some((part) => slotOf(part) === slot);
      if (isBare && subset?.isContext && subset.judgment !== judgment.name)
        this.require(pattern, leaf(sort.meta, name), subset);
    }
  }

  private partsOf({ op, args }: Term, hint?: string): Pattern[] {
    const slots = this.grammar.formOf(op)?.slots;
    return args.map((arg, i) =>
      i === op.hint && arg === ABSENT && hint
        ? this.metavariable(hint)
        : placed(this.pattern(arg, hint), slots?.[i].sort.name),
    );
  }

  private within<T>(range: Range, compile: () => T): T {
    const outer = this.range;
    this.range = range;
    const result = compile();
    this.range = outer;
    return result;
  }

  private row(term: Term, hint: string | undefined): Pattern {
    const sort = this.grammar.sort(textOf(term));
    const entry = (value: Term): Pattern =>
      this.entry(this.pattern(value, hint), value, sort.data.row);
    const segments = term.args.map(({ op, args }): Segment => {
      if (op === notation.entry)
        return {
          kind: 'entry',
          label: this.pattern(args[0], hint),
          value: entry(args[1]),
        };
      const complaint = 'the label of a range must carry its index';
      const range = { index: this.bare(args[0], complaint), labels: this.pattern(args[1]) };
      if (this.bare(args[3], complaint).slot !== range.index.slot)
        throw new InputError('rule', complaint);
      const value = this.within(range, () => entry(args[2]));
      return { kind: 'range', index: range.index.slot, labels: range.labels, value };
    });
    return { kind: 'row', op: sort.op, segments };
  }

  private metavariable(name: string, index?: string): Pattern {
    const { sort, termClass } = present(this.grammar.stemOf(name));
    if (index !== undefined && !this.isIndex(index, name, sort))
      return this.declare(`${name}_${index}`, sort, termClass, undefined);
    const label = index === undefined ? undefined : this.metavariable(index);
    // An index stands for its label, so l_j is j.
    if (label && label.op === sort.op) return label;
    return this.declare(label ? `${name}_` : name, sort, termClass, label);
  }

  /** Whether a subscript picks the member of a family, and is not just part of a name, as in `e_l` and `e_r`. */
  private isIndex(index: string, name: string, sort: SortInfo): boolean {
    const labels = this.grammar.stems.get(index)?.sort;
    return (
      labels?.op.kind === 'atom' &&
      labels.data.token === 'word' &&
      (labels === sort || this.families.has(name))
    );
  }

  /** Notes the metavariables that carry the index of a range in these texts. */
  readFamilies(premises: readonly PremiseSyntax[], others: readonly Term[]): void {
    const parts = [...others, ...premises.map(({ statement }) => statement)].flatMap((root) => [
      ...subterms(root),
    ]);
    const indices = [
      ...premises.flatMap((premise) => ('index' in premise ? premise.index : [])),
      ...parts.flatMap(({ op, args }) => (op === notation.range ? args[0] : [])),
    ].map(textOf);
    for (const part of parts)
      if (
        part.op.name === 'metavariable' &&
        part.args.some((index) => indices.includes(textOf(index)))
      )
        this.families.add(textOf(part));
  }

  private declare(
    name: string,
    sort: SortInfo,
    termClass: TermClass | undefined,
    label: Pattern | undefined,
  ): Pattern {
    const known = this.metavariables.findIndex((meta) => meta.name === name);
    const slot = known < 0 ? this.metavariables.length : known;
    const meta: MetaPattern = { kind: 'meta', op: sort.op, slot, termClass };
    const result: Metavariable['pattern'] = label ? { ...meta, kind: 'member', label } : meta;
    if (known < 0)
      this.metavariables.push({ name, sort, pattern: result, range: label && this.range?.labels });
    return result;
  }

  /** A new metavariable that depends on these patterns. If they have the index of a range, it is a family. */
  private unnamed(
    sort: SortInfo,
    parts: readonly Pattern[],
    termClass?: TermClass,
  ): [Pattern, Quantifier] {
    const range =
      this.range && parts.flatMap(slotsOf).includes(this.range.index.slot) ? this.range : undefined;
    return [
      this.declare(`#${this.metavariables.length}`, sort, termClass, range?.index),
      range ? { kind: 'each', index: range.index, labels: range.labels } : { kind: 'holds' },
    ];
  }

  /** Function notation is a new metavariable, and a premise that says what it is. */
  private call(judgment: JudgmentInfo, sort: SortInfo, operands: Pattern[], source: Term): Pattern {
    const [result, quantifier] = this.unnamed(sort, operands);
    const args = [...operands];
    args.splice(
      judgment.form.slots.findIndex((slot) => slot.name === judgment.data.result),
      0,
      result,
    );
    this.implied.push({ ...quantifier, judgment, args, source });
    return result;
  }

  choice(name: string, text: string): [number, Term] {
    const slot = this.slotOf(name);
    return [slot, readTerm(this.grammar, text, [this.metavariables[slot].sort.name])];
  }

  /** The slot that an attribute names. Only a name can be bound, but a label can be fresh too. */
  private atomSlot(name: string, attribute: string): number {
    const slot = this.slotOf(name);
    const { op, data } = this.metavariables[slot].sort;
    const isLabel = attribute === 'fresh' && op.kind === 'atom' && data.token !== 'string';
    if (op.kind !== 'name' && !isLabel)
      throw new InputError(
        'rule',
        `\`@${attribute}\` is for names, and ${name} is ${data.description}`,
      );
    return slot;
  }

  compile(): CompiledRule {
    const { rule, grammar } = this;
    const syntax = readRule(grammar, rule);
    const judgment = grammar.judgment(syntax.conclusion.op.name);
    if (judgment.data.builtin)
      throw new InputError('rule', 'its conclusion is a built-in condition');
    if (rule.hint !== undefined && !grammar.stemOf(rule.hint))
      throw new InputError('rule', `its hint ${rule.hint} is no metavariable`);
    this.readFamilies(syntax.premises, [syntax.conclusion]);
    const isFrame = grammar.language.sorts.some(
      ({ context }) => context?.judgment === judgment.name,
    );
    this.isPositive = !isFrame;
    const conclusion = this.partsOf(syntax.conclusion, rule.hint);
    const written = syntax.premises.map((premise, i) => this.premise(premise, rule.premises[i]));
    for (const { sort, name, pattern: inner } of this.metavariables) {
      if (sort.data.context?.judgment !== judgment.name) continue;
      if (written.length > 0)
        throw new InputError('rule', 'the frame of a context can have no premises');
      this.implied.push({
        kind: 'holds',
        judgment,
        args: [inner],

        source: judgment.data.notation.replace(
          new RegExp(`\\b${judgment.form.slots[0].name}\\b`),
          name,
        ),
      });
    }
    this.requireContexts(judgment, [
      ...partsAt(judgment, conclusion, 'i'),
      ...written
        .filter((each) => !isNegative(each))
        .flatMap((each) => partsAt(each.judgment, each.args, 'o')),
    ]);
    const premises = [...written, ...this.implied].map((premise, place) => ({ ...premise, place }));
    const stray = Object.keys(rule.complaints ?? {}).find(
      (key) => !rule.premises.some((text) => isSameText(grammar, key, text)),
    );
    if (stray !== undefined)
      throw new InputError('rule', `it has a complaint for \`${stray}\`, but no such premise`);
    const parts = subpatterns([...conclusion, ...premises.flatMap((premise) => premise.args)]);
    const { metavariables } = this;
    const fresh = (rule.fresh ?? []).map((name) => this.atomSlot(name, 'fresh'));
    const escapes = (rule.escapes ?? []).map((name) => this.atomSlot(name, 'escapes'));
    const captures =
      rule.avoidsCapture === undefined
        ? (rule.captures ?? []).map((name) => this.atomSlot(name, 'captures'))
        : [...metavariables.keys()];
    const names = nameRoles(grammar, {
      judgment,
      conclusion,
      premises,
      metavariables,
      fresh,
      escapes,
      captures,
    });
    for (const name of rule.any ?? []) this.atomSlot(name, 'any');
    return {
      name: rule.name,
      data: rule,
      judgment,
      conclusion,
      premises,
      metavariables,
      fresh,
      escapes,
      captures,
      chosen: Object.entries(rule.choose ?? {}).map(([name, text]) => this.choice(name, text)),
      hint: rule.hint === undefined ? -1 : this.slotOf(rule.hint),
      hasBinders: bindersIn(parts).length > 0,
      names,
    };
  }
}

/** Runs `work`, and puts the rule's name on any complaint about it. */
export function aboutRule<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError && !(error instanceof RuleError)
      ? new RuleError(
          name,
          error.message,
          error instanceof UnreadableText ? error.place : undefined,
        )
      : error;
  }
}

const compiled = new WeakMap<Grammar, WeakMap<Rule, CompiledRule>>();

/** Turns a rule's text into patterns, once for each rule object. */
export function compileRule(current: Grammar, rule: Rule): CompiledRule {
  const grammar = current.homeOf(rule);
  const cache = compiled.get(grammar) ?? new WeakMap<Rule, CompiledRule>();
  const result =
    cache.get(rule) ?? aboutRule(rule.name, () => new RuleCompiler(grammar, rule).compile());
  compiled.set(grammar, cache.set(rule, result));
  return result;
}
