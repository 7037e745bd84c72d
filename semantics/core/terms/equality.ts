// Alpha-equivalence. The two terms are walked together, with a list that pairs the names which they
// have bound so far. The hash of a term ignores names, so different hashes settle the question at
// once; and two interned terms are equal only if they are one object.
import { checkpoint } from '../checkpoint';
import { lookup, values } from './name-map';
import { asMap, labelsOf, textOf, UNKNOWN, withArg, type Frame, type Term } from './term';

/** Corresponding bound names, innermost first. */
interface Pairing {
  readonly left: string;
  readonly right: string;
  readonly outer: Pairing | null;
}

/** What a name on the left is called on the right; undefined if a binder there hides it. */
function partner(left: string, pairing: Pairing | null): string | undefined {
  let found = pairing;
  while (found !== null && found.left !== left) found = found.outer;
  const right = found?.right ?? left;
  for (let pair = pairing; pair !== found && pair !== null; pair = pair.outer)
    if (pair.right === right) return undefined;
  return right;
}

/** Equality up to the names of bound variables, hints, and the order of rows, sets and maps. */
export function equal(first: Term, second: Term): boolean {
  return first === second || (first.hash === second.hash && equalUnder(first, second, null));
}

function equalUnder(first: Term, second: Term, outer: Pairing | null): boolean {
  const stack: [Term, Term, Pairing | null][] = [[first, second, outer]];
  for (let item = stack.pop(); item; item = stack.pop()) {
    const [a, b, pairing] = item;
    if (a === b && (pairing === null || a.free === null)) continue;
    checkpoint();
    const { op } = a;
    if (
      op !== b.op ||
      a.hash !== b.hash ||
      a.args.length !== b.args.length ||
      (a.id > 0 && b.id > 0)
    )
      return false;
    switch (a.kind) {
      case 'name':
        if (partner(a.text, pairing) !== textOf(b)) return false;
        break;
      case 'atom':
        if (a.text !== textOf(b)) return false;
        break;
      case 'integer':
        if (b.kind !== 'integer' || a.value !== b.value) return false;
        break;
      case 'map': {
        const [ours, theirs] = [values(a.entries), asMap(b).entries];
        if (ours.length !== values(theirs).length) return false;
        for (const { name, value } of ours) {
          const other = lookup(theirs, partner(textOf(name), pairing) ?? '');
          if (other?.name.op !== name.op) return false;
          if (value.id === 0 || value !== other.value) stack.push([value, other.value, pairing]);
        }
        break;
      }
      case 'set':
        if (!a.args.every((x) => b.args.some((y) => equalUnder(x, y, pairing)))) return false;
        break;
      case 'row':
        for (let i = 0; i < a.args.length; i++) {
          const other = b.args[labelsOf(b).indexOf(a.labels[i])] as Term | undefined;
          if (other === undefined) return false;
          stack.push([a.args[i], other, pairing]);
        }
        break;
      case 'context':
      case 'folded':
        if (b.kind !== a.kind || !sameFrames(a.frames, b.frames, pairing)) return false;
        if (a.kind === 'folded') stack.push([a.args[0], b.args[0], pairing]);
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

function sameFrames(first: Frame | null, second: Frame | null, pairing: Pairing | null): boolean {
  const around = ({ node, index }: Frame): Term => withArg(node, index, UNKNOWN);
  let [a, b] = [first, second];
  for (; a && b && (a !== b || pairing); [a, b] = [a.outer, b.outer])
    if (!equalUnder(around(a), around(b), pairing)) return false;
  return a === b;
}
