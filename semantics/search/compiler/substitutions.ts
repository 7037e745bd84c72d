// Substitution for one name. It does no renaming of its own: a subterm whose binder could capture, or
// binds a name twice, goes to the general `substitute`, and so does one that lies very deep.
//
// A recursive function is unrolled by putting the same value into the same body again and again. So
// the last few results are kept, for values that are no leaves.
import { mentions } from '../../core/terms/collections';
import { lookup } from '../../core/terms/name-map';
import { inPlaceOf, substitute } from '../../core/terms/substitution';
import { leaf, type Term, textOf, withArgs } from '../../core/terms/term';

const DEEPEST = 300;
const SMALL = 48;
const KEPT = 64;

interface Substituted {
  readonly body: Term;
  readonly name: string;
  readonly value: Term;
  readonly result: Term;
}

export class Substitutions {
  private readonly recent = new Array<Substituted | undefined>(KEPT);

  of(body: Term, name: string, value: Term): Term {
    if (value.size === 1) return replaced(body, name, value, 0);
    const place = (body.hash + body.size) & (KEPT - 1);
    const last = this.recent[place];
    if (last?.body === body && last.value === value && last.name === name) return last.result;
    const result = replaced(body, name, value, 0);
    this.recent[place] = { body, name, value, result };
    return result;
  }
}

/** The term with another name for a binder. That name must not be free in its scope. */
export function withBinderName(term: Term, position: number, text: string): Term {
  const { op, args } = term;
  const [old, parts] = [args[position], args.slice()];
  parts[position] = leaf(old.op, text, old.span);
  parts[op.scope] = replaced(args[op.scope], textOf(old), parts[position], 0);
  return withArgs(term, parts);
}

function replaced(term: Term, name: string, value: Term, depth: number): Term {
  if (term.kind === 'name') return term.text === name ? inPlaceOf(term, value) : term;
  // To walk a small term takes less time than to list its free names.
  const isWalked = term.knownFree === undefined && term.size < SMALL;
  if (!isWalked && lookup(term.free, name) === undefined) return term;
  const hasOnlyArgs = term.kind === 'node' || term.kind === 'row';
  if (!hasOnlyArgs || depth > DEEPEST || (term.op.scope >= 0 && isInTheWay(term, name, value)))
    return substitute(term, [[name, value]]);
  const { args } = term;
  const parts = new Array<Term>(args.length);
  let isSame = true;
  for (let i = 0; i < args.length; i++) {
    parts[i] = replaced(args[i], name, value, depth + 1);
    if (parts[i] !== args[i]) isSame = false;
  }
  return isSame ? term : withArgs(term, parts);
}

function isInTheWay({ op: { binders }, args }: Term, name: string, value: Term): boolean {
  for (let k = 0; k < binders.length; k++) {
    const bound = textOf(args[binders[k]]);
    if (bound === name || mentions(value, bound)) return true;
    for (let earlier = 0; earlier < k; earlier++)
      if (textOf(args[binders[earlier]]) === bound) return true;
  }
  return false;
}
