// Long work, off the page's own thread: the check of the rules, and the search behind the state
// graph. That counts over the whole space, and searches again for the drawing, which is the reduced
// graph if the whole is too large.
import { calculusOf } from '../api/calculi';
import { Session } from '../api/session';
import { audit } from '../audit/audit';
import type { Exploration } from '../explore/exploration';
import { graphOf } from '../explore/graph';
import { stepsTo, type Visited } from '../explore/trails';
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
  StatePlace,
} from './protocol';
import { loadChosen } from './rule-files';

const MOST_STATES = 2_000_000;
const MOST_DRAWN = 300;

function send(message: SearchMessage | AuditMessage): void {
  postMessage(message);
}

function searched(session: Session, reduce: boolean, graph: boolean): Exploration {
  const exploration = session.explore({
    reduce,
    graph,
    maxStates: graph ? 20 * MOST_DRAWN : MOST_STATES,
  });
  const { search } = exploration;
  while (!search.advance(2000).done)
    send({ kind: 'progress', text: `${search.states.toLocaleString('en')} states so far…` });
  return exploration;
}

async function report({
  text,
  lang,
  rules,
  reduce,
  fold,
  terms,
}: SearchRequest): Promise<SearchReport> {
  const session = new Session(calculusOf(loadChosen(rules), lang), sourceOf(text), {
    typeface: PROSE,
  });
  const whole = searched(session, reduce, false);
  const large = whole.search.states > MOST_DRAWN;
  const drawn = searched(session, reduce || large, true);
  const folded = graphOf(drawn, fold);
  const graph = folded.nodes.length > MOST_DRAWN ? graphOf(drawn, fold, MOST_DRAWN) : folded;
  const notes = [
    ...(drawn.reduced
      ? [
          `${large && !reduce ? 'Too many states to draw: this' : 'This'} is the reduced graph, which reaches the same outcomes.`,
        ]
      : []),
    ...(graph !== folded || drawn.search.stopped
      ? ['Only the neighbourhood of the start is drawn.']
      : []),
  ];

  const places: StatePlace[] = [];
  const indices = new Map<Visited, number>();
  const placeOf = (visited: Visited): number => {
    for (const { from, to, label } of indices.has(visited) ? [] : stepsTo(visited)) {
      if (!indices.has(to))
        indices.set(
          to,
          places.push({
            parent: indices.get(from) ?? -1,
            text: print(to.term()),
            label: label && print(label),
          }) - 1,
        );
    }
    return indices.get(visited) ?? -1;
  };
  const inDrawing = (state: number): number => placeOf(drawn.search.visit(state));
  send({ kind: 'progress', text: 'Drawing…' });
  const result = whole.result();
  return {
    result,
    loops: (result.loops ? whole.search.circuits(result.loops.length).circuits : []).map(
      ({ cycle }) => placeOf(whole.search.visit(cycle[0])),
    ),
    note: notes.join(' '),
    nodes: graph.nodes.map(({ id }) => [id, inDrawing(id)]),
    outcomes: whole.search.finals.map((state) => placeOf(whole.search.visit(state))),
    edges: graph.edges.map(({ from, next, rules: names, labels }) => ({
      from: inDrawing(from),
      next: inDrawing(next),
      rules: names,
      label: labels.length > 0 ? print(labels[0]) : undefined,
    })),
    places,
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
