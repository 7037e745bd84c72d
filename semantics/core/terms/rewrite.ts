import { checkpoint } from '../checkpoint';
import { mapEach, row } from './collections';
import { isInfinite, type Term, withArgs } from './term';

/** Go on into `term`; each argument is visited with the scope that `scopeOf` gives it. */
export interface Descent<S> {
  readonly term: Term;
  readonly scopeOf: (index: number) => S;
}

interface Open<S> extends Descent<S> {
  readonly args: Term[];
  changed: boolean;
}

/**
 * Rebuilds a term without recursion. `enter` returns a finished replacement or a descent, and
 * `leave` sees each descended term once its arguments are done.
 */
export function rewrite<S>(
  root: Term,
  scope: S,
  enter: (term: Term, scope: S) => Term | Descent<S>,
  leave?: (term: Term) => Term,
): Term {
  const stack: Open<S>[] = [];
  let next = enter(root, scope);
  for (;;) {
    let top: Open<S>;
    if ('scopeOf' in next) {
      top = { term: next.term, scopeOf: next.scopeOf, args: [], changed: false };
      stack.push(top);
      checkpoint();
    } else {
      if (stack.length === 0) return next;
      top = stack[stack.length - 1];
      if (next !== top.term.args[top.args.length]) top.changed = true;
      top.args.push(next);
    }
    const index = top.args.length;
    if (index < top.term.args.length) {
      next = enter(top.term.args[index], top.scopeOf(index));
    } else {
      stack.pop();
      const done = top.changed ? withArgs(top.term, top.args) : top.term;
      next = leave ? leave(done) : done;
    }
  }
}

/** Replaces subterms from the leaves up; interned terms count as leaves. */
export function mapTerm(root: Term, replace: (term: Term) => Term): Term {
  const scopeOf = (): null => null;
  const enter = (term: Term): Term | Descent<null> => {
    if (term.kind === 'map')
      return mapEach(term, ({ name, value }) => [name, mapTerm(value, replace)]);
    return term.id > 0 ? replace(term) : { term, scopeOf };
  };
  return rewrite(root, null, enter, replace);
}

/** Replaces labels wherever they stand: also as the keys of rows, and inside finite interned terms. */
export function mapLabels(root: Term, replace: (label: Term) => Term): Term {
  const scopeOf = (): null => null;
  const enter = (term: Term): Term | Descent<null> => {
    if (term.kind === 'map')
      return mapEach(term, ({ name, value }) => [name, mapLabels(value, replace)]);
    if (term.kind === 'atom') return replace(term);
    return isInfinite(term) ? term : { term, scopeOf };
  };
  return rewrite(root, null, enter, (term) =>
    term.kind === 'row' && term.labels.some((label) => replace(label) !== label)
      ? row(term.op, term.labels.map(replace), term.args, term.span)
      : term,
  );
}
