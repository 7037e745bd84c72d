// Reads the table of terms in a certificate. An entry refers to earlier ones, or, to close a cycle,
// to a later one of the cyclic sort. A cycle stands for its infinite unfolding, so entries with one
// unfolding are merged by partition refinement, as the states of an automaton are.
import { demand, found, Malformed, Wrong, type CertificateTerm } from './format';
import { namesIn, type Head, type Term, type Terms } from './terms';

export function readTable(terms: Terms, entries: readonly CertificateTerm[]): Term[] {
  const table = new Array<Term>(entries.length);
  const partsOf = (i: number): number[] => [...(entries[i].keys ?? []), ...(entries[i].args ?? [])];
  const at = (numbers: readonly number[] = []): Term[] => numbers.map((i) => table[i]);
  const headOf = (i: number): Head => {
    const { op, sort } = found(entries[i], `there is no term ${i}`);
    return op === undefined
      ? { sort: found(sort, 'it has neither `op` nor `sort`') }
      : { op, sort: found(terms.formOf({ op, sort: '' }), `there is no constructor ${op}`).sort };
  };
  const each = (numbers: Iterable<number>, work: (i: number) => void): void => {
    for (const i of numbers)
      try {
        work(i);
      } catch (error) {
        throw error instanceof Wrong ? new Malformed(`terms[${i}]: ${error.message}`) : error;
      }
  };
  const make = (i: number): void => {
    const { text, args, keys } = entries[i];
    if (table[i] || !partsOf(i).every((part) => table[part])) return;
    demand(text === undefined || partsOf(i).length === 0, 'a token has no parts');
    table[i] =
      text === undefined
        ? terms.make(headOf(i), at(args), at(keys))
        : terms.token(headOf(i).sort, text);
  };

  const cyclic = new Set<number>();
  each(entries.keys(), (i) => {
    for (const part of partsOf(i)) {
      const { isCyclic } = terms.rules.sorts.get(headOf(part).sort) ?? {};
      demand(part < i || isCyclic, `it refers to ${part}, which is not an earlier term`);
      if (part >= i) cyclic.add(part);
    }
    make(i);
  });
  each(cyclic, (i) => {
    const open = partsOf(i).filter((part) => !table[part]);
    demand(open.length > 0, 'an earlier term refers to it, but it leads to no cycle');
    for (const part of open) cyclic.add(part);
  });

  const sorted = new Map<number, { keys: Term[]; args: number[] }>();
  each(cyclic, (i) => {
    const { keys = [], args = [] } = entries[i];
    demand(new Set(at(keys)).size === keys.length && at(keys).every(Boolean), 'its keys are unfit');
    const isRow = terms.kindOf(headOf(i)) === 'row' && keys.length === args.length;
    demand(isRow || terms.formOf(headOf(i))?.scope === -1, 'a cycle cannot pass through it');
    const order = [...args.keys()].sort((a, b) => (isRow ? at(keys)[a].id - at(keys)[b].id : 0));
    sorted.set(i, {
      keys: at(isRow ? order.map((k) => keys[k]) : keys),
      args: order.map((k) => args[k]),
    });
  });
  // At first all are taken to be equal. Each round tells apart those that differ one level deeper.
  let classes = new Map([...cyclic].map((i) => [i, -1]));
  for (let count = 0, before = -1; count > before;) {
    const first = new Map<string, number>();
    const next = [...sorted].map(([i, { keys, args }]): [number, number] => {
      const parts = args.map((arg) => (cyclic.has(arg) ? [classes.get(arg)] : table[arg].id));
      const look = JSON.stringify([headOf(i), keys.map(({ id }) => id), parts]);
      return [i, first.get(look) ?? (first.set(look, i), i)];
    });
    [classes, before, count] = [new Map(next), count, first.size];
  }
  for (const [i, first] of classes)
    table[i] = table[first] ??= terms.create(headOf(i), [], [], true);
  const infinite = [...new Set(at([...cyclic]))];
  each(cyclic, (i) => {
    const { keys, args } = found(sorted.get(i), 'it has no parts');
    terms.checkParts(table[i], at(args), keys);
    const isPlain = (part: Term): boolean =>
      part.holes + part.binderDepth === 0 &&
      terms.listed(part.free).every((atom) => terms.kindOf(atom) === 'label');
    demand(at(args).every(isPlain), 'an infinite term can have no name, binder or hole');
    terms.register(Object.assign(table[i], { keys, args: at(args) }));
  });
  for (let grows = true; grows;) {
    grows = false;
    for (const term of infinite) {
      const free = namesIn([...term.keys, ...term.args]);
      grows ||= free !== term.free;
      term.free = free;
    }
  }
  each(entries.keys(), make);
  return table;
}
