// Capture-avoiding substitution, and the renaming of bound names. A binder is renamed only where it
// would capture, or where its form binds one name twice: putting `y` for `x` in `λy:bool. x y`
// gives `λy1:bool. y y1`. A renamed binder remembers how it was first spelled, so that output can
// go back to that spelling.
import { mapEach, set } from './collections';
import { lookup } from './name-map';
import { mapTerm, rewrite, type Descent } from './rewrite';
import { leaf, textOf, withArgs, type Term } from './term';

export type Substitution = readonly (readonly [name: string, replacement: Term])[];

const NOTHING: Substitution = [];
const originals = new WeakMap<Term, string>();

/** `base`, or `base` with a number, found by exponential search so that many clashes are cheap. */
export function freshName(base: string, taken: (name: string) => boolean): string {
  if (!taken(base)) return base;
  const stem = base.replace(/[0-9']+$/, '');
  let [low, high] = [0, 1];
  while (taken(stem + high)) [low, high] = [high, high * 2];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (taken(stem + middle)) low = middle;
    else high = middle;
  }
  return stem + high;
}

/** How the user spelled a bound name that has since been renamed. */
export function originalName(name: Term): string {
  return originals.get(name) ?? textOf(name);
}

/** Renames one bound name of `term`. The caller ensures that the new name is not free in its scope. */
export function renameBinder(term: Term, position: number, text: string): Term {
  const old = term.args[position];
  const renamed = leaf(old.op, text, old.span);
  originals.set(renamed, originalName(old));
  const args = term.args.slice();
  args[position] = renamed;
  args[term.op.scope] = substitute(args[term.op.scope], [[textOf(old), renamed]]);
  return withArgs(term, args);
}

/** Whether giving a binder this name would capture a name or repeat a neighbouring binder. */
export function wouldCapture(term: Term, position: number, text: string): boolean {
  const { binders, scope } = term.op;
  return (
    lookup(term.args[scope].free, text) !== undefined ||
    binders.some((other) => other !== position && textOf(term.args[other]) === text)
  );
}

/** Renames those bound names of `term` that clash, or that repeat each other. */
export function renameApart(term: Term, clashes: (name: string) => boolean): Term {
  for (const position of term.op.binders) {
    const current = term;
    const text = textOf(term.args[position]);
    const repeated = term.op.binders.some(
      (other) => other < position && textOf(current.args[other]) === text,
    );
    if (!repeated && !clashes(text)) continue;
    term = renameBinder(
      term,
      position,
      freshName(text, (name) => clashes(name) || wouldCapture(current, position, name)),
    );
  }
  return term;
}

/** A renamed occurrence keeps its own place in the source. A name that a step made keeps the step's. */
export function inPlaceOf(occurrence: Term, replacement: Term): Term {
  return replacement.kind === 'name' && replacement.span?.made === undefined
    ? leaf(replacement.op, replacement.text, occurrence.span)
    : replacement;
}

function enter(term: Term, all: Substitution): Term | Descent<Substitution> {
  if (term.free === null) return term;
  const live = all.filter(([name]) => lookup(term.free, name) !== undefined);
  if (live.length === 0) return term;
  if (term.kind === 'name') {
    return inPlaceOf(term, live[0][1]);
  }
  if (term.kind === 'set')
    return set(
      term.op,
      term.args.map((item) => substitute(item, live)),
      term.span,
    );
  if (term.kind === 'map')
    return mapEach(term, ({ name, value }) => [substitute(name, live), substitute(value, live)]);
  if (term.op.scope < 0) return { term, scopeOf: () => live };

  const { binders, scope } = term.op;
  const inner = live.filter(
    ([name]) =>
      lookup(term.args[scope].free, name) && !binders.some((i) => textOf(term.args[i]) === name),
  );
  const opened =
    inner.length === 0
      ? term
      : renameApart(term, (name) => inner.some(([, value]) => lookup(value.free, name)));
  return {
    term: opened,
    scopeOf: (index) => (index === scope ? inner : binders.includes(index) ? NOTHING : live),
  };
}

/** Simultaneous substitution that avoids capture. */
export function substitute(term: Term, substitution: Substitution): Term {
  return rewrite(term, substitution, enter);
}

/** Gives some free names other spellings, all at once. */
export function respelled(term: Term, spellings: ReadonlyMap<string, string>): Term {
  const changes = [...spellings].flatMap(([name, spelling]): Substitution => {
    const occurrence = name === spelling ? undefined : lookup(term.free, name);
    return occurrence ? [[name, leaf(occurrence.op, spelling)]] : [];
  });
  return changes.length > 0 ? substitute(term, changes) : term;
}

/** Gives renamed binders their own spelling back wherever that captures nothing. */
export function restoreNames(root: Term): Term {
  return mapTerm(root, (term) => {
    for (const position of term.op.binders) {
      const original = originals.get(term.args[position]);
      if (original === undefined) continue;
      if (original === '_' || !wouldCapture(term, position, original))
        term = renameBinder(term, position, original);
    }
    return term;
  });
}
