// Writes the code of one rule in one mode. It matches the inputs, runs the premises in the order
// that engine/premise-order.ts found, and adds an answer to `found`. A premise is a call and a loop
// over its answers, so the answers come in the order in which the plain search has them. For
// `e + f ⇓ arith(n + m)  if  e ⇓ n and f ⇓ m`:
//
//     if (!(t.op === plus)) continue;
//     for (let a = evaluate(t.args[0]); a !== null; a = a.next) {
//       if (!(a.first.op === number)) continue;
//       for (let b = evaluate(t.args[1]); b !== null; b = b.next) {
//         if (!(b.first.op === number)) continue;
//         found = withAnswer(found, new Found(rule, b, add(a.first, b.first)));
//
// Precondition: every premise is one judgment or its negation, and every metavariable is matched,
// computed, or a new name. Otherwise `Uncompilable` is thrown, and the rule is interpreted.
import { namesOfValue } from '../../core/rules/bound-names';
import { nameTestOf } from '../../core/rules/conditions';
import { type MetaPattern, type Pattern, slotOf, subpatterns } from '../../core/rules/pattern';
import {
  argumentsIn,
  type CompiledRule,
  inputsOf,
  outputsOf,
  type Premise,
} from '../../core/rules/rule';
import { mapEntries, mapEntry, mentions, setHas } from '../../core/terms/collections';
import { node, type Span, type Term, textOf, UNKNOWN } from '../../core/terms/term';
import type { Instruction, PremiseInstruction } from '../../engine/premise-order';
import { namesStep } from '../../language/roles/steps';
import type { Theory } from '../../language/theory';
import { buildCode } from './build-code';
import { type Code, joined, js, type Unit } from './code';
import { opsOfClass, valueSort } from './constructors';
import { Found, withAnswer } from './found';
import { Impossibility, narrowed } from './impossible';
import { type InPlaceRule, isInPlace } from './in-place';
import { type CodeEquation, matchCode } from './match-code';
import { MAY_BE_ANY, planNames } from './name-plan';
import { RuleScope, Uncompilable } from './rule-scope';
import { Tail } from './tail-calls';

/** A rule as it is to be run. A contraction has only the parts of it that are inside its context. */
export interface Clause {
  readonly rule: CompiledRule;
  readonly mode: string;
  readonly inputs: readonly Pattern[];
  readonly outputs: readonly Pattern[];
  readonly instructions: readonly Instruction[];
  /** The slots whose values are in the array `preset` from the start. */
  readonly preset?: readonly number[];
  /** Whether the inputs are known to have the constructors and classes that it asks for. */
  readonly isPrefiltered?: boolean;
}

/** The function that the code of a rule stands in. */
export interface Surroundings {
  readonly theory: Theory;
  readonly unit: Unit;
  readonly inputs: readonly Code[];
  readonly trees: boolean;
  readonly reports: boolean;
  /** An expression for the answers to a premise. */
  call(
    scope: RuleScope,
    premise: Premise,
    mode: string,
    inputs: readonly Code[],
    tail?: Tail,
  ): Code;
}

const LARGE = 32;

/** Its words need the values of its metavariables. */
function hasWords({ data }: CompiledRule): boolean {
  return (data.explain ?? data.tells) !== undefined;
}

function hasNameOf(binder: Term | undefined, term: Term): boolean {
  return namesOfValue(binder).some((name) => mentions(term, textOf(name)));
}

/** The result of a function call takes the source position of the term that the rule is about. */
function placed(term: Term, span: Span | undefined): Term {
  return span && term.kind === 'node' && term.id === 0 ? node(term.op, term.args, span) : term;
}

function isSubset(left: Term, right: Term): boolean {
  return left.args.every((item) => setHas(right.args, item));
}

