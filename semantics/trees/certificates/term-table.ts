// The table of terms in a certificate. Each term stands once and after its parts, except that a
// cycle is closed by a reference to a later term of the cyclic sort.
import { checkpoint } from '../../core/checkpoint';
import { present } from '../../core/errors';
import { type Grammar, holdsContext } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { mapEntries } from '../../core/terms/collections';
import { renameApart } from '../../core/terms/substitution';
import { isOnCycle, type Op, type Term } from '../../core/terms/term';
import type { CertificateTerm } from '../../kernel/format';
import { needsFiniteForm } from '../../language/notation/finite-form';
import { constructorName, withoutHint } from './kernel-rules';

export class TermTable {
  readonly entries: CertificateTerm[] = [];
  private readonly numbers = new Map<Term, number>();
  private readonly byText = new Map<string, number>();
  private readonly respelled = new Map<Term, Term>();
  private readonly holes = new Set<number>();

  constructor(private readonly grammar: Grammar) {}

  numberOf(root: Term): number {
    const { numbers, grammar } = this;
    const stack = [root];
    const open: [entry: CertificateTerm, parts: Term[]][] = [];
    const later: Term[] = [];
    for (
      let term = stack.at(-1);
      term;
      term = stack.at(-1) ?? stack[stack.push(...later.splice(0)) - 1]
    ) {
      if (numbers.has(term)) {
        stack.pop();
        continue;
      }
      checkpoint();
      const [keys, args] = partsOfTerm(this.withDistinctBinders(term));
      const waits = (part: Term): boolean => isOnCycle(term) && needsFiniteForm(grammar, part);
      const missing = [...keys, ...args].filter((part) => !numbers.has(part) && !waits(part));
      for (const part of missing.reverse()) stack.push(part);
      if (missing.length > 0) continue;
      const entry = { ...headOf(term), ...this.listed('keys', keys), ...this.listed('args', args) };
      if (isOnCycle(term)) {
        numbers.set(term, this.entries.push(entry) - 1);
        open.push([entry, args]);
        later.push(...args);
      } else numbers.set(term, this.shared(entry, term.op));
    }
    for (const [entry, args] of open) Object.assign(entry, this.listed('args', args));
    return present(numbers.get(root));
  }

  hasHole(term: Term): boolean {
    return this.holes.has(this.numberOf(term));
  }

  /** A program may write `let _,_ = e in f`, but in a certificate no form binds a name twice. */
  private withDistinctBinders(term: Term): Term {
    if (term.op.binders.length < 2) return term;
    return memoize(this.respelled, term, () => renameApart(term, () => false));
  }

  private listed(field: 'keys' | 'args', parts: readonly Term[]): CertificateTerm {
    return parts.length > 0 ? { [field]: parts.map((part) => this.numbers.get(part) ?? -1) } : {};
  }

  private shared(entry: CertificateTerm, op: Op): number {
    return memoize(this.byText, JSON.stringify(entry), () => {
      const number = this.entries.push(entry) - 1;
      if (
        entry.op?.startsWith('hole of ') ||
        entry.args?.some((arg, i) => this.holes.has(arg) && !holdsContext(op, i))
      )
        this.holes.add(number);
      return number;
    });
  }
}

function headOf(term: Term): CertificateTerm {
  const { sort } = term.op;
  if (term.kind === 'node') return { op: constructorName(term.op) };
  if (term.kind === 'integer') return { sort, text: `${term.value}` };
  return term.kind === 'name' || term.kind === 'atom' ? { sort, text: term.text } : { sort };
}

function partsOfTerm(term: Term): [keys: readonly Term[], args: Term[]] {
  if (term.kind !== 'map')
    return [term.kind === 'row' ? term.labels : [], withoutHint(term.op, term.args)];
  const entries = mapEntries(term);
  return [entries.map(({ name }) => name), entries.map(({ value }) => value)];
}
