// The rules of a sort of contexts as an automaton that walks down a term. A state says what the
// rest of a context may be: the hole itself, or one of some frames, each of which leads into an
// argument and to another state. `E ::= [] | E e | v E` has one state, to which both frames lead
// back; `F ::= [] e | v []` has two.
//
// A state stands for a stack of patterns, each to go in the hole of the one before, since a context
// may be put in another, as in `E ::= [] | F[E]`. States are made when they are first reached.
import { present } from '../core/errors';
import { holdsContext } from '../core/grammar';
import { lazy, memoize } from '../core/memoize';
import { type NodePattern, type Pattern, subpatterns } from '../core/rules/pattern';
import { type CompiledRule, RuleError } from '../core/rules/rule';
import type { Op } from '../core/terms/term';

/** One layer of a context: a pattern with the rest of the context at `index`. */
export interface FrameRule {
  readonly rule: CompiledRule;
  readonly pattern: NodePattern;
  readonly index: number;
  readonly inner: () => ContextRules;
}

export interface ContextRules {
  /** Whether the context may end here. */
  readonly hasHole: boolean;
  readonly frames: readonly FrameRule[];
}

interface Layer {
  readonly rule: CompiledRule;
  readonly pattern: Pattern;
}

/** So many contexts may wait to be put in the hole of another. */
const DEEPEST_STACK = 20;

function isHole({ op }: Pattern): boolean {
  return op.name === 'hole';
}

function isContext(source: Pattern): boolean {
  return source.kind === 'meta' && source.op.kind === 'context';
}

/** The argument of a frame that has the hole, or -1. */
function placeOfHole({ op, args }: NodePattern): number {
  return args.findIndex((arg, i) => !holdsContext(op, i) && hasHole(arg));
}

function hasHole(source: Pattern): boolean {
  if (source.kind === 'plug') return hasHole(source.filler);
  return (
    isHole(source) || isContext(source) || (source.kind === 'node' && placeOfHole(source) >= 0)
  );
}

export class Contexts {
  private readonly states = new Map<string, ContextRules>();
  private readonly starts = new Map<Op, ContextRules>();
  private readonly numbers = new Map<Pattern | Op, number>();

  constructor(private readonly rulesOf: (context: Op) => readonly CompiledRule[]) {}

  start(context: Op): ContextRules {
    return memoize(this.starts, context, () => {
      const [rule] = this.rulesOf(context) as (CompiledRule | undefined)[];
      const pattern: Pattern = { kind: 'meta', op: context, slot: -1, termClass: undefined };
      return rule ? this.stateOf([{ rule, pattern }]) : { hasHole: false, frames: [] };
    });
  }

  /** Whether a context may end anywhere, and its frames may come in any order. */
  isUniform(context: Op): boolean {
    const start = this.start(context);
    return start.hasHole && start.frames.every(({ inner }) => inner() === start);
  }

  /** Whether some frame has its hole under a binder. */
  binds(context: Op): boolean {
    const sorts = new Set([context]);
    for (const sort of sorts)
      for (const part of subpatterns(this.rulesOf(sort).map(({ conclusion }) => conclusion[0]))) {
        if (isContext(part)) sorts.add(part.op);
        if (part.kind === 'node' && part.op.scope >= 0 && placeOfHole(part) === part.op.scope)
          return true;
      }
    return false;
  }

  private keyOf(stack: readonly Layer[]): string {
    const { numbers } = this;
    return stack
      .map(({ pattern }) =>
        memoize(numbers, isContext(pattern) ? pattern.op : pattern, () => numbers.size),
      )
      .join();
  }

  private stateOf(start: readonly Layer[]): ContextRules {
    return memoize(this.states, this.keyOf(start), () => {
      const state = { hasHole: false, frames: [] as FrameRule[] };
      const seen = new Set<string>();
      const expand = (stack: readonly Layer[]): void => {
        const key = this.keyOf(stack);
        if (seen.has(key)) return;
        seen.add(key);
        if (stack.length === 0) return void (state.hasHole = true);
        const [{ rule, pattern }, ...rest] = stack;
        if (rest.length > start.length + DEEPEST_STACK)
          throw new RuleError(
            rule.name,
            'a context may start with itself only if all its frames do, as in `E ::= [] | E[F]`',
          );
        if (isHole(pattern)) expand(rest);
        else if (isContext(pattern))
          for (const layers of this.alternativesOf(pattern.op)) expand([...layers, ...rest]);
        else if (pattern.kind === 'plug')
          expand([{ rule, pattern: pattern.context }, { rule, pattern: pattern.filler }, ...rest]);
        else if (pattern.kind === 'node' && hasHole(pattern)) {
          const index = placeOfHole(pattern);
          const inner = lazy(() => this.stateOf([{ rule, pattern: pattern.args[index] }, ...rest]));
          state.frames.push({ rule, pattern, index, inner });
        } else
          throw new RuleError(
            rule.name,
            'a frame needs a hole or a context as one of its parts, outside any row',
          );
      };
      expand(start);
      return state;
    });
  }

  /** Built from the inside out or from the outside in, the contexts of some frames are the same. */
  private alternativesOf(context: Op): Layer[][] {
    const all = this.rulesOf(context).map((rule) => ({
      rule,
      pattern: present(rule.conclusion[0]),
    }));
    const isInsideOut = all.every(
      ({ pattern }) =>
        isHole(pattern) || (pattern.kind === 'plug' && pattern.context.op === context),
    );
    return all.map(({ rule, pattern }) =>
      isInsideOut && pattern.kind === 'plug'
        ? [
            { rule, pattern: pattern.filler },
            { rule, pattern: pattern.context },
          ]
        : [{ rule, pattern }],
    );
  }
}
