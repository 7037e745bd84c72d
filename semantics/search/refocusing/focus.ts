// Refocusing: keeps a term decomposed at the place of its next step, so that the next redex is
// found from there and not from the root. A focus is a zipper, that is, a subterm with a stack of
// the frames around it. Those frames are quiet: no rule applies to them, and only one argument can
// hold a redex. After a step, `refocus` goes up while the new subterm looks different to its frame
// (it has another role; see summaries.ts), and then down as far as there is just one way to go.
//
// In `if (λx:bool. x) true then false else true`, the focus is the application, and the `if` is a
// quiet frame. The step gives `true`, which has a new role there, so the focus moves up to the
// `if`.
//
// When the matcher must see the whole, the outer frames are folded into a single node. A part is
// one of the processes of a parallel composition, or the whole term in a calculus that has none.
//
// Precondition: the contexts of all the rules have the frames of one sort. sites.ts checks that, and
// says which rules must see every frame. Where it fails, `focus` returns undefined, and each step
// searches from the root.
import { present } from '../../core/errors';
import { memoize } from '../../core/memoize';
import type { CompiledRule } from '../../core/rules/rule';
import { plug } from '../../core/terms/collections';
import { equal } from '../../core/terms/equality';
import { lookup, type NameMap, union } from '../../core/terms/name-map';
import {
  type FoldedFrame,
  makeOp,
  node,
  type Op,
  type Term,
  UNKNOWN,
  withArg,
  withArgs,
} from '../../core/terms/term';
import type { Offer } from '../normal-form/redex-rules';
import type { Redexes } from '../normal-form/redexes';
import type { FastProver } from '../prover';
import { type RedexPattern, redexPatternsAt } from './redex-patterns';
import type { Survey } from './sites';
import { FROM_THE_ROOT, NOTICEABLE_SIZE, type Opening, Summaries, type Summary } from './summaries';

/** A frame that successive states share. Its node still has the argument that was first in the hole. */
export class QuietFrame implements FoldedFrame {
  readonly index: number;
  /** A cache that belongs to normal-form/numbering.ts. */
  numbered: object | undefined = undefined;
  private names: NameMap<Term> | undefined = undefined;

  constructor(
    readonly node: Term,
    readonly opening: Opening,
    readonly role: number,
    readonly outer: QuietFrame | null,
  ) {
    this.index = opening.index;
  }

  /** The node with nothing in its hole. */
  get around(): Term {
    return withArg(this.node, this.index, UNKNOWN);
  }

  get free(): NameMap<Term> {
    if (this.names !== undefined) return this.names;
    const pending: QuietFrame[] = [this];
    for (let { outer } = this; outer && outer.names === undefined; outer = outer.outer)
      pending.push(outer);
    for (const frame of pending.reverse())
      frame.names = union(frame.outer?.free ?? null, frame.around.free);
    return this.free;
  }
}

/** The constructor of a part whose one argument is a context around something. */
type Holder = Pick<Term, 'op' | 'span'>;

/** A part with all its quiet frames put aside. */
export class Focus {
  /** The part as the rules see it, once that has been asked for. */
  part: Term | undefined = undefined;

  constructor(
    readonly holder: Holder | undefined,
    readonly frames: QuietFrame | null,
    readonly term: Term,
    readonly summary: Summary,
  ) {}
}

/** What one rule makes of the term at a focus. */
export interface Rewrite {
  readonly rule: CompiledRule;
  readonly result: Term;
}

const NOTICEABLE_STEPS = 1_000;

const compiled = new WeakMap<Survey, Summaries>();

/** Engines for one calculus share its summaries, unless their tables can be asked about more than names. */
function summariesFor(prover: FastProver, survey: Survey): Summaries {
  const { theory } = prover;
  const patterns = (): RedexPattern[] =>
    survey.sites.flatMap((site) => redexPatternsAt(prover, site));
  const create = (): Summaries => new Summaries(theory, patterns(), survey);
  const areShared = [...theory.grammar.judgments.values()].every(
    ({ data, form }) => data.builtin !== 'lookup' || form.slots[0].sort.op.kind === 'name',
  );
  return areShared ? memoize(compiled, survey, create) : create();
}

export class Focusing {
  private readonly summaries: Summaries | undefined;
  private readonly foldedOp: Op | undefined;
  private matched = 0;

  constructor(
    private readonly prover: FastProver,
    private readonly survey: Survey,
  ) {
    const { context, obstacle } = survey;
    // The rule that holds the context is never applied, so a listener would not hear of it.
    if (obstacle || !context || (prover.options.onApply ?? prover.options.onFire)) return;
    const { grammar } = prover.theory;
    const sort = grammar.sort(present(grammar.sort(context.sort).data.context).of);

    this.foldedOp = makeOp('folded', 'folded', { sort: sort.name, sorts: sort.within });
    this.summaries = summariesFor(prover, survey);
    prover.classes.summaries = this.summaries;
  }

  /** Undefined for a part that the rules must see whole. */
  focus(part: Term): Focus | undefined {
    const { holders, obstacle } = this.survey;
    if (holders && !holders.has(part.op)) return undefined;
    if (obstacle && part.size >= NOTICEABLE_SIZE)
      this.prover.options.onSlowPath(obstacle, FROM_THE_ROOT);
    if (!this.summaries) return undefined;
    const [holder, whole] = holders
      ? [{ op: part.op, span: part.span }, part.args[0]]
      : [undefined, part];
    return whole.kind === 'folded'
      ? this.refocus(holder, whole.frames as QuietFrame, whole.args[0])
      : this.refocus(holder, null, whole);
  }

