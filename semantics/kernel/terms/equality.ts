import { rowEntry } from './collections';
import { lookup, values } from './name-map';
import { asMap, textOf, type MapTerm, type Term } from './term';

/** Corresponding bound names, innermost first. */
interface Pairing {
  readonly left: string;
  readonly right: string;
  readonly outer: Pairing | null;
}

function sameName(left: string, right: string, pairing: Pairing | null): boolean {
  for (let pair = pairing; pair !== null; pair = pair.outer) {
    if (pair.left === left || pair.right === right)
      return pair.left === left && pair.right === right;
  }
  return left === right;
}

function sameMap(a: MapTerm, b: MapTerm): boolean {
  if (a.entries === b.entries) return true;
  const entries = values(a.entries);
  return (
    entries.length === values(b.entries).length &&
    entries.every(({ name, value }) => {
      const other = lookup(b.entries, textOf(name));
      return other !== undefined && equal(value, other.value);
    })
  );
}

/** Equality up to the names of bound variables, hints, and the order of rows, sets and maps. */
export function equal(first: Term, second: Term): boolean {
  if (first === second) return true;
  if (first.hash !== second.hash) return false;
  const stack: [Term, Term, Pairing | null][] = [[first, second, null]];
  for (let item = stack.pop(); item; item = stack.pop()) {
    const [a, b, pairing] = item;
    if (a === b && (pairing === null || a.free === null)) continue;
    const { op } = a;
    if (a.kind === 'name') {
      if (b.kind !== 'name' || !sameName(a.text, b.text, pairing)) return false;
      continue;
    }
    if (
      op !== b.op ||
      a.hash !== b.hash ||
      a.args.length !== b.args.length ||
      (a.id > 0 && b.id > 0)
    )
      return false;
    switch (a.kind) {
      case 'atom':
        if (a.text !== textOf(b)) return false;
        break;
      case 'integer':
        if (b.kind !== 'integer' || a.value !== b.value) return false;
        break;
      case 'map':
        if (!sameMap(a, asMap(b))) return false;
        break;
      case 'set': {
        const scope = a.free === null ? null : pairing;
        const same = (x: Term, y: Term): boolean =>
          x.kind === 'name' ? sameName(x.text, textOf(y), scope) : equal(x, y);
        if (!a.args.every((x) => b.args.some((y) => same(x, y)))) return false;
        break;
      }
      case 'row':
        for (let i = 0; i < a.args.length; i++) {
          const other = rowEntry(b, a.labels[i]);
          if (other === undefined) return false;
          stack.push([a.args[i], other, pairing]);
        }
        break;
      case 'context':
      case 'folded':
        if (b.kind !== a.kind || a.frames !== b.frames) return false;
        stack.push([a.args[0], b.args[0], pairing]);
        break;
      case 'notation':
        return false;
      case 'node': {
        let inner = pairing;
        for (const i of op.binders) {
          const [left, right] = [textOf(a.args[i]), textOf(b.args[i])];
          if (inner !== null || left !== right) inner = { left, right, outer: inner };
        }
        for (let i = 0; i < a.args.length; i++) {
          if (i !== op.hint && !op.binders.includes(i))
            stack.push([a.args[i], b.args[i], i === op.scope ? inner : pairing]);
        }
      }
    }
  }
  return true;
}
