// The built-in operations on integers, and how an operator of a grammar comes to mean one of them.
import type { Form, Operation } from '../../../rules/format';
import { checkpoint, INTERVAL } from '../checkpoint';
import { InputError } from '../errors';
import type { Grammar } from '../grammar';
import { memoize } from '../memoize';
import { leaf, node, type Op, type Term } from '../terms/term';
import { admitsOp, subpatterns } from './pattern';
import { type CompiledRule, patternsOf } from './rule';

type Compute = (a: bigint, b: bigint) => bigint | boolean | undefined;

/** Each operation, with the signs that mean it where the grammar does not say. */
const OPERATIONS: Record<Operation, readonly [compute: Compute, ...signs: string[]]> = {
  add: [(a, b): bigint => a + b, '+'],
  subtract: [(a, b): bigint => a - b, '-'],
  multiply: [(a, b): bigint => a * b, '*', '×'],
  divide: [(a, b): bigint | undefined => (b === 0n ? undefined : a / b), '/', '÷'],
  equal: [(a, b): boolean => a === b, '==', '='],
  less: [(a, b): boolean => a < b, '<'],
  atMost: [(a, b): boolean => a <= b, '<=', '≤'],
  greater: [(a, b): boolean => a > b, '>'],
  atLeast: [(a, b): boolean => a >= b, '>=', '≥'],
};

const HUGE = 1n << 4096n;
const NEGATIVE_HUGE = -HUGE;

const operations = new WeakMap<Form, Operation | undefined>();

export function operationOf(form: Form): Operation | undefined {
  return memoize(operations, form, () => {
    const all = Object.keys(OPERATIONS) as Operation[];
    const sign = form.notation.replace(/[()\s]/g, '');
    const named = all.find((name) => name === (form.operation ?? form.op));
    return (
      named ?? (form.operation ? undefined : all.find((name) => OPERATIONS[name].includes(sign)))
    );
  });
}

/** The constant that a comparison gives. */
export function truthForm({ language: { forms } }: Grammar, value: boolean): Form | undefined {
  const text = String(value);
  return (
    forms.find(({ truth }) => truth === value) ??
    forms.find(({ op }) => op === text) ??
    forms.find(({ op, notation }) => op && notation === text)
  );
}

function truthValue(grammar: Grammar, value: boolean): Term {
  const op = truthForm(grammar, value)?.op;
  if (op === undefined)
    throw new InputError(
      'grammar',
      `a comparison gives ${value}, but no form has \`truth: ${value}\``,
    );
  return node(grammar.op(op), []);
}

/** `N1 op N2`; undefined for a division by zero, or an operator that the rules define themselves. */
export function arithmeticFor(
  grammar: Grammar,
  operator: Op,
): (left: Term, right: Term) => Term | undefined {
  const form = grammar.formOf(operator)?.data;
  const operation = form && operationOf(form);
  const compute = operation && OPERATIONS[operation][0];
  return (left, right) => {
    if (!compute || left.kind !== 'integer' || right.kind !== 'integer') return undefined;
    // One operation on a huge number can take as long as a whole run.
    if (left.value > HUGE || left.value < NEGATIVE_HUGE) checkpoint(INTERVAL);
    const result = compute(left.value, right.value);
    if (result === undefined) return undefined;
    return typeof result === 'bigint' ? leaf(left.op, result) : truthValue(grammar, result);
  };
}

export function arithmetic(
  grammar: Grammar,
  left: Term,
  operator: Term,
  right: Term,
): Term | undefined {
  return arithmeticFor(grammar, operator.op)(left, right);
}

/** Throws if an operator could reach the arithmetic, and neither the grammar nor a rule says what it does. */
export function checkArithmetic(grammar: Grammar, rules: readonly CompiledRule[]): void {
  const parts = subpatterns(rules.flatMap(patternsOf));
  for (const part of parts) {
    if (part.kind !== 'computed' || part.builtin !== 'arithmetic') continue;
    if (part.args.length !== 3)
      throw new InputError(
        'grammar',
        'the arithmetic form needs an integer, an operator and an integer',
      );
    const [, operator] = part.args;
    for (const { op, data } of grammar.productionsOf(grammar.sort(operator.op.sort)).prefixes) {
      const defined = operator.kind === 'meta' && parts.some((other) => other.op === op);
      if (op && admitsOp(operator, op) && !operationOf(data) && !defined)
        throw new InputError(
          'grammar',
          `the operator \`${data.notation}\` needs an \`operation\`, one of ${Object.keys(OPERATIONS).join(', ')}`,
        );
    }
  }
}
