import { rowEntry } from './collections';
import { lookup, values } from './name-map';
import type { Term } from './term';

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

function sameMap(a: Term, b: Term): boolean {
  if (a.entries === b.entries) return true;
  const entries = values(a.entries);
  return (
    entries.length === values(b.entries).length &&
    entries.every(({ name, value }) => {
      const other = lookup(b.entries, name.text);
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
    if (op.kind === 'name') {
      if (b.op.kind !== 'name' || !sameName(a.text, b.text, pairing)) return false;
      continue;
    }
    if (
      op !== b.op ||
      a.hash !== b.hash ||
      a.args.length !== b.args.length ||
      (a.id > 0 && b.id > 0)
    )
      return false;
    if (op.kind === 'map') {
      if (!sameMap(a, b)) return false;
    } else if (op.kind === 'set') {
      const scope = a.free === null ? null : pairing;
      if (!a.args.every((x) => b.args.some((y) => sameName(x.text, y.text, scope)))) return false;
    } else if (op.kind === 'row') {
      for (let i = 0; i < a.args.length; i++) {
        const other = rowEntry(b, a.labels[i]);
        if (other === undefined) return false;
        stack.push([a.args[i], other, pairing]);
      }
    } else {
      if (a.payload !== b.payload) return false;
      let inner = pairing;
      for (const i of op.binders) {
        const [left, right] = [a.args[i].text, b.args[i].text];
        if (inner !== null || left !== right) inner = { left, right, outer: inner };
      }
      for (let i = 0; i < a.args.length; i++) {
        if (i !== op.hint && !op.binders.includes(i))
          stack.push([a.args[i], b.args[i], i === op.scope ? inner : pairing]);
      }
    }
  }
  return true;
}
