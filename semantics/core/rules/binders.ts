// Names the binders of a term for the matcher: apart from the names in use, or as a rule wants them.
import { FAMILY, holdsContext } from '../grammar';
import { mentions } from '../terms/collections';
import { equal } from '../terms/equality';
import { type NameMap, union, values } from '../terms/name-map';
import { renameApart, renameBinder, wouldCapture } from '../terms/substitution';
import { type Frame, node, type Op, type Term, textOf, withArg } from '../terms/term';
import { partsAt } from './bound-names';
import type { MatchOptions } from './match';
import type { Bindings } from './pattern';
import type { CompiledRule } from './rule';

/** Whether a name is free in one of the terms, or a metavariable other than `but` stands for it or binds it. */
export function isTaken(
  name: string,
  terms: readonly Term[],
  bindings: Bindings,
  but = -1,
): boolean {
  const hasNames = ({ kind, op, args }: Term): boolean =>
    kind === 'name' || kind === 'context' || (op === FAMILY && args[0]?.kind === 'name');
  return (
    terms.some((term) => mentions(term, name)) ||
    bindings.some(
      (value, slot) => value && slot !== but && hasNames(value) && mentions(value, name),
    )
  );
}

/** The same binder with the given names where there are any, or undefined if that would capture. */
export function withBinderNames(original: Term, names: (Term | undefined)[]): Term | undefined {
  const wanted = (term: Term, i: number): boolean =>
    names[i] === undefined || textOf(names[i]) === textOf(term.args[term.op.binders[i]]);
  if (names.every((_, i) => wanted(original, i))) return original;
  // Rename apart first, since one binder may have the name that another is to get.
  let term = renameApart(original, (name) =>
    names.some((other) => other && textOf(other) === name),
  );
  for (const [i, name] of names.entries()) {
    if (name === undefined) continue;
    if (wouldCapture(term, term.op.binders[i], textOf(name))) return undefined;
    term = renameBinder(term, term.op.binders[i], textOf(name));
  }
  return term;
}

/** The frames of a context, also of one that was matched as a term with a hole in it. */
export function framesAround(context: Term): Frame | null {
  if (context.kind === 'context') return context.frames;
  const stack: [Term, Frame | null][] = [[context, null]];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [term, outer] = next;
    if (term.op.name === 'hole') return outer;
    if (term.kind === 'node')
      for (const [index, arg] of term.args.entries())
        if (!holdsContext(term.op, index)) stack.push([arg, { node: term, index, outer }]);
  }
  return null;
}

export function outsideIn(innermost: Frame | null): Frame[] {
  const frames: Frame[] = [];
  for (let frame = innermost; frame !== null; frame = frame.outer) frames.push(frame);
  return frames.reverse();
}

/** The value of a context whose frames bind names, with those names apart from each other and from all that are taken. */
export function contextApart(op: Op, innermost: Frame, clashes: (name: string) => boolean): Term {
  const path = outsideIn(innermost);
  const names = new Map<string, Term>();
  let [focus, frames] = [path[0].node, null as Frame | null];
  for (const { index } of path) {
    if (index === focus.op.scope) {
      focus = renameApart(focus, (name) => names.has(name) || clashes(name));
      for (const position of focus.op.binders)
        names.set(textOf(focus.args[position]), focus.args[position]);
    }
    frames = { node: focus, index, outer: frames };
    focus = focus.args[index];
  }
  return node(op, [focus, ...names.values()], focus.span, frames);
}

/** What fills the hole, if `term` is the context around something, up to the names that it binds. */
export function focusIn(innermost: Frame | null, term: Term): Term | undefined {
  let focus: Term | undefined = term;
  for (const { node: around, index } of outsideIn(innermost)) {
    if (focus.op !== around.op) return undefined;
    const names: Term[] = around.op.binders.map((position) => around.args[position]);
    focus = index === around.op.scope ? withBinderNames(focus, names) : focus;
    if (!focus || !equal(withArg(around, index, focus.args[index]), focus)) return undefined;
    focus = focus.args[index];
  }
  return focus;
}

/**
 * How to match the binders of a rule: apart from the names in `inputs`. A given one may also be a
 * name in use. One that escapes may be a name that only the known outputs of `goal` have, or one of
 * the `open` names, which a premise has left to be any.
 */
export function namingFor(
  { names: { given, escaping, separate }, judgment }: CompiledRule,
  inputs: readonly Term[] | undefined,
  goal?: readonly Term[],
  open: readonly Term[] = [],
): Pick<MatchOptions, 'apartFrom' | 'mayBeNamed' | 'separate'> {
  if (given.length + escaping.length === 0) return { apartFrom: inputs, separate };
  const freeIn = (terms: readonly (Term | undefined)[]): Term[] =>
    values(terms.reduce<NameMap<Term>>((names, term) => union(names, term?.free ?? null), null));
  const mayBeNamed = (slot: number, bindings: Bindings): Term[] | undefined => {
    if (given.includes(slot)) return freeIn([...(inputs ?? []), ...bindings]);
    if (!escaping.includes(slot)) return undefined;
    const escaped = freeIn([...partsAt(judgment, goal ?? [], 'o'), ...open]).filter(
      (name) => !isTaken(textOf(name), partsAt(judgment, goal ?? [], 'i'), []),
    );
    return escaped.length > 0 ? escaped : undefined;
  };
  return { apartFrom: inputs, mayBeNamed, separate };
}
