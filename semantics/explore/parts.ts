import type { Codec } from '../search/normal-form/codec';
import { withRoom } from '../search/vectors';

/** A state vector taken apart: part `i` has its shape at `starts[i] - 1` and its names from there. */
export class Parts {
  vector: Int32Array = new Int32Array(0);
  count = 0;
  starts = new Int32Array(64);
  /** Every name is below this even number. */
  limit = 0;
  /** How often the names of each binder occur. */
  occurrences = new Int32Array(64);

  constructor(private readonly codec: Codec) {}

  load(vector: Int32Array, length: number): void {
    const { shapes, header } = this.codec;
    const starts = (this.starts = withRoom(this.starts, length + 2));
    const occurrences = (this.occurrences = withRoom(this.occurrences, 2 * length + 2));
    for (let k = this.limit >> 1; k >= 0; k--) occurrences[k] = 0;
    let count = 0;
    let largest = -1;
    for (let at = header; at < length;) {
      const end = at + 1 + shapes[vector[at]].names.length;
      starts[count++] = ++at;
      for (; at < end; at++) {
        if (vector[at] > largest) largest = vector[at];
        occurrences[vector[at] >> 1]++;
      }
    }
    starts[count] = length + 1;
    this.vector = vector;
    this.count = count;
    this.limit = (largest | 1) + 1;
  }

  shapeOf(part: number): number {
    return this.vector[this.starts[part] - 1];
  }
}
