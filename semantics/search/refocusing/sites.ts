// Finds the sites of a reduction, the places where its rules match a context around a pattern, and
// says how much of a term each rule must see. focus.ts hides the outer frames of a context from the
// rules, which is safe only if no rule that applies can notice. A rule may put a context back around
// another term, take its free names, and test its innermost frames by a premise such as `E ≠ F[[] e]`.
// `E[e] ⟶ E[f]  if  e ⇝ f` has one site, with `f` as its replacement.
//
// A rule that does more with its context, as one that captures it does, is shown all the frames
// wherever it may apply. So is one with a second sort of contexts, if those have only frames of the
// first. A rule that takes a part with no context, as `⟨v⟩` does, is listed among the `wholes`.
//
// Any other sort of contexts is the survey's obstacle, and each step then searches from the root.
import type { JudgmentInfo } from '../../core/grammar';
import {
  constant,
  type Pattern,
  type PlugPattern,
  slotOf,
  subpatterns,
} from '../../core/rules/pattern';
import { renamingOf } from '../../core/rules/renaming';
import { type CompiledRule, patternsOf } from '../../core/rules/rule';
import { type Op, UNKNOWN } from '../../core/terms/term';
import { instructionsFor, obstacleToRunning } from '../../engine/premise-order';
import type { FrameRule } from '../../language/contexts';
import type { Theory } from '../../language/theory';
import type { Redexes } from '../normal-form/redexes';
import type { FastProver, Obstacle } from '../prover';
import type { Site } from './redex-patterns';

/** Where the rules of some judgments look into contexts, and whether frames can be put aside. */
export interface Survey {
  readonly sites: readonly Site[];
  /** The parts whose one argument some rule takes as a context; undefined if whole terms are. */
  readonly holders: ReadonlySet<Op> | undefined;
  /** The sort of contexts that has all the frames. */
  readonly context: Op | undefined;
  /** The rules that must see every frame. */
  readonly opening: ReadonlySet<CompiledRule>;
  /** What rules ask of the argument of a holder, where that is no context around something. */
  readonly wholes: readonly WholePattern[];
  /** How many of the innermost frames a rule may test. */
  readonly margin: number;
  readonly obstacle: Obstacle | undefined;
}

export interface WholePattern {
  readonly rule: CompiledRule;
  readonly source: Pattern;
}

/** A rule with the contexts that it matches and those that it builds, at the top of a part. */
interface Use {
  readonly rule: CompiledRule;
  readonly sites: readonly Site[];
  readonly built: readonly PlugPattern[];
}

/** A sort of contexts with more states than this is not compared with another. */
const MOST_STATES = 50;

/** How deep the hole is in a pattern such as `[] e`, if it is there. */
function depthOfHole(source: Pattern): number | undefined {
  if (source.op.name === 'hole') return 0;
  const inner =
    source.kind === 'node'
      ? source.args.map(depthOfHole).find((depth) => depth !== undefined)
      : undefined;
  return inner === undefined ? undefined : inner + 1;
}

function timesIn(rule: CompiledRule, slot: number): number {
  return subpatterns(patternsOf(rule)).filter((part) => slotOf(part) === slot).length;
}

/** The premises like `E ≠ F[[] e]`: the context of each, and how many frames it tests. */
function endTests(rule: CompiledRule): { context: Pattern; depth: number }[] {
  return rule.premises.flatMap(({ judgment, args: [context, right] }) => {
    if (
      judgment.data.builtin !== 'unequal' ||
      right.kind !== 'plug' ||
      timesIn(rule, right.context.slot) > 1
    )
      return [];
    const depth = depthOfHole(right.filler);
    return depth === undefined ? [] : [{ context, depth }];
  });
}

/** Whether a rule does more with a context than put it back, list its names, or test its end. */
function opensContext({ rule, sites, built }: Use): boolean {
  const all = subpatterns(patternsOf(rule));
  const matched = sites.map(({ plug }) => plug.context);
  const slots = matched.map(({ slot }) => slot);
  const harmless: Pattern[] = [
    ...(new Set(slots).size === slots.length ? matched : []),
    ...built.map(({ context }) => context),
    ...all.flatMap((part) =>
      part.kind === 'computed' && part.builtin === 'freeNames' ? part.args : [],
    ),
    ...endTests(rule).map(({ context }) => context),
  ];
  const uses = all.filter((part) => slots.includes(slotOf(part) ?? -1));
  return uses.length > harmless.filter((part) => slots.includes(slotOf(part) ?? -1)).length;
}

function declarativeBehind(
  prover: FastProver,
  rules: readonly CompiledRule[],
): CompiledRule | undefined {
  const { theory } = prover;
  const edited = rules.filter(({ judgment }) => !prover.assumesMetatheory(judgment));
  const behind = theory.rulesBehind(
    edited.flatMap(({ premises }) => premises.map(({ judgment }) => judgment)),
  );
  const congruence = theory.grammar.language.structure?.congruence;
  return [...edited, ...behind].find(
    (rule) => rule.judgment.name !== congruence && obstacleToRunning(theory, rule),
  );
}

