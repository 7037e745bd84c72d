// A template is the term that an abbreviation stands for. Reading fills it in; printing matches it.
import type { Template } from '../../../rules/format';
import type { Grammar } from '../../core/grammar';
import { equal } from '../../core/terms/equality';
import { ABSENT, leaf, node, type Span, type Term, UNKNOWN } from '../../core/terms/term';

export type Fillers = Map<string, Term>;

/** A slot that the notation does not fill becomes a blank token, to be named later. */
export function fillTemplate(
  grammar: Grammar,
  template: Template,
  fillers: Fillers,
  span?: Span,
): Term {
  if (template === null || template === '*') return ABSENT;
  if (typeof template === 'string') {
    return (
      fillers.get(template) ??
      leaf(grammar.sort(grammar.stemOf(template)?.sort.name ?? template).op, '')
    );
  }
  const [name, ...args] = template;
  return node(
    grammar.op(name),
    args.map((arg) => fillTemplate(grammar, arg, fillers, span)),
    span,
  );
}

export function matchTemplate(template: Template, term: Term, fillers: Fillers): boolean {
  if (template === '*') return true;
  if (template === null || term === ABSENT) return template === null && term === ABSENT;
  if (typeof template === 'string') {
    const earlier = fillers.get(template);
    fillers.set(template, term);
    return earlier === undefined || equal(earlier, term);
  }
  return (
    term.kind === 'node' &&
    term.op.name === template[0] &&
    term.args.every((arg, i) => matchTemplate(template[i + 1], arg, fillers))
  );
}

/** Where `_` stands for a whole template, it does so for each of its parts. */
export function leaveOpen(template: Template, fillers: Fillers): void {
  if (typeof template === 'string') fillers.set(template, fillers.get(template) ?? UNKNOWN);
  else for (const part of template?.slice(1) ?? []) leaveOpen(part, fillers);
}
