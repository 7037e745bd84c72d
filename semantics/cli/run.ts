import { type RunResult, runResult, takenResult } from '../api/results';
import type { Session } from '../session';
import { lazily } from '../core/memoize';
import type { Term } from '../core/terms/term';
import { chainOfSteps } from '../explore/chain';
import type { Taken } from '../explore/execution';
import type { Machine } from '../explore/machine';
import { isSuccess, type Outcome } from '../explore/outcome';
import type { RunChart } from '../explore/program';
import { Narrator, storyOf } from '../explore/story/narrator';
import { outcomeText } from '../render/outcomes';
import { storyLineText } from '../render/story';
import { fill, paint, plural, showTerm, type Style } from '../render/style';
import { type Context, Items, Lines, type Reply, STATUS } from './context';
import { watch } from './watch';
import { withSession } from './with-session';

/** How a run ended. It keeps none of the run's terms, which may have filled the memory. */
interface Ending {
  readonly result: RunResult;
  /** Why it has no outcome, unless a schedule says to stop there. */
  readonly stopped: string | undefined;
  /** Whether the notes of the result leave that out. */
  readonly isEarly: boolean;
  readonly replayed: () => Iterable<Taken>;
}

function ending(session: Session, { flags, format }: Context, chart?: RunChart): Ending {
  const running = session.run(flags, chart && ((taken): void => chart.record(taken)));
  const { execution } = running;
  let growth: string | undefined;
  const early = watch(
    () => {
      if (!running.advance().isAtEndOfSchedule && !execution.finished)
        growth = session.machine.growth(execution.term, false);
    },
    () => plural(execution.steps, 'step'),
  );
  const steps = plural(execution.steps, 'step');
  const why = execution.incompleteness
    ? `no step was found after ${steps}, but ${execution.incompleteness.message}`
    : `${early ?? 'the step limit was reached'} after ${steps}${growth ? `; ${growth}` : ''}`;
  const result = runResult(session, running, format === 'json' || flags.seed !== undefined);
  return {
    result,
    stopped: result.outcome || result.state ? undefined : fill(`incomplete: ${why}`, '  '),
    isEarly: (early ?? growth) !== undefined,
    replayed: running.replayer(),
  };
}

function* traceLines(machine: Machine, steps: Iterable<Taken>, style: Style): Generator<string> {
  const state = (term: Term): string =>
    `     ${showTerm(machine.shown(term), style, { column: 5, hints: false })}`;
  const narrator = new Narrator(machine);
  let count = 0;
  yield state(machine.initial);
  for (const step of steps) {
    const label = step.label ? ` (${showTerm(step.label, style)})` : '';
    const number = `${String(++count).padStart(3)}. `;
    const [{ text }] = narrator.tell(step, false);
    const heading = fill(`${step.rule.name}${label}: ${text}`, '       ', 95);
    yield `${number}${paint(style, 'cyan', step.rule.name)}${heading.slice(step.rule.name.length)}\n${state(step.after())}`;
  }
}

function* runText(
  machine: Machine,
  { result: { outcome, steps, state, schedule }, stopped, replayed }: Ending,
  { flags, style }: Context,
): Generator<string> {
  if (flags.trace && flags.brief)
    for (const line of storyOf(machine, replayed())) yield storyLineText(line, style);
  else if (flags.trace) yield* traceLines(machine, replayed(), style);
  const after = `after ${plural(steps, 'step')}`;
  yield (
    stopped ??
    (outcome
      ? `${after}: ${outcomeText(outcome, style)}`
      : `${after} the schedule ends, and the run could go on:\n${fill(`  ${state}`, '    ')}`)
  );
  if (flags.seed !== undefined) yield `schedule: ${schedule}`;
}

/** A run in a format that has no room for notes. */
async function runDocument(
  machine: Machine,
  steps: Iterable<Taken>,
  outcome: Outcome | undefined,
  { flags, format }: Context,
): Promise<Reply['output']> {
  if (format === 'certificate') {
    const { certificateOutput } = await import('./certificates');
    return certificateOutput(machine.engine, chainOfSteps(machine, steps), 'run');
  }
  const initial = machine.shown(machine.initial);
  const shown = lazily(steps, ({ rule, after, label }) => ({
    rule: rule.name,
    label,
    target: machine.shown(after()),
  }));
  if (format === 'svg')
    return (await import('../render/trace-svg')).traceSvg(initial, shown, outcome);
  const { latexDocument, traceLatex } = await import('../render/latex');
  return latexDocument([traceLatex(initial, [...shown])], flags.standalone === true);
}

export function runCommand(file: string, context: Context): Promise<Reply> {
  const { flags, format } = context;
  return withSession(file, flags, async (session) => {
    const { machine } = session;
    const chart = format === 'svg' ? session.program.chart?.() : undefined;
    const end = ending(session, context, chart);
    const { stopped, replayed } = end;
    const { notes: allNotes = [], ...result } = end.result;
    const outcome = result.outcome ?? undefined;
    const status = stopped ? STATUS.limit : !outcome || isSuccess(outcome) ? STATUS.yes : STATUS.no;
    if (format === 'json')
      return {
        status,
        output: {
          ...result,
          trace: flags.trace && new Items(lazily(replayed(), takenResult)),
          story: flags.trace && flags.brief && new Items(storyOf(machine, replayed())),
          notes: end.isEarly && stopped ? [...allNotes, stopped] : allNotes,
        },
      };
    const notes = session.notes().map((note) => fill(`note: ${note}`, '  '));
    if (format === 'text')
      return { status, output: new Lines(concatenated(runText(machine, end, context), notes)) };
    return {
      status,
      aside: [stopped ?? [], notes].flat().join('\n'),
      output: chart?.svg(outcome) ?? (await runDocument(machine, replayed(), outcome, context)),
    };
  });
}

function* concatenated<T>(...lists: Iterable<T>[]): Generator<T> {
  for (const list of lists) yield* list;
}
