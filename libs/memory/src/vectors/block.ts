import type { Micros } from '@trimtab/events';

/** One version of a trajectory's embedding. */
export interface StoredVector {
  readonly trajectory_id: string;
  readonly revision: number;
  readonly processed_at: Micros;
}

export interface Neighbour extends StoredVector {
  readonly similarity: number;
}

/** What a vector costs beside its bytes: an id, its place in a Map, and its version. */
const ENTRY_BYTES = 200;

// These two loops are most of a search, so they are spelled out for the JIT.

/** How many bits of each row differ from `wanted`. */
function distancesOf(signs: Int32Array, wanted: Int32Array): Uint16Array {
  const words = wanted.length;
  const distances = new Uint16Array(signs.length / words);
  for (let row = 0, at = 0; row < distances.length; row++) {
    let distance = 0;
    for (let word = 0; word < words; word += 2, at += 2) {
      let a = (signs[at] as number) ^ (wanted[word] as number);
      let b = (signs[at + 1] as number) ^ (wanted[word + 1] as number);
      a = (a - ((a >>> 1) & 0x55555555)) | 0;
      b = (b - ((b >>> 1) & 0x55555555)) | 0;
      const nibbles =
        ((a & 0x33333333) + ((a >>> 2) & 0x33333333) + (b & 0x33333333) + ((b >>> 2) & 0x33333333)) | 0;
      distance += Math.imul((nibbles & 0x0f0f0f0f) + ((nibbles >>> 4) & 0x0f0f0f0f), 0x01010101) >>> 24;
    }
    distances[row] = distance;
  }
  return distances;
}

function dot(codes: Int8Array, start: number, values: Float32Array): number {
  let sum = 0;
  let at = 0;
  for (const last = values.length - 3; at < last; at += 4) {
    sum +=
      (codes[start + at] as number) * (values[at] as number) +
      (codes[start + at + 1] as number) * (values[at + 1] as number) +
      ((codes[start + at + 2] as number) * (values[at + 2] as number) +
        (codes[start + at + 3] as number) * (values[at + 3] as number));
  }
  for (; at < values.length; at++) sum += (codes[start + at] as number) * (values[at] as number);
  return sum;
}

/** A few thousand vectors of one length, at a byte for each dimension. That keeps a cosine within about 0.001. */
export class VectorBlock {
  readonly #entries: readonly StoredVector[];
  readonly #rows: Map<string, number>;
  readonly #length: number;
  readonly #words: number;
  readonly #codes: Int8Array;
  /** 0 for a vector that is empty or of another length, which is there only to replace an older one. */
  readonly #norms: Float32Array;
  readonly #mean: Float32Array;
  /** For each dimension, whether it is above the mean. Texts on one subject share most of their plain signs. */
  readonly #signs: Int32Array;

  constructor(vectors: readonly (StoredVector & { readonly code: Uint8Array })[], length: number) {
    this.#entries = vectors.map(({ trajectory_id, revision, processed_at }) => ({
      trajectory_id,
      revision,
      processed_at,
    }));
    this.#rows = new Map(vectors.map(({ trajectory_id }, row) => [trajectory_id, row]));
    this.#length = length;
    this.#words = 2 * Math.ceil(length / 64);
    this.#codes = new Int8Array(vectors.length * length);
    this.#norms = new Float32Array(vectors.length);
    this.#mean = new Float32Array(length);
    this.#signs = new Int32Array(vectors.length * this.#words);
    const [mean, values] = [this.#mean, new Float32Array(length)];
    for (const [row, { code }] of vectors.entries()) {
      if (code.length !== length) continue;
      this.#codes.set(code, row * length);
      values.set(this.#codeOf(row));
      const norm = Math.sqrt(dot(this.#codes, row * length, values));
      const weight = norm && 1 / norm / vectors.length;
      for (let at = 0; at < length; at++) (mean[at] as number) += (values[at] as number) * weight;
      this.#norms[row] = norm;
    }
    for (const [row, norm] of this.#norms.entries())
      this.#signs.set(this.#signsOf(this.#codeOf(row), norm), row * this.#words);
  }

  get count(): number {
    return this.#entries.length;
  }

  get bytes(): number {
    return this.#codes.byteLength + this.#signs.byteLength + this.count * ENTRY_BYTES;
  }

  #codeOf(row: number): Int8Array {
    return this.#codes.subarray(row * this.#length, (row + 1) * this.#length);
  }

  #signsOf(values: ArrayLike<number>, norm: number): Int32Array {
    const signs = new Int32Array(this.#words);
    for (let at = 0; at < this.#length; at++)
      (signs[at >> 5] as number) |= Number((values[at] as number) > (this.#mean[at] as number) * norm) << at;
    return signs;
  }

  #similarity(row: number, unit: Float32Array): number {
    const norm = this.#norms[row] as number;
    return norm > 0
      ? Math.min(1, dot(this.#codes, row * this.#length, unit) / norm)
      : Number.NEGATIVE_INFINITY;
  }

  /** Its version of this trajectory's vector, if it has one. `unit` is a vector of norm 1. */
  find(trajectory_id: string, unit: Float32Array): Neighbour | undefined {
    const row = this.#rows.get(trajectory_id);
    if (row === undefined) return undefined;
    return { ...(this.#entries[row] as StoredVector), similarity: this.#similarity(row, unit) };
  }

  /** Compares the vectors whose signs are among the `count` closest, and reports each. */
  visitClosest(
    unit: Float32Array,
    count: number,
    visit: (vector: StoredVector, similarity: number) => void,
  ): void {
    const distances = distancesOf(this.#signs, this.#signsOf(unit, 1));
    const norms = this.#norms;
    const atDistance = new Uint32Array(this.#length + 1);
    for (let row = 0; row < distances.length; row++)
      if (norms[row] !== 0) (atDistance[distances[row] as number] as number)++;
    let reach = 0;
    for (let found = 0; found < count && reach < atDistance.length; reach++)
      found += atDistance[reach] as number;
    for (let row = 0; row < distances.length; row++) {
      if ((distances[row] as number) < reach && norms[row] !== 0)
        visit(this.#entries[row] as StoredVector, this.#similarity(row, unit));
    }
  }
}
