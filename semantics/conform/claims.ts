// Tests one claim of a fixture, for any calculus. A judgment is derived, and its trees then go
// through the checker. A trace is followed line by line, by breadth-first search up to the
// congruence. Outcomes are those of a full exploration, in any order. A claim passes only on a
// definite answer: a search that is incomplete or reaches a limit is a failure, with its reason.
import type { Calculus } from '../calculus';
import { type Derivation, nodesOf } from '../core/derivation';
import { LimitError } from '../core/errors';
import { lazy } from '../core/memoize';
import type { Term } from '../core/terms/term';
import type { Engine } from '../engine/engine';
import { type Incompleteness, notKnown } from '../engine/goals';
import { Exploration } from '../explore/exploration';
import type { Outcome } from '../explore/outcome';
import type { Program } from '../explore/program';
import { stepsOf, type TransitionSystem } from '../explore/space';
import { IllTyped } from '../language/input/problem';
import { sourceOf } from '../language/input/source';
import { suggestion } from '../language/input/suggestion';
import { print } from '../language/notation/layout';
import { certified } from '../trees/certificates/own-trees';
import { verifyTree } from '../trees/checker/trees';
import type { Tree } from '../trees/tree-json';
import { readTreeText } from '../trees/tree-text';
import { type ExpectedOutcome, joinedLines, type TraceLine } from './fixtures';

/** No fixture needs more; with broken rules, a search might go on for ever. */
const MOST_STATES = 20_000;
const MOST_ON_TRACE = 3_000;

/** Tests single claims. Each method returns what is wrong, or nothing. */
export class ClaimTester {
  private readonly program: () => Program;

  /** `text` is the fixture's program, which is read only if a claim is about it. */
  constructor(
    private readonly calculus: Calculus,
    private readonly engine: Engine,
    text: string,
    private readonly use: (rule: string) => void,
  ) {
    this.program = lazy(() => calculus.read(sourceOf(text), engine));
  }

  judgment(text: string, expected: boolean): string | undefined {
    const { calculus, engine } = this;
    const { outputs, trees, whyNot } = calculus.answer(
      calculus.notation.readGoal(text, engine),
      engine,
    );
    if (outputs.length > 0 !== expected)
      return expected
        ? `it is not derivable${whyNot ? `: ${whyNot.reason}` : ''}`
        : `it is derivable, by ${trees[0].rule}`;
    this.certify(trees);
    return undefined;
  }

  tree(text: string, expected: boolean): string | undefined {
    const [tree] = readTreeText(text, false, this.calculus.notation.theory);
    const slip = this.misspeltRule(tree);
    if (slip) return slip;
    const { fault } = verifyTree(
      tree,
      this.calculus.notation.treeReader(this.engine),
      this.calculus.engine(),
    );
    if (fault === undefined) for (const { rule } of nodesOf(tree)) this.use(rule);
    if ((fault === undefined) === expected) return undefined;
    return fault
      ? `the checker rejects it at ${fault.rule}: ${fault.message}`
      : 'the checker accepts it';
  }

  type(expected: string | null): string | undefined {
    try {
      const other = this.program().otherType(expected);
      return other && `it has type ${other}`;
    } catch (error) {
      if (!(error instanceof IllTyped)) throw error;
      return expected === null ? undefined : `it is ill typed: ${error.message}`;
    }
  }

  /** `expected` has some of the definitions of the internal program. */
  elaborates(expected: string | string[]): string | undefined {
    const elaboration = this.program().elaborate?.();
    return elaboration
      ? elaboration.differenceFrom(joinedLines(expected))
      : '`elaborates` does not apply, since this calculus has no internal language';
  }

  trace(lines: readonly TraceLine[]): string | undefined {
    const { initial, system } = this.program().machine();
    let current = initial;
    for (const [i, { step, to, label, unreachable }] of lines.entries()) {
      const target = this.program().stateIn(to);
      // A line that the paper gets wrong is not reached by any number of steps.
      const reached = this.reaches(
        system,
        current,
        target,
        step.endsWith('+') || unreachable !== undefined,
        label,
      );
      if (reached === (unreachable !== undefined))
        return `line ${i + 1} is ${reached ? '' : 'not '}reached: ${step} ${to}`;
      if (reached) current = target;
    }
    return undefined;
  }

  outcomes(expected: readonly ExpectedOutcome[]): string | undefined {
    const exploration = new Exploration(this.program().machine(), {
      maxStates: MOST_STATES,
      maxSteps: 1000,
    });
    exploration.search.advance();
    const { complete, outcomes, notes } = exploration.result();
    const sorted = (lists: readonly string[]): string => JSON.stringify(lists.toSorted());
    const pairs = (blames: string[][]): string => sorted(blames.map(sorted));
    const sameTexts = (ours: string[], theirs: string[]): boolean =>
      ours.length === theirs.length &&
      ours.every((text, i) => text === theirs[i] || this.program().isSame(text, theirs[i]));
    const fits = (ending: ExpectedOutcome, { kind, values, blames, state }: Outcome): boolean =>
      ending.kind === kind &&
      sameTexts(ending.values?.toSorted() ?? values.toSorted(), values.toSorted()) &&
      sameTexts([ending.state ?? state], [state]) &&
      pairs(ending.blames ?? blames) === pairs(blames);
    const agree =
      outcomes.length === expected.length &&
      expected.every((ending) => outcomes.some((outcome) => fits(ending, outcome))) &&
      outcomes.every((outcome) => expected.some((ending) => fits(ending, outcome)));
    if (!complete) return notes.join('; ');
    return agree
      ? undefined
      : `the outcomes are ${JSON.stringify(outcomes.map(({ kind, values, blames, state }) => ({ kind, values, blames, state: kind === 'normal-form' || expected.some((ending) => ending.state) ? state : undefined })))}`;
  }

  /** A misspelt name would make any tree invalid. A rule that a patch has removed is none. */
  private misspeltRule(tree: Tree): string | undefined {
    const known = this.calculus.ruleNames();
    for (const { rule } of nodesOf(tree)) {
      const meant =
        known.includes(rule) || rule.startsWith('Repeat') ? '' : suggestion(rule, known);
      if (meant) return `there is no rule \`${rule}\`${meant}`;
    }
    return undefined;
  }

  /** Search is not trusted: what it found must pass the kernel. Its own engine keeps that from counting as a use. */
  private certify(trees: readonly Derivation[]): void {
    const engine = this.calculus.engine();
    engine.declare(this.engine.prover.options.tables);
    certified(engine, trees);
    for (const tree of trees) for (const { rule } of nodesOf(tree)) this.use(rule);
  }

  /** `label` is that of the last step, if it matters. */
  private reaches(
    system: TransitionSystem,
    source: Term,
    target: Term,
    anyNumber: boolean,
    label?: string,
  ): boolean {
    const { engine } = this;
    const goal = engine.key(target);
    const seen = new Set<string>();
    const queue = [source];
    let incompleteness: Incompleteness | undefined;
    for (const term of queue) {
      const steps = stepsOf(engine, system, term);
      incompleteness ??= steps.incompleteness;
      for (const { outputs, label: taken } of steps.found) {
        const key = engine.key(outputs[0]);
        if (
          key === goal &&
          (label === undefined || (taken && this.program().isSame(label, print(taken))))
        )
          return true;
        if (anyNumber && !seen.has(key)) queue.push(outputs[0]);
        if (seen.add(key).size > MOST_ON_TRACE || outputs[0].size > 5000)
          throw new LimitError('endless', 'the search reached its limit');
      }
    }
    if (incompleteness) throw notKnown(incompleteness);
    return false;
  }
}
