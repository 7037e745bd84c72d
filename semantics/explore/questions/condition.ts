// A condition on states, and its truth in three values: an atom may be one that the search cannot decide.
import type { Term } from '../../core/terms/term';

export interface Undecided {
  readonly why: string;
}

export type Truth = boolean | Undecided;

/** `state has TERM`, or a judgment. */
export interface Atom {
  readonly kind: 'atom';
  truthOf(state: Term): Truth;
  /** What it needs of the parts of a process. Without this, it may depend on anything. */
  readonly needs?: Needs;
}

export type PartTest = (part: Term) => boolean;

/** An atom is true if some part passes `alone`. Otherwise it is false, unless each of `together` is passed by a different part. */
export interface Needs {
  readonly alone?: PartTest;
  readonly together: readonly PartTest[];
  /** If they are, it is true; or it depends on the parts that pass one; or on others too. */
  readonly ifSo: 'true' | 'those' | 'any';
}

export type Condition =
  | Atom
  | { readonly kind: 'not'; readonly operand: Condition }
  | { readonly kind: 'and' | 'or'; readonly operands: readonly Condition[] };

export function atomsOf(condition: Condition): Atom[] {
  if (condition.kind === 'atom') return [condition];
  return condition.kind === 'not'
    ? atomsOf(condition.operand)
    : condition.operands.flatMap(atomsOf);
}

/** Kleene's logic: `false and C` is false, even if C is undecided. */
export function truthOf(condition: Condition, ofAtom: (atom: Atom) => Truth): Truth {
  if (condition.kind === 'atom') return ofAtom(condition);
  if (condition.kind === 'not') {
    const truth = truthOf(condition.operand, ofAtom);
    return typeof truth === 'boolean' ? !truth : truth;
  }
  const decisive = condition.kind === 'or';
  let result: Truth = !decisive;
  for (const operand of condition.operands) {
    const truth = truthOf(operand, ofAtom);
    if (truth === decisive) return truth;
    if (typeof result === 'boolean') result = truth;
  }
  return result;
}
