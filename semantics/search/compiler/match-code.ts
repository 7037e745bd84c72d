// Writes the code that matches patterns, with each metavariable in a local. It follows
// core/rules/match.ts: first all that leaves no choice, and then a loop for each choice, such as
// where the hole of `E[e]` is. For `(λx. e) v` against `t`, where x is inert (name-plan.ts):
//
//     if (!(t.op === app && t.args[0].op === abs)) continue;
//     const x = t.args[0].args[0], e = t.args[0].args[1], v = t.args[1];
//     if (!(v.op === abs || v.op === number)) continue;
//
// A pattern with no code of its own here, such as a row, is handed to the general matcher.
import { formOf, type SortInfo } from '../../core/grammar';
import { withBinderNames } from '../../core/rules/binders';
import {
  bindersIn,
  isConstant,
  type MetaPattern,
  type NodePattern,
  type Pattern,
  type PlugPattern,
  slotOf,
  slotsBoundBy,
  slotsOf,
  subpatterns,
} from '../../core/rules/pattern';
import { mapEntry, mapWithout } from '../../core/terms/collections';
import { equal } from '../../core/terms/equality';
import { ABSENT, node, type Op } from '../../core/terms/term';
import { buildCode } from './build-code';
import { type Code, joined, js } from './code';
import { opOf, opsOfClass, valueSort } from './constructors';
import { type RuleScope, Uncompilable } from './rule-scope';

/** A pattern, the term for it, and a sort that the term is known to have. */
export type CodeEquation = readonly [source: Pattern, term: Code, sort?: SortInfo];

export function matchCode(scope: RuleScope, equations: readonly CodeEquation[]): void {
  let pending = equations;
  while (pending.length > 0) {
    const known = scope.known.length;
    const tests = pending.flatMap(([source, term]) => shapeTests(scope, source, term));
    if (tests.length > 0 && scope.testsForms) scope.code.require(joined(tests, js` && `));
    const waiting = pending.flatMap((equation) => take(scope, equation));
    const isStuck = waiting.length > 0 && scope.known.length === known;
    pending = isStuck ? choose(scope, waiting) : waiting;
  }
}

function argumentsOf({ args }: NodePattern, term: Code): Code[] {
  return args.map((_, i) => js`${term}.args[${i}]`);
}

function partsOfNode({ op, args }: NodePattern, terms: readonly Code[]): CodeEquation[] {
  return args.flatMap((arg, i): CodeEquation[] => {
    if (i !== op.hint) return [[arg, terms[i], formOf(op)?.slots[i].sort]];
    if (isConstant(arg, ABSENT)) return [];
    throw new Uncompilable('looks at a hint');
  });
}

/** Constructors go first, since all else takes longer. */
function shapeTests(scope: RuleScope, source: Pattern, term: Code): Code[] {
  const op =
    source.kind === 'meta' || source.kind === 'member' ? undefined : opOf(scope.theory, source);
  const parts = source.kind === 'node' ? partsOfNode(source, argumentsOf(source, term)) : [];
  return [
    ...(op ? [hasOp(scope, term, [op])] : []),
    ...parts.flatMap(([part, arg]) => shapeTests(scope, part, arg)),
  ];
}

function hasOp({ unit }: RuleScope, term: Code, ops: readonly Op[]): Code {
  const tests = ops.map((op) => js`${term}.op === ${unit.constant(op)}`);
  return ops.length > 0 ? joined(tests, js` || `) : js`false`;
}

/** Matches as much as leaves no choice, and returns the equations that wait. */
function take(scope: RuleScope, equation: CodeEquation): CodeEquation[] {
  const { code, unit } = scope;
  const [source, term, sort] = equation;
  if (source.kind === 'node') {
    const parts = partsOfNode(source, opened(scope, source, term));
    return parts.flatMap((part, i) => (source.op.binders.includes(i) ? [] : take(scope, part)));
  }
  if (source.kind === 'meta' && !scope.knows(source)) {
    if (scope.rule.names.apart.includes(source.slot) && source.op.kind !== 'context')
      throw new Uncompilable('matches a bound name outside its binder');
    scope.bind(source.slot, code.named(term));
    requireMember(scope, source, scope.valueOf(source.slot), sort);
    return [];
  }
  if (source.kind === 'extend' && scope.knows(source.key)) {
    const key = buildCode(scope, source.key);
    const entry = code.defined(unit.call(mapEntry, term, key));
    code.require(js`${entry}.name.op === ${key}.op`);
    const rest = code.named(unit.call(mapWithout, term, key));
    const parts: CodeEquation[] = [
      [source.value, js`${entry}.value`, valueSort(scope.theory, source)],
      [source.map, rest, scope.theory.grammar.sorts.get(source.op.sort)],
    ];
    for (const test of parts.flatMap(([part, arg]) => shapeTests(scope, part, arg)))
      code.require(test);
    return parts.flatMap((part) => take(scope, part));
  }
  const isLeaf = source.kind === 'constant' || source.kind === 'meta' || source.kind === 'computed';
  if (!isLeaf || !scope.knows(source)) return [equation];
  if (source.kind === 'constant' && source.term.kind === 'integer')
    code.require(js`${term}.payload === ${unit.constant(source.term.value)}`);
  else if (source.kind !== 'constant' || source.op.kind !== 'node' || source.term.args.length > 0)
    code.require(unit.call(equal, buildCode(scope, source), term));
  return [];
}

