import type { Span } from '../../core/terms/term';
import { locate, type Source } from './source';

/** Something in the input that has no effect. The work goes on without it. */
export interface Warning {
  message: string;
  file?: string;
}

let hear: (warning: Warning) => void = () => undefined;
let heard = new Set<string>();
let file: string | undefined;

/** Of several warnings with one `topic`, a file gets the first. */
export function warn(message: string, topic = message): void {
  const key = `${file}\n${topic}`;
  if (heard.has(key)) return;
  heard.add(key);
  hear({ message, ...(file !== undefined && { file }) });
}

/** Passes warnings to `listener`, until the function that it returns is called. */
export function listenForWarnings(listener: (warning: Warning) => void): () => void {
  const before = { hear, heard, file };
  [hear, heard, file] = [listener, new Set(), undefined];
  return () => void ({ hear, heard, file } = before);
}

export function warningAbout<T>(name: string, work: () => T): T {
  const before = file;
  file = name;
  try {
    return work();
  } finally {
    file = before;
  }
}

export function warnAt(place: Span & { readonly source: Source }, message: string): void {
  const { line, column } = locate(place.source, place);
  warningAbout(place.source.name, () => warn(`at ${line}:${column}, ${message}`));
}
