// Tests one claim of a fixture, for any calculus. A judgment is derived, and its trees then go
// through the checker. A trace is followed line by line, by breadth-first search up to the
// congruence. Claims about all runs are left to run-claims.ts. A claim passes only on a
// definite answer: a search that is incomplete or reaches a limit is a failure, with its reason.
import { Session } from '../session';
import type { Calculus } from '../calculus';
import { type Derivation, nodesOf } from '../core/derivation';
import { LimitError } from '../core/errors';
import type { Term } from '../core/terms/term';
import type { Engine } from '../engine/engine';
import { type Incompleteness, notKnown } from '../engine/goals';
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
import { joinedLines, type TraceLine } from './fixtures';
import { RunClaims } from './run-claims';

/** No fixture needs more; with broken rules, a search might go on for ever. */
const MOST_ON_TRACE = 3_000;

/** Tests single claims. Each method returns what is wrong, or nothing. */
export class ClaimTester {
  readonly runs: RunClaims;
  private readonly program: () => Program;

  /** `text` is the fixture's program, which is read only if a claim is about it. */
  constructor(
    private readonly calculus: Calculus,
    private readonly engine: Engine,
    text: string,
    private readonly use: (rule: string) => void,
  ) {
    const session = new Session(calculus, sourceOf(text), { engine });
    this.program = (): Program => session.program;
    this.runs = new RunClaims(session);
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