function requireMember(scope: RuleScope, source: MetaPattern, term: Code, sort?: SortInfo): void {
  const { code, unit, theory } = scope;
  const { op, termClass } = source;
  if (op.kind === 'context' || !scope.testsForms) return;
  const { sure, possible } = termClass
    ? opsOfClass(theory, termClass)
    : { sure: [], possible: undefined };
  if (!sort?.within.has(op.sort) && !possible)
    code.require(
      opOf(theory, source)
        ? hasOp(scope, term, [op])
        : js`${hasOp(scope, term, [op])} || ${term}.op.sorts.has(${unit.constant(op.sort)})`,
    );
  if (!termClass) return;
  const belongs = js`run.belongs(depth, ${unit.constant(termClass)}, ${term})`;
  const mayBe = possible ? hasOp(scope, term, possible) : js`true`;
  code.require(
    scope.reports ? belongs : js`${hasOp(scope, term, sure)} || (${mayBe}) && ${belongs}`,
  );
}

/** Names the binders of a node as the rule needs them, and gives its arguments as they then are. */
function opened(scope: RuleScope, source: NodePattern, original: Code): Code[] {
  const { op, args } = source;
  if (op.binders.length === 0) return argumentsOf(source, original);
  const { code, unit, names } = scope;
  const slots = op.binders.map((position) => slotOf(args[position]) ?? -1);
  if (slots.includes(-1) || new Set(slots).size < slots.length)
    throw new Uncompilable('has a binder that is no metavariable of its own');
  const open = slots.filter((slot) => !scope.has(slot));
  const position = (slot: number): number => op.binders[slots.indexOf(slot)];
  const isPlain = (slot: number): boolean =>
    !names.inert.includes(slot) && !names.made.includes(slot);
  const areAllNew = slots.every((slot) => open.includes(slot) && names.made.includes(slot));
  let term = original;
  if (open.some(isPlain) || (slots.length > 1 && !areAllNew))
    term = code.named(js`run.names.apart(${term}, [${scope.namesInUse}])`);
  if (open.length < slots.length) {
    const wanted = slots.map((slot) => scope.valueOf(slot));
    term = code.defined(unit.call(withBinderNames, term, js`[${wanted}]`));
  }
  const parts = argumentsOf(source, term);
  for (const slot of open) {
    const place = position(slot);
    if (names.made.includes(slot)) {
      const renaming = code.named(js`run.names.escaping(${term}, ${place}, ${parts[op.scope]})`);
      [parts[place], parts[op.scope]] = [js`${renaming}.value`, js`${renaming}.result`];
    }
    scope.bindName(slot, code.named(parts[place]));
  }
  return parts;
}

/** Branches on the first equation that has alternatives. */
function choose(scope: RuleScope, waiting: readonly CodeEquation[]): CodeEquation[] {
  const canBranch = ([source]: CodeEquation): boolean =>
    slotsOf(source).every((slot) => scope.has(slot) || slotsBoundBy(source).includes(slot));
  const chosen = waiting.find(canBranch);
  if (chosen === undefined) throw new Uncompilable('has patterns that wait for each other');
  const [source, term] = chosen;
  const rest = waiting.filter((other) => other !== chosen);
  const isBinding = (part: Pattern): boolean =>
    part.kind === 'plug' && scope.theory.contexts.binds(part.context.op);
  if (source.kind === 'plug' && !scope.knows(source.context) && !isBinding(source))
    return [eachPosition(scope, source, term), ...rest];
  const binds = bindersIn([source]).length > 0 || subpatterns([source]).some(isBinding);
  if (binds && scope.names.meetsNewNames)
    throw new Uncompilable('makes names, and has a binder in a row or a context');
  const { code, unit, rule } = scope;
  const solution = code.forEach(
    js`run.solutions(depth, ${unit.constant(rule)}, [${scope.inputs}], [${unit.constant(source)}, ${term}], ${scope.bindings})`,
  );
  for (const slot of slotsBoundBy(source))
    if (!scope.has(slot) || scope.isFamily(slot))
      scope.bind(slot, code.named(js`${solution}[${slot}]`));
  return rest;
}

function eachPosition(
  scope: RuleScope,
  { context, filler }: PlugPattern,
  term: Code,
): CodeEquation {
  const { code, unit, rule } = scope;
  const op = unit.constant(context.op);
  const position = code.forEach(js`run.positions(depth, ${unit.constant(rule)}, ${term}, ${op})`);
  const focus = code.named(js`${position}.focus`);
  for (const test of shapeTests(scope, filler, focus)) code.require(test);
  const value = unit.call(node, op, js`[${focus}]`, js`${focus}.span`, js`${position}.frames`);
  scope.bind(context.slot, code.named(value));
  return [filler, focus];
}
