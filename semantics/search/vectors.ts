type Growable =
  | Uint8Array<ArrayBuffer>
  | Uint16Array<ArrayBuffer>
  | Int32Array<ArrayBuffer>
  | Uint32Array<ArrayBuffer>;

/** The same array if it has room for `size` elements, or else a larger copy. */
export function withRoom<T extends Growable>(array: T, size: number): T {
  if (size <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(
    Math.max(size, 2 * array.length),
  );
  larger.set(array);
  return larger;
}

/**
 * A set of integer vectors, numbered in order of arrival and packed as variable-length bytes
 * outside the JavaScript heap. A hash only says where to look: membership compares every byte.
 */
export class VectorStore {
  size = 0;
  private bytes = new Uint8Array(64);
  private offsets = new Uint32Array(16);
  /** Pairs of a hash and a vector's number plus one. */
  private table = new Int32Array(16);

  /** The number of what `vector` has from `from` up to `to`. If it is new, it is added, or with `full` the result is -1. */
  add(vector: Int32Array, from: number, to: number, full = false): number {
    const length = to - from;
    const start = this.offsets[this.size];
    if (start + 5 * length > this.bytes.length)
      this.bytes = withRoom(this.bytes, start + 5 * length);
    const { bytes } = this;
    let end = start;
    let hash = length;
    for (let i = from; i < to; i++) {
      let value = vector[i];
      hash = Math.imul(hash ^ value, 0x9e3779b1);
      hash ^= hash >>> 15;
      for (; value > 127; value >>>= 7) bytes[end++] = (value & 127) | 128;
      bytes[end++] = value;
    }

    const { table, offsets } = this;
    const mask = table.length - 2;
    let slot = (hash << 1) & mask;
    for (; table[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (table[slot] !== hash) continue;
      const index = table[slot + 1] - 1;
      let ours = start;
      const shift = offsets[index] - start;
      if (offsets[index + 1] - shift !== end) continue;
      while (ours < end && bytes[ours] === bytes[ours + shift]) ours++;
      if (ours === end) return index;
    }
    if (full) return -1;
    table[slot] = hash;
    table[slot + 1] = ++this.size;
    this.offsets = withRoom(offsets, this.size + 1);
    this.offsets[this.size] = end;
    if (this.size * 3 > table.length) this.rehash();
    return this.size - 1;
  }

  /** At most this many integers are in the vector. */
  bound(index: number): number {
    return this.offsets[index + 1] - this.offsets[index];
  }

  /** Unpacks a vector and returns its length. */
  read(index: number, into: Int32Array): number {
    const { bytes } = this;
    let length = 0;
    for (let at = this.offsets[index], end = this.offsets[index + 1]; at < end;) {
      let value = 0;
      let shift = 0;
      for (; bytes[at] > 127; shift += 7) value |= (bytes[at++] & 127) << shift;
      into[length++] = value | (bytes[at++] << shift);
    }
    return length;
  }

  vector(index: number): Int32Array {
    let length = 0;
    for (let at = this.offsets[index]; at < this.offsets[index + 1]; at++)
      if (this.bytes[at] < 128) length++;
    const into = new Int32Array(length);
    this.read(index, into);
    return into;
  }

  private rehash(): void {
    const old = this.table;
    const table = (this.table = new Int32Array(old.length * 2));
    const mask = table.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (table[slot + 1] !== 0) slot = (slot + 2) & mask;
      table[slot] = old[from];
      table[slot + 1] = old[from + 1];
    }
  }
}
