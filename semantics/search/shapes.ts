import type { TermClass } from '../../rules/format';
import type { Calculus, FrameRule } from '../kernel/rules/calculus';
import type { CompiledRule } from '../kernel/rules/compile';
import type { Oracle, Position } from '../kernel/rules/match';
import { subpatterns, type Pattern } from '../kernel/rules/pattern';
import type { JudgmentInfo } from '../kernel/syntax/grammar';
import { equal } from '../kernel/terms/equality';
import { ABSENT, type Frame, type Op, type Term } from '../kernel/terms/term';
import type { Marks } from './marks';

/** Beyond this many nested questions, subterms are classified bottom-up instead. */
const DEEPEST_QUESTION = 60;

const NONE: readonly Pattern[] = [];

/** Decides, with caching, which terms belong to a class such as the values. */
export class Classes {
  private depth = 0;

  constructor(
    readonly marks: Marks,
    private readonly derivable: (termClass: TermClass, term: Term) => boolean,
  ) {}

  belongs(termClass: TermClass, term: Term): boolean {
    const bit = this.marks.bitOf(termClass);
    const known = this.marks.get(term, bit);
    return known ?? this.decide(termClass, term, bit);
  }

  private decide(termClass: TermClass, term: Term, bit: number): boolean {
    const decide = (part: Term): boolean => {
      // A derivation that needs its own conclusion is none.
      this.marks.set(part, bit, false);
      this.depth++;
      try {
        return this.derivable(termClass, part);
      } finally {
        this.depth--;
      }
    };
    if (this.depth !== DEEPEST_QUESTION) return this.marks.set(term, bit, decide(term));
    this.marks.fill(
      term,
      bit,
      (part) => part.args.filter((arg) => arg.op.sorts.has(termClass.sort)),
      decide,
    );
    return this.marks.get(term, bit) ?? decide(term);
  }

  /** Whether a pattern could match, going by constructors and classes alone. */
  fits(source: Pattern, term: Term): boolean {
    switch (source.kind) {
      case 'constant':
        return source.term === ABSENT || (source.term !== undefined && equal(source.term, term));
      case 'meta':
        if (source.op.kind === 'context' || term === ABSENT) return true;
        return (
          term.op.sorts.has(source.op.sort) &&
          (source.termClass === undefined || this.belongs(source.termClass, term))
        );
      case 'node':
        if (source.op !== term.op) return false;
        for (let i = 0; i < source.args.length; i++)
          if (!this.fits(source.args[i], term.args[i])) return false;
        return true;
      default:
        return true;
    }
  }
}

/** Finds the positions in which the rules of one judgment could find what they look for. */
export class Positions implements Oracle {
  private shapes: Map<Op | undefined, Pattern[]> | undefined;
  private readonly frames = new Map<Op, readonly FrameRule[]>();
  private last: [Term, Position[]] | undefined;

  constructor(
    private readonly calculus: Calculus,
    private readonly classes: Classes,
    private readonly judgment: JudgmentInfo,
  ) {}

  belongs(termClass: TermClass, term: Term): boolean {
    return this.classes.belongs(termClass, term);
  }

  positions(root: Term, context: Op): readonly Position[] {
    if (this.last?.[0] === root) return this.last[1];
    const found: Position[] = [];
    const hasHole = this.calculus.framesOf(context).some((frame) => frame.index < 0);
    const stack: Position[] = hasHole ? [{ frames: null, focus: root }] : [];
    for (let position = stack.pop(); position; position = stack.pop()) {
      const { frames, focus } = position;
      if (this.couldMatch(focus)) found.push(position);
      for (const index of this.liveParts(focus, context).reverse()) {
        const frame: Frame = { node: focus, index, outer: frames };
        stack.push({ frames: frame, focus: focus.args[index] });
      }
    }
    this.last = [root, found];
    return found;
  }

  /** Whether some rule looks for a term of this shape inside a context. */
  couldMatch(term: Term): boolean {
    this.shapes ??= this.collectShapes();
    for (const shape of this.shapes.get(term.op) ?? NONE)
      if (this.classes.fits(shape, term)) return true;
    for (const shape of this.shapes.get(undefined) ?? NONE)
      if (this.classes.fits(shape, term)) return true;
    return false;
  }

  /** The arguments in context position, but for large ones in which nothing could match. */
  liveParts(term: Term, context: Op): number[] {
    const open = this.openParts(term, context);
    if (open.length < 2 && term.size < 64) return open;
    const { marks } = this.classes;
    const bit = marks.bitOf(this);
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

  private openParts(term: Term, context: Op): number[] {
    if (term.kind === 'folded') return [0];
    let frames = this.frames.get(term.op);
    if (frames === undefined) {
      frames = this.calculus
        .framesOf(context)
        .filter((frame) => frame.index >= 0 && frame.pattern.op === term.op);
      this.frames.set(term.op, frames);
    }
    const open: number[] = [];
    for (const { pattern, index } of frames)
      if (!open.includes(index) && this.classes.fits(pattern, term)) open.push(index);
    return open;
  }

  /** Everything that the judgment's rules look for inside a context. */
  wanted(): Pattern[] {
    return this.calculus.rulesOf(this.judgment).flatMap((rule) => {
      const [mode] = rule.judgment.data.modes;
      const matched = [
        ...rule.conclusion.filter((_, i) => mode[i] === 'i'),
        ...rule.premises.flatMap((premise) => premise.args),
      ];
      const plugs = matched
        .flatMap((source) => [...subpatterns(source)])
        .filter((source) => source.kind === 'plug');
      return plugs.flatMap((source) => this.narrowed(rule, source.args[1]));
    });
  }

  private collectShapes(): Map<Op | undefined, Pattern[]> {
    const shapes = new Map<Op | undefined, Pattern[]>();
    for (const shape of this.wanted()) {
      const op = shape.kind === 'node' ? shape.op : undefined;
      shapes.set(op, [...(shapes.get(op) ?? []), shape]);
    }
    return shapes;
  }

  /** A bare metavariable takes the shapes of the rules for the first premise about it. */
  private narrowed(rule: CompiledRule, inner: Pattern): Pattern[] {
    if (inner.kind !== 'meta') return [inner];
    for (const { kind, judgment, args } of rule.premises) {
      const position = args.findIndex((arg) => arg.kind === 'meta' && arg.slot === inner.slot);
      if (kind !== 'holds' || position < 0 || judgment.data.builtin) continue;
      return this.calculus.rulesOf(judgment).map((other) => other.conclusion[position]);
    }
    return [inner];
  }
}
