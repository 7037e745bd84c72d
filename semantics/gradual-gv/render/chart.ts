// Draws a run as a message sequence chart in SVG, with a lane for each thread and time running
// down.
//
// Each step is classed by the parts that it consumed and produced. Two threads make an arrow, as
// does a new thread; a thread with a cell or a buffer makes a note, and blame or any other end of a
// thread a cross. A step within one thread draws nothing. The lanes are the threads of the run's
// story (explore/story/threads.ts). Only the drawing is kept, and none of the states on the way.
import { LimitError, limits } from '../../core/errors';
import { formOf } from '../../core/grammar';
import type { Term } from '../../core/terms/term';
import { fociOf } from '../../engine/engine';
import type { Outcome } from '../../explore/outcome';
import type { RunChart } from '../../explore/program';
import type { Taken } from '../../explore/execution';
import type { Threads } from '../../explore/story/threads';
import { print } from '../../language/notation/layout';
import { UNICODE } from '../../language/notation/printer';
import { escapeXml } from '../../render/escapes';
import { outcomeSummary } from '../../render/outcomes';
import { svgDocument, svgLine, svgText, textWidth } from '../../render/svg';
import { type AddedProcesses, isAdded } from '../added-processes';
import { blamesIn } from '../incidents';
import { soups } from '../soups';
import type { SourceNames } from '../source-names';

const [LANE, ROW, TOP, LEFT] = [230, 34, 56, 110];
const MOST_ROWS = 5000;
const [INK, FAINT, RED] = ['#222', '#777', '#b3261e'];

interface Lane {
  readonly start: number;
  end?: number;
}

function short(term: Term, longest = 26): string {
  const text = term.size > 200 ? '…' : print(term, { typeface: UNICODE, hints: false });
  return text.length > longest ? `${text.slice(0, longest - 1)}…` : text;
}

/** The keyword of a form, or else its first sign. */
function wordOf({ op }: Term): string {
  const signs =
    formOf(op)?.parts.flatMap((part) => (part.kind === 'literal' ? part.symbol.unicode : [])) ?? [];
  return signs.find((sign) => /\p{L}/u.test(sign)) ?? signs.at(0) ?? op.name;
}

export class SequenceChart implements RunChart {
  private readonly lanes: Lane[];
  private readonly marks: string[] = [];
  private rows = 0;

  /** The configuration that the threads belong to. */
  private whole: () => Term;

  constructor(
    private readonly names: SourceNames,
    private readonly added: AddedProcesses,
    private readonly threads: Threads,
    initial: Term,
  ) {
    this.whole = (): Term => initial;
    this.lanes = threads.all.map(() => ({ start: 0 }));
  }

  record(taken: Taken): void {
    const { rule, bindings, consumed = [], produced = [], before, after } = taken;
    const { isThread } = this.added;
    const { turns, started } = this.threads.follow(taken);
    const involved = turns.map((turn) => turn.before.number - 1);
    const [blame] = blamesIn(produced) as (string[] | undefined)[];
    const failure = blame ? `blame ${blame.join(' ')}` : this.failureIn(produced);
    const [first] = fociOf(bindings) as (Term | undefined)[];
    const operation = (): Term | undefined => first && this.namer(before())(first);
    const passive = [...consumed, ...produced].find((part) => !isThread(part));
    this.whole = after;
    for (const lane of involved.slice(1)) {
      const label =
        blame && first?.op.name === 'cast' ? 'casts collide' : this.message(operation(), rule.name);
      this.arrow(involved[0], lane, label, rule.name, first?.op.name === 'cast');
    }
    if (involved.length === 1 && passive && !failure) {
      const isMade = !consumed.includes(passive);
      const label = isAdded(passive)
        ? `${this.message(operation(), rule.name)}: ${isMade ? 'makes' : 'uses'} ${wordOf(passive)}`
        : `${isMade ? 'makes' : 'reads'} a reference`;
      this.note(involved[0], label, rule.name);
    }
    if (failure) this.failure(involved, failure, rule.name);

    for (const { before: thread, after: next } of turns)
      if (!next || soups.isUnit(next.part))
        this.lanes[thread.number - 1].end = this.rows + (failure ? 0 : 0.4);
    for (const { part } of started) {
      const lane = this.lanes.push({ start: this.rows + 1 }) - 1;
      if (involved.length > 0)
        this.arrow(involved[0], lane, first ? wordOf(first) : rule.name, rule.name, true);
      if (soups.isUnit(part)) this.lanes[lane].end = this.rows + 0.4;
    }
  }

  private failureIn(produced: readonly Term[]): string | undefined {
    if (produced.some(({ op }) => op.name === 'divisionByZero')) return 'division by zero';
    const casualty = produced.find((part) => this.added.causeOf(part));
    return casualty && short(casualty);
  }

