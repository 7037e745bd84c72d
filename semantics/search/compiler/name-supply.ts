// The names of one question that compiled code answers. The plain search names each binder apart
// from its own goal, and respells a new name at each rule that it passes on its way up
// (engine/new-names.ts). Here a new name is unlike every name of the question, and every one that
// was bound or made before, so it never needs respelling on the way. That is the same wherever no
// new name may coincide with an old one, which name-plan.ts checks.
//
// A question that makes three names and keeps only the last has the answer `l2`. `tidied` makes that `l`.
import { mentions } from '../../core/terms/collections';
import { values } from '../../core/terms/name-map';
import { freshName, renameApart } from '../../core/terms/substitution';
import { leaf, type Op, type Span, type Term, textOf } from '../../core/terms/term';
import type { Instantiator } from '../../engine/instantiator';
import { exchanging, type NewName, type Spelled, withTerms } from '../../engine/new-names';
import { type NameCounter, numberOf, stemOf } from './name-counter';
import type { Substituted, Substitutions } from './substitutions';

/** What a run knows about new names. */
export interface Naming {
  /** Whether a name is in use outside the inputs. */
  isHidden(name: string): boolean;
  readonly counter?: NameCounter;
}

function isIn(terms: readonly (Term | undefined)[], text: string): boolean {
  for (const term of terms) if (term && mentions(term, text)) return true;
  return false;
}

function isBinderOf({ op, args }: Term): (name: string) => boolean {
  return (name) => op.binders.some((position) => textOf(args[position]) === name);
}

export class NameSupply {
  /** How many names have been made. */
  count = 0;
  private bound: Set<string> | undefined;
  /** The number that the counter gave last. */
  private last: number | undefined;
  /** The new names that kept their spelling or came from the counter. Most steps make at most one. */
  private first: string | undefined;
  private kept: Set<string> | undefined;
  /** For the other new names, the highest number after each stem. */
  private highest: Map<string, number> | undefined;
  private freshNames: Set<string> | undefined;

  constructor(
    private readonly inputs: readonly Term[],
    private readonly naming: Naming | undefined,
    private readonly instantiator: Instantiator,
    private readonly substitutions: Substitutions,
  ) {}

  /** The term with its binders apart from the names that are in use or new. */
  apart(term: Term, inUse: readonly (Term | undefined)[]): Term {
    const { binders } = term.op;
    const text = textOf(term.args[binders[0]]);
    if (binders.length === 1 && !this.isNew(text) && !isIn(inUse, text)) return term;
    return renameApart(term, (name) => this.isNew(name) || isIn(inUse, name));
  }

  noteBound(name: Term): void {
    (this.bound ??= new Set()).add(textOf(name));
  }

  /** A name for a binder that the rule makes, and that cannot escape. */
  binder(
    op: Op,
    base: string,
    step: Span | undefined,
    place: number,
    inUse: readonly (Term | undefined)[],
  ): Term {
    const isTaken = (name: string): boolean =>
      this.isNew(name) || isIn(inUse, name) || this.isOld(name);
    return leaf(op, freshName(base, isTaken), step && { ...step, made: place });
  }

  /** `step` is the place in the source of the step that makes it, and `place` its own among the fresh names of its rule. */
  fresh(op: Op, base: string, step: Span | undefined, place: number): Term {
    const text = this.take(base);
    if (place >= 0) (this.freshNames ??= new Set()).add(text);
    return leaf(op, text, step && { ...step, made: place });
  }

  /** A new name for a binder of `term`, and its scope with that name. Other binders may have been renamed in `body`. */
  escaping(term: Term, position: number, body: Term): Substituted {
    const old = term.args[position];
    const text = this.take(textOf(old), term.op.binders.length > 1 ? isBinderOf(term) : undefined);
    return this.substitutions.renamed(body, old, text);
  }

