// Fills in a rule: puts the values of a node for the metavariables, and carries out the built-in
// operations. With `x`, `e` and `v` given as `y`, `y y` and `true`, the pattern `e[v/x]` is
// `true true`. It throws if a value is missing or an operation is undefined.
import { demand, type Formula, found, type Pattern } from './format';
import type { Term, Terms } from './terms';

/** For each metavariable, its value under `null`, or for a family its value under each label. */
export type Values = Map<string, Map<Term | null, Term>>;

/** The indices, keys and entries that a range has fixed. */
export type Fixed = ReadonlyMap<string, Term>;

/** A judgment about terms. */
export interface Claim {
  readonly judgment: string;
  readonly args: readonly Term[];
}

const ARITHMETIC = new Map<string, (a: bigint, b: bigint) => bigint | boolean | undefined>([
  ['add', (a, b): bigint => a + b],
  ['subtract', (a, b): bigint => a - b],
  ['multiply', (a, b): bigint => a * b],
  ['divide', (a, b): bigint | undefined => (b === 0n ? undefined : a / b)],
  ['equal', (a, b): boolean => a === b],
  ['less', (a, b): boolean => a < b],
  ['atMost', (a, b): boolean => a <= b],
  ['greater', (a, b): boolean => a > b],
  ['atLeast', (a, b): boolean => a >= b],
]);

export function addValue(values: Values, name: string, label: Term | null, value: Term): void {
  values.set(name, (values.get(name) ?? new Map<Term | null, Term>()).set(label, value));
}

export class Instance {
  constructor(
    private readonly terms: Terms,
    private readonly values: Values,
  ) {}

  /** The values that the inputs need are noted in `used.i`, and those of the outputs in `used.o`. */
  claim({ judgment, args }: Formula, fixed: Fixed, used: Record<string, Values>): Claim {
    const { parts, mode } = this.terms.judgmentOf({ judgment });
    const filled = args.map((arg, i) => this.fill(arg, fixed, used[mode[i]]));
    this.terms.fit(filled, parts);
    return { judgment, args: filled };
  }

  fill(pattern: Pattern, fixed: Fixed, used: Values): Term {
    const { terms } = this;
    if (pattern.is === 'row') {
      const entries = pattern.args.flatMap((part) => this.entries(part, fixed, used));
      const [keys, members] = [0, 1].map((side) => entries.map((entry) => entry[side]));
      return terms.make(pattern, members, keys);
    }
    const args = pattern.args.map((arg) => this.fill(arg, fixed, used));
    const [first, second, third] = args;
    const isIn = (member: Term): boolean => second.args.some((each) => terms.equal(each, member));
    switch (pattern.is) {
      case 'metavariable': {
        const [{ name }, label] = [pattern, args.at(0) ?? null];
        const local = fixed.get(name);
        if (local) return local;
        const value = found(this.values.get(name)?.get(label), `${name} has no value`);
        addValue(used, name, label, value);
        return value;
      }
      case 'token':
        return terms.token(pattern.sort, pattern.text);
      case 'node':
        return terms.node(pattern.op, args);
      case 'set':
        return terms.make(pattern, args);
      case 'union':
        return terms.make(pattern, [...first.args, ...second.args]);
      case 'intersection':
        return terms.make(pattern, first.args.filter(isIn));
      case 'difference':
        return terms.make(
          pattern,
          first.args.filter((member) => !isIn(member)),
        );
      case 'extend':
      case 'update': {
        const kept = (_: Term, i: number): boolean =>
          pattern.is === 'extend' || first.keys[i] !== second;
        const [members, keys] = [first.args.filter(kept), first.keys.filter(kept)];
        return terms.make(pattern, [...members, third], [...keys, second]);
      }
      case 'substitute':
        demand(terms.kindOf(third) === 'name', 'only a name can be substituted for');
        return terms.substitute(first, second, third);
      case 'plug':
        return terms.plug(first, second);
      case 'freeNames': {
        const isListed = (atom: Term): boolean =>
          terms.kindOf(atom) === 'name' && (pattern.collects?.includes(atom.sort) ?? true);
        return terms.make(pattern, terms.listed(first.free).filter(isListed));
      }
      case 'domain':
        return terms.make(pattern, first.keys);
      case 'complement':
        return terms.token(first.sort, `~${first.text}`.replace(/^~~/, ''));
      case 'arithmetic':
        return this.arithmetic(first, second, third);
      case 'entries':
        return found<Term>(undefined, 'entries stand outside a row');
    }
  }

  private entries(part: Pattern, fixed: Fixed, used: Values): Term[][] {
    const [labels, entry] = [this.fill(part.args[0], fixed, used), part.args[1]];
    const index = part.is === 'entries' ? part.index : undefined;
    if (index === undefined) return [[labels, this.fill(entry, fixed, used)]];
    return labels.args.map((label) => [
      label,
      this.fill(entry, new Map([...fixed, [index, label]]), used),
    ]);
  }

  private arithmetic(left: Term, operator: Term, right: Term): Term {
    const { terms } = this;
    const [a, b] = [left, right].map((term) => {
      demand(terms.kindOf(term) === 'integer', 'arithmetic needs integers');
      return BigInt(term.text ?? '');
    });
    const compute = ARITHMETIC.get(terms.formOf(operator)?.builtin ?? '');
    const result = found(compute?.(a, b), 'the arithmetic has no result');
    if (typeof result === 'bigint') return terms.token(left.sort, `${result}`);
    const truth = [...terms.rules.constructors].find(([, form]) => form.builtin === `${result}`);
    return terms.node(found(truth, `no constructor stands for ${result}`)[0], []);
  }
}
