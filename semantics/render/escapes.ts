// One escaper for each format that we write. LaTeX's is `latexText`, beside its table of signs.

/** XML 1.0 forbids these even as references, and an unpaired surrogate has no UTF-8. */
const UNWRITABLE = /(?![\n\t])[\p{Cc}\p{Cs}\ufffe\uffff]/gu;

/** Shows such characters as the escapes that a program's strings have for them. */
function writable(text: string): string {
  return text.replace(
    UNWRITABLE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Any text, for XML or HTML. */
export function escapeXml(text: string): string {
  return writable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Graphviz finds no backslash escape and no entity in the result. */
function withoutDotEscapes(text: string): string {
  return writable(text).replaceAll('\\', '\\\\').replaceAll('&', '&amp;');
}

function dotQuoted(text: string, lineEnd = '\\n'): string {
  return `"${withoutDotEscapes(text).replaceAll('"', '\\"').replaceAll('\n', lineEnd)}"`;
}

/**
 * Graphviz 2.43 refuses a string of over 16,384 bytes, but joins strings that have `+` between them.
 * Escaped twice, a character takes 9 bytes at most.
 */
function inPieces(text: string, quoted: (piece: string) => string): string {
  return (text.match(/[^]{1,1800}/gu) ?? ['']).map(quoted).join(' + ');
}

/** Any text as a DOT string. `lineEnd` says how its lines are justified. */
export function dotString(text: string, lineEnd?: string): string {
  return inPieces(text, (piece) => dotQuoted(piece, lineEnd));
}

/** A tooltip goes through Graphviz's escapes twice. */
export function dotTooltip(text: string): string {
  return inPieces(text, (piece) => dotQuoted(withoutDotEscapes(piece)));
}

/** JSON for a `<script>` element. With no `<` in it, no text can end the element early. */
export function jsonInHtml(value: unknown): string {
  return JSON.stringify(value).replaceAll('<', '\\u003c');
}
