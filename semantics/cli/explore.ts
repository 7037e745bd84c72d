// The command `explore`: all outcomes, or the answer to a question, in each format.
import type { Session } from '../session';
import { InputError, LimitError, limits } from '../core/errors';
import type { Taken } from '../explore/execution';
import type { Exploration } from '../explore/exploration';
import type { GraphMarks } from '../explore/graph';
import type { Machine } from '../explore/machine';
import { isSuccess } from '../explore/outcome';
import { type Question, questionIn } from '../explore/questions/question';
import type { Search } from '../explore/search';
import { stepsTo } from '../explore/trails';
import { answerText, verdictText } from '../render/answers';
import { exploreText } from '../render/reports';
import { fill, plural } from '../render/style';
import { type Context, type Reply, STATUS } from './context';
import { watch } from './watch';
import { withSession } from './with-session';

function isGraph({ format }: Context): boolean {
  return format === 'dot' || format === 'svg';
}

function hasStories({ format, flags }: Context): boolean {
  return format === 'text' || (format === 'json' && flags.brief === true);
}

/** The search for a drawing ends as soon as it has too many states for one. */
function mostDrawn({ format, flags }: Context): number {
  return format === 'svg' && !flags.fold ? limits.statesInSvg : limits.statesInDot;
}

function tooManyToDraw(context: Context): LimitError {
  const most = mostDrawn(context);
  return new LimitError(
    'too-large',
    `more than ${most} states are too many to draw; try --reduce${most === limits.statesInSvg ? ', --fold, --format dot' : ''} or --max-states`,
  );
}

function searchWatched(search: Search, work: () => unknown): void {
  const early = watch(
    work,
    () =>
      `${plural(search.states, 'state')}, ${search.states - search.expanded} waiting; Ctrl-C stops and reports`,
  );
  search.stopped ??= early;
}

async function drawing(
  exploration: Exploration,
  notes: readonly string[],
  { flags, format }: Context,
  marks?: GraphMarks,
): Promise<string> {
  const [{ graphOf }, { graphDot, graphSvg, legendOf }, { layOutInThread }] = await Promise.all([
    import('../explore/graph'),
    import('../render/dot'),
    import('./layout-thread'),
  ]);
  const graph = graphOf(exploration, flags.fold === true, Infinity, marks);
  const reduction = `reduced: orders that cannot change the ${marks ? 'answer' : 'outcome'} are left out`;
  const note = [
    ...(exploration.reduced ? [reduction] : []),
    ...notes,
    ...(marks ? [legendOf(marks.run !== undefined)] : []),
  ]
    .map((line) => fill(line, '', 70))
    .join('\n');
  return format === 'dot'
    ? graphDot(graph, note, flags.show)
    : graphSvg(graph, note, flags.show, layOutInThread);
}

async function typeset(
  machine: Machine,
  traces: readonly (readonly Pick<Taken, 'rule' | 'label' | 'after'>[])[],
  { flags }: Context,
): Promise<string> {
  const { latexDocument, traceLatex } = await import('../render/latex');
  const pieces = traces.map((steps) =>
    traceLatex(
      machine.shown(machine.initial),
      steps.map(({ rule, after, label }) => ({
        rule: rule.name,
        label,
        target: machine.shown(after()),
      })),
    ),
  );
  return latexDocument(pieces, flags.standalone === true);
}

async function outcomesReply(session: Session, context: Context): Promise<Reply> {
  const { flags, format, style } = context;
  const [graph, most] = [isGraph(context), mostDrawn(context)];
  const maxStates = graph ? Math.min(flags.maxStates ?? Infinity, most + 1) : flags.maxStates;
  const exploration = session.explore({ ...flags, maxStates, graph, brief: hasStories(context) });
  const { search } = exploration;
  searchWatched(search, () => search.advance());
  if (graph && search.states > most) throw tooManyToDraw(context);
  const result = exploration.result({ absorbsStop: true });
  const bad = result.errorStates > 0 || result.outcomes.some((outcome) => !isSuccess(outcome));
  const status = !result.complete ? STATUS.limit : bad ? STATUS.no : STATUS.yes;
  if (format === 'json') return { status, output: result };
  if (format === 'text') return { status, output: exploreText(result, style) };
  const aside = result.notes.join('\n');
  if (graph) return { status, aside, output: await drawing(exploration, result.notes, context) };
  const traces = search.finals.map((state) =>
    stepsTo(search.visit(state)).map((step) => ({ ...step, after: () => step.to.term() })),
  );
  return { status, aside, output: await typeset(session.machine, traces, context) };
}

async function answerReply(session: Session, question: Question, context: Context): Promise<Reply> {
  const { flags, format, style } = context;
  const [graph, most] = [isGraph(context), mostDrawn(context)];
  const isCapped = graph && most < (flags.maxStates ?? Infinity);
  const inquiry = session.ask(question, {
    ...flags,
    maxStates: isCapped ? most : flags.maxStates,
    graph,
    inFull: graph,
    brief: hasStories(context),
  });
  const { exploration } = inquiry;
  const { search } = exploration;
  searchWatched(search, () => inquiry.advance());
  const result = inquiry.result();
  const { holds, witness, notes } = result;
  const status = holds === null ? STATUS.limit : holds ? STATUS.yes : STATUS.no;
  if (format === 'json') return { status, output: result };
  if (format === 'text') return { status, output: answerText(result, style) };
  const remarks = [verdictText(result), ...notes];
  const aside = remarks.join('\n');
  if (!graph) {
    const steps = witness && [
      ...session.run({ schedule: witness.schedule }).advance().replayer()(),
    ];
    return { status, aside, output: await typeset(session.machine, steps ? [steps] : [], context) };
  }
  if (holds === null && isCapped && search.isAtBound && search.states >= most)
    throw tooManyToDraw(context);
  if (holds !== null && search.stopped !== undefined)
    remarks.push(`drawn in part: ${search.stopped}`);
  return { status, aside, output: await drawing(exploration, remarks, context, inquiry) };
}

export function exploreCommand(file: string, context: Context): Promise<Reply> {
  const question = questionIn(context.flags);
  return withSession(file, context.flags, (session) => {
    if (context.flags.show && !isGraph(context))
      throw new InputError(
        'usage',
        '--show is for a graph, so it needs --format dot or --format svg',
      );
    return question ? answerReply(session, question, context) : outcomesReply(session, context);
  });
}
