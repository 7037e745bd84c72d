// Substitution for one name. It does no renaming of its own: a subterm whose binder could capture, or
// binds a name twice, goes to the general `substitute`, and so does one that lies very deep.
//
// A recursive function is unrolled by putting the same value into the same body again and again. So
// the last few results are kept, for values that are no leaves. A machine with environments renames a
// binder at each call, mostly to one of a few names, so the first renamings are kept too.
import { memoize } from '../../core/memoize';
import { mentions } from '../../core/terms/collections';
import { lookup } from '../../core/terms/name-map';
import { inPlaceOf, substitute } from '../../core/terms/substitution';
import { leaf, type Term, textOf, withArgs } from '../../core/terms/term';

const DEEPEST = 1_500;
const SMALL = 48;
const [KEPT, KEPT_RENAMINGS] = [64, 10_000];

export interface Substituted {
  readonly body: Term;
  readonly name: string;
  readonly value: Term;
  readonly result: Term;
}

export class Substitutions {
  private readonly recent = new Array<Substituted | undefined>(KEPT);
  private readonly renamings = new Map<Term, Map<string, Substituted>>();
  private room = KEPT_RENAMINGS;

  of(body: Term, name: string, value: Term): Term {
    if (value.size === 1) return replaced(body, name, value, 0);
    const place = (body.hash + body.size) & (KEPT - 1);
    const last = this.recent[place];
    if (last?.body === body && last.value === value && last.name === name) return last.result;
    const result = replaced(body, name, value, 0);
    this.recent[place] = { body, name, value, result };
    return result;
  }

  /** The scope of a binder with another name for it, which must not be free there. */
  renamed(body: Term, old: Term, text: string): Substituted {
    const name = textOf(old);
    if (text === name) return { body, name, value: old, result: body };
    const known = this.renamings.get(body)?.get(text);
    if (known?.name === name && known.value.op === old.op) return known;
    const value = leaf(old.op, text, old.span);
    const renaming = { body, name, value, result: replaced(body, name, value, 0) };
    if (this.room-- > 0)
      memoize(this.renamings, body, () => new Map<string, Substituted>()).set(text, renaming);
    return renaming;
  }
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
  if (args.length === 2) {
    // An array of known length is made much faster.
    const first = replaced(args[0], name, value, depth + 1);
    const second = replaced(args[1], name, value, depth + 1);
    return first === args[0] && second === args[1] ? term : withArgs(term, [first, second]);
  }
  let parts: Term[] | undefined;
  for (let i = 0; i < args.length; i++) {
    const part = replaced(args[i], name, value, depth + 1);
    if (part !== args[i]) (parts ??= args.slice())[i] = part;
  }
  return parts ? withArgs(term, parts) : term;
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
