// One differing rule, with the best witnesses that it has so far and the ways to draw more.
import type { Random } from '../explore/random';
import type { Aim, TextKind } from './aims';
import type { RulePair } from './changes';
import type { Disagreement } from './judge';

export interface Sighting {
  readonly difference: Disagreement;
  readonly isShrunk: boolean;
}

/** How many more inputs a rule gets for a better witness, once it has one. */
const PATIENCE = 500;
/** A rule about new syntax seldom has a better one, so its patience runs out so much sooner. */
const WEAK_HASTE = 10;
const [SHORT_TEXT, MOST_TRIES] = [50, 3];

export function kindOfText({ query }: Disagreement): TextKind {
  return query.command === 'derive' ? 'judgment' : 'program';
}

/** A text that both read is better than one that only one does, and then a typed program is. 0 is best. */
export function weakness({ isReadByBoth, isIllTyped }: Disagreement): number {
  return 2 * Number(!isReadByBoth) + Number(isIllTyped);
}

export class Target {
  readonly found = new Map<TextKind, Sighting>();
  draws = 0;
  private drawsSinceFound = 0;
  private readonly shrinks = { program: 0, judgment: 0 };

  /** Without a change it stands for any difference at all. */
  constructor(
    readonly change: RulePair | undefined,
    private readonly aims: Record<TextKind, readonly Aim[]>,
  ) {}

  /** Whether a program, or a judgment that both sets have, can come to use its rule. */
  get isInUse(): boolean {
    return this.aims.program.length + this.aims.judgment.length > 0;
  }

  get isOpen(): boolean {
    return this.wanted().length > 0 && this.drawsSinceFound < PATIENCE;
  }

  /** Whether this might shrink to a better witness than the one that it has. */
  wants(difference: Disagreement): boolean {
    const kind = kindOfText(difference);
    return this.aims[kind].length > 0 && weakness(difference) < this.bar(kind);
  }

  /** For one run of shrinking: takes each of its steps that is better than what was there before the run. */
  keeper(kind: TextKind): (finding: Sighting) => void {
    const old = this.found.get(kind);
    const lead = ({ difference: a }: Sighting, { difference: b }: Sighting): number =>
      weakness(b) - weakness(a) || b.query.text.length - a.query.text.length;
    this.shrinks[kind]++;
    return (finding) => this.found.set(kind, old && lead(old, finding) >= 0 ? old : finding);
  }

  /** What to draw next. Judgments are the quicker to show a difference, and the first languages of its aims the likelier. */
  next(random: Random): [TextKind, Aim] {
    const kinds = this.wanted();
    const isProgramsTurn = ++this.draws % (this.found.size > 0 ? 2 : 4) === 0;
    const kind = kinds[isProgramsTurn ? kinds.length - 1 : 0];
    const isWeak = [...this.found.values()].every(({ difference }) => !difference.isReadByBoth);
    if (this.found.size > 0) this.drawsSinceFound += isWeak ? WEAK_HASTE : 1;
    const aims = this.aims[kind];
    const languages = [...new Set(aims.map(({ aimer }) => aimer.language.name))];
    const name = languages.find(() => random.chance(75)) ?? languages[0];
    return [kind, random.pick(aims.filter(({ aimer }) => aimer.language.name === name))];
  }

  private wanted(): TextKind[] {
    return (['judgment', 'program'] as const).filter(
      (kind) => this.aims[kind].length > 0 && this.bar(kind) > 0,
    );
  }

  /** The weakness that a new witness has to be under. Shrinking may stop at a long text, so that gets more tries. */
  private bar(kind: TextKind): number {
    const difference = this.found.get(kind)?.difference;
    if (difference === undefined) return Infinity;
    const isLong = difference.query.text.length > SHORT_TEXT && this.shrinks[kind] < MOST_TRIES;
    return weakness(difference) + Number(isLong);
  }
}
