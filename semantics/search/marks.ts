import { checkpoint } from '../core/checkpoint';
import type { Marked } from '../core/terms/name-map';

let owners = 0;

/** Remembers yes-or-no answers on the nodes they are about, two bits to a question. */
export class Marks {
  private readonly owner = ++owners;
  private readonly questions = new Map<unknown, number>();

  bitOf(question: unknown): number {
    let bit = this.questions.get(question);
    if (bit === undefined) this.questions.set(question, (bit = 2 * this.questions.size));
    return bit;
  }

  get(term: Marked, bit: number): boolean | undefined {
    if (term.marksOwner !== this.owner || bit > 28) return undefined;
    const bits = (term.marks >> bit) & 3;
    return bits === 0 ? undefined : bits === 3;
  }

  set(term: Marked, bit: number, answer: boolean): boolean {
    if (bit > 28) return answer;
    if (term.marksOwner !== this.owner) term.marks = 0;
    term.marksOwner = this.owner;
    term.marks = (term.marks & ~(3 << bit)) | ((answer ? 3 : 1) << bit);
    return answer;
  }

  /** Asks about every unmarked subterm that `parts` leads to, innermost first, and about a shared one once. */
  fill<T extends Marked>(
    root: T,
    bit: number,
    parts: (term: T) => readonly T[],
    answer: (term: T) => boolean,
  ): void {
    const stack = [{ term: root, opened: false }];
    for (let top = stack.pop(); top; top = stack.pop()) {
      const { term, opened } = top;
      checkpoint();
      if (this.get(term, bit) !== undefined) continue;
      if (opened) this.set(term, bit, answer(term));
      else {
        stack.push({ term, opened: true });
        for (const part of parts(term)) stack.push({ term: part, opened: false });
      }
    }
  }
}
