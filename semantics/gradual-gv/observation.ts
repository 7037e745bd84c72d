// The results of a final configuration, in terms that do not depend on its casts.
import { type Term, textOf } from '../core/terms/term';
import type { Engine } from '../engine/engine';
import { print } from '../language/notation/layout';
import { isThread, threadState } from './outcome';
import { soups } from './soups';

/** A value without its casts, and with what its references hold. */
function observed(value: Term, cells: ReadonlyMap<string, Term>): string {
  const { op, args } = value;
  if (op.name === 'cast') return observed(args[0], cells);
  if (op.name === 'pair') return `(${observed(args[0], cells)}, ${observed(args[1], cells)})`;
  if (op.name === 'lambda') return '<function>';
  if (op.sort === 'Endpoint') return '<endpoint>';
  if (op.sort !== 'Reference') return print(value);
  const held = cells.get(textOf(value));
  return held ? observed(held, cells) : '<used>';
}

export function observedValues(engine: Engine, state: Term): string {
  const { parts } = soups.flatten(state);
  const cells = new Map(
    parts.filter(({ op }) => op.name === 'cell').map(({ args }) => [textOf(args[0]), args[1]]),
  );
  const values = parts
    .filter(isThread)
    .map((thread) => threadState(engine, thread))
    .flatMap((thread) => (thread.kind === 'finished' ? observed(thread.value, cells) : []))
    .filter((text) => text !== '()');
  return values.sort().join(' | ') || '()';
}
