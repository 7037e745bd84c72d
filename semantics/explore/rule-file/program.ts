import { InputError, present } from '../../core/errors';
import type { Grammar, SortInfo } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { equal } from '../../core/terms/equality';
import { type Term, UNKNOWN } from '../../core/terms/term';
import { type Answered, answered } from '../../engine/answered';
import type { Engine } from '../../engine/engine';
import type { IllTyped } from '../../language/input/problem';
import { type Source, sourceOf } from '../../language/input/source';
import type { Typeface } from '../../language/notation/printer';
import { readTerm } from '../../language/notation/read';
import { Scanner } from '../../language/notation/scanner';
import { resolveNames } from '../../language/notation/scope';
import { reductionOf } from '../../language/roles/reduction';
import { chosen, type TypingRole, typingGoal, typingsOf } from '../../language/roles/typing';
import type { Theory } from '../../language/theory';
import type { Machine } from '../machine';
import { OwnMachine } from './machine';
import { States } from './states';
import { typeError } from './type-errors';

/** What a calculus does with a program. `states` says instead why it cannot run one, if it cannot. */
interface Uses {
  readonly states: States | InputError;
  readonly typings: readonly TypingRole[];
}

const known = new WeakMap<Theory, Uses>();

function usesOf(theory: Theory): Uses {
  return memoize(known, theory, () => {
    const reduction = reductionOf(theory);
    return reduction instanceof InputError
      ? { states: reduction, typings: typingsOf(theory, undefined) }
      : {
          states: new States(theory.grammar, reduction),
          typings: typingsOf(theory, reduction),
        };
  });
}

/** The sorts of terms, each before those that it has inside. */
function widestFirst(grammar: Grammar, sorts: readonly SortInfo[]): SortInfo[] {
  return sorts.toSorted((a, b) => grammar.sortsInside(b).size - grammar.sortsInside(a).size);
}

function readOwnTerm(grammar: Grammar, text: string, sorts: readonly SortInfo[]): Term {
  const scanner = new Scanner(text, true);
  if (scanner.skip(0) >= text.length)
    throw new InputError('syntax', 'there is no program here: the file is empty', {
      start: 0,
      end: 0,
    });
  return resolveNames(
    grammar,
    readTerm(
      grammar,
      scanner,
      sorts.map(({ name }) => name),
    ),
  );
}

/** A program of a calculus of the user's own: a state of its reduction, or a term that starts one or has a type. */
export class OwnProgram {
  private readonly term: Term;
  private readonly uses: Uses;

  constructor(
    private readonly source: Source,
    private readonly engine: Engine,
  ) {
    const { states, typings } = (this.uses = usesOf(engine.theory));
    const grammar = states instanceof States ? states.grammar : engine.grammar;
    const typed = widestFirst(
      grammar,
      typings.map(({ subject }) => subject.sort),
    );
    const running =
      states instanceof States ? [states.sort, states.programSlot()?.sort ?? []].flat() : [];
    const sorts = [...running, ...typed];
    // With no use for a term, the complaint is about the calculus, whatever the text.
    this.term = sorts.length > 0 ? readOwnTerm(grammar, source.text, sorts) : UNKNOWN;
  }

  machine(typeface?: Typeface): Machine {
    const { states } = this.uses;
    if (states instanceof InputError) throw states;
    const initial = states.startOf(this.term);
    if (initial === undefined) {
      const { form, name } = states.reduction.judgment;
      throw new InputError(
        'syntax',
        `this is no state of \`${name}\`; it must be all that \`${states.grammar.ascii(form.data.notation)}\` starts from`,
        this.term.span,
      );
    }
    return new OwnMachine(this.engine, states, this.source, initial, typeface);
  }

  /** Its typings in empty environments, or how far the search got. */
  typing(trees: boolean): Answered & { error?: IllTyped } {
    const { engine } = this;
    const { theory } = engine;
    const fitting = ({ op }: Term): TypingRole[] =>
      this.uses.typings.filter(({ subject }) => op.sorts.has(subject.sort.name));
    const term = fitting(this.term).length > 0 ? this.term : this.bare();
    const typing = chosen(theory, fitting(term));
    const goal = typingGoal(theory, typing, term);
    const solutions = engine.solve(goal, trees);
    const result = answered(engine, goal, solutions);
    return result.outputs.length > 0
      ? result
      : { ...result, error: typeError(theory, typing, present(solutions.failure)) };
  }

  /** A state as a trace writes it. After a big step that is its result. */
  stateIn(text: string): Term {
    const { states } = this.uses;
    if (states instanceof InputError) throw states;
    return states.resultSort
      ? readOwnTerm(states.grammar, text, [states.resultSort])
      : new OwnProgram(sourceOf(text), this.engine).machine().initial;
  }

  /** Whether two texts are one term of some sort, but for bound names and the congruence. */
  writeTheSame(first: string, second: string): boolean {
    const { states } = this.uses;
    const { grammar } = states instanceof States ? states : this.engine;
    return [...grammar.sorts.values()].some((sort) => {
      try {
        const [a, b] = [first, second].map((text) => readOwnTerm(grammar, text, [sort]));
        return (
          equal(a, b) ||
          (sort === this.engine.theory.structured && this.engine.key(a) === this.engine.key(b))
        );
      } catch (error) {
        if (error instanceof InputError) return false;
        throw error;
      }
    });
  }

  /** The program of a state that has nothing else in it. */
  private bare(): Term {
    const {
      term,
      uses: { states },
    } = this;
    if (states instanceof InputError || !term.op.sorts.has(states.sort.name)) return term;
    const slot = states.programSlot();
    const start = slot && states.startOf(term.args[slot.index]);
    return start && equal(start, term) ? term.args[slot.index] : term;
  }
}