export function ruleCode(around: Surroundings, clause: Clause): Code[] {
  const { theory, unit, inputs, trees } = around;
  const { rule, mode, instructions, preset } = clause;
  const plan = planNames(theory, rule, mode, instructions);
  if (plan === undefined) throw new Uncompilable('has a name that may be one in use');
  // A tree shows each binder as the rule has it.
  const scope = new RuleScope(theory, unit, rule, trees ? { ...plan, inert: [] } : plan, inputs);
  const sorts = preset ? [] : inputsOf(rule.judgment.form.slots, mode).map(({ sort }) => sort);
  scope.reports = around.reports;
  scope.testsForms = !clause.isPrefiltered;
  for (const slot of preset ?? []) scope.bind(slot, js`preset[${slot}]`);
  matchCode(
    scope,
    clause.inputs.map((source, i) => [source, inputs[i], sorts.at(i)]),
  );
  scope.testsForms = true;
  const answers = new Map<Premise, Code>();
  for (const instruction of instructions) {
    if (instruction.kind === 'fresh') freshCode(scope, instruction.slot);
    else if (instruction.kind !== 'premise') throw new Uncompilable('leaves a metavariable open');
    else {
      const isLast = instruction === instructions.at(-1);
      const tail = isLast ? tailOf(scope, clause, instruction, [...answers.keys()]) : undefined;
      const answer = premiseCode(around, scope, instruction, tail);
      if (answer) answers.set(instruction.premise, answer);
    }
  }
  if (isInPlace(rule) && rule.isSentinel) scope.code.add(sentinelCode(unit, rule));
  else conclusionCode(scope, clause, answers, trees);
  return scope.code.finish();
}

/** Defined if the rule only passes on the outputs of this premise, which follows the `earlier` ones. */
function tailOf(
  scope: RuleScope,
  { rule, outputs }: Clause,
  { premise, mode }: PremiseInstruction,
  earlier: readonly Premise[],
): Tail | undefined {
  const results = outputsOf(premise.args, mode);
  const open = results.filter(
    (each): each is MetaPattern => each.kind === 'meta' && !scope.knows(each),
  );
  const namesIt = namesStep(rule, premise);
  const passesOn =
    outputs.length > 0 &&
    new Set(open.map(slotOf)).size === results.length &&
    open.map(slotOf).join() === outputs.map(slotOf).join() &&
    scope.names.confined.length === 0 &&
    !hasWords(rule) &&
    (namesIt || !earlier.some((each) => namesStep(rule, each)));
  return passesOn ? new Tail(rule, open, namesIt) : undefined;
}

export function sentinelCode(unit: Unit, { original }: InPlaceRule): Code {
  const why = original?.names.arbitrary.length
    ? MAY_BE_ANY
    : 'does more with its context than put it back';
  return js`run.giveUp(${unit.constant({ rule: original, why })});`;
}

/** New nodes take the place in the source of the first input that has one. */
function spanCode({ rule, inputs }: RuleScope, mode: string): Code {
  if (!isInPlace(rule))
    return joined([...inputs.map((input) => js`${input}.span`), js`undefined`], js` ?? `);
  const [first, ...rest] = rule.subject;
  return js`${rest.reduce((term, i) => js`${term}.args[${i}]`, argumentsIn(mode, inputs, [])[first])}.span`;
}

function freshCode(scope: RuleScope, slot: number): void {
  const { rule, unit, names } = scope;
  const { name, sort } = rule.metavariables[slot];
  if (sort.op.kind !== 'name' || scope.isFamily(slot))
    throw new Uncompilable('makes a fresh label, or a family of names');
  const context = scope.known.find((each) => rule.metavariables[each].sort.op.kind === 'context');
  const step = context === undefined ? js`undefined` : js`${scope.valueOf(context)}.span`;
  const args = [
    unit.constant(sort.op),
    unit.constant(name.replace(/_$/, '')),
    step,
    js`${rule.fresh.indexOf(slot)}`,
  ];
  const made = names.made.includes(slot)
    ? js`run.names.fresh(${args})`
    : js`run.names.binder(${args}, [${scope.namesInUse}])`;
  scope.bindName(slot, scope.code.named(made));
}