  svg(outcome: Outcome | undefined): string {
    const bottom = this.y(this.rows + 1);
    const lanes = this.lanes.flatMap(({ start, end }, lane) => {
      const [x, last] = [this.x(lane), end === undefined ? bottom : this.y(end)];
      const foot =
        end === undefined
          ? ''
          : svgLine(x - 7, last, x + 7, last, `stroke="${INK}" stroke-width="2"`);
      return [
        svgText(x, TOP - 22, `thread ${lane + 1}`, 'text-anchor="middle" font-weight="bold"'),
        svgLine(x, TOP - 14, x, this.y(start), 'stroke="#ccc" stroke-dasharray="2 4"'),
        svgLine(
          x,
          start === 0 ? TOP - 14 : this.y(start),
          x,
          last,
          `stroke="${INK}" stroke-width="1.5"`,
        ),
        foot,
      ];
    });
    const shown = this.namer(this.whole());
    const finals = this.threads.all.map(({ number, whole }) =>
      svgText(this.x(number - 1), bottom + 16, short(shown(whole())), 'text-anchor="middle"'),
    );
    const summary = outcome ? `outcome: ${outcomeSummary(outcome)}` : 'the run can go on';
    const arrowhead = `<defs><marker id="head" viewBox="0 0 10 10" refX="10" refY="5" markerWidth="8" markerHeight="8" orient="auto"><path d="M0 0L10 5L0 10z" fill="${INK}"/></marker></defs>`;
    const width = Math.max(
      this.x(Math.max(this.lanes.length, 1) - 1) + LANE,
      textWidth(summary) + 32,
    );
    return svgDocument(width, bottom + 64, 'Sequence chart', [
      arrowhead,
      ...lanes,
      ...this.marks,
      ...finals,
      svgText(16, bottom + 48, summary, 'font-weight="bold"'),
    ]);
  }

  private namer(whole: Term): (part: Term) => Term {
    const { names } = this;
    const renaming = names.channelsOf([whole]);
    return (part) =>
      part.size > limits.printedNodes ? part : names.aliases.apply(names.renamed(part, renaming));
  }

  /** What the first of two threads does, without the endpoint that it does it on. */
  private message(operation: Term | undefined, otherwise: string): string {
    if (operation === undefined) return otherwise;
    const { op, args } = operation;
    if (op.name === 'cast') return `casts agree: ${short(args[3], 14)}`;
    return [wordOf(operation), ...args.slice(0, -1).map((arg) => short(arg, 20))].join(' ');
  }

  private x(lane: number): number {
    return LEFT + lane * LANE;
  }

  private y(row: number): number {
    return Math.round(TOP + row * ROW);
  }

  private nextRow(): number {
    if (++this.rows > MOST_ROWS)
      throw new LimitError('too-large', `the chart would have more than ${MOST_ROWS} rows`);
    return this.y(this.rows);
  }

  private mark(rule: string, ...shapes: string[]): void {
    this.marks.push(`<g><title>${escapeXml(rule)}</title>${shapes.join('')}</g>`);
  }

  private arrow(from: number, to: number, label: string, rule: string, dashed: boolean): void {
    const y = this.nextRow();
    const [start, end] = [this.x(from), this.x(to)];
    const middle = start + (Math.sign(end - start) * LANE) / 2;
    this.mark(
      rule,
      svgLine(
        start,
        y,
        end,
        y,
        `stroke="${INK}" marker-end="url(#head)"${dashed ? ' stroke-dasharray="5 4"' : ''}`,
      ),
      svgText(middle, y - 6, label, 'text-anchor="middle"'),
    );
  }

  private note(lane: number, label: string, rule: string): void {
    const y = this.nextRow();
    this.mark(
      rule,
      `<circle cx="${this.x(lane)}" cy="${y}" r="3" fill="${FAINT}"/>`,
      svgText(this.x(lane) + 10, y + 4, label, `fill="${FAINT}" font-size="11"`),
    );
  }

  private failure(lanes: number[], label: string, rule: string): void {
    const y = this.nextRow();
    const cross = (x: number): string =>
      `<path d="M${x - 7} ${y - 7}l14 14m0 -14l-14 14" stroke="${RED}" stroke-width="3"/>`;
    // A reference that nobody used belongs to no thread.
    const xs = lanes.length > 0 ? lanes.map((lane) => this.x(lane)) : [24];
    this.mark(
      rule,
      ...xs.map(cross),
      svgText(xs[0] + 14, y + 4, label, `fill="${RED}" font-weight="bold"`),
    );
  }
}
