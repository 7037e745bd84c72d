import type { Graph, GraphEdge, GraphNode } from '../gradual-gv/graph';
import type { OutcomeKind } from '../gradual-gv/outcome';
import { LimitError, limits } from '../kernel/errors';
import { outcomeSummary } from './outcomes';
import { showTerm } from './style';

/** With no more states than this, each shows its configuration and not just its number. */
const FEW_STATES = 16;

/** Each kind differs in shape and wording as well as in colour. */
const LOOKS: Record<OutcomeKind, string> = {
  value: 'shape=box, peripheries=2, fillcolor="#d8f0dc"',
  blame: 'shape=octagon, fillcolor="#fadad7"',
  deadlock: 'shape=hexagon, fillcolor="#fdeec2"',
  stuck: 'shape=house, fillcolor="#e7ddf5"',
  error: 'shape=doubleoctagon, fillcolor="#f5b9b3"',
  'division-by-zero': 'shape=trapezium, fillcolor="#fdeec2"',
};

/** Any text as a DOT string, in which Graphviz finds no escape and no entity of its own. */
function quoted(text: string, lineEnd = '\\n'): string {
  const escaped = text.replace(/[\\"]/g, '\\$&').replaceAll('&', '&amp;');
  return `"${escaped.replaceAll('\n', lineEnd)}"`;
}

function clipped(text: string, longest: number): string {
  return text.length > longest ? `${text.slice(0, longest - 1)}…` : text;
}

function nodeDot(
  { id, term, outcome, isError, isCut }: GraphNode,
  detailed: boolean,
  tooltips: boolean,
): string {
  const state = (): string =>
    clipped(showTerm(term(), { ascii: false }, { width: 64, hints: false }), 900);
  // A tooltip goes through Graphviz's escapes twice.
  const tooltip = tooltips
    ? `, tooltip=${quoted(state().replaceAll('\\', '\\\\').replaceAll('&', '&amp;'))}`
    : '';
  const attributes = outcome
    ? `label=${quoted(clipped(outcomeSummary(outcome), 60))}, style=filled, ${LOOKS[outcome.kind]}`
    : detailed
      ? `label=${quoted(`${isError ? 'error state\n' : ''}${state()}${isCut ? '\n…' : ''}\n`, '\\l')}, shape=box, style="rounded,filled"`
      : `label=${quoted(id === 0 ? 'start' : `${id}${isError ? ' error' : ''}${isCut ? ' …' : ''}`)}`;
  return `  s${id} [id="s${id}", ${attributes}${isError ? ', color="#b3261e", penwidth=2' : ''}${tooltip}];`;
}

function edgeDot({ from, to, rules }: GraphEdge, index: number): string {
  const shown =
    rules.length > 4
      ? [...rules.slice(0, 2), `… ${rules.length - 3} more`, ...rules.slice(-1)]
      : rules;
  return `  s${from} -> s${to} [id="e${index}", label=${quoted(shown.map((rule) => ` ${rule}`).join('\n'))}, tooltip=${quoted(rules.join(' '))}${rules.length > 1 ? ', penwidth=2' : ''}];`;
}

export function graphDot(
  { nodes, edges }: Graph,
  note = '',
  detailed = nodes.length <= FEW_STATES,
): string {
  return [
    'digraph reductions {',
    `  graph [fontname="Helvetica", ranksep=0.3, nodesep=0.3, nslimit=4, mclimit=0.5${note && `, labelloc=t, label=${quoted(note)}`}];`,
    '  node [fontname="Courier", fontsize=11, shape=ellipse, style=filled, fillcolor="#ffffff", height=0.3, width=0.4];',
    '  edge [fontname="Helvetica", fontsize=9, arrowsize=0.7, color="#555555"];',
    ...nodes.map((node) => nodeDot(node, detailed, nodes.length <= limits.statesInSvg)),
    ...edges.map(edgeDot),
    '}',
  ].join('\n');
}

/** Lays a graph out with the Graphviz that ships as WebAssembly. */
export async function graphSvg(graph: Graph, note = '', detailed?: boolean): Promise<string> {
  if (graph.nodes.length > limits.statesInSvg)
    throw new LimitError(
      'too-large',
      `${graph.nodes.length} states are too many to draw (the limit is ${limits.statesInSvg}); try --reduce, --fold or --format dot`,
    );
  const { instance } = await import('@viz-js/viz');
  return (await instance()).renderString(graphDot(graph, note, detailed), { format: 'svg' });
}