/** Gives the local that holds the answer, if the premise has a subtree. */
function premiseCode(
  around: Surroundings,
  scope: RuleScope,
  { premise, mode, open }: PremiseInstruction,
  tail: Tail | undefined,
): Code | undefined {
  if ((premise.kind !== 'holds' && premise.kind !== 'fails') || open?.length)
    throw new Uncompilable('has a premise over a range');
  const holds = (within: RuleScope): Code | undefined =>
    premise.judgment.data.builtin
      ? void conditionCode(within, premise, mode)
      : callCode(around, within, premise, mode, within === scope ? tail : undefined);
  return premise.kind === 'holds' ? holds(scope) : void requireFailure(scope, holds);
}

function requireFailure(scope: RuleScope, tried: (inner: RuleScope) => unknown): void {
  const held = scope.unit.name();
  const inner = scope.inner();
  tried(inner);
  inner.code.add(js`${held} = true;`, js`break;`);
  scope.code.add(js`let ${held} = false;`, ...inner.code.finish());
  scope.code.require(js`!${held}`);
}

function outputCode(answer: Code, index: number): Code {
  return index === 0
    ? js`${answer}.first`
    : index === 1
      ? js`${answer}.second`
      : js`${answer}.output(${index})`;
}

/** A term remembers its classes. So if no value takes a step, a large one need not be searched for one. */
function skipInertTerms(scope: RuleScope, { judgment, args }: Premise, mode: string): void {
  const { theory, unit } = scope;
  const forms = inputsOf(args, mode);
  for (const termClass of mode.includes('o') ? (theory.grammar.language.classes ?? []) : [])
    for (const part of subpatterns(forms)) {
      if (part.kind !== 'meta' || part.termClass || part.op.sort !== termClass.sort) continue;
      if (opsOfClass(theory, termClass).possible?.length === 0) continue;
      const asMember = new Map([[part.slot, { ...part, termClass }]]);
      if (
        !new Impossibility(theory).of(
          judgment,
          mode,
          forms.map((form) => narrowed(form, asMember)),
        )
      )
        continue;
      const term = scope.valueOf(part.slot);
      scope.code.require(
        js`${term}.size < ${LARGE} || !run.belongs(depth, ${unit.constant(termClass)}, ${term})`,
      );
    }
}

function callCode(
  around: Surroundings,
  scope: RuleScope,
  premise: Premise,
  mode: string,
  tail?: Tail,
): Code {
  if (premise.judgment === scope.rule.judgment) skipInertTerms(scope, premise, mode);
  const inputs = inputsOf(premise.args, mode).map((source) => buildCode(scope, source));
  const answer = scope.unit.name();
  const all = around.call(scope, premise, mode, inputs, tail);
  scope.code.loop(
    js`let ${answer} = ${all}; ${answer} !== null; ${answer} = ${answer}.next`,
    js`${answer}.next === null`,
  );
  const slots = outputsOf(premise.judgment.form.slots, mode);
  matchCode(
    scope,
    outputsOf(premise.args, mode).map((source, i) => [
      source,
      outputCode(answer, i),
      slots[i].sort,
    ]),
  );
  return answer;
}

