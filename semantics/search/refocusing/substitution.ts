// Substitution for one name, with an explicit stack. It does no renaming of its own: a subterm
// whose binder shadows the name, could capture, or binds a name twice goes to the general
// `substitute`.
import { lookup } from '../../core/terms/name-map';
import { inPlaceOf, substitute } from '../../core/terms/substitution';
import { type Term, textOf, withArgs } from '../../core/terms/term';

export function substituteOne(root: Term, name: string, value: Term): Term {
  // The terms that are being rebuilt, with their new arguments and how many of those are done.
  const open: Term[] = [];
  const rebuilt: Term[][] = [];
  const counts: number[] = [];
  for (let term = root; ;) {
    let done = withoutDescent(term, name, value);
    if (done === undefined) {
      open.push(term);
      rebuilt.push(term.args.slice());
      counts.push(0);
      term = term.args[0];
      continue;
    }
    for (;;) {
      const top = open.length - 1;
      if (top < 0) return done;
      const args = rebuilt[top];
      args[counts[top]++] = done;
      if (counts[top] < args.length) {
        term = args[counts[top]];
        break;
      }
      done = withArgs(open.pop() as Term, args);
      rebuilt.pop();
      counts.pop();
    }
  }
}

/** Undefined if the name is simply to be replaced in each argument. */
function withoutDescent(term: Term, name: string, value: Term): Term | undefined {
  if (lookup(term.free, name) === undefined) return term;
  if (term.kind === 'name') return inPlaceOf(term, value);
  return (term.kind === 'node' || term.kind === 'row') && !isInTheWay(term, name, value)
    ? undefined
    : substitute(term, [[name, value]]);
}

function isInTheWay({ op: { binders }, args }: Term, name: string, value: Term): boolean {
  for (let k = 0; k < binders.length; k++) {
    const bound = textOf(args[binders[k]]);
    if (bound === name || lookup(value.free, bound) !== undefined) return true;
    for (let earlier = 0; earlier < k; earlier++)
      if (textOf(args[binders[earlier]]) === bound) return true;
  }
  return false;
}
