// Writes the code that instantiates a pattern, as core/rules/build.ts does. Where the result is
// undefined, the attempt fails. What has no code of its own here is left to that file.
import { arithmetic, arithmeticFor } from '../../core/rules/arithmetic';
import { bindsTwice } from '../../core/rules/build';
import type { ComputedPattern, Pattern } from '../../core/rules/pattern';
import { canSubstitute, placesFor } from '../../core/rules/substitutable';
import { hashWith, plainNode } from '../../core/terms/cell';
import { extendMap, plug, updateMap } from '../../core/terms/collections';
import { node, type Op } from '../../core/terms/term';
import { type Code, joined, js, type Unit } from './code';
import { type RuleScope, Uncompilable } from './rule-scope';

const NO_SPAN = js`undefined`;

function nodeCode(unit: Unit, op: Op, args: readonly Code[], span: Code): Code {
  const common = [unit.constant(op), js`[${args}]`, span];
  if (op.interned || op.hint >= 0) return unit.call(node, ...common);
  const hash = args.reduce((sum, arg) => unit.call(hashWith, sum, arg), js`${op.id}`);
  const size = joined([js`1`, ...args.map((arg) => js`${arg}.size`)], js` + `);
  const isClosed = joined(
    [js`true`, ...args.map((arg) => js`${arg}.knownFree === null`)],
    js` && `,
  );
  return unit.call(plainNode, ...common, hash, size, isClosed);
}

/** New nodes get `span`. */
export function buildCode(scope: RuleScope, source: Pattern, span = NO_SPAN): Code {
  const { code, unit, theory } = scope;
  const parts = (sources: readonly Pattern[], at: Code): Code[] =>
    sources.map((part) => buildCode(scope, part, at));
  const { op } = source;
  if (source.kind === 'constant') return unit.constant(source.term);
  if (source.kind === 'meta' && op.kind !== 'context') {
    if (!scope.knows(source)) throw new Uncompilable('has a metavariable that may have no value');
    return scope.valueOf(source.slot);
  }
  if (source.kind === 'node' && (op.hint < 0 || source.args[op.hint].kind === 'constant')) {
    const args = parts(source.args, span);
    if (op.binders.length > 1)
      code.require(js`!${unit.call(bindsTwice, unit.constant(op), js`[${args}]`)}`);
    return code.named(nodeCode(unit, op, args, span));
  }
  if (source.kind === 'extend')
    return code.defined(
      unit.call(extendMap, ...parts([source.map, source.key, source.value], NO_SPAN)),
    );
  if (
    source.kind === 'plug' &&
    !source.hasSeveralHoles &&
    scope.isDecomposed(source.context.slot)
  ) {
    const context = scope.valueOf(source.context.slot);
    const filler = buildCode(scope, source.filler, js`(${context}.span ?? ${span})`);
    return code.named(unit.call(plug, js`${context}.frames`, filler));
  }
  const operation = source.kind === 'computed' && OPERATIONS[source.builtin];
  if (!operation)
    return code.defined(
      js`${unit.constant(theory.builder)}.build(${unit.constant(source)}, ${scope.bindings}, ${span})`,
    );
  const result = code.defined(
    operation(scope, source, (index) => buildCode(scope, source.args[index], span)),
  );
  // The result mostly has the constructor of the first operand, which is quicker to test.
  const like = source.args[0].op;
  const fits = source.place === undefined || like.sorts.has(source.place);
  if (source.place !== undefined && !(fits && source.builtin === 'update'))
    code.require(
      js`${fits ? js`${result}.op === ${unit.constant(like)} || ` : js``}${result}.op.sorts.has(${unit.constant(source.place)})`,
    );
  return result;
}

type Operation = (scope: RuleScope, source: ComputedPattern, part: (index: number) => Code) => Code;

const OPERATIONS: Partial<Record<ComputedPattern['builtin'], Operation>> = {
  update: ({ unit }, _, part) => unit.call(updateMap, part(0), part(1), part(2)),

  arithmetic({ unit, theory: { grammar } }, { args: [, operator] }, part) {
    return operator.kind === 'constant' || operator.kind === 'node'
      ? unit.call(arithmeticFor(grammar, operator.op), part(0), part(2))
      : unit.call(arithmetic, unit.constant(grammar), part(0), part(1), part(2));
  },

  substitute({ unit, code, theory: { grammar } }, { op, args }, part) {
    const [body, value, name] = [0, 1, 2].map(part);
    const places = placesFor(grammar, op, args[2].op);
    const text = js`${name}.payload`;
    if (args[1].kind !== 'meta' || !places.every((sort) => args[1].op.sorts.has(sort)))
      code.require(
        unit.call(canSubstitute, unit.constant(grammar), unit.constant(places), body, value, text),
      );
    return js`run.substitutions.of(${body}, ${text}, ${value})`;
  },
};
