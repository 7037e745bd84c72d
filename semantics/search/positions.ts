// Narrows down the ways to match `E[p]`. The plain search tries `p` at every position that the
// frames of `E` allow. This gives only the positions at which some pattern that the judgment's
// rules put in a hole could match, going by constructors and classes. A subterm with no such
// position is dead, and any other is live. Subterms are marked as one or the other, so that a dead
// one need not be walked again. Marks are kept only for contexts whose frames may come in any order.
// There is no other precondition, since no rule could apply at a position that is left out.
import type { TermClass } from '../../rules/format';
import type { JudgmentInfo } from '../core/grammar';
import { memoize } from '../core/memoize';
import type { Oracle, Position } from '../core/rules/match';
import { type Pattern, slotOf, slotsOf, subpatterns } from '../core/rules/pattern';
import type { CompiledRule } from '../core/rules/rule';
import type { Op, Term } from '../core/terms/term';
import { fitsFrame, positionsIn } from '../engine/contexts';
import type { FrameRule } from '../language/contexts';
import type { Theory } from '../language/theory';
import type { Classes } from './classes';
import { asksNothing } from './refocusing/prefilter';
import type { FastProver } from './prover';

const NONE: readonly Pattern[] = [];

/** Whether `Classes.fits` decides a frame: it has no metavariable twice, and its rows ask for nothing. */
function isSimple({ pattern }: FrameRule): boolean {
  const slots = slotsOf(pattern);
  return (
    new Set(slots).size === slots.length &&
    subpatterns([pattern]).every((part) =>
      part.kind === 'row' ? asksNothing(part) : !['plug', 'extend', 'computed'].includes(part.kind),
    )
  );
}

/** What is worked out for one sort of contexts. */
interface Frames {
  readonly byOp: Map<Op, readonly (FrameRule & { readonly simple: boolean })[]>;
  readonly isUniform: boolean;
  last?: readonly [Term, Position[]];
}

export class Positions implements Oracle {
  private wantedByOp: Map<Op | undefined, Pattern[]> | undefined;
  private readonly frames = new Map<Op, Frames>();
  private readonly theory: Theory;
  private readonly classes: Classes;

  constructor(
    private readonly prover: FastProver,
    private readonly judgment: JudgmentInfo,
  ) {
    ({ theory: this.theory, classes: this.classes } = prover);
  }

  belongs(termClass: TermClass, term: Term): boolean {
    return this.classes.belongs(termClass, term);
  }

  positions(root: Term, context: Op): readonly Position[] {
    const frames = this.framesOf(context);
    if (frames.last?.[0] === root) return frames.last[1];
    const all = frames.isUniform
      ? positionsIn(root, (term) => this.liveParts(term, context))
      : this.prover.positions(root, context);
    frames.last = [root, all.filter(({ focus }) => this.couldMatch(focus))];
    return frames.last[1];
  }

  /** Whether some rule looks for a term like this inside a context. */
  couldMatch(term: Term): boolean {
    this.wantedByOp ??= this.byConstructor(this.wanted());
    for (const source of this.wantedByOp.get(term.op) ?? NONE)
      if (this.classes.fits(source, term)) return true;
    for (const source of this.wantedByOp.get(undefined) ?? NONE)
      if (this.classes.fits(source, term)) return true;
    return false;
  }

  /** The arguments in context position, but for large ones in which nothing could match. */
  liveParts(term: Term, context: Op): number[] {
    const open = this.openParts(term, context);
    if (open.length < 2 && term.size < 64) return open;
    const { marks } = this.classes;
    const bit = marks.bitOf(this.framesOf(context));
    const parts = (whole: Term): Term[] =>
      this.openParts(whole, context).map((index) => whole.args[index]);
    const isLive = (part: Term): boolean =>
      this.couldMatch(part) || parts(part).some((inner) => marks.get(inner, bit) !== false);
    return open.filter((index) => {
      const part = term.args[index];
      if (marks.get(part, bit) === undefined) marks.fill(part, bit, parts, isLive);
      return marks.get(part, bit) !== false;
    });
  }

  /** The arguments in context position. */
  openParts(term: Term, context: Op): number[] {
    if (term.kind === 'folded') return [0];
    const { byOp } = this.framesOf(context);
    let frames = byOp.get(term.op);
    if (frames === undefined) {
      const own = this.theory
        .contextRules(context)
        .frames.filter(({ pattern }) => pattern.op === term.op);
      byOp.set(term.op, (frames = own.map((frame) => ({ ...frame, simple: isSimple(frame) }))));
    }
    const open: number[] = [];
    for (const frame of frames) {
      if (open.includes(frame.index) || !this.classes.fits(frame.pattern, term)) continue;
      if (frame.simple || fitsFrame(this.prover, frame, term)) open.push(frame.index);
    }
    return open;
  }

  /** Everything that the judgment's rules look for inside a context. */
  wanted(): Pattern[] {
    return this.theory.rulesOf(this.judgment).flatMap((rule) => {
      const matched = [
        ...rule.conclusion.filter((_, i) =>
          rule.judgment.data.modes.some((mode) => mode[i] === 'i'),
        ),
        ...rule.premises.flatMap((premise) => premise.args),
      ];
      return subpatterns(matched).flatMap((source) =>
        source.kind === 'plug' ? this.narrowed(rule, source.filler) : [],
      );
    });
  }

  private framesOf(context: Op): Frames {
    return (
      this.frames.get(context) ??
      memoize(this.frames, context, () => ({
        byOp: new Map(),
        isUniform: this.theory.contexts.isUniform(context),
      }))
    );
  }

  private byConstructor(patterns: readonly Pattern[]): Map<Op | undefined, Pattern[]> {
    const groups = new Map<Op | undefined, Pattern[]>();
    for (const source of patterns)
      memoize(groups, source.kind === 'node' ? source.op : undefined, () => []).push(source);
    return groups;
  }

  /** A bare metavariable stands for the conclusions of the rules for the first premise about it. */
  private narrowed(rule: CompiledRule, inner: Pattern): Pattern[] {
    if (inner.kind !== 'meta') return [inner];
    for (const { kind, judgment, args } of rule.premises) {
      const position = args.map(slotOf).indexOf(inner.slot);
      if (kind !== 'holds' || position < 0 || judgment.data.builtin) continue;
      return this.theory.rulesOf(judgment).map((other) => other.conclusion[position]);
    }
    return [inner];
  }
}
