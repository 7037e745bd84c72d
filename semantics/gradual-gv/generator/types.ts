// Types of Gradual GV as inputs for `falsify`. `typesOfSize` and `allTuples` enumerate small types
// exhaustively, in order of size. `TypeSource` draws larger ones at random, and derives from a type
// others that are related to it, since two independent types seldom meet a hypothesis like
// `T <: U`.
//
// A type is static if it has no DYN or DC. To blur a type is to replace parts of it by DYN or DC,
// which makes it less precise: `blurredOnce` takes `!int.end!` to `DC`, `DYN`, `!DYN.end!` and
// `!int.DC`. To shift a type is to move to a subtype or a supertype, by changing multiplicities and
// the labels of choices.
//
// A recursive session type is a cyclic term, on which plain recursion would not end. `remade` maps
// over one corecursively, and closes the cycle when it meets the same arguments again.
import { present } from '../../core/errors';
import { formOf, sortOf } from '../../core/grammar';
import { partsIn, row, rowEntry } from '../../core/terms/collections';
import { corecursion, RecursiveEquations } from '../../core/terms/recursive-equations';
import {
  isOnCycle,
  labelsOf,
  leaf,
  node,
  type Term,
  withArg,
  withArgs,
} from '../../core/terms/term';
import type { Random } from '../../explore/random';
import { grammar } from '../reading/grammar';

export function make(op: string, ...args: Term[]): Term {
  return node(grammar.op(op), args);
}

export const [UN, LIN, UNIT, INT, BOOL, STRING, DYN, DC, CLOSE, WAIT] =
  'un lin unit int bool string dynamic dynamicSession endOutput endInput'
    .split(' ')
    .map((op) => make(op));
export const LABELS = ['a', 'b', 'c'].map((text) => leaf(grammar.sort('Label').op, text));

const CHOICES = grammar.sort('Choices').op;
const PAPER_OPS = new Set(
  [...grammar.sorts.values()].flatMap((sort) => grammar.constructorsOf(sort).map(({ op }) => op)),
);
const CHOICE_OPS = ['internalChoice', 'externalChoice'];

export function choice(op: string, labels: readonly Term[], entries: readonly Term[]): Term {
  return make(op, row(CHOICES, labels, entries));
}

export function isSession({ op }: Term): boolean {
  return op.sorts.has('Session');
}

/** Whether a patch has added the constructor at the root of a term. */
export function isFromPatch({ op }: Pick<Term, 'op'>): boolean {
  return op.kind === 'node' && !PAPER_OPS.has(op);
}

/** The sort of the place where an argument of a constructor, a row or a set stands. */
export function argumentSort({ op, kind }: Term, index: number): string | undefined {
  const { row: entries, set } = sortOf(op)?.data ?? {};
  return kind === 'node' ? formOf(op)?.slots[index].sort.name : (entries ?? set)?.of;
}

/** A type of a patch may hold what is no type, such as a number. */
function holdsTypes(type: Term, index: number): boolean {
  return (
    type.args[index].kind === 'row' || ['Type', 'Session'].includes(argumentSort(type, index) ?? '')
  );
}

export function isStatic(type: Term): boolean {
  return !partsIn([type]).some((part) => part === DYN || part === DC);
}

/** Makes a type from others, part by part. `again` is the recursive call, and is safe on cycles. */
export function remade<Args extends [Term, ...(Term | boolean | undefined)[]]>(
  step: (again: (...args: Args) => Term, ...args: Args) => Term,
  ...start: Args
): Term {
  const keyOf = (...args: Args): string | undefined =>
    isOnCycle(args[0]) && isSession(args[0])
      ? args.map((arg) => (typeof arg === 'object' ? arg.id : arg)).join()
      : undefined;
  return corecursion(present(grammar.recursion).variable, keyOf, step, ...start);
}

/** The type with one of its parts replaced, wherever that occurs. */
export function withPart(root: Term, old: Term, replacement: Term): Term {
  return remade<[Term]>(
    (again, type) =>
      type === old
        ? replacement
        : withArgs(
            type,
            type.args.map((part) => again(part)),
          ),
    root,
  );
}

