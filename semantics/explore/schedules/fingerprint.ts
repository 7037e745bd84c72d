// Eight characters that tell one program under one rule set from others: four for each. Schedules are
// stored, so this goes only by what users write, and by nothing that depends on how terms are kept.
import { memoize } from '../../core/memoize';
import { hashText } from '../../core/terms/name-map';
import { subterms, type Term, textOf } from '../../core/terms/term';
import { print } from '../../language/notation/layout';
import type { Machine } from '../machine';

export interface Fingerprint {
  readonly program: string;
  readonly rules: string;
}

const [LENGTH, LARGEST_PRINTED] = [4, 10_000];

function digest(words: Iterable<string>): string {
  let hash = 0;
  for (const word of words) hash = Math.imul(hash ^ (hash >>> 13), 0x2f0b4c47) + hashText(word);
  return ((hash >>> 0) % 36 ** LENGTH).toString(36).padStart(LENGTH, '0');
}

/** Aliases can make a type that is far too large to write out. */
function textOfInterned(term: Term): string {
  return term.size > LARGEST_PRINTED ? `${term.op.name} ${term.size}` : print(term);
}

function* wordsOfProgram({ engine, initial }: Machine): Generator<string> {
  const interned = new Map<Term, string>();
  const declared = [...engine.prover.options.tables.values()].flatMap((table) => [...table]);
  for (const [name, root] of [['', initial] as const, ...declared]) {
    yield name;
    for (const term of subterms(root)) {
      if (term.id > 0) yield memoize(interned, term, () => textOfInterned(term));
      else if (term.kind === 'name' || term.kind === 'atom') yield term.text;
      else if (term.kind === 'integer') yield String(term.value);
      else yield term.kind === 'row' ? term.labels.map(textOf).join() : term.op.name;
    }
  }
}

function* wordsOfRules({ engine }: Machine): Generator<string> {
  for (const rule of engine.theory.rules) {
    const { name, premises, conclusion, fresh = [], escapes = [], captures = [] } = rule;
    yield [name, premises, conclusion, fresh, escapes, captures].join(';').replace(/\s/g, '');
  }
}

const known = new WeakMap<Machine, Fingerprint>();

export function fingerprintOf(machine: Machine): Fingerprint {
  return memoize(known, machine, () => ({
    program: digest(wordsOfProgram(machine)),
    rules: digest(wordsOfRules(machine)),
  }));
}
