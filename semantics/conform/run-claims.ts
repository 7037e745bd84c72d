// Tests the claims of a fixture about the runs of its program. Each method returns what is wrong, or nothing.
import type { Session } from '../session';
import type { Outcome } from '../explore/outcome';
import { truthOf } from '../explore/questions/condition';
import type { Question } from '../explore/questions/question';
import type { ExpectedAnswer, ExpectedOutcome, ExpectedReplay } from './fixtures';

/** No fixture needs more; with broken rules, a search might go on for ever. */
const BOUNDS = { maxStates: 20_000, maxSteps: 1000 };

function sorted(texts: readonly string[]): string {
  return JSON.stringify(texts.toSorted());
}

function outcomesJson(outcomes: readonly Outcome[], expected: readonly ExpectedOutcome[]): string {
  const wantsStates = expected.some(({ state }) => state);
  return JSON.stringify(
    outcomes.map(({ kind, values, blames, state }) => ({
      kind,
      values,
      blames,
      state: kind === 'normal-form' || wantsStates ? state : undefined,
    })),
  );
}

export class RunClaims {
  constructor(private readonly session: Session) {}

  /** All of them, in any order. */
  outcomes(expected: readonly ExpectedOutcome[]): string | undefined {
    const exploration = this.session.explore(BOUNDS);
    exploration.search.advance();
    const { complete, outcomes, notes } = exploration.result();
    if (!complete) return notes.join('; ');
    const agree =
      outcomes.length === expected.length &&
      expected.every((ending) => outcomes.some((outcome) => this.fits(ending, outcome))) &&
      outcomes.every((outcome) => expected.some((ending) => this.fits(ending, outcome)));
    return agree ? undefined : `the outcomes are ${outcomesJson(outcomes, expected)}`;
  }

  answer(question: Question, { holds, steps }: ExpectedAnswer): string | undefined {
    const result = this.session.ask(question, BOUNDS).advance().result();
    const { witness, notes } = result;
    if (result.holds === null) return notes.join('; ');
    if (result.holds !== holds)
      return `the answer is ${holds ? 'no' : 'yes'}${witness ? `, by the schedule ${witness.schedule}` : ''}`;
    if (steps === undefined || steps === witness?.trace.length) return undefined;
    return witness
      ? `the length of the witness is ${witness.trace.length}`
      : 'this answer has no witness';
  }

  replay({ schedule, meets, outcome: ending }: ExpectedReplay): string | undefined {
    const { session } = this;
    const running = session.run({ schedule }).advance();
    const outcome = running.outcome();
    if (ending && !outcome) return 'the run does not end there';
    if (ending && outcome && !this.fits(ending, outcome))
      return `the outcome is ${outcomesJson([outcome], [ending]).slice(1, -1)}`;
    if (meets === undefined) return undefined;
    const { term } = running.execution;
    const truth = truthOf(session.condition(meets), (atom) => atom.truthOf(term));
    if (truth === true) return undefined;
    return truth ? `not known: ${truth.why}` : `it leads to ${session.machine.stateText(term)}`;
  }

  private fits(ending: ExpectedOutcome, { kind, values, blames, state }: Outcome): boolean {
    const sameTexts = (ours: string[], theirs: string[]): boolean =>
      ours.length === theirs.length &&
      ours.every((text, i) => text === theirs[i] || this.session.program.isSame(text, theirs[i]));
    const pairs = (lists: string[][]): string => sorted(lists.map(sorted));
    return (
      ending.kind === kind &&
      sameTexts(ending.values?.toSorted() ?? values.toSorted(), values.toSorted()) &&
      sameTexts([ending.state ?? state], [state]) &&
      pairs(ending.blames ?? blames) === pairs(blames)
    );
  }
}
