// A source of inputs, with its claim on the time. The source whose clock is behind plays next. A clock runs the
// slower, the more new pairs of rules its source has lately fired, and the more of its inputs meet the hypotheses.
import type { Random } from '../../explore/random';
import type { Placed } from '../drawing/sites';

/** The effort after which what a source has done counts half. */
const HALF_LIFE = 200_000;

export class InputSource {
  /** Its effort so far, each part divided by the weight that it then had. */
  clock = 0;
  private finds = 0;
  private inputs = 1;
  private useful = 1;

  /** `next` gives undefined if it has nothing for now. */
  constructor(
    readonly name: string,
    private readonly weight: number,
    readonly next: (random: Random) => readonly Placed[] | undefined,
  ) {}

  charge(effort: number, finds: number, isUseful: boolean): void {
    const left = 0.5 ** (effort / HALF_LIFE);
    this.finds = left * this.finds + finds;
    this.inputs = left * this.inputs + 1;
    this.useful = left * this.useful + Number(isUseful);
    const weight =
      this.weight *
      (0.08 + Math.sqrt(this.useful / this.inputs)) *
      Math.min(4, Math.sqrt(1 + this.finds / 4));
    this.clock += effort / weight;
  }
}
