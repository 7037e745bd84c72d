/** A small seeded generator: a Weyl sequence through an integer mixer. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = mix(seed) ^ mix(Math.floor(seed / 2 ** 32));
  }

  /** A number below `bound`, the same until `advance` is called. */
  peek(bound: number): number {
    return (mix(this.state) >>> 0) % bound;
  }

  advance(times = 1): void {
    this.state = (this.state + Math.imul(times, 0x9e3779b9)) | 0;
  }

  below(bound: number): number {
    this.advance();
    return this.peek(bound);
  }

  /** True `percent` times in a hundred. */
  chance(percent: number): boolean {
    return this.below(100) < percent;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  shuffled<T>(items: readonly T[]): T[] {
    const result = [...items];
    for (let i = result.length - 1; i > 0; i--) {
      const other = this.below(i + 1);
      [result[i], result[other]] = [result[other], result[i]];
    }
    return result;
  }
}

function mix(value: number): number {
  const first = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  const second = Math.imul(first ^ (first >>> 15), 0x735a2d97);
  return second ^ (second >>> 15);
}