/** Whether each frame of one sort of contexts is a frame of another, whose frames may come in any order. */
function hasFramesOf(theory: Theory, wide: Op, narrow: Op): boolean {
  if (!theory.contexts.isUniform(wide)) return false;
  const around = ({ pattern, index }: FrameRule): Pattern[] => [
    { ...pattern, args: pattern.args.with(index, constant(UNKNOWN)) },
  ];
  const { frames } = theory.contextRules(wide);
  const states = new Set(wide === narrow ? [] : [theory.contextRules(narrow)]);
  for (const state of states)
    for (const frame of state.frames) {
      if (
        states.add(frame.inner()).size > MOST_STATES ||
        !frames.some((other) => renamingOf(around(frame), around(other)))
      )
        return false;
    }
  return true;
}

function survey(
  prover: FastProver,
  uses: readonly Use[],
  holders: Survey['holders'],
  wholes: readonly WholePattern[] = [],
): Survey {
  const { theory } = prover;
  const sites = uses.flatMap((use) => use.sites);
  const sorts = [...new Set(sites.map(({ plug }) => plug.context.op))];
  const context = sorts.find((wide) => sorts.every((narrow) => hasFramesOf(theory, wide, narrow)));
  const isOther = ({ plug }: Site): boolean => plug.context.op !== (context ?? sorts[0]);
  const mixing = context ? undefined : (sites.find(isOther) ?? sites.at(0))?.rule;
  const declarative = declarativeBehind(
    prover,
    uses.map(({ rule }) => rule),
  );
  const opening = uses.filter((use) => opensContext(use) || use.sites.some(isOther));
  return {
    sites: sites.map((site) => (isOther(site) ? { ...site, replacement: undefined } : site)),
    holders,
    context,
    opening: new Set(opening.map(({ rule }) => rule)),
    wholes,
    margin: Math.max(0, ...uses.flatMap(({ rule }) => endTests(rule).map(({ depth }) => depth))),
    obstacle: mixing
      ? { rule: mixing, why: 'uses a second sort of contexts' }
      : declarative && { rule: declarative, why: 'is declarative' },
  };
}

/** What a rule from `from` to `to` puts in the hole, if it has no other use for the context. */
function replacementIn(
  rule: CompiledRule,
  from: PlugPattern,
  to: Pattern | undefined,
): Pattern | undefined {
  const { slot } = from.context;
  return to?.kind === 'plug' && to.context.slot === slot && timesIn(rule, slot) === 2
    ? to.filler
    : undefined;
}

/** For rules over soups. The first judgment is the one that takes steps. */
export function surveyParts(judgments: readonly Redexes[]): Survey {
  const [{ soups, prover, rules: steps }] = judgments;
  const rules = judgments.flatMap((each) => each.rules);
  const plugIn = (part: Pattern): PlugPattern[] =>
    part.kind === 'node' &&
    part.op.scope < 0 &&
    part.args.length === 1 &&
    part.args[0].kind === 'plug'
      ? [part.args[0]]
      : [];
  const parts = rules.flatMap((pattern) => pattern.parts);
  const holders = new Set(
    parts
      .filter((part) =>
        plugIn(part).some(({ context }) => prover.theory.contexts.isUniform(context.op)),
      )
      .map(({ op }) => op),
  );
  const held = (part: Pattern): PlugPattern[] => (holders.has(part.op) ? plugIn(part) : []);
  const uses = rules.map((pattern): Use => {
    const { rule, subject, results, local, joint, final } = pattern;
    const staysPut =
      steps.includes(pattern) && results[0].op === subject.op && joint.length + final.length === 0;
    const sites = pattern.parts.flatMap((part, position) =>
      held(part).map((plug) => ({
        rule,
        plug,
        instructions: local[position],
        replacement:
          staysPut && part === subject
            ? replacementIn(rule, plug, held(results[0]).at(0))
            : undefined,
      })),
    );
    return {
      rule,
      sites,
      built: results.flatMap((result) => soups.leavesOf(result)).flatMap(held),
    };
  });
  const wholes = rules.flatMap(({ rule, parts: own }) =>
    own.flatMap((part) =>
      holders.has(part.op) && held(part).length === 0 ? { rule, source: part.args[0] } : [],
    ),
  );
  return survey(prover, uses, holders, wholes);
}

/** For a judgment on whole terms, such as `E[e] ⟶ E[f]`. Undefined unless all its rules have that form. */
export function surveyTerms(prover: FastProver, judgment: JudgmentInfo): Survey | undefined {
  const { theory } = prover;
  const rules = theory.rulesOf(judgment);
  const uses = rules.flatMap((rule): Use[] => {
    const [plug, result] = rule.conclusion;
    if (plug.kind !== 'plug') return [];
    const instructions = instructionsFor(theory, rule, 'io');
    const site = { rule, plug, instructions, replacement: replacementIn(rule, plug, result) };
    return [{ rule, sites: [site], built: result.kind === 'plug' ? [result] : [] }];
  });
  const isUniform = ({ sites: [{ plug }] }: Use): boolean =>
    theory.contexts.isUniform(plug.context.op);
  return uses.length === rules.length && uses.some(isUniform) && !prover.isGuided(judgment)
    ? survey(prover, uses, undefined)
    : undefined;
}
