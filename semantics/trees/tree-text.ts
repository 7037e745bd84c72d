// Reads the outline that `derive` prints: a line `[Rule] conclusion` for each node, with its
// premises further right on the lines below. Any other line continues a conclusion, a blank line
// ends a tree, and `[see D1]` stands for the tree under the heading `D1:`.
//
// A wrapped conclusion can have a line that looks like a node, as `f [T]` has if it is broken
// before `[T]`. Such a line has the margin that `derive` gives to the rest of a conclusion. But so
// has a premise that someone indents by four spaces, and there the grammar decides.
import { InputError } from '../core/errors';
import type { Span } from '../core/terms/term';
import { readJudgment } from '../language/notation/read';
import { withoutComment } from '../language/rule-text/pieces';
import type { Theory } from '../language/theory';
import type { PlacedTree } from './tree-json';

const NODE = /^([\s│├└─|+`*-]*)\[([^\s[\]]+|see D\d+)\](?:\s(.*))?$/;
const SUBTREE = /^\s*(D\d+):\s*$/;
const TOP_LEVEL = /^\s*--\s*top-level names:(.*)$/;
/** Dashes that are joined to a guide, as in `|-- [Rule]`, draw a branch. */
const COMMENT = /^(?:[\s│├└─|+`*-]*\s)?--(?!>)/;

interface Line {
  readonly text: string;
  readonly span: Span;
}

/** A node that can still get premises. `prefix` is what stands before it on its line. */
interface Open {
  readonly tree: PlacedTree;
  readonly prefix: string;
}

/** Whether a line would start something of its own if it were not part of a conclusion. */
export function looksLikeStart(line: string): boolean {
  return NODE.test(line.trimEnd()) || SUBTREE.test(line);
}

function columnOf(prefix: string): number {
  return [...prefix].reduce(
    (column, character) => (character === '\t' ? column + 8 - (column % 8) : column + 1),
    0,
  );
}

function linesOf(text: string): Line[] {
  let start = 0;
  return text.split('\n').map((line) => {
    const span = { start, end: start + line.length };
    start = span.end + 1;
    return { text: line, span };
  });
}

/** The guide lines of the outline take up the node's own column and no more. */
function withoutGuides({ text }: Line, { prefix }: Open): string {
  return text.slice(/^[\s│|]*/.exec(text.slice(0, prefix.length + 1))?.[0].length).trim();
}

/** A comment ends with its line, and must not take the next one with it. */
function endOf(line: string): string {
  return withoutComment(line) === line ? ' ' : '\n';
}