const bySize: Term[][] = [[], [UNIT, INT, DYN, CLOSE, WAIT, DC]];

/** Every type with so many constructors, over one base type and the labels a and b. */
export function typesOfSize(size: number): readonly Term[] {
  if (size < bySize.length) return bySize[size];
  const [a, b] = LABELS;
  const types = typesOfSize(size - 1)
    .filter(isSession)
    .flatMap((S) => CHOICE_OPS.flatMap((op) => [choice(op, [a], [S]), choice(op, [b], [S])]));
  for (let left = 1; left < size - 1; left++) {
    for (const T of bySize[left]) {
      for (const U of bySize[size - 1 - left]) {
        for (const op of ['function', 'product'])
          types.push(make(op, T, UN, U), make(op, T, LIN, U));
        if (isSession(U)) types.push(make('output', T, U), make('input', T, U));
        if (isSession(T) && isSession(U))
          types.push(...CHOICE_OPS.map((op) => choice(op, [a, b], [T, U])));
      }
    }
  }
  return (bySize[size] = types);
}

/** Every tuple of types, those whose largest member is smallest first, each with that size. */
export function* allTuples(length: number): Generator<[Term[], number]> {
  const types: Term[] = [];
  function* tuples(prefix: Term[], hasLast: boolean): Generator<Term[]> {
    if (prefix.length === length) yield prefix;
    else if (prefix.length === length - 1 && !hasLast) yield [...prefix, types[types.length - 1]];
    else
      for (const [i, type] of types.entries())
        yield* tuples([...prefix, type], hasLast || i === types.length - 1);
  }
  for (let size = 1; ; size++) {
    for (const type of typesOfSize(size)) {
      types.push(type);
      for (const tuple of tuples([], false)) yield [tuple, size];
    }
  }
}

/** Each type that differs from this one by one part made dynamic. */
export function blurredOnce(type: Term, session = false): Term[] {
  const whole =
    type.kind === 'row' ? [] : [...(isSession(type) ? [DC] : []), ...(session ? [] : [DYN])];
  if (isOnCycle(type) && type.kind !== 'row') {
    const parts = partsIn([type]).filter(
      (part) =>
        part !== type &&
        part.kind === 'node' &&
        part.op.sorts.has('Type') &&
        part !== DYN &&
        part !== DC,
    );
    return [...whole, ...parts.map((part) => withPart(type, part, isSession(part) ? DC : DYN))];
  }
  const inner = type.args.flatMap((part, i) =>
    holdsTypes(type, i)
      ? blurredOnce(part, argumentSort(type, i) === 'Session').map((other) =>
          withArg(type, i, other),
        )
      : [],
  );
  return type === DYN ? [] : [...whole.filter((other) => other !== type), ...inner];
}

/** Random types, and random relatives of a type. */
export class TypeSource {
  constructor(protected readonly random: Random) {}

  /** A static type. */
  type(size: number): Term {
    const { random } = this;
    if (size <= 1)
      return random.pick([UNIT, UNIT, INT, INT, BOOL, STRING, CLOSE, WAIT, CLOSE, WAIT]);
    if (random.chance(size === 2 ? 80 : 25)) return this.session(size);
    const left = 1 + random.below(Math.max(1, size - 2));
    return make(
      random.pick(['function', 'product']),
      this.type(left),
      random.pick([UN, LIN]),
      this.type(size - 1 - left),
    );
  }

  session(size: number): Term {
    const { random } = this;
    if (size <= 1) return random.pick([CLOSE, WAIT]);
    const left = 1 + random.below(size - 1);
    if (random.chance(50))
      return make(random.pick(['output', 'input']), this.type(left), this.session(size - 1 - left));
    const labels = random.pick([
      LABELS.slice(0, 1),
      LABELS.slice(1, 2),
      LABELS.slice(0, 2),
      LABELS.slice(1),
    ]);
    return choice(
      random.pick(CHOICE_OPS),
      labels,
      labels.map((_, i) => this.session(i === 0 ? left : size - 1 - left)),
    );
  }

