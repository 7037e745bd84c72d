import { LimitError, limits } from '../core/errors';
import type { Term } from '../core/terms/term';
import type { Graph, GraphEdge, GraphNode } from '../explore/graph';
import type { OutcomeKind } from '../explore/outcome';
import { dotString, dotTooltip } from './escapes';
import { labelled, outcomeSummary } from './outcomes';
import { showTerm } from './style';

/** With no more states than this, each shows its configuration and not just its number. */
const FEW_STATES = 16;
const [MOST_PARTS, MOST_LINES, LONGEST_LINE, LONGEST_TOOLTIP] = [24, 12, 900, 4000];

/** Each kind differs in shape and wording as well as in colour. */
const LOOKS: Record<OutcomeKind, string> = {
  value: 'shape=box, peripheries=2, fillcolor="#d8f0dc"',
  'normal-form': 'shape=box, peripheries=2, fillcolor="#dcebfc"',
  blame: 'shape=octagon, fillcolor="#fadad7"',
  deadlock: 'shape=hexagon, fillcolor="#fdeec2"',
  stuck: 'shape=house, fillcolor="#e7ddf5"',
  error: 'shape=doubleoctagon, fillcolor="#f5b9b3"',
  'division-by-zero': 'shape=trapezium, fillcolor="#fdeec2"',
};

const MEETS = '✓';
const WITNESS = 'color="#1a56c4", penwidth=3';

/** How to read the marks of a question. */
export function legendOf(hasWitness: boolean): string {
  return `${MEETS} marks the states that meet it${hasWitness ? ', and thick blue lines the witness' : ''}`;
}

function clipped(text: string, longest: number): string {
  // Half of a surrogate pair is no character.
  return text.length > longest
    ? `${text.slice(0, longest - 1).replace(/[\ud800-\udbff]$/, '')}…`
    : text;
}

/** Graphviz cannot lay out a label that is wider than 65,535 points. */
function labelDot(text: string, lineEnd?: string): string {
  const lines = text.split('\n').map((line) => clipped(line, LONGEST_LINE));
  return dotString(lines.join('\n'), lineEnd);
}

/** What a node shows of its state. By default that goes by the size of the graph. */
export type Show = 'terms' | 'numbers';

/** Each thread or cell on lines of its own, of which there are at most so many. */
function partsText(live: readonly Term[]): string {
  const texts = live.slice(0, MOST_PARTS).map((part) => {
    const lines = showTerm(part, { ascii: false }, { width: 56, hints: false }).split('\n');
    return lines.length > MOST_LINES
      ? `${lines.slice(0, MOST_LINES).join('\n')} …`
      : lines.join('\n');
  });
  return [
    ...texts,
    ...(live.length > MOST_PARTS ? [`… and ${live.length - MOST_PARTS} more`] : []),
  ].join('\n');
}

function nodeDot(
  { id, term, outcome, isError, isCut, meets, isOnWitness }: GraphNode,
  show: Show | 'whole',
  partsOf: Graph['partsOf'],
): string {
  const state = term();
  const whole = showTerm(state, { ascii: false }, { width: 64, hints: false });
  const tooltip = dotTooltip(clipped(whole, LONGEST_TOOLTIP));
  const tick = meets ? `${MEETS} ` : '';
  const block = (text: string): string =>
    labelDot(`${tick}${isError ? 'error state\n' : ''}${text}${isCut ? '\n…' : ''}\n`, '\\l');
  const summary = outcome && clipped(outcomeSummary(outcome), 60);
  const attributes = outcome
    ? `label=${show === 'terms' ? block(`${outcome.kind === 'normal-form' ? 'normal form' : summary}\n${partsText(partsOf(state))}`) : dotString(tick + (summary ?? ''))}, style=filled, ${LOOKS[outcome.kind]}`
    : show === 'numbers'
      ? `label=${dotString(tick + (id === 0 ? 'start' : `${id}${isError ? ' error' : ''}${isCut ? ' …' : ''}`))}`
      : `label=${block(show === 'terms' ? partsText(partsOf(state)) : clipped(whole, 900))}, shape=box, style="rounded,filled"`;
  const classes = [meets && 'meets', isOnWitness && 'witness'].filter(Boolean).join(' ');
  const marks = [
    isOnWitness ? WITNESS : isError && 'color="#b3261e", penwidth=2',
    meets && !outcome && 'fillcolor="#fff3b0"',
    classes && `class="${classes}"`,
  ].filter(Boolean);
  return `  s${id} [${[`id="s${id}"`, attributes, ...marks].join(', ')}, tooltip=${tooltip}];`;
}

function edgeDot(
  { from, to, rules: names, labels, isOnWitness }: GraphEdge,
  index: number,
): string {
  const rules = labelled(
    names,
    labels.map((label) => showTerm(label, { ascii: false })),
  );
  const shown =
    rules.length > 4
      ? [...rules.slice(0, 2), `… ${rules.length - 3} more`, ...rules.slice(-1)]
      : rules;
  return `  s${from} -> s${to} [id="e${index}", label=${labelDot(shown.map((rule) => ` ${rule}`).join('\n'))}, tooltip=${dotTooltip(clipped(rules.join(' '), LONGEST_TOOLTIP))}${isOnWitness ? `, ${WITNESS}, class="witness"` : rules.length > 1 ? ', penwidth=2' : ''}];`;
}

export function graphDot({ nodes, edges, partsOf }: Graph, note = '', show?: Show): string {
  return [
    'digraph reductions {',
    `  graph [fontname="Helvetica", ranksep=0.3, nodesep=0.3, nslimit=4, mclimit=0.5${note && `, labelloc=t, label=${labelDot(note)}`}];`,
    '  node [fontname="Courier", fontsize=11, shape=ellipse, style=filled, fillcolor="#ffffff", height=0.3, width=0.4];',
    '  edge [fontname="Helvetica", fontsize=9, arrowsize=0.7, color="#555555"];',
    ...nodes.map((node) =>
      nodeDot(node, show ?? (nodes.length <= FEW_STATES ? 'whole' : 'numbers'), partsOf),
    ),
    ...edges.map(edgeDot),
    '}',
  ].join('\n');
}

/** Turns DOT into SVG, with the Graphviz that ships as WebAssembly. It is one call, which has no checkpoint. */
export async function layOut(dot: string): Promise<string> {
  const { instance } = await import('@viz-js/viz');
  return (await instance()).renderString(dot, { format: 'svg' });
}

export async function graphSvg(
  graph: Graph,
  note = '',
  show?: Show,
  layout = layOut,
): Promise<string> {
  if (graph.nodes.length > limits.statesInSvg)
    throw new LimitError(
      'too-large',
      `${graph.nodes.length} states are too many to draw (the limit is ${limits.statesInSvg}); try --reduce, --fold or --format dot`,
    );
  return layout(graphDot(graph, note, show));
}
