// Puts one step, or a stretch of them, into a sentence. A rule can bring its own words, by `tells` or
// `explain`; otherwise the sentence says what changed.
import type { Bindings } from '../../core/rules/pattern';
import { equal } from '../../core/terms/equality';
import type { Span, Term } from '../../core/terms/term';
import { fociOf } from '../../engine/engine';
import { locate } from '../../language/input/source';
import { unfolded } from '../../search/refocusing/focus';
import type { Taken } from '../execution';
import { type Machine, withValues } from '../machine';
import { stepsOf } from '../space';
import { type Change, changeAt, changeBetween, changedEntries, changesOfState } from './changes';
import type { Turn, Turns } from './threads';

const [LONGEST_QUOTE, LONGEST_PAIR] = [38, 44];
const MOST_ENTRIES = 3;

export function enumeration(items: readonly (string | number)[]): string {
  return items.length < 2 ? items.join() : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

/** The words for what happened from one state to another. */
export class Sentence {
  /** The lines of the source that it has named. */
  readonly lines: number[] = [];
  private readonly quoter: (term: Term) => string;

  constructor(
    private readonly machine: Machine,
    private readonly before: Term,
    private readonly after: Term,
    spellings?: Map<string, string>,
  ) {
    this.quoter = machine.quoterFor([before, after], spellings);
  }

  /** For a calculus that has no threads. */
  ofTerms(step: Taken): string {
    const changes = changesOfState(this.before, this.after);
    const words = step.rule.data.tells ?? step.rule.data.explain;
    const told = words
      ? this.filled(words, step) + this.at(changes[0].span)
      : changes.map((change) => this.change(change)).join('; ');
    return step.label ? `${told}, with the label ${this.quote(step.label)}` : told;
  }

  /** For several steps, all inside one subterm. */
  ofPlace(path: readonly number[]): string {
    return this.change(changeAt(this.before, this.after, path));
  }

  /** What a thread did on its own, or in a step that has no words. */
  ofTurn({ before, after }: Turn, redex?: Term): string {
    const who = this.named(before.number);
    if (after === undefined) return `${who} stopped${this.at((redex ?? before.part).span)}`;
    if (equal(before.whole(), after.whole()))
      return `${who} came back to where it was${this.at((redex ?? before.part).span)}`;
    const { from, to, span } = changeBetween(before.whole(), after.whole());
    const [old, now] = [from, to].map((term) => this.quote(term));
    // Two long terms, both cut short, would hide what happened and not show it.
    const what = old.length + now.length > LONGEST_PAIR ? 'came to' : `turned ${old} into`;
    return `${who} ${what} ${now}${this.at(span)}`;
  }

  ofThreads(step: Taken, { turns, started }: Turns): string {
    const { tells, explain } = step.rule.data;
    const foci = fociOf(step.bindings);
    const phrases = tells?.split(';').map((each) => this.filled(each.trim(), step)) ?? [];
    const births = started.length > 0 ? this.named(...started.map(({ number }) => number)) : '';
    const onlyStarts =
      !tells && turns.length === 1 && births !== '' && turns[0].after !== undefined;
    if (onlyStarts) phrases.push(`started ${births}`);
    const clauses = turns.map((turn, i) =>
      i < phrases.length
        ? `${this.named(turn.before.number)} ${phrases[i]}${this.at((foci.at(i) ?? turn.before.part).span)}`
        : this.ofTurn(turn, foci.at(i)),
    );
    const told = [
      ...clauses,
      ...phrases.slice(turns.length),
      ...(tells ? [] : this.ofOtherParts(step)),
      ...(births && !onlyStarts ? [`that started ${births}`] : []),
    ].join('; ');
    return explain ? `${told}: ${this.filled(explain, step)}` : told;
  }

  /** Cells, buffers and the like. One that is put back in another form is paired with what it was. */
  private ofOtherParts({ consumed = [], produced = [] }: Taken): string[] {
    const [old, now] = [consumed, produced].map((parts) =>
      parts.filter((part) => !this.machine.isThread(part)).map(unfolded),
    );
    const gone = old.filter((part) => !now.some((other) => equal(part, other)));
    const come = now.filter((part) => !old.some((other) => equal(part, other)));
    return [
      ...gone.map(
        (part, i) =>
          `${this.quote(part)} ${i < come.length ? `became ${this.quote(come[i])}` : 'went away'}`,
      ),
      ...come.slice(gone.length).map((part) => `${this.quote(part)} appeared`),
    ];
  }

  private change({ from, to, span }: Change): string {
    if (equal(from, to)) return 'the state stayed as it was';
    if (from.kind !== 'map' || to.kind !== 'map')
      return `${this.quote(from)} became ${this.quote(to)}${this.at(span)}`;
    const entries = changedEntries(from, to);
    const told = entries
      .slice(0, MOST_ENTRIES)
      .map(
        ([key, value]) => `${this.quote(key)} is ${value ? `now ${this.quote(value)}` : 'gone'}`,
      );
    return enumeration(entries.length > MOST_ENTRIES ? [...told, 'more'] : told);
  }

  private named(...numbers: number[]): string {
    const { threadNoun } = this.machine;
    const plural = threadNoun + (threadNoun.endsWith('s') ? 'es' : 's');
    return `${numbers.length > 1 ? plural : threadNoun} ${enumeration(numbers)}`;
  }

  private at(span: Span | undefined): string {
    if (span === undefined) return '';
    const { line } = locate(this.machine.source, span);
    if (!this.lines.includes(line)) this.lines.push(line);
    return ` at line ${line}`;
  }

  private quote(term: Term): string {
    if (term.kind === 'integer') return String(term.value);
    const text = this.quoter(term).replace(/\s*\n\s*/g, ' ');
    return text.length > LONGEST_QUOTE
      ? `${[...text]
          .slice(0, LONGEST_QUOTE - 5)
          .join('')
          .trimEnd()} ...\``
      : text;
  }

  private filled(words: string, step: Taken): string {
    return withValues(words, step.rule, this.valuesOf(step), (term) => this.quote(term));
  }

  /** The quickest steps keep none, and are found again. */
  private valuesOf({ rule, values }: Taken): Bindings {
    if (values.length > 0 || rule.metavariables.length === 0) return values;
    const { engine, system, isConstant } = this.machine;
    const keyOf = engine.stateKeys([system.step], isConstant);
    const same = stepsOf(engine, system, this.before).found.find(
      (each) => each.rule === rule && keyOf(each.outputs[0]) === keyOf(this.after),
    );
    return same?.values ?? values;
  }
}
