// A program of a calculus that a rule file defines: one term, which the inferred roles type and
// run.
import { InputError, present } from '../../core/errors';
import type { Grammar, JudgmentInfo, SortInfo } from '../../core/grammar';
import { lazy, memoize } from '../../core/memoize';
import { equal } from '../../core/terms/equality';
import { lookup } from '../../core/terms/name-map';
import { type Term, UNKNOWN } from '../../core/terms/term';
import { answered } from '../../engine/answered';
import type { Engine } from '../../engine/engine';
import { checkSubsets } from '../../engine/subsets';
import { type Source, sourceOf } from '../../language/input/source';
import { print } from '../../language/notation/layout';
import type { Typeface } from '../../language/notation/printer';
import { readTerm } from '../../language/notation/read';
import { Scanner } from '../../language/notation/scanner';
import { resolveNames } from '../../language/notation/scope';
import { rolesOf } from '../../language/roles/calculus-roles';
import { chosen, typingGoal, type TypingRole } from '../../language/roles/typing';
import type { Theory } from '../../language/theory';
import { literalPresenter, type Presenter } from '../../trees/forest';
import { completeTerm, withTiedCycles } from '../../trees/notation';
import type { Machine } from '../machine';
import type { Program, TypeCheck, TypingTrees } from '../program';
import type { Vocabulary } from '../questions/vocabulary';
import { RuleFileMachine } from './machine';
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
    const { reduction, typings } = rolesOf(theory);
    const states =
      reduction instanceof InputError ? reduction : new States(theory.grammar, reduction);
    return { states, typings };
  });
}

/** The sorts of terms, each before those that it has inside. */
function widestFirst(grammar: Grammar, sorts: readonly SortInfo[]): SortInfo[] {
  return sorts.toSorted((a, b) => grammar.sortsInside(b).size - grammar.sortsInside(a).size);
}

function readWholeTerm(grammar: Grammar, text: string, sorts: readonly SortInfo[]): Term {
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

/** Reads a state of the reduction, or a term that starts one or has a type. */
export function readRuleFileProgram(source: Source, engine: Engine, typeface?: Typeface): Program {
  const uses = usesOf(engine.theory);
  const { states, typings } = uses;
  const grammar = states instanceof States ? states.grammar : engine.grammar;
  const typed = widestFirst(
    grammar,
    typings.map(({ subject }) => subject.sort),
  );
  const running =
    states instanceof States ? [states.sort, states.programSlot()?.sort ?? []].flat() : [];
  const sorts = [...running, ...typed];
  // With no use for a term, the complaint is about the calculus, whatever the text.
  const term = sorts.length > 0 ? readWholeTerm(grammar, source.text, sorts) : UNKNOWN;
  return new RuleFileProgram(source, engine, checkSubsets(engine.prover, term), uses, typeface);
}

/** The program that starts from a term, or from the parts of a tuple. Undefined if they are no start. */
export function programAt(terms: readonly Term[], engine: Engine): Program | undefined {
  const uses = usesOf(engine.theory);
  const { states } = uses;
  if (states instanceof InputError) throw states;
  const start = terms.length > 1 ? states.tupleOf(terms) : states.startOf(terms[0]);
  return start && new RuleFileProgram(sourceOf(''), engine, start, uses);
}

/** A term that takes the steps of a relation that the caller names, so that no role is inferred. */
export function readRelationProgram(
  source: Source,
  engine: Engine,
  judgment: JudgmentInfo,
): Program {
  const { grammar, theory } = engine;
  const [from, to, ...more] = judgment.form.slots;
  if (!judgment.data.modes.includes('io') || more.length > 0 || !to.sort.within.has(from.sort.name))
    throw new InputError(
      'usage',
      `the judgment ${judgment.name} does not take a term to another of its sort`,
    );
  const states = new States(grammar, {
    judgment,
    mode: 'io',
    inputs: [from],
    outputs: [to],
    subject: from,
    successors: [to],
    labels: [],
    isBigStep: false,
  });
  const term = completeTerm(theory, readTerm(grammar, source.text, [from.sort.name]));
  return new RuleFileProgram(source, engine, term, { states, typings: [] });
}

function typeText(outputs: readonly Term[]): string {
  return outputs.map((term) => print(term)).join(', ');
}

class RuleFileProgram implements Program {
  readonly presenter: Presenter;
  readonly withoutType = 'well typed';
  readonly machine = lazy(() => this.start());

  constructor(
    private readonly source: Source,
    private readonly engine: Engine,
    private readonly term: Term,
    private readonly uses: Uses,
    private readonly typeface?: Typeface,
  ) {
    this.presenter = literalPresenter(engine);
  }

  check(): TypeCheck {
    const { outputs, error, notes } = this.typing(false);
    if (error) throw error;
    const [type, ...others] = new Set(outputs.map(typeText));
    const remarks = [
      ...(others.length > 0
        ? [`the rules also give it ${others.map((other) => `\`${other}\``).join(', ')}`]
        : []),
      ...notes.filter((note) => !this.engine.slowPaths.has(note)),
    ];
    return { type: type || null, remarks: remarks.map((remark) => `1:1: ${remark}`) };
  }

  vocabulary(): Vocabulary {
    const { theory, grammar: own } = this.engine;
    const { states } = this.uses;
    if (states instanceof InputError) throw states;
    const { grammar, sort: stateSort } = states;
    return {
      grammar,
      stateSort,
      components: states.slotsOf(stateSort) ?? [],
      judgments: [...own.judgments.values()],
      completePattern: (pattern) => withTiedCycles(theory, pattern),
      completeGoal: (goal) =>
        completeTerm(theory, goal, (name) => lookup(this.term.free, name)?.op),
    };
  }

  derive(): TypingTrees {
    return this.typing(true);
  }

  otherType(expected: string | null): string | undefined {
    const { outputs, error } = this.typing(false);
    if (error) throw error;
    const types = outputs.map(typeText);
    const agrees = types.some(
      (type) =>
        expected !== null && (type === expected || (type !== '' && this.isSame(expected, type))),
    );
    return agrees ? undefined : types.map((type) => type || '""').join(' and ');
  }

  /** A state as a trace writes it. After a big step that is its result. */
  stateIn(text: string): Term {
    const { states } = this.uses;
    if (states instanceof InputError) throw states;
    return states.resultSort
      ? readWholeTerm(states.grammar, text, [states.resultSort])
      : readRuleFileProgram(sourceOf(text), this.engine).machine().initial;
  }

  /** Whether two texts are one term of some sort, but for bound names and the congruence. */
  isSame(first: string, second: string): boolean {
    const { states } = this.uses;
    const { grammar } = states instanceof States ? states : this.engine;
    return [...grammar.sorts.values()].some((sort) => {
      try {
        const [a, b] = [first, second].map((text) => readWholeTerm(grammar, text, [sort]));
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

  private start(): Machine {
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
    return new RuleFileMachine(this.engine, states, this.source, initial, this.typeface);
  }

  /** Its typings in empty environments, or how far the search got. */
  private typing(trees: boolean): TypingTrees {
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
