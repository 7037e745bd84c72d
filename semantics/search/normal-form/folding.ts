import { patternsOf, type CompiledRule } from '../../kernel/rules/compile';
import {
  slotOf,
  slotsOf,
  subpatterns,
  type MetaPattern,
  type NodePattern,
  type Pattern,
} from '../../kernel/rules/pattern';
import { plug } from '../../kernel/terms/collections';
import { union } from '../../kernel/terms/name-map';
import {
  makeOp,
  node,
  UNKNOWN,
  withArg,
  withArgs,
  type Op,
  type Term,
} from '../../kernel/terms/term';
import type { Positions } from '../positions';
import type { FastProver, Obstacle } from '../prover';
import type { RedexRule } from './redex-rules';
import type { Redexes } from './redexes';
import type { Soups } from './soup';

/** Smaller terms are cheaper to search afresh. */
const WORTHWHILE_SIZE = 64;

function depthOf(source: Pattern): number {
  return source.kind === 'node' ? 1 + Math.max(0, ...source.args.map(depthOf)) : 0;
}

/** Whether a rule does more with the context of a part than put it back, list its names, or test its end. */
function opensContext(
  soups: Soups,
  { rule, parts, results }: RedexRule,
  holders: ReadonlySet<Op>,
): boolean {
  const held = (part: Pattern): MetaPattern[] =>
    part.kind === 'node' && holders.has(part.op) && part.args[0].kind === 'plug'
      ? [part.args[0].context]
      : [];
  const all = subpatterns(patternsOf(rule));
  const once = (slot: number): boolean => all.filter((part) => slotOf(part) === slot).length === 1;
  const contexts = parts.flatMap(held);
  const slots = contexts.map(({ slot }) => slot);
  const harmless: Pattern[] = [
    ...(new Set(slots).size === slots.length ? contexts : []),
    ...results.flatMap((result) => soups.leavesOf(result)).flatMap(held),
    ...all.flatMap((part) =>
      part.kind === 'computed' && part.builtin === 'freeNames' ? part.args : [],
    ),
    ...rule.premises.flatMap(({ judgment, args: [left, right] }) =>
      judgment.data.builtin === 'unequal' && right.kind === 'plug' && once(right.context.slot)
        ? [left]
        : [],
    ),
  ];
  return all.some((part) => slots.includes(slotOf(part) ?? -1) && !harmless.includes(part));
}

/** Whether membership of a class could depend on a subterm in some other way than by its class. */
function looksInside({ conclusion, premises, metavariables }: CompiledRule): boolean {
  const large = (source: Pattern): number[] =>
    slotsOf(source).filter((slot) => !metavariables[slot].sort.data.interned);
  const slots = large(conclusion[0]);
  return (
    new Set(slots).size < slots.length ||
    premises.some(({ args }) => args.flatMap(large).length > 0)
  );
}

/**
 * Keeps a step's cost independent of the depth of its context. The outer frames, in which no rule
 * can match, are folded into one opaque frame. A margin as deep as the deepest pattern stays in
 * view, so whatever a step changes is out of the folded frames' sight.
 *
 * Precondition: no rule opens a context, and no class looks inside a term; see above.
 */
export class Folding {
  private readonly margin: number;
  private readonly foldedOp: Op | undefined;
  private readonly context: Op | undefined;
  /** The parts whose one argument every rule takes as a context around something. */
  private readonly holders = new Set<Op>();
  private readonly positions: Positions | undefined;
  private readonly obstacle: Obstacle | undefined;

  constructor(
    private readonly prover: FastProver,
    { rules, soups }: Redexes,
  ) {
    const { calculus } = prover;
    const parts = rules.flatMap((pattern) => pattern.parts);
    const plugged = (part: NodePattern): boolean =>
      part.args.length === 1 && part.args[0].kind === 'plug';
    for (const part of parts)
      if (parts.every((other) => other.op !== part.op || plugged(other))) this.holders.add(part.op);
    const contexts = rules.flatMap(({ rule, parts: own }) =>
      own.flatMap(({ args: [first] }) =>
        first?.kind === 'plug' ? [{ rule, op: first.context.op }] : [],
      ),
    );
    this.context = contexts.at(0)?.op;
    this.positions = rules.length > 0 ? prover.positionsFor(rules[0].rule.judgment) : undefined;
    const classes = (calculus.grammar.language.classes ?? []).flatMap((termClass) =>
      calculus.classRules(termClass),
    );
    const [opening, mixing, looking] = [
      rules.find((pattern) => opensContext(soups, pattern, this.holders))?.rule,
      contexts.find(({ op }) => op !== this.context)?.rule,
      classes.find(looksInside),
    ];
    const why = opening
      ? 'moves or inspects a whole context'
      : mixing
        ? 'uses a second sort of contexts'
        : 'looks inside a term';
    const rule = opening ?? mixing ?? looking;
    this.obstacle = rule && { rule, why };
    const patterns = [
      ...(this.positions?.wanted() ?? []),
      ...classes.map((rule) => rule.conclusion[0]),
    ];
    this.margin = 2 + Math.max(0, ...patterns.map(depthOf));
    const sort =
      this.context &&
      calculus.grammar.sort(calculus.grammar.sort(this.context.sort).data.context?.of ?? '');
    this.foldedOp = sort && makeOp('folded', 'folded', { sort: sort.name, sorts: sort.within });
  }

  /** The same part, folded or unfolded so that the right amount is in view. */
  adjust(part: Term): Term {
    const [whole] = part.args;
    if (
      !this.foldedOp ||
      !this.holders.has(part.op) ||
      (whole.size < WORTHWHILE_SIZE && whole.op !== this.foldedOp)
    )
      return part;
    if (this.obstacle) {
      this.prover.options.onSlowPath(this.obstacle, 'each step searches its context from the top');
      return part;
    }
    let folded = whole.kind === 'folded' ? whole.frames : null;
    const before = folded;
    let inView = folded ? whole.args[0] : whole;
    let spine = this.quietSpine(inView);
    while (folded && spine.length < this.margin) {
      for (let i = 0; folded && i < this.margin; i++)
        [inView, folded] = [withArg(folded.node, folded.index, inView), folded.outer];
      spine = this.quietSpine(inView);
    }
    if (spine.length > 3 * this.margin) {
      for (const index of spine.slice(0, -2 * this.margin)) {
        const around = withArg(inView, index, UNKNOWN);
        folded = {
          node: around,
          index,
          outer: folded,
          free: union(folded?.free ?? null, around.free),
        };
        inView = inView.args[index];
      }
    }
    if (folded ? folded === before : inView === whole) return part;
    return withArgs(part, [folded ? node(this.foldedOp, [inView], undefined, folded) : inView]);
  }

  /** The part with nothing folded. */
  unfold(part: Term): Term {
    const whole = part.args.at(0);
    return whole?.kind === 'folded'
      ? node(part.op, [plug(whole.frames, whole.args[0])], part.span)
      : part;
  }

  /** The path through the frames that match no rule, are in no class, and lead one way only. */
  private quietSpine(root: Term): number[] {
    const { positions, context, prover } = this;
    const classes = prover.calculus.grammar.language.classes ?? [];
    const spine: number[] = [];
    for (
      let term = root;
      positions && context && !positions.couldMatch(term);
      term = term.args[spine[spine.length - 1]]
    ) {
      const live = positions.liveParts(term, context);
      const current = term;
      if (
        live.length !== 1 ||
        classes.some(
          (termClass) =>
            current.op.sorts.has(termClass.sort) && prover.classes.belongs(termClass, current),
        )
      )
        break;
      spine.push(live[0]);
    }
    return spine;
  }
}
