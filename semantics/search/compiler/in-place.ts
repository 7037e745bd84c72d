// Turns a reduction whose rules all look into one context into one with congruence rules, which
// compiles to a single walk of the term. The context is taken off each rule, and each frame gets a rule:
//
//     ⟨E[!l], H⟩ ⟶ ⟨E[v], H⟩  if  l:v ∈ H      ⟨!l, H⟩ ⟶ ⟨v, H⟩  if  l:v ∈ H
//     E ::= ... | v E                          ⟨v e, H⟩ ⟶ ⟨v e', H'⟩  if  ⟨e, H⟩ ⟶ ⟨e', H'⟩
//
// A rule that does more with its context than put it back, or has a name that may be any in
// the context, becomes a sentinel. It keeps only its
// pattern, and where that matches, compiled code gives up and the step is found from the rules as written.
//
// Precondition: the context is in the same place in every rule, outside any binder. It has one sort of
// hole, binds no name, and has frames that may come in any order. The result is used for no tree.
import { formOf, type JudgmentInfo, type SortInfo } from '../../core/grammar';
import { nameRoles } from '../../core/rules/bound-names';
import {
  constant,
  type MetaPattern,
  partsOf,
  type Pattern,
  type PlugPattern,
  slotOf,
  subpatterns,
} from '../../core/rules/pattern';
import {
  type CompiledRule,
  type Metavariable,
  patternsOf,
  type Premise,
} from '../../core/rules/rule';
import { makeOp, UNKNOWN } from '../../core/terms/term';
import { innermostRule } from '../../engine/congruence/congruence';
import type { Applied } from '../../engine/goals';
import type { FrameRule } from '../../language/contexts';
import type { Theory } from '../../language/theory';

/** An argument of a judgment, and then the arguments that lead into it. */
export type Path = readonly number[];

export interface InPlaceRule extends CompiledRule {
  /** The rule as it was written. A frame has none. */
  readonly original: CompiledRule | undefined;
  readonly isSentinel: boolean;
  /** Where the term is whose place in the source new nodes get. */
  readonly subject: Path;
}

export function isInPlace(rule: CompiledRule): rule is InPlaceRule {
  return 'isSentinel' in rule;
}

/** The rule, as written, by whose name a step goes. */
export function ruleOfStep(step: Applied): CompiledRule {
  const rule = innermostRule(step);
  return (isInPlace(rule) && rule.original) || rule;
}

interface Site {
  readonly path: Path;
  readonly plug: PlugPattern;
  /** The constructors on the way there. */
  readonly key: string;
}

function siteIn(conclusion: readonly Pattern[], mode: string, letter: string): Site | undefined {
  const sites = (source: Pattern, path: Path, key: string): Site[] => {
    if (source.kind === 'plug')
      return [{ path, plug: source, key: `${key} ${source.context.op.id}` }];
    if (source.kind !== 'node' || source.op.scope >= 0) return [];
    return source.args.flatMap((arg, i) => sites(arg, [...path, i], `${key} ${source.op.id}.${i}`));
  };
  const all = conclusion.flatMap((source, i) =>
    mode[i] === letter ? sites(source, [i], `${i}`) : [],
  );
  return all.length === 1 ? all[0] : undefined;
}

function withPart(sources: readonly Pattern[], [index, ...rest]: Path, part: Pattern): Pattern[] {
  const source = sources[index];
  return sources.with(
    index,
    rest.length > 0 && source.kind === 'node'
      ? { ...source, args: withPart(source.args, rest, part) }
      : part,
  );
}

function withRoles(theory: Theory, rule: Omit<InPlaceRule, 'names'>): InPlaceRule {
  return { ...rule, names: nameRoles(theory.grammar, rule) };
}

