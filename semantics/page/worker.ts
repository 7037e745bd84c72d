// Long work, off the page's own thread: the check of the rules, and the search behind the state
// graph. That counts over the whole space, and searches again for the drawing, which is the reduced
// graph if the whole is too large.
import { calculusOf } from '../api/calculi';
import { Session } from '../session';
import { audit } from '../audit/audit';
import type { Exploration } from '../explore/exploration';
import { graphOf, type GraphMarks, statesAlong } from '../explore/graph';
import type { Question } from '../explore/questions/question';
import { scheduleText } from '../explore/schedules/schedule';
import type { Search } from '../explore/search';
import { problemOf } from '../language/input/problem';
import { sourceOf } from '../language/input/source';
import { listenForWarnings, type Warning } from '../language/input/warnings';
import { print } from '../language/notation/layout';
import { PROSE } from '../language/notation/printer';
import { graphSvg } from '../render/dot';
import type {
  AuditMessage,
  AuditRequest,
  Rules,
  SearchMessage,
  SearchReport,
  SearchRequest,
} from './protocol';
import { loadChosen } from './rule-files';

const MOST_DRAWN = 300;
const [FOR_COUNTING, FOR_DRAWING] = [
  { maxStates: 2_000_000 },
  { maxStates: 20 * MOST_DRAWN, graph: true },
];

/** What the search found, and the graph to draw of it. */
interface Found {
  readonly result: SearchReport['result'];
  readonly drawn: Exploration;
  readonly marks?: GraphMarks;
  readonly notes: string[];
}

function send(message: SearchMessage | AuditMessage): void {
  postMessage(message);
}

function finish(work: { advance(count: number): { done: boolean } }, search: Search): void {
  while (!work.advance(2000).done)
    send({ kind: 'progress', text: `${search.states.toLocaleString('en')} states so far…` });
}

function explored(session: Session, reduce: boolean): Found {
  const whole = session.explore({ ...FOR_COUNTING, reduce });
  finish(whole.search, whole.search);
  const isLarge = whole.search.states > MOST_DRAWN;
  const drawn = session.explore({ ...FOR_DRAWING, reduce: reduce || isLarge });
  finish(drawn.search, drawn.search);
  const note = `${isLarge && !reduce ? 'Too many states to draw: this' : 'This'} is the reduced graph, which reaches the same outcomes.`;
  return { result: whole.result(), drawn, notes: drawn.reduced ? [note] : [] };
}

/** The witness is that of the drawing, unless the answer lies beyond it. */
function asked(session: Session, question: Question, reduce: boolean): Found {
  const notes: string[] = [];
  const stop = listenForWarnings(({ message }) => notes.push(`In the condition ${message}.`));
  const marks = session.ask(question, { ...FOR_DRAWING, reduce, inFull: true });
  stop();
  const drawn = marks.exploration;
  finish(marks, drawn.search);
  const result = marks.result();
  if (result.complete || !drawn.search.stopped) return { result, drawn, marks, notes };
  const whole = session.ask(question, { ...FOR_COUNTING, reduce });
  finish(whole, whole.exploration.search);
  return { result: whole.result(), drawn, marks, notes };
}

async function report(request: SearchRequest): Promise<SearchReport> {
  const { text, lang, rules, reduce, fold, terms, question } = request;
  const session = new Session(calculusOf(loadChosen(rules), lang), sourceOf(text), {
    typeface: PROSE,
  });
  const { result, drawn, marks, notes } = question
    ? asked(session, question, reduce)
    : explored(session, reduce);
  const folded = graphOf(drawn, fold, Infinity, marks);
  const graph = folded.nodes.length > MOST_DRAWN ? graphOf(drawn, fold, MOST_DRAWN, marks) : folded;
  if (graph !== folded || drawn.search.stopped)
    notes.push('Only the neighbourhood of the start is drawn.');
  const through = (...states: number[]): string =>
    scheduleText(session.machine, { choices: drawn.search.choicesThrough(states) });
  send({ kind: 'progress', text: 'Drawing…' });
  return {
    result,
    notes,
    nodes: graph.nodes.map(({ id }) => ({ id, schedule: through(id) })),
    edges: graph.edges.map(({ from, next, rules: names, labels }) => ({
      schedule: through(from, next),
      rules: names,
      label: labels.length > 0 ? print(labels[0]) : undefined,
    })),
    witness: statesAlong(marks),
    svg: await graphSvg(graph, '', terms ? 'terms' : 'numbers'),
  };
}

function audited(rules: Rules): AuditMessage {
  const warnings: Warning[] = [];
  listenForWarnings((warning) => warnings.push(warning));
  const calculus = calculusOf(loadChosen(rules));
  return { kind: 'audited', warnings, result: audit(calculus.rules, calculus.auditSetting()) };
}

async function answer(
  request: SearchRequest | AuditRequest,
): Promise<SearchMessage | AuditMessage> {
  return 'audit' in request
    ? audited(request.audit)
    : { kind: 'done', report: await report(request) };
}

addEventListener('message', ({ data }: MessageEvent<SearchRequest | AuditRequest>) => {
  answer(data).then(send, (error: unknown) =>
    send({ kind: 'failed', text: problemOf(error).message }),
  );
});
