// A sign is also read in its ASCII spelling, so `e × f` would take the text of `e * f`. Where two
// notations differ in nothing else, the sign loses that spelling.
import type { FormInfo, Grammar, Sign } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { warnAt } from '../input/warnings';
import type { GrammarDraft } from './draft';

function signsOf({ parts }: FormInfo): Sign[] {
  return parts.flatMap((part) => (part.kind === 'literal' ? part.symbol : []));
}

function asciiShape({ parts }: FormInfo): string {
  return parts
    .map((part) => (part.kind === 'slot' ? ` ${part.sort.id} ` : part.symbol.ascii))
    .join('');
}

/** `declared` is the grammar of the draft so far. */
export function separateTwins(draft: GrammarDraft, declared: Grammar): void {
  const { spellings, judgments } = draft.added;
  const rivals = [
    ...[...declared.sorts.values()].map((sort) => declared.constructorsOf(sort)),
    [...declared.judgments.values()].map(({ form }) => form),
  ];
  for (const forms of rivals) {
    const shapes = forms.map(asciiShape);
    const alike = new Map<string, FormInfo[]>();
    forms.forEach((form, i) => memoize(alike, shapes[i], () => []).push(form));
    for (const [i, form] of forms.entries()) {
      const twin = alike.get(shapes[i])?.find((other) => other !== form);
      if (twin === undefined) continue;
      const place = draft.places.get(
        judgments.find(({ name }) => name === form.op?.name) ?? form.data,
      );
      if (place === undefined) continue;
      for (const { unicode, ascii } of signsOf(form)) {
        const at = spellings.findLastIndex((each) => each.unicode === unicode);
        const isShared = signsOf(twin).some((sign) => sign.unicode === unicode);
        if (at < 0 || isShared || spellings[at].ascii === unicode) continue;
        spellings[at] = { ...spellings[at], ascii: unicode };
        warnAt(
          place,
          `\`${unicode}\` cannot be written \`${ascii}\`, since another notation is; give it an ASCII spelling of its own with \`symbol\``,
        );
      }
    }
  }
}
