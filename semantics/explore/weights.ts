/** A number for each place, and the place in which a running total falls: a Fenwick tree. */
export class Weights {
  total = 0;
  /** After `find`: how far into its place the total fell. */
  offset = 0;
  private readonly weights: number[] = [];
  /** Its length is one more than a power of two. */
  private sums = new Int32Array(2);

  set(place: number, weight: number): void {
    const change = weight - (this.weights[place] ?? 0);
    this.weights[place] = weight;
    if (change === 0) return;
    while (place + 1 >= this.sums.length) {
      const larger = new Int32Array(2 * this.sums.length - 1);
      larger.set(this.sums);
      larger[larger.length - 1] = this.total;
      this.sums = larger;
    }
    this.total += change;
    for (let at = place + 1; at < this.sums.length; at += at & -at) this.sums[at] += change;
  }

  find(running: number): number {
    const { sums } = this;
    let place = 0;
    let left = running;
    for (let stride = sums.length >> 1; stride > 0; stride >>= 1) {
      if (place + stride >= sums.length || sums[place + stride] > left) continue;
      place += stride;
      left -= sums[place];
    }
    this.offset = left;
    return place;
  }
}
