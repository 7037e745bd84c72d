import { runResult, takenResult } from '../api/results';
import type { Taken } from '../explore/schedule';
import { lazily } from '../kernel/remembered';
import type { SequenceChart } from '../render/chart-svg';
import { outcomeText } from '../render/outcomes';
import { fill, paint, plural, showTerm } from '../render/style';
import { type Context, Items, Lines, type Reply, STATUS } from './context';
import { watch } from './watch';
import { withSession } from './with-session';

export function run(file: string, { flags, format, style }: Context): Promise<Reply> {
  return withSession(file, flags, async (session) => {
    const trace: Taken[] | undefined = flags.trace || format === 'latex' ? [] : undefined;
    let chart: SequenceChart | undefined;
    const record = (taken: Taken): void => {
      trace?.push(taken);
      chart?.record(taken);
    };
    const running = session.run(flags, trace || format === 'svg' ? record : undefined);
    const { schedule, limit } = running;
    if (format === 'svg')
      chart = new (await import('../render/chart-svg')).SequenceChart(schedule.parts);
    const early = watch(
      () => schedule.advance(limit),
      () => plural(schedule.steps, 'step'),
    );

    const outcome = running.outcome();
    const status =
      outcome === undefined ? STATUS.limit : outcome.kind === 'value' ? STATUS.yes : STATUS.no;
    const steps = plural(schedule.steps, 'step');
    const stopped = schedule.doubt
      ? fill(`incomplete: no step was found after ${steps}, but ${schedule.doubt.message}`, '  ')
      : `incomplete: ${early ?? 'the step limit was reached'} after ${steps}`;
    const notes = session.notes().map((note) => fill(`note: ${note}`, '  '));
    const aside = [...(outcome ? [] : [stopped]), ...notes].join('\n');
    const { initial } = session.configuration;
    if (format === 'json') {
      const result = runResult(session, running, trace && []);
      const notes = early ? [...(result.notes ?? []), stopped] : result.notes;
      return {
        status,
        output: { ...result, trace: trace && new Items(lazily(trace, takenResult)), notes },
      };
    }
    if (chart) return { status, aside, output: chart.svg(outcome) };
    if (format === 'latex') {
      const { latexDocument, traceLatex } = await import('../render/latex');
      return {
        status,
        aside,
        output: latexDocument(
          [
            traceLatex(
              initial,
              (trace ?? []).map(({ rule, after }) => ({ rule: rule.name, target: after() })),
            ),
          ],
          flags.standalone === true,
        ),
      };
    }
    const state = (term: typeof initial): string =>
      `     ${showTerm(term, style, { column: 5, hints: false })}`;
    function* lines(): Generator<string> {
      if (trace) yield state(initial);
      for (const [i, { rule, after }] of trace?.entries() ?? [])
        yield `${String(i + 1).padStart(3)}. ${paint(style, 'cyan', rule.name)}\n${state(after())}`;
      yield* [outcome ? `after ${steps}: ${outcomeText(outcome, style)}` : stopped, ...notes];
    }
    return { status, output: new Lines(lines()) };
  });
}
