// Decides whether a text reads as the term that it was printed from, by parsing it.
import { InputError, hasCode } from '../../core/errors';
import { formOf, type Grammar, JUDGMENT, type SortInfo } from '../../core/grammar';
import { mapEntries, plug } from '../../core/terms/collections';
import { ELIDED, type Term, textOf } from '../../core/terms/term';
import type { PrintItem } from './printer';
import { readJudgment, type ReadOptions, readTerm } from './read';
import { Scanner } from './scanner';

function unfolded(term: Term): Term {
  return term.kind === 'folded' ? unfolded(plug(term.frames, term.args[0])) : term;
}

function contentsOf(term: Term): readonly Term[] {
  if (term.kind === 'map') return mapEntries(term).flatMap(({ name, value }) => [name, value]);
  return term.kind === 'row' ? [...term.labels, ...term.args] : term.args;
}

function isSameTop(first: Term, second: Term): boolean {
  // The parser leaves the sort of a name to scope.ts.
  if (first.kind === 'name') return second.kind === 'name' && first.text === second.text;
  if (first.op !== second.op) return false;
  if (first.kind === 'integer') return second.kind === 'integer' && first.value === second.value;
  return (first.kind !== 'atom' && first.kind !== 'notation') || first.text === textOf(second);
}

/** Whether the parser has made `read` of the text of `printed`. Both may be in rule notation. */
function isReadingOf(read: Term, printed: Term): boolean {
  const stack = [[read, printed]];
  for (let pair = stack.pop(); pair; pair = stack.pop()) {
    const [first, second] = [pair[0], unfolded(pair[1])];
    // An abbreviation leaves a blank for what it does not show.
    const isBlank = first.span === undefined && 'text' in first && first.text === '';
    if (first === second || (isBlank && first.op === second.op)) continue;
    if (!isSameTop(first, second)) return false;
    const [ours, theirs] = [contentsOf(first), contentsOf(second)];
    if (ours.length !== theirs.length) return false;
    for (let i = 0; i < ours.length; i++) if (i !== first.op.hint) stack.push([ours[i], theirs[i]]);
  }
  return true;
}

/** Reads the text of one term, and of its subterms, as the commands would. */
export class Rereader {
  private readonly options: ReadOptions;
  /** In a program `-->` starts a comment. */
  private readonly inProgram: boolean;

  /** `list` is what the printer made of `root`. */
  constructor(
    private readonly grammar: Grammar,
    root: Term,
    list: readonly PrintItem[],
  ) {
    const has = (test: (term: Term) => unknown): boolean =>
      list.some((item) => typeof item === 'object' && item !== null && test(item));
    const rules = has(({ kind }) => kind === 'notation') || formOf(root.op)?.data.rulesOnly;
    this.options = {
      quiet: true,
      unknowns: true,
      rules,
      elisions: list.includes(ELIDED),
      placeholders:
        grammar.typography !== undefined && has(({ op }) => formOf(op)?.data.placeholder),
    };
    this.inProgram = !rules && root.op.sort !== JUDGMENT;
  }

  /** Whether it reads back where `sort` is wanted, or its own sort or judgment if none is given. */
  reads(text: string, term: Term, sort?: SortInfo): boolean {
    const { grammar } = this;
    const { op } = unfolded(term);
    if (op.sort === JUDGMENT)
      return this.gives(term, (options) =>
        readJudgment(grammar, text, [grammar.judgment(op.name)], options),
      );
    const wanted = sort ?? grammar.sorts.get(op.sort);
    return (
      wanted === undefined ||
      this.gives(term, (options) =>
        readTerm(grammar, new Scanner(text, this.inProgram), [wanted.name], options),
      )
    );
  }

  /** Whether it reads back also for one who does not know its judgment, or wants a wider sort. */
  readsAnywhere(text: string, term: Term): boolean {
    const { grammar } = this;
    const { op } = unfolded(term);
    if (op.sort !== JUDGMENT)
      return [...op.sorts].every((name) => this.reads(text, term, grammar.sorts.get(name)));
    return this.options.rules
      ? this.reads(text, term)
      : this.gives(term, (options) =>
          readJudgment(grammar, text, [...grammar.judgments.values()], options),
        );
  }

  private gives(term: Term, read: (options: ReadOptions) => Term): boolean {
    return this.grammar.dialects.some((dialect) => {
      try {
        return isReadingOf(read({ ...this.options, dialect }), term);
      } catch (error) {
        if (error instanceof InputError) return false;
        // Brackets would only nest it deeper.
        if (hasCode(error, 'too-large')) return true;
        throw error;
      }
    });
  }
}
