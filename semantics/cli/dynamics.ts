import { runResult, stepResult } from '../api/results';
import type { Session } from '../api/session';
import type { Taken } from '../explore/schedule';
import { stepsTo } from '../explore/trails';
import type { Exploration, ExploreResult } from '../gradual-gv/exploration';
import { LimitError } from '../kernel/errors';
import type { SequenceChart } from '../render/chart-svg';
import { explanationText, outcomeText } from '../render/outcomes';
import { exploreText } from '../render/reports';
import { fill, paint, plural, showTerm } from '../render/style';
import { treeText } from '../render/trees';
import { STATUS, type Context, type Reply } from './context';
import { watch } from './watch';
import { withSession } from './with-session';

const MOST_IN_DOT = 200_000;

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
    if (format === 'json') return { status, output: runResult(session, running, trace) };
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
    const lines = trace
      ? [
          state(initial),
          ...trace.map(
            ({ rule, after }, i) =>
              `${String(i + 1).padStart(3)}. ${paint(style, 'cyan', rule.name)}\n${state(after())}`,
          ),
        ]
      : [];
    return {
      status,
      output: [
        ...lines,
        outcome ? `after ${steps}: ${outcomeText(outcome, style)}` : stopped,
        ...notes,
      ].join('\n'),
    };
  });
}

async function stepReply(session: Session, { flags, format, style }: Context): Promise<Reply> {
  if (format === 'json') {
    const output = stepResult(session);
    return { status: output.complete ? STATUS.yes : STATUS.limit, output };
  }
  const { reductions, blocked, doubt } = session.step();
  const status = doubt ? STATUS.limit : STATUS.yes;
  const trees = reductions.map((reduction) => reduction.derivation());
  const notes = session.notes(doubt).map((note) => fill(`note: ${note}`, '  ', 96));
  const aside = notes.join('\n');
  if (format === 'svg')
    return { status, aside, output: (await import('../render/tree-svg')).treesSvg(trees) };
  if (format === 'latex') {
    const { latexDocument, treeLatex } = await import('../render/latex');
    return {
      status,
      aside,
      output: latexDocument(trees.map(treeLatex), flags.standalone === true),
    };
  }
  // Everything but the trees is a comment, so that `verify` reads the whole output.
  const comment = (text: string): string => text.replace(/^/gm, '-- ');
  const steps = reductions.map(
    ({ rule }, i) =>
      `${paint(style, 'bold', comment(`reduction ${i + 1} of ${reductions.length}: ${rule.name}`))}\n${treeText(trees[i], style)}`,
  );
  const reasons = blocked.map((explanation) => comment(explanationText(explanation, style, 96)));
  const output = [
    ...(steps.length > 0 ? steps : [comment(doubt ? 'no reduction was found' : 'no reduction')]),
    ...(reasons.length > 0 ? [[comment('cannot step:'), ...reasons].join('\n')] : []),
    ...notes.map(comment),
  ].join('\n\n');
  return { status, output };
}

export function step(file: string, context: Context): Promise<Reply> {
  return withSession(file, context.flags, (session) => stepReply(session, context));
}

async function drawing(
  exploration: Exploration,
  { notes }: ExploreResult,
  { flags, format }: Context,
): Promise<string> {
  const [{ graphOf }, { graphDot, graphSvg }] = await Promise.all([
    import('../gradual-gv/graph'),
    import('../render/dot'),
  ]);
  if (exploration.search.states > MOST_IN_DOT)
    throw new LimitError(
      'too-large',
      `more than ${MOST_IN_DOT} states are too many to draw; try --reduce or --max-states`,
    );
  const graph = graphOf(exploration, flags.fold === true);
  const note = fill(
    [
      ...(exploration.reduced
        ? ['reduced: orders that cannot change the outcome are left out']
        : []),
      ...notes,
    ].join('\n'),
    '',
    70,
  );
  return format === 'dot' ? graphDot(graph, note) : graphSvg(graph, note);
}

export function explore(file: string, context: Context): Promise<Reply> {
  const { flags, format, style } = context;
  return withSession(file, flags, async (session) => {
    const exploration = session.explore({ ...flags, graph: format === 'dot' || format === 'svg' });
    const { search } = exploration;
    const early = watch(
      () => search.advance(),
      () =>
        `${plural(search.states, 'state')}, ${search.states - search.expanded} waiting; Ctrl-C stops and reports`,
    );
    search.stopped ??= early;
    const result = exploration.result();
    const bad = result.errorStates > 0 || result.outcomes.some(({ kind }) => kind !== 'value');
    const status = !result.complete ? STATUS.limit : bad ? STATUS.no : STATUS.yes;
    if (format === 'json') return { status, output: result };
    if (format === 'text') return { status, output: exploreText(result, style) };
    if (format !== 'latex')
      return {
        status,
        output: await drawing(exploration, result, context),
        aside: result.notes.join('\n'),
      };
    const { latexDocument, traceLatex } = await import('../render/latex');
    const traces = search.finals.map((state) =>
      traceLatex(
        session.configuration.initial,
        stepsTo(search.visit(state)).map(({ rule, to }) => ({
          rule: rule.name,
          target: to.term(),
        })),
      ),
    );
    return {
      status,
      output: latexDocument(traces, flags.standalone === true),
      aside: result.notes.join('\n'),
    };
  });
}
