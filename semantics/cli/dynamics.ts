import { reductionResult, runResult, stepResult, takenResult } from '../api/results';
import type { Session } from '../api/session';
import type { Taken } from '../explore/schedule';
import { stepsTo } from '../explore/trails';
import type { Exploration, ExploreResult } from '../gradual-gv/exploration';
import type { Derivation } from '../kernel/derivation';
import { LimitError } from '../kernel/errors';
import type { Consequence } from '../kernel/plain/engine';
import { lazily } from '../kernel/remembered';
import type { SequenceChart } from '../render/chart-svg';
import { explanationText, outcomeText } from '../render/outcomes';
import { exploreText } from '../render/reports';
import { fill, paint, plural, showTerm } from '../render/style';
import { checkTreeSizes, treeLines } from '../render/trees';
import { Items, Lines, STATUS, type Context, type Reply } from './context';
import { watch } from './watch';
import { withSession } from './with-session';

const MOST_IN_DOT = 200_000;
const TREES_AT_ONCE = 8;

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

async function stepReply(session: Session, { flags, format, style }: Context): Promise<Reply> {
  const { reductions, blocked, doubt } = session.stepForTrees();
  const status = doubt ? STATUS.limit : STATUS.yes;
  // The trees of a few steps are all built before anything is written, so that a refusal comes alone.
  const early = reductions.slice(0, TREES_AT_ONCE).map((reduction) => reduction.derivation());
  const treeOf = (reduction: Consequence, i: number): Derivation =>
    early.at(i) ?? reduction.derivation();
  checkTreeSizes(early);
  if (format === 'json') {
    const items = new Items(
      lazily(reductions, (reduction, i) => reductionResult(reduction, treeOf(reduction, i))),
    );
    return {
      status,
      output: { ...stepResult(session, { reductions: [], blocked, doubt }), reductions: items },
    };
  }
  const notes = session.notes(doubt).map((note) => fill(`note: ${note}`, '  ', 96));
  const aside = notes.join('\n');
  if (format === 'svg')
    return {
      status,
      aside,
      output: (await import('../render/tree-svg')).treesSvg(reductions.map(treeOf)),
    };
  if (format === 'latex') {
    const { latexDocument, treeLatex } = await import('../render/latex');
    return {
      status,
      aside,
      output: latexDocument(reductions.map(treeOf).map(treeLatex), flags.standalone === true),
    };
  }
  // Everything but the trees is a comment, so that `verify` reads the whole output.
  const comment = (text: string): string => text.replace(/^/gm, '-- ');
  const reasons = blocked.map((explanation) => comment(explanationText(explanation, style, 96)));
  function* lines(): Generator<string> {
    if (reductions.length === 0) yield comment(doubt ? 'no reduction was found' : 'no reduction');
    for (const [i, reduction] of reductions.entries()) {
      if (i > 0) yield '';
      yield paint(
        style,
        'bold',
        comment(`reduction ${i + 1} of ${reductions.length}: ${reduction.rule.name}`),
      );
      yield* treeLines(treeOf(reduction, i), style);
    }
    if (reasons.length > 0) yield* ['', comment('cannot step:'), ...reasons];
    for (const note of notes) yield* ['', comment(note)];
  }
  return { status, output: new Lines(lines()) };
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
    const graph = format === 'dot' || format === 'svg';
    // The search for a drawing ends as soon as it has too many states for one.
    const maxStates = graph
      ? Math.min(flags.maxStates ?? Infinity, MOST_IN_DOT + 1)
      : flags.maxStates;
    const exploration = session.explore({ ...flags, maxStates, graph });
    const { search } = exploration;
    const early = watch(
      () => search.advance(),
      () =>
        `${plural(search.states, 'state')}, ${search.states - search.expanded} waiting; Ctrl-C stops and reports`,
    );
    search.stopped ??= early;
    if (graph && search.states > MOST_IN_DOT)
      throw new LimitError(
        'too-large',
        `more than ${MOST_IN_DOT} states are too many to draw; try --reduce or --max-states`,
      );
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
