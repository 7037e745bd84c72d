import { subpatterns, type NodePattern, type Pattern } from '../../kernel/rules/pattern';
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
import type { FastProver } from '../prover';
import type { RedexRule } from './redex-rules';

/** Smaller terms are cheaper to search afresh. */
const WORTHWHILE_SIZE = 64;

function depthOf(source: Pattern): number {
  return source.kind === 'node' ? 1 + Math.max(0, ...source.args.map(depthOf)) : 0;
}

/**
 * Keeps a step's cost independent of the depth of its context. The outer frames, in which no rule
 * can match, are folded into one opaque frame. A margin as deep as the deepest pattern stays in
 * view, so whatever a step changes is out of the folded frames' sight.
 */
export class Focus {
  private readonly margin: number;
  private readonly suspended: Op | undefined;
  private readonly context: Op | undefined;
  /** The parts whose one argument every rule takes as a context around something. */
  private readonly holders = new Set<Op>();
  private readonly positions: Positions | undefined;

  constructor(
    private readonly prover: FastProver,
    rules: readonly RedexRule[],
  ) {
    const { calculus } = prover;
    const parts = rules.flatMap((shape) => shape.parts);
    const plugged = (part: NodePattern): boolean =>
      part.args.length === 1 && part.args[0].kind === 'plug';
    for (const part of parts)
      if (parts.every((other) => other.op !== part.op || plugged(other))) this.holders.add(part.op);
    this.context = subpatterns(parts).find((part) => part.kind === 'plug')?.context.op;
    this.positions = rules.length > 0 ? prover.positionsFor(rules[0].rule.judgment) : undefined;
    const classes = (calculus.grammar.language.classes ?? []).flatMap(({ judgment }) =>
      calculus.rulesOf(calculus.grammar.judgment(judgment)),
    );
    const patterns = [
      ...(this.positions?.wanted() ?? []),
      ...classes.map((rule) => rule.conclusion[0]),
    ];
    this.margin = 2 + Math.max(0, ...patterns.map(depthOf));
    const sort =
      this.context &&
      calculus.grammar.sort(calculus.grammar.sort(this.context.sort).data.context?.of ?? '');
    this.suspended = sort && makeOp('folded', 'folded', { sort: sort.name, sorts: sort.within });
  }

  /** The same part, folded or unfolded so that the right amount is in view. */
  adjust(part: Term): Term {
    const [whole] = part.args;
    if (
      !this.suspended ||
      !this.holders.has(part.op) ||
      (whole.size < WORTHWHILE_SIZE && whole.op !== this.suspended)
    )
      return part;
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
    return withArgs(part, [folded ? node(this.suspended, [inView], undefined, folded) : inView]);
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