  /** What the focus's contraction makes of its term, if it has one that applies. */
  contract({ summary, term }: Focus): Term | undefined {
    return summary.contraction?.apply(term, this.prover) ?? undefined;
  }

  /** All the steps of a focus to which several rules may apply, if just contractions do. */
  rewrites(focus: Focus, redexes: Redexes): Rewrite[] | undefined {
    const { rivals, inside } = focus.summary;
    if (rivals === undefined) return undefined;
    const found = inside.length === 0 ? this.contractions(focus, rivals, redexes) : undefined;
    if (found === undefined)
      this.countMatching(
        rivals.flatMap(([{ rule, outer }]) => [outer, rule]),
        'may apply where others do',
      );
    return found;
  }

  /** Is told of a step that the general matcher has found by this rule, and that changes only the term of a part. */
  onMatched(rule: CompiledRule): void {
    this.countMatching([rule], 'does more than put a term that it computes back in its context');
  }

  /** The same frames around another term. */
  replace({ holder, frames }: Focus, term: Term): Focus {
    return this.refocus(holder, frames, term);
  }

  /** The part, with as many frames in view as a rule may test. The rest are folded into one. */
  partOf(focus: Focus): Term {
    const margin = this.marginOf(focus);
    return (focus.part ??= this.closed(focus, (_, depth) => depth < margin));
  }

  /** A part's offers. Of one that has a focus, only the rules that its summaries name are asked. */
  offersOf(redexes: Redexes, part: Term, focus = this.focus(part)): Offer[] {
    if (focus === undefined) return redexes.computeOffers(part);
    const rules = new Set<CompiledRule>();
    const live = [focus.term];
    for (const term of live) {
      const summary =
        term === focus.term ? focus.summary : present(this.summaries).of(term, this.prover);
      for (const rule of summary.rules) rules.add(rule);
      for (const index of summary.inside) live.push(term.args[index]);
    }
    return redexes.computeOffers(part, [part], rules);
  }

  /** The same part, with all the frames folded that no rule may test. */
  folded(part: Term): Term {
    const focus = this.focus(part);
    return focus ? this.partOf(focus) : part;
  }

  /** The part with every frame in view that mentions one of these names, so that they can be replaced. */
  exposing(focus: Focus, names: readonly string[]): Term {
    const margin = this.marginOf(focus);
    return this.closed(
      focus,
      ({ free }, depth) => depth < margin || names.some((name) => lookup(free, name) !== undefined),
    );
  }

  private countMatching(suspects: readonly CompiledRule[], why: string): void {
    const { isBuiltIn, onSlowPath } = this.prover.options;
    const rule = suspects.findLast((each) => !isBuiltIn?.(each));
    if (rule && ++this.matched === NOTICEABLE_STEPS)
      onSlowPath({ rule, why }, 'those steps go through the general matcher');
  }

  private contractions(
    focus: Focus,
    rivals: NonNullable<Summary['rivals']>,
    redexes: Redexes,
  ): Rewrite[] | undefined {
    const found: (Rewrite & { readonly outer: CompiledRule })[] = [];
    const others = new Set<CompiledRule>();
    for (const [{ rule, outer }, guard] of rivals) {
      const result = guard?.apply(focus.term, this.prover);
      if (result === undefined) others.add(outer);
      // Two ways to one result under one rule with a context are one step.
      else if (
        result &&
        !found.some((other) => other.outer === outer && equal(other.result, result))
      )
        found.push({ rule, outer, result });
    }
    if (found.length === 0) return undefined;
    const part = others.size > 0 ? this.partOf(focus) : undefined;
    return part && redexes.computeOffers(part, [part], others).length > 0 ? undefined : found;
  }

  private marginOf({ summary }: Focus): number {
    return summary.showsAll ? Infinity : this.survey.margin;
  }

  private closed(focus: Focus, shows: (frame: QuietFrame, depth: number) => boolean): Term {
    let { frames, term } = focus;
    for (let depth = 0; frames && shows(frames, depth); frames = frames.outer, depth++)
      term = withArg(frames.node, frames.index, term);
    const whole = frames ? node(present(this.foldedOp), [term], undefined, frames) : term;
    const { holder } = focus;
    return holder ? node(holder.op, [whole], holder.span) : whole;
  }

  private refocus(holder: Holder | undefined, around: QuietFrame | null, filler: Term): Focus {
    const summaries = this.summaries as Summaries;
    const { prover } = this;
    let frames = around;
    let term = filler;
    let summary = summaries.of(term, prover);
    for (
      ;
      frames && summaries.roleOf(frames.opening, term, summary, prover) !== frames.role;
      frames = frames.outer
    ) {
      term = withArg(frames.node, frames.index, term);
      summary = summaries.of(term, prover);
    }
    if (frames === null) summary = summaries.atRoot(term, summary, prover);
    for (let { onward } = summary; onward; { onward } = summary) {
      const inner = term.args[onward.index];
      summary = summaries.of(inner, prover);
      frames = new QuietFrame(
        term,
        onward,
        summaries.roleOf(onward, inner, summary, prover),
        frames,
      );
      term = inner;
    }
    return new Focus(holder, frames, term, summary);
  }
}

/** A part with nothing folded. */
export function unfolded(part: Term): Term {
  if (part.kind === 'folded') return plug(part.frames, part.args[0]);
  return part.args.at(0)?.kind === 'folded' ? withArgs(part, [unfolded(part.args[0])]) : part;
}
