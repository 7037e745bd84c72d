import { lookup } from '../../kernel/terms/name-map';
import { substitute } from '../../kernel/terms/substitution';
import { leaf, textOf, withArgs, type Term } from '../../kernel/terms/term';

/** Past this depth the kernel's substitution takes over, which needs no stack. */
const DEEPEST = 400;

/** The kernel's substitution for one name, which is quicker where no binder is in the way. */
export function substituteOne(term: Term, name: string, value: Term, depth = 0): Term {
  if (lookup(term.free, name) === undefined) return term;
  if (term.kind === 'name')
    return value.kind === 'name' ? leaf(value.op, value.text, term.span) : value;
  if (
    (term.kind !== 'node' && term.kind !== 'row') ||
    depth > DEEPEST ||
    isInTheWay(term, name, value)
  )
    return substitute(term, [[name, value]]);
  const args = term.args.slice();
  for (let i = 0; i < args.length; i++) args[i] = substituteOne(args[i], name, value, depth + 1);
  return withArgs(term, args);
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
