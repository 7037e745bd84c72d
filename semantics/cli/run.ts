import { type RunResult, runResult, takenResult } from '../api/results';
import type { Session } from '../api/session';
import { lazily } from '../core/memoize';
import { chainOfSteps } from '../explore/chain';
import { isSuccess } from '../explore/outcome';
import type { RunChart } from '../explore/program';
import { outcomeText } from '../render/outcomes';
import { fill, paint, plural, showTerm } from '../render/style';
import { type Context, type Flags, Items, Lines, type Reply, STATUS } from './context';
import { watch } from './watch';
import { withSession } from './with-session';

/** How a run ended. It keeps none of the run's terms, which may have filled the memory. */
function ending(
  session: Session,
  flags: Flags,
  chart?: RunChart,
): RunResult & { stopped: string; early: boolean } {
  const running = session.run(flags, chart && ((taken): void => chart.record(taken)));
  const { execution, limit } = running;
  chart?.begin(execution.parts, execution.term);
  let growth: string | undefined;
  const early = watch(
    () => {
      if (!execution.advance(limit).finished)
        growth = session.machine.growth(execution.term, false);
    },
    () => plural(execution.steps, 'step'),
  );
  const steps = plural(execution.steps, 'step');
  const stopped = execution.incompleteness
    ? fill(
        `incomplete: no step was found after ${steps}, but ${execution.incompleteness.message}`,
        '  ',
      )
    : fill(
        `incomplete: ${early ?? 'the step limit was reached'} after ${steps}${growth ? `; ${growth}` : ''}`,
        '  ',
      );
  return {
    ...runResult(session, running, undefined),
    stopped,
    early: (early ?? growth) !== undefined,
  };
}

export function runCommand(file: string, { flags, format, style }: Context): Promise<Reply> {
  return withSession(file, flags, async (session) => {
    const chart = format === 'svg' ? session.program.chart?.() : undefined;
    const { stopped, early, notes: allNotes = [], ...result } = ending(session, flags, chart);
    const { outcome, steps } = result;
    const trace = session.replayed(flags, steps);
    const status = outcome === null ? STATUS.limit : isSuccess(outcome) ? STATUS.yes : STATUS.no;
    const notes = session.notes().map((note) => fill(`note: ${note}`, '  '));
    const aside = [...(outcome ? [] : [stopped]), ...notes].join('\n');
    const { machine } = session;
    const { initial } = machine;
    if (format === 'json')
      return {
        status,
        output: {
          ...result,
          trace: flags.trace && new Items(lazily(trace, takenResult)),
          notes: early ? [...allNotes, stopped] : allNotes,
        },
      };
    if (format === 'certificate') {
      const { certificateOutput } = await import('./certificates');
      return {
        status,
        aside,
        output: certificateOutput(session.engine, chainOfSteps(machine, trace), 'run'),
      };
    }
    if (chart) return { status, aside, output: chart.svg(outcome ?? undefined) };
    const shown = lazily(trace, ({ rule, after, label }) => ({
      rule: rule.name,
      label,
      target: machine.shown(after()),
    }));
    if (format === 'svg') {
      const { traceSvg } = await import('../render/trace-svg');
      return {
        status,
        aside,
        output: traceSvg(machine.shown(initial), shown, outcome ?? undefined),
      };
    }
    if (format === 'latex') {
      const { latexDocument, traceLatex } = await import('../render/latex');
      return {
        status,
        aside,
        output: latexDocument(
          [traceLatex(machine.shown(initial), [...shown])],
          flags.standalone === true,
        ),
      };
    }
    const state = (term: typeof initial): string =>
      `     ${showTerm(machine.shown(term), style, { column: 5, hints: false })}`;
    function* lines(): Generator<string> {
      let count = 0;
      if (flags.trace) yield state(initial);
      for (const { rule, after, label } of flags.trace ? trace : [])
        yield `${String(++count).padStart(3)}. ${paint(style, 'cyan', rule.name)}${label ? ` (${showTerm(label, style)})` : ''}\n${state(after())}`;
      yield* [
        outcome ? `after ${plural(steps, 'step')}: ${outcomeText(outcome, style)}` : stopped,
        ...notes,
      ];
    }
    return { status, output: new Lines(lines()) };
  });
}