function conditionCode(scope: RuleScope, { judgment, args }: Premise, mode: string): void {
  const { code, unit } = scope;
  const built = (index: number): Code => buildCode(scope, args[index]);
  const match = (...equations: CodeEquation[]): void => matchCode(scope, equations);
  const { builtin } = judgment.data;
  const [operand, has] =
    (builtin === 'member' && scope.knows(args[0]) && nameTestOf(args[1])) || [];
  if (builtin === 'equal') match(mode === 'io' ? [args[1], built(0)] : [args[0], built(1)]);
  else if (builtin === 'unequal') {
    const left = built(0);
    requireFailure(scope, (inner) => matchCode(inner, [[args[1], left]]));
  } else if (operand && has) code.require(unit.call(has, buildCode(scope, operand), built(0)));
  else if (builtin === 'member') match([args[0], code.forEach(js`${built(1)}.args`)]);
  else if (builtin === 'subset') code.require(unit.call(isSubset, built(0), built(1)));
  else if (builtin === 'less' || builtin === 'atMost') {
    const [left, right] = [built(0), built(1)];
    code.require(js`${left}.kind === 'integer' && ${right}.kind === 'integer'`);
    code.require(js`${left}.payload ${builtin === 'less' ? js`<` : js`<=`} ${right}.payload`);
  } else if (builtin === 'entry' && scope.knows(args[0])) {
    const key = built(0);
    const entry = code.defined(unit.call(mapEntry, built(2), key));
    code.require(js`${entry}.name.op === ${key}.op`);
    match([args[1], js`${entry}.value`, valueSort(scope.theory, args[2])]);
  } else if (builtin === 'entry') {
    const entry = code.forEach(unit.call(mapEntries, built(2)));
    match([args[0], js`${entry}.name`], [args[1], js`${entry}.value`]);
  } else if (builtin === 'lookup')
    match([args[1], code.defined(js`run.lookup(${unit.constant(judgment)}, ${built(0)})`)]);
  else throw new Uncompilable(`has the condition ${judgment.name}`);
}

function conclusionCode(
  scope: RuleScope,
  clause: Clause,
  answers: ReadonlyMap<Premise, Code>,
  trees: boolean,
): void {
  const { code, unit, rule } = scope;
  const span = code.named(spanCode(scope, clause.mode));
  const outputs = clause.outputs.map((source) => {
    const term = buildCode(scope, source, span);
    const slot = slotOf(source);
    if (slot === undefined || !rule.metavariables[slot].name.startsWith('#')) return term;
    const others = scope.known.filter((each) => each !== slot).map((each) => scope.valueOf(each));
    return code.named(
      js`[${others}].includes(${term}) ? ${term} : ${unit.call(placed, term, span)}`,
    );
  });
  for (const slot of scope.names.confined)
    for (const output of outputs)
      code.require(js`!${unit.call(hasNameOf, scope.valueOf(slot), output)}`);
  if (scope.reports) code.add(js`run.fired(${unit.constant(rule)});`);

  const premises = [...answers.keys()];
  const naming = premises.findLast((each) => isComputed(clause, each) && namesStep(rule, each));
  const extras = [
    ...(outputs.length > 2 ? [js`others: [${outputs.slice(2)}]`] : []),
    ...(hasWords(rule) ? [js`bindings: ${scope.bindings}`] : []),
    ...(trees ? [js`tree: ${treeCode(scope, clause.mode, outputs, answers)}`] : []),
  ];
  const [first, second] = [0, 1].map((i) => outputs.at(i) ?? unit.constant(UNKNOWN));
  const fields = [
    unit.constant(rule),
    (naming && answers.get(naming)) ?? js`undefined`,
    first,
    second,
    extras.length > 0 ? js`{${extras}}` : js`undefined`,
  ];
  const answer = js`new ${unit.constant(Found)}(${fields})`;
  code.add(
    outputs.length > 0
      ? js`found = ${unit.call(withAnswer, js`found`, answer)};`
      : js`return ${answer};`,
  );
}

function isComputed({ instructions }: Clause, premise: Premise): boolean {
  return instructions.some(
    (each) => each.kind === 'premise' && each.premise === premise && each.mode.includes('o'),
  );
}

function treeCode(
  { unit, rule, inputs }: RuleScope,
  mode: string,
  outputs: readonly Code[],
  answers: ReadonlyMap<Premise, Code>,
): Code {
  const conclusion = unit.call(
    node,
    unit.constant(rule.judgment.op),
    js`[${argumentsIn(mode, inputs, outputs)}]`,
  );
  const premises = [...answers]
    .sort(([a], [b]) => a.place - b.place)
    .map(([, answer]) => js`${answer}.extras.tree`);
  return js`{rule: ${unit.constant(rule.name)}, conclusion: ${conclusion}, premises: [${premises}]}`;
}
