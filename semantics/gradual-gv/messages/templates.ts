// Fills in the sentences of rules/wording.ts. `{T}` stands for the value of T, and
// `[choice is|choices are]` takes its second form if the sentence mentions a set of several
// members.
import { present } from '../../core/errors';
import { ATOMIC, formOf } from '../../core/grammar';
import type { Term } from '../../core/terms/term';
import type { Quote } from '../../engine/why-not';

const PLACEHOLDER = /\{([^{}\s]+)\}/g;
/** More members of a set than this are not listed. */
const MOST_LISTED = 8;

function listed(items: readonly string[]): string {
  const shown =
    items.length > MOST_LISTED
      ? [...items.slice(0, MOST_LISTED - 1), `${items.length - MOST_LISTED + 1} more`]
      : items;
  return shown.length < 2
    ? shown.join('')
    : `${shown.slice(0, -1).join(', ')} and ${shown[shown.length - 1]}`;
}

/** Puts terms into a sentence of rules/wording.ts. Undefined if one that it mentions is not known. */
export function filled(
  template: string,
  valueOf: (name: string) => Term | undefined,
  quote: Quote,
): string | undefined {
  const mentioned = Array.from(template.matchAll(PLACEHOLDER), ([, name]) => valueOf(name));
  if (mentioned.includes(undefined)) return undefined;
  const many = mentioned.some((term) => term?.kind === 'set' && term.args.length > 1);
  const counted = template.replace(/\[([^[\]|]*)\|([^[\]|]*)\]/g, many ? '$2' : '$1');
  return counted.replace(PLACEHOLDER, (_, name: string, at: number) => {
    const term = present(valueOf(name));
    if (term.kind === 'set') return listed(term.args.map(quote));
    const before = counted.slice(0, at);
    if (before.split('`').length % 2 === 1) return quote(term).replace(/^`\((\W{1,2})\)`$/, '`$1`');
    // Inside code, an argument needs its brackets.
    const text = quote(term).replace(/^`|`$/g, '');
    const isOperand = /[\w}] $/.test(before) && (formOf(term.op)?.level ?? ATOMIC) < ATOMIC;
    return isOperand ? `(${text})` : text;
  });
}