/** `model` is a rule with the context at `from` and at `to`. */
function frameRule(
  theory: Theory,
  { rule, pattern, index }: FrameRule,
  model: InPlaceRule,
  mode: string,
  from: Site,
  to: Site,
): InPlaceRule {
  const { judgment } = model;
  const metavariables: Metavariable[] = [...rule.metavariables];
  const anyOf = (sort: SortInfo): MetaPattern => {
    const source: MetaPattern = {
      kind: 'meta',
      op: sort.op,
      slot: metavariables.length,
      termClass: undefined,
    };
    metavariables.push({ name: `part${source.slot}`, sort, pattern: source });
    return source;
  };
  const outline = (source: Pattern, sort: SortInfo, path: Path | undefined): Pattern => {
    const slots = formOf(source.op)?.slots;
    if (!path?.length || source.kind !== 'node' || !slots) return anyOf(sort);
    return {
      ...source,
      args: source.args.map((arg, i) =>
        outline(arg, slots[i].sort, i === path[0] ? path.slice(1) : undefined),
      ),
    };
  };
  const args = judgment.form.slots.map(({ sort }, i) => {
    const { path } = mode[i] === 'i' ? from : to;
    return outline(model.conclusion[i], sort, i === path[0] ? path.slice(1) : undefined);
  });
  const framed = (sources: readonly Pattern[], { path }: Site): Pattern[] => {
    const hole = path.slice(1).reduce((source, i) => partsOf(source)[i], sources[path[0]]);
    return withPart(sources, path, { ...pattern, args: pattern.args.with(index, hole) });
  };
  const premise: Premise = { kind: 'holds', judgment, args, source: '', place: 0 };
  const conclusion = framed(framed(args, from), to);
  return withRoles(theory, {
    ...rule,
    judgment,
    conclusion,
    premises: [premise],
    metavariables,
    original: undefined,
    isSentinel: false,
    subject: from.path,
  });
}

function sortAt(
  { judgment, conclusion }: CompiledRule,
  [first, ...rest]: Path,
): SortInfo | undefined {
  const holder = rest.slice(0, -1).reduce((source, i) => partsOf(source)[i], conclusion[first]);
  return rest.length === 0
    ? judgment.form.slots[first].sort
    : formOf(holder.op)?.slots[rest[rest.length - 1]].sort;
}

/** A judgment with the same steps, which the theory then has. Undefined where the precondition fails. */
export function inPlace(
  theory: Theory,
  written: JudgmentInfo,
  mode: string,
): JudgmentInfo | undefined {
  const rules = theory.rulesOf(written);
  const sites = rules.map(({ conclusion }) => ({
    from: siteIn(conclusion, mode, 'i'),
    to: siteIn(conclusion, mode, 'o'),
  }));
  const putsBack = (i: number): boolean => {
    const { from, to } = sites[i];
    const { data, names } = rules[i];
    const uses = subpatterns(patternsOf(rules[i])).filter(
      (part) => slotOf(part) === from?.plug.context.slot,
    );
    return (
      from?.plug.context.slot === to?.plug.context.slot &&
      uses.length === 2 &&
      !data.explain &&
      names.given.length + names.arbitrary.length === 0
    );
  };
  const first = rules.findIndex((_, i) => sites[i].from && putsBack(i));
  const { from, to } = sites.at(first) ?? {};
  if (first < 0 || !from || !to || sites.some((site) => site.from?.key !== from.key))
    return undefined;
  const context = from.plug.context.op;
  const hole = theory.grammar.sort(context.sort).data.context?.of;
  const { frames } = theory.contextRules(context);
  const sorts = [from, to].map(({ path }) => sortAt(rules[first], path));
  const inFrames = frames.map(({ pattern, index }) => formOf(pattern.op)?.slots[index].sort);
  if (from.plug.hasSeveralHoles || [...sorts, ...inFrames].some((sort) => sort?.name !== hole))
    return undefined;
  if (!theory.contexts.isUniform(context) || theory.contexts.binds(context)) return undefined;

  const judgment: JudgmentInfo = {
    ...written,
    name: `${written.name} in place`,
    op: makeOp(written.name, 'node', { sort: written.op.sort }),
    data: { ...written.data, modes: [mode], namesSteps: true },
  };
  const own = rules.map((rule, i) => {
    const isSentinel = !putsBack(i) || sites[i].to?.key !== to.key;
    const opened = withPart(rule.conclusion, from.path, sites[i].from?.plug.filler ?? from.plug);
    const common = { ...rule, judgment, original: rule, isSentinel, subject: from.path };
    if (!isSentinel)
      return withRoles(theory, {
        ...common,
        conclusion: withPart(opened, to.path, sites[i].to?.plug.filler ?? to.plug),
      });
    const conclusion = opened.map((source, k) => (mode[k] === 'i' ? source : constant(UNKNOWN)));
    return withRoles(theory, { ...common, conclusion, premises: [], fresh: [], escapes: [] });
  });
  theory.define(judgment, [
    ...own,
    ...frames.map((frame) => frameRule(theory, frame, own[first], mode, from, to)),
  ]);
  return judgment;
}
