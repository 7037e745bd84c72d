import { InputError, LimitError, limits } from '../core/errors';
import type { Exploration, ExploreResult } from '../explore/exploration';
import { isSuccess } from '../explore/outcome';
import { stepsTo } from '../explore/trails';
import { exploreText } from '../render/reports';
import { fill, plural } from '../render/style';
import { type Context, type Reply, STATUS } from './context';
import { watch } from './watch';
import { withSession } from './with-session';

async function drawing(
  exploration: Exploration,
  { notes }: ExploreResult,
  { flags, format }: Context,
): Promise<string> {
  const [{ graphOf }, { graphDot, graphSvg }, { layOutInThread }] = await Promise.all([
    import('../explore/graph'),
    import('../render/dot'),
    import('./layout-thread'),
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
  return format === 'dot'
    ? graphDot(graph, note, flags.show)
    : graphSvg(graph, note, flags.show, layOutInThread);
}

export function exploreCommand(file: string, context: Context): Promise<Reply> {
  const { flags, format, style } = context;
  return withSession(file, flags, async (session) => {
    const graph = format === 'dot' || format === 'svg';
    if (flags.show && !graph)
      throw new InputError(
        'usage',
        '--show is for a graph, so it needs --format dot or --format svg',
      );
    // The search for a drawing ends as soon as it has too many states for one.
    const unfoldedSvg = format === 'svg' && !flags.fold;
    const most = unfoldedSvg ? limits.statesInSvg : limits.statesInDot;
    const maxStates = graph ? Math.min(flags.maxStates ?? Infinity, most + 1) : flags.maxStates;
    const brief = format === 'text' || (format === 'json' && flags.brief);
    const exploration = session.explore({ ...flags, maxStates, graph, brief });
    const { search } = exploration;
    const early = watch(
      () => search.advance(),
      () =>
        `${plural(search.states, 'state')}, ${search.states - search.expanded} waiting; Ctrl-C stops and reports`,
    );
    search.stopped ??= early;
    if (graph && search.states > most)
      throw new LimitError(
        'too-large',
        `more than ${most} states are too many to draw; try --reduce${unfoldedSvg ? ', --fold, --format dot' : ''} or --max-states`,
      );
    const result = exploration.result({ absorbsStop: true });
    const bad = result.errorStates > 0 || result.outcomes.some((outcome) => !isSuccess(outcome));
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
    const { machine } = session;
    const traces = search.finals.map((state) =>
      traceLatex(
        machine.shown(machine.initial),
        stepsTo(search.visit(state)).map(({ rule, to, label }) => ({
          rule: rule.name,
          label,
          target: machine.shown(to.term()),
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
