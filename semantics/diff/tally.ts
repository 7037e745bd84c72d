import type { Ruling } from './judge';
import type { Query } from './side';

/** Counts each text once, however often it is drawn and whichever commands it is given to. */
export class Tally {
  private readonly settled = new Set<string>();
  private readonly tried = new Set<string>();
  private readonly undecided = new Set<string>();

  /** Whether it has been asked, and showed no difference. */
  isSettled(query: Query): boolean {
    return this.settled.has(`${query.command} ${inputKey(query)}`);
  }

  add(query: Query, ruling: Ruling): void {
    const key = inputKey(query);
    if (typeof ruling === 'string') this.settled.add(`${query.command} ${key}`);
    if (ruling !== 'void') this.tried.add(key);
    if (ruling === 'undecided') this.undecided.add(key);
  }

  counts(): { tried: number; undecided: number } {
    return { tried: this.tried.size, undecided: this.undecided.size };
  }
}

function inputKey({ lang, text }: Query): string {
  return `${lang} ${text}`;
}
