// Instances of an axiom in which its metavariables stand for terms that nothing can look into.
import { present } from '../../core/errors';
import type { SortInfo } from '../../core/grammar';
import { meetCondition } from '../../core/rules/conditions';
import {
  bindersIn,
  type Bindings,
  type Pattern,
  slotOf,
  subpatterns,
} from '../../core/rules/pattern';
import type { CompiledRule, Premise } from '../../core/rules/rule';
import { mentions } from '../../core/terms/collections';
import { values } from '../../core/terms/name-map';
import { leaf, makeOp, node, type Term, textOf } from '../../core/terms/term';
import type { Theory } from '../../language/theory';
import type { Prover } from '../prover';

/** A term of this sort that equals no other, and in which these names are free. */
export function opaque({ name, within }: SortInfo, names: readonly Term[] = []): Term {
  return node(makeOp('opaque', 'node', { sort: name, sorts: within }), names);
}

/** The names that the instances give to the metavariables which the axiom binds. */
export function boundNames(axiom: CompiledRule, among?: readonly number[]): Term[] {
  const slots = new Set(bindersIn(axiom.conclusion).flatMap((binder) => slotOf(binder) ?? []));
  return [...slots]
    .filter((slot) => among?.includes(slot) ?? true)
    .map((slot) => nameFor(axiom, slot));
}

function nameFor({ metavariables }: CompiledRule, slot: number): Term {
  return leaf(metavariables[slot].sort.op, `n${slot}`);
}

export interface AxiomInstance {
  readonly sides: readonly Term[];
  readonly bindings: Bindings;
}

/** Undefined if the axiom has rows, contexts or functions, for which no one instance can stand. */
export function instanceOf(
  { builder }: Theory,
  axiom: CompiledRule,
  valueOf: (sort: SortInfo, slot: number) => Term,
): AxiomInstance | undefined {
  if (
    subpatterns(axiom.conclusion).some(({ kind }) => !['constant', 'meta', 'node'].includes(kind))
  )
    return undefined;
  const bindings = axiom.metavariables.map(({ sort }, slot) =>
    sort.op.kind === 'name' ? nameFor(axiom, slot) : valueOf(sort, slot),
  );
  return { sides: present(builder.buildAll(axiom.conclusion, bindings)), bindings };
}

/** Whether a premise is about names alone, so that opaque terms decide it as any others would. */
export function isAboutNames({ kind, judgment, args }: Premise): boolean {
  const isNames = (source: Pattern): boolean =>
    source.kind === 'computed'
      ? source.builtin === 'freeNames'
        ? source.args.every((arg) => arg.kind === 'meta')
        : source.args.every(isNames)
      : source.op.kind === 'name' || (source.kind === 'constant' && source.op.kind === 'set');
  return (
    (kind === 'holds' || kind === 'fails') &&
    judgment.data.builtin !== undefined &&
    judgment.data.builtin !== 'lookup' &&
    args.every(isNames)
  );
}

/** Whether the conditions on names hold of an instance. The other premises are taken to. */
export function namesAllow(
  prover: Prover,
  axiom: CompiledRule,
  { bindings }: AxiomInstance,
): boolean {
  const { theory, options } = prover;
  return axiom.premises.filter(isAboutNames).every((premise) => {
    const met = meetCondition(
      premise,
      bindings,
      theory.builder,
      prover.matcherFor(axiom),
      options.tables,
    );
    return met.length > 0 === (premise.kind === 'holds');
  });
}

export function sameFreeNames([left, right]: readonly Term[]): boolean {
  const names = ({ free }: Term): string => values(free).map(textOf).join(' ');
  return names(left) === names(right);
}

/** Whether an axiom can take a bound name out of its scope, or bring a free one in. None that is kept apart can. */
export function leaks(prover: Prover, axiom: CompiledRule): boolean {
  const { theory } = prover;
  return boundNames(axiom, axiom.names.given).some((name) => {
    const instance = instanceOf(theory, axiom, (sort) =>
      opaque(sort, theory.grammar.holdsNames(sort) ? [name] : []),
    );
    if (!instance || !namesAllow(prover, axiom, instance)) return false;
    const [left, right] = instance.sides.map((side) => mentions(side, textOf(name)));
    return left !== right;
  });
}