  /** A static session type that comes back to itself, now and then through a payload. */
  recursive(size: number): Term {
    const { random } = this;
    const equations = new RecursiveEquations(present(grammar.recursion).variable);
    const states = Array.from({ length: size }, () => equations.variable());
    const next = (): Term => (random.chance(25) ? random.pick([CLOSE, WAIT]) : random.pick(states));
    states.forEach((state, i) => {
      const onward = states[(i + 1) % size];
      const payload = random.pick([
        UNIT,
        INT,
        INT,
        next(),
        next(),
        make('function', next(), random.pick([UN, LIN]), UNIT),
      ]);
      const labels = random.pick([
        LABELS.slice(0, 1),
        LABELS.slice(0, 2),
        LABELS.slice(0, 2),
        LABELS,
      ]);
      equations.define(
        state,
        random.chance(50)
          ? make(random.pick(['output', 'input']), payload, onward)
          : choice(
              random.pick(CHOICE_OPS),
              labels,
              labels.map((_, k) => (k === 0 ? onward : next())),
            ),
      );
    });
    return present(equations.close(states[0]));
  }

  /** A less precise type: each part becomes dynamic with this probability in percent, and in a loop every other time round. */
  blur(root: Term, percent: number, isSessionPlace = false): Term {
    return remade<[Term, boolean, boolean]>(
      (again, type, session, odd) => {
        if (type === DYN) return type;
        if (type.kind !== 'row' && this.random.chance(percent))
          return session || (isSession(type) && this.random.chance(60)) ? DC : DYN;
        return withArgs(
          type,
          type.args.map((part, i) =>
            holdsTypes(type, i)
              ? again(part, argumentSort(type, i) === 'Session', odd !== (type === root))
              : part,
          ),
        );
      },
      root,
      isSessionPlace,
      false,
    );
  }

  /** A supertype if `up`, and otherwise a subtype: it differs in multiplicities and labels. */
  shift(root: Term, upwards: boolean): Term {
    return remade<[Term, boolean]>(
      (again, type, up) => this.shiftedOnce(again, type, up),
      root,
      upwards,
    );
  }

  protected shiftedOnce(again: (type: Term, up: boolean) => Term, type: Term, up: boolean): Term {
    const { op, args } = type;
    if (op.sort === 'Multiplicity') return this.random.chance(40) ? (up ? LIN : UN) : type;
    if (!CHOICE_OPS.includes(op.name))
      return withArgs(
        type,
        args.map((part, i) =>
          again(part, i === 0 && ['function', 'output'].includes(op.name) ? !up : up),
        ),
      );
    const [choices] = args;
    const widen = up === (op.name === 'externalChoice');
    const extra = this.random.pick(LABELS);
    const changed = widen
      ? [...new Set([...labelsOf(choices), extra])]
      : labelsOf(choices).filter((label) => label !== extra);
    const labels = changed.length > 0 && this.random.chance(50) ? changed : labelsOf(choices);
    return choice(
      op.name,
      labels,
      labels.map((label) => again(rowEntry(choices, label) ?? this.session(1), up)),
    );
  }

  /** Two subtypes if `down`, and otherwise two supertypes, that disagree wherever a label can be added. */
  diverging(type: Term, down = true): [Term, Term] {
    const { op, args } = type;
    if (isFromPatch(type)) return [type, type];
    const parts = args.map((part, i) =>
      this.diverging(part, i === 0 && ['function', 'output'].includes(op.name) ? !down : down),
    );
    const [first, second] = [0, 1].map((side) =>
      withArgs(
        type,
        parts.map((pair) => pair[side]),
      ),
    );
    const widens = op.name === (down ? 'internalChoice' : 'externalChoice');
    const extra = widens ? LABELS.find((label) => !labelsOf(args[0]).includes(label)) : undefined;
    const widened = ({ args: [choices] }: Term, end: Term): Term =>
      choice(op.name, [...labelsOf(choices), present(extra)], [...choices.args, end]);
    return extra ? [widened(first, CLOSE), widened(second, WAIT)] : [first, second];
  }

  /** A type that is likely to stand in one of the relations to this one. */
  relative(type: Term): Term {
    const shifted = this.random.chance(60) ? this.shift(type, this.random.chance(50)) : type;
    return this.blur(shifted, this.random.pick([0, 0, 15, 30]));
  }
}
