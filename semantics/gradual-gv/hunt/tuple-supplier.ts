// The inputs of a statement about types, from a tuple of them.
import { leaf, type Term } from '../../core/terms/term';
import { Random } from '../../explore/random';
import { type Drawer, product, seedOf } from '../../falsify/written/drawn';
import type { Input, TestPlan } from '../../falsify/written/plan';
import { type Supplier, termsIn } from '../../falsify/written/trial';
import { Relatives } from '../generator/relatives';
import { grammar } from '../reading/grammar';
import { environmentOf } from './facts';

export const LONGEST_TUPLE = 3;

const NAMES = ['x', 'y', 'z'].map((text) => leaf(grammar.sort('Variable').op, text));

function isClass({ pattern }: Input): boolean {
  return pattern.kind === 'meta' && pattern.termClass !== undefined;
}

function isEnvironment({ sort }: Input): boolean {
  return sort.name === 'Environment';
}

/** The inputs that a tuple gives: some types, or else an environment of them. */
export function tupled({ inputs }: TestPlan): Input[] {
  const types = inputs.filter(({ sort }) => sort.within.has('Type'));
  const free = types.filter((input) => !isClass(input));
  if (inputs.some(isEnvironment)) return inputs.filter(isEnvironment).slice(0, 1);
  return free.length > 0 ? free.slice(0, LONGEST_TUPLE) : types.slice(0, 1);
}

export function tupleLength(plan: TestPlan): number {
  return tupled(plan).some(isEnvironment) ? LONGEST_TUPLE : tupled(plan).length;
}

/** Whether every value of the other inputs is tried with each tuple. */
export function isExhaustive(plan: TestPlan): boolean {
  const own = tupled(plan);
  return plan.inputs.every(
    (input) =>
      own.includes(input) ||
      isClass(input) ||
      ['Multiplicity', 'Label', 'Labels', 'Names'].includes(input.sort.name),
  );
}

export function tupleSupplier(drawer: Drawer, plan: TestPlan, tuple: readonly Term[]): Supplier {
  const own = tupled(plan);
  const relatives = new Relatives(drawer, new Random(seedOf(tuple)));
  const given = (input: Input): Term =>
    isEnvironment(input)
      ? environmentOf(tuple.map((type, i) => [NAMES[i], type]))
      : tuple[own.indexOf(input)];
  return {
    inputs: ({ inputs }, bindings) =>
      product(
        inputs.map((input) =>
          own.includes(input)
            ? [given(input)]
            : relatives.of(input, [
                ...termsIn(bindings),
                ...inputs.filter((other) => own.includes(other)).map(given),
              ]),
        ),
      ),
    *witnesses(draw, bindings): Generator<Term[]> {
      if (draw.inputs.length === 1)
        for (const term of relatives.witnesses(draw.inputs[0], termsIn(bindings))) yield [term];
      yield* drawer.witnesses(plan, draw, bindings);
    },
  };
}
