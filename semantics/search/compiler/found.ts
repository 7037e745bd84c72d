// What compiled code returns: the answers to a goal, as a linked list, or null if there are none.
import type { Derivation } from '../../core/derivation';
import type { Bindings } from '../../core/rules/pattern';
import type { CompiledRule } from '../../core/rules/rule';
import { equal } from '../../core/terms/equality';
import { type Term, UNKNOWN } from '../../core/terms/term';
import type { Applied } from '../../engine/goals';

/** What most answers do without. Only a rule that has words of its own keeps its bindings. */
export interface Extras {
  /** The outputs after the first two. */
  readonly others?: readonly Term[];
  readonly tree?: Derivation;
  readonly bindings?: Bindings;
}

export class Found implements Applied {
  next: Found | null = null;

  /** An output that the judgment does not have is `_`. */
  constructor(
    readonly rule: CompiledRule,
    readonly inner: Applied | undefined,
    readonly first: Term,
    readonly second: Term,
    readonly extras: Extras | undefined,
  ) {}

  static of(applied: Applied, outputs: readonly Term[], extras: Extras): Found {
    const [first = UNKNOWN, second = UNKNOWN, ...others] = outputs;
    return new Found(applied.rule, applied.inner, first, second, { ...extras, others });
  }

  get bindings(): Bindings {
    return this.extras?.bindings ?? [];
  }

  output(index: number): Term {
    return index === 0
      ? this.first
      : index === 1
        ? this.second
        : (this.extras?.others as Term[])[index - 2];
  }
}

/** The list with one more answer at its end, unless it has an equal one. */
export function withAnswer(list: Found | null, added: Found): Found {
  if (list === null) return added;
  const others = added.extras?.others;
  for (let each = list; ; each = each.next) {
    if (
      equal(each.first, added.first) &&
      equal(each.second, added.second) &&
      (others === undefined || others.every((other, i) => equal(other, each.output(i + 2))))
    )
      return list;
    if (each.next === null) {
      each.next = added;
      return list;
    }
  }
}

export function withAnswers(list: Found | null, added: Found | null): Found | null {
  if (list === null) return added;
  for (const each of answersOf(added)) withAnswer(list, Object.assign(each, { next: null }));
  return list;
}

export function answersOf(list: Found | null): Found[] {
  const all: Found[] = [];
  for (let each = list; each !== null; each = each.next) all.push(each);
  return all;
}
