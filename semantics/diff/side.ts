// One of the rule sets that are compared, ready to say what `derive`, `check` and `explore` would.
import type { Calculus } from '../calculus';
import { InputError, LimitError } from '../core/errors';
import { lazy, memoize } from '../core/memoize';
import { RuleError } from '../core/rules/rule';
import { mentions } from '../core/terms/collections';
import { node, type Term, UNKNOWN } from '../core/terms/term';
import type { Engine } from '../engine/engine';
import { endingsOf } from '../explore/endings';
import type { Program } from '../explore/program';
import type { ProgramSupply, WrittenProgram } from '../explore/program-supply';
import { IllTyped } from '../language/input/problem';
import { sourceOf } from '../language/input/source';
import { print } from '../language/notation/layout';
import type { RuleSet } from '../language/rule-set';

export type CalculusFor = (rules: RuleSet, lang: string | undefined) => Calculus;

export interface Query extends WrittenProgram {
  readonly command: 'derive' | 'check' | 'explore';
}

/** One answer among several: the outputs of a judgment, a type, or an ending. */
export interface Given {
  readonly text: string;
  /** Two answers are also one if they are of one kind and these are, up to renaming. */
  readonly terms: readonly Term[] | undefined;
  readonly kind?: string;
  /** The judgment that says just this, with no `_`. */
  readonly instance?: () => string;
}

export interface Response {
  /** `undecided` may still have some answers. `unasked` is for a calculus that has no such command. */
  readonly status: 'complete' | 'undecided' | 'unreadable' | 'unasked';
  readonly answers: readonly Given[];
  /** Why there is no answer. */
  readonly refusal?: string;
  readonly isConstant?: (name: string) => boolean;
}

/** No small input needs more, and a user's rules may well not end. */
const [MOST_GOALS, MOST_STATES] = [20_000, 600];
/** Most engines here get too few questions for compiling their rules to pay. */
const WARM_UP = 2000;

function without(status: Response['status'], refusal?: string): Response {
  return { status, answers: [], refusal };
}

function termsText(terms: readonly Term[]): string {
  return terms.map((term) => print(term)).join(', ');
}

export class Side {
  readonly supply: () => ProgramSupply;
  private readonly calculi = new Map<string | undefined, Calculus>();
  private readonly engines = new Map<string, Engine>();

  constructor(
    readonly rules: RuleSet,
    private readonly calculusFor: CalculusFor,
  ) {
    this.supply = lazy(() => calculusFor(rules, undefined).programs());
  }

  withRules(rules: RuleSet): Side {
    return new Side(rules, this.calculusFor);
  }

  calculus(lang = this.supply().languages[0].name): Calculus {
    return memoize(this.calculi, lang, () => this.calculusFor(this.rules, lang));
  }

  /** A program declares its definitions to its engine, so judgments have another. */
  engine({ command, lang }: Omit<Query, 'text'>): Engine {
    return memoize(this.engines, `${command === 'derive'} ${lang}`, () => {
      const engine = this.calculus(lang).engine({ warmUp: WARM_UP });
      engine.prover.goalBudget = engine.tracer.goalBudget = MOST_GOALS;
      return engine;
    });
  }

  /** Drops its engines, whose caches grow with every input. */
  renew(): void {
    this.engines.clear();
  }

  respond(query: Query): Response {
    const [calculus, engine] = [this.calculus(query.lang), this.engine(query)];
    let isRead = false;
    try {
      if (query.command === 'derive') {
        const goal = calculus.notation.readGoal(query.text, engine);
        isRead = true;
        return derived(calculus, engine, goal);
      }
      const program = calculus.read(sourceOf(query.text), engine);
      isRead = true;
      return query.command === 'check' ? checked(program) : this.explored(program);
    } catch (error) {
      if ([LimitError, RangeError, RuleError].some((kind) => error instanceof kind))
        return without('undecided');
      if (!(error instanceof InputError || error instanceof IllTyped)) throw error;
      const [reason] = error.message.split('\n');
      if (!isRead) return without('unreadable', `cannot read it: ${reason}`);
      if (error instanceof IllTyped) return without('complete', `ill typed: ${reason}`);
      return error.code === 'rule' ? without('complete', `error: ${reason}`) : without('unasked');
    }
  }

  private explored(program: Program): Response {
    const machine = program.machine();
    const { found, isComplete } = endingsOf(machine, MOST_STATES);
    if (!isComplete) return without('undecided');
    const answers = found.map((ending) => ({
      text: this.supply().endingText(machine, ending),
      terms: ending.kind === 'loop' ? undefined : [ending.state],
      kind: ending.kind,
    }));
    return { status: 'complete', answers, isConstant: machine.isConstant };
  }
}

function derived(calculus: Calculus, engine: Engine, goal: Term): Response {
  const { answers, incompleteness, defaulted = [] } = engine.solve(goal, false);
  const isOpen = goal.args.includes(UNKNOWN);
  // The calculus may know that no guess could help. If it does not, this throws.
  if (answers.length === 0 && incompleteness) calculus.answer(goal, engine);
  if (answers.length === 0) return without('complete', 'not derivable');
  return {
    status: isOpen && (incompleteness || defaulted.length > 0) ? 'undecided' : 'complete',
    answers: answers.map(({ args }) => {
      const terms = args.filter((_, i) => goal.args[i] === UNKNOWN);
      return {
        text: terms.map((term) => `_ = ${print(term)}`).join(', ') || 'derivable',
        terms,
        instance: isOpen ? (): string => print(node(goal.op, args)) : undefined,
      };
    }),
    isConstant: (name) => mentions(goal, name),
  };
}

function checked(program: Program): Response {
  const { type, remarks } = program.check(false);
  const typings = lazy(() => program.derive());
  // A remark may say that there are other types.
  const types = remarks.length > 0 ? typings().outputs.map(termsText) : [type];
  const answers = types.map((each, i) => ({
    text: each ? `type ${each}` : 'well typed',
    terms: undefined,
    instance: (): string =>
      termsText(
        typings()
          .trees.slice(i, i + 1)
          .map(({ conclusion }) => conclusion),
      ),
  }));
  return { status: 'complete', answers };
}