function isJudgment({ grammar }: Theory, text: string): boolean {
  return [false, true].some((placeholders) => {
    try {
      const options = { placeholders, elisions: true, lenient: true };
      return Boolean(readJudgment(grammar, text, [...grammar.judgments.values()], options));
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  });
}

/** How many lines from `from` on are the rest of a wrapped conclusion, whatever they look like. */
function wrappedLines(lines: readonly Line[], from: number, node: Open, theory?: Theory): number {
  const column = node.prefix.length;
  const hasMargin = ({ text }: Line): boolean =>
    /^[ │|]* {3}$/.test(text.slice(0, column + 4)) && text.trim().length > 0;
  let end = from;
  while (end < lines.length && hasMargin(lines[end])) end++;
  const rest = lines.slice(from, end).filter(({ text }) => !COMMENT.test(text));
  const doubtful = rest.filter(({ text }) => looksLikeStart(text));
  if (doubtful.length === 0) return 0;
  // A guide that leads past them to a branch shows where the premises start.
  const leadsOn = rest.every(({ text }) => '│|'.includes(text[column]));
  if (leadsOn && /^[├└+`]/.test(lines.at(end)?.text.slice(column) ?? '')) return end - from;
  if (theory === undefined) return 0;
  const { conclusion } = node.tree;
  const isPremise = ({ text }: Line): boolean => {
    const [, , rule = '', own = ''] = NODE.exec(text.trimEnd()) ?? [];
    return rule.startsWith('see ') || (theory.rule(rule) !== undefined && own !== '');
  };
  if (doubtful.every(isPremise) && isJudgment(theory, conclusion)) return 0;
  const whole = [conclusion, ...rest.map((line) => withoutGuides(line, node))].join('\n');
  return isJudgment(theory, whole) ? end - from : 0;
}

/** Pairs each `[see D1]` with the next heading `D1:`, so that no tree can contain itself. */
class Subtrees {
  private readonly wanted = new Map<string, [parent: PlacedTree, index: number]>();
  private readonly given = new Set<string>();
  private stray: InputError | undefined;

  /** The last premise of `parent` is a reference. */
  refer(parent: PlacedTree, { rule, conclusion, span }: PlacedTree): void {
    if (withoutComment(conclusion).trim() !== '')
      throw new InputError('tree', `nothing may follow \`[${rule}]\` on its line`, span);
    if (this.wanted.has(rule.slice(4)))
      throw new InputError('tree', `another node refers to ${rule.slice(4)} already`, span);
    this.wanted.set(rule.slice(4), [parent, parent.premises.length - 1]);
  }

  give(name: string, heading: Span, tree: PlacedTree): void {
    const place = this.wanted.get(name);
    if (place) place[0].premises[place[1]] = tree;
    else if (this.given.has(name))
      throw new InputError('tree', `the heading \`${name}:\` is given twice`, heading);
    else this.stray ??= new InputError('tree', `no tree refers to ${name}`, tree.span);
    this.wanted.delete(name);
    this.given.add(name);
  }

  finish(): void {
    for (const [name, [parent, index]] of this.wanted)
      throw new InputError('tree', `no heading \`${name}:\` follows`, parent.premises[index].span);
    if (this.stray) throw this.stray;
  }
}

/** Refuses a heading, or a list of names, that no tree has taken up. */
function checkUsed(line: Line | undefined): void {
  if (line) throw new InputError('tree', `no tree follows \`${line.text.trim()}\``, line.span);
}

/** What stands before the first tree is declarations, if it is `brief` or they start with `type`. */
export function readTreeText(text: string, brief = false, theory?: Theory): PlacedTree[] {
  const lines = linesOf(text);
  const roots: PlacedTree[] = [];
  const subtrees = new Subtrees();
  let open: Open[] = [];
  let heading: Line | undefined;
  let unusedNames: Line | undefined;
  let topLevel: string[] | undefined;
  let declarations: string | undefined;
  let declares = brief;
  let afterBlank = false;
  let latest = '';
  let wrappedUntil = 0;
  for (const [number, line] of lines.entries()) {
    const { span } = line;
    const isWrapped = number < wrappedUntil;
    const names = TOP_LEVEL.exec(line.text);
    const node = isWrapped ? null : NODE.exec(line.text.trimEnd());
    const last = open.at(-1);
    declares ||= roots.length === 0 && /^type\s/.test(line.text);
    if (names) {
      checkUsed(unusedNames);
      [topLevel, unusedNames] = [names[1].split(/[\s,]+/).filter(Boolean), line];
    } else if (line.text.trim() === '' || COMMENT.test(line.text)) {
      afterBlank = line.text.trim() === '';
      continue;
    } else if (!isWrapped && SUBTREE.test(line.text)) {
      checkUsed(heading);
      [heading, open] = [line, []];
    } else if (node) {
      if (declares) declarations ??= text.slice(0, span.start);
      const [, prefix, rule, conclusion = ''] = node;
      const place = { ...span, start: span.start + prefix.length };
      const tree: PlacedTree = { rule, conclusion, premises: [], span: place };
      open = open.filter((above) => columnOf(above.prefix) < columnOf(prefix));
      const parent = open.at(-1)?.tree;
      if (parent?.rule.startsWith('see '))
        throw new InputError('tree', `nothing may stand under \`[${parent.rule}]\``, place);
      if (parent) parent.premises.push(tree);
      else if (heading) subtrees.give(heading.text.trim().slice(0, -1), heading.span, tree);
      else {
        roots.push(Object.assign(tree, { topLevel, declarations }));
        unusedNames = undefined;
      }
      if (parent && rule.startsWith('see ')) subtrees.refer(parent, tree);
      [heading, latest] = [undefined, conclusion];
      open.push({ tree, prefix });
      wrappedUntil = number + 1 + wrappedLines(lines, number + 1, { tree, prefix }, theory);
    } else if (!declares || roots.length > 0) {
      if (!last || afterBlank || last.tree.rule.startsWith('see '))
        throw new InputError('tree', 'expected a line of the form `[Rule] conclusion`', span);
      last.tree.conclusion += endOf(latest) + withoutGuides(line, last);
      latest = line.text;
    }
    afterBlank = false;
  }
  subtrees.finish();
  if (roots.length === 0)
    throw new InputError('tree', 'there is no tree here', { start: 0, end: 0 });
  checkUsed(heading ?? unusedNames);
  return roots;
}