  /** An answer of the interpreter, with names from this supply for its new ones. */
  adopted<A extends Spelled>(answer: A): A {
    const isItsOwn = (text: string): boolean => isIn(answer.args, text);
    const renaming = (answer.made ?? []).flatMap(({ name, novelty }) => {
      const text = this.take(textOf(name), isItsOwn);
      if (novelty === 'fresh') (this.freshNames ??= new Set()).add(text);
      return text === textOf(name) ? [] : [[name, leaf(name.op, text, name.span)] as const];
    });
    return renaming.length > 0 ? withTerms(answer, exchanging(renaming)) : answer;
  }

  /** An answer to the question, with its new names listed, and numbered with no gap. */
  tidied<A extends Spelled>(answer: A): A {
    const names = new Map(
      answer.args.flatMap(({ free }) => values(free)).map((name) => [textOf(name), name]),
    );
    const made = [...names]
      .filter(([text]) => this.isNew(text) && !isIn(this.inputs, text) && !this.isReserved(text))
      .sort(([a], [b]) => numberOf(a) - numberOf(b))
      .map(([text, name]): NewName => ({
        name,
        novelty: this.freshNames?.has(text) ? 'fresh' : 'escaped',
      }));
    if (made.length === 0) return answer;
    const numbered =
      this.count > 1
        ? made.map(({ name }) => name).filter((name) => !this.isKept(textOf(name)))
        : [];
    for (const name of numbered) names.delete(textOf(name));
    const renaming = numbered.flatMap((name) => {
      const text = freshName(
        stemOf(textOf(name)),
        (other) => names.has(other) || this.isOld(other),
      );
      names.set(text, name);
      return text === textOf(name) ? [] : [[name, leaf(name.op, text, name.span)] as const];
    });
    return withTerms({ ...answer, made }, exchanging(renaming));
  }

  private isReserved(text: string): boolean {
    return this.naming?.isHidden(text) === true || this.instantiator.isReserved(text);
  }

  private isKept(text: string): boolean {
    return text === this.first || this.kept?.has(text) === true;
  }

  private isOld(text: string): boolean {
    return isIn(this.inputs, text) || this.isReserved(text);
  }

  /** It may be true of a name that was passed over. */
  private isNew(text: string): boolean {
    if (this.count === 0) return false;
    return (
      this.isKept(text) ||
      (text.charCodeAt(text.length - 1) < 58 &&
        numberOf(text) > 0 &&
        numberOf(text) <= (this.highest?.get(stemOf(text)) ?? -1))
    );
  }

  private isBoundOrOld(text: string): boolean {
    return this.bound?.has(text) === true || this.isOld(text);
  }

  private take(base: string, isInTheWay?: (name: string) => boolean): string {
    const counter = this.naming?.counter;
    const text = counter
      ? this.counted(counter, base, isInTheWay)
      : this.isNew(base) || this.isBoundOrOld(base)
        ? undefined
        : base;
    this.count++;
    if (text === undefined) return this.numbered(base, isInTheWay);
    if (this.first === undefined) this.first = text;
    else (this.kept ??= new Set()).add(text);
    return text;
  }

  private counted(
    counter: NameCounter,
    base: string,
    isInTheWay?: (name: string) => boolean,
  ): string {
    for (;;) {
      this.last = (this.last ?? counter.highestAround(this.inputs)) + 1;
      const text = counter.spelled(base, this.last);
      if (!this.bound?.has(text) && !isInTheWay?.(text)) return text;
    }
  }

  private numbered(base: string, isInTheWay?: (name: string) => boolean): string {
    const stem = stemOf(base);
    const clashes = (name: string): boolean =>
      name === base || this.isKept(name) || this.isBoundOrOld(name) || isInTheWay?.(name) === true;
    const highest = (this.highest ??= new Map<string, number>());
    let number = highest.get(stem) ?? numberOf(freshName(base, clashes)) - 1;
    let text: string;
    do text = stem + ++number;
    while (clashes(text));
    highest.set(stem, number);
    return text;
  }
}
