import type { Neighbour, VectorBlock } from './block.ts';

/** About this many vectors, chosen by their signs, are compared in full. A smaller project is searched exactly. */
const COMPARED = 2000;

export function unitOf(vector: readonly number[]): Float32Array {
  const norm = Math.hypot(...vector) || 1;
  return Float32Array.from(vector, (value) => value / norm);
}

/** The latest of the versions that the blocks hold of one trajectory's vector. */
export function latestOf(
  blocks: readonly VectorBlock[],
  id: string,
  unit: Float32Array,
): Neighbour | undefined {
  let latest: Neighbour | undefined;
  for (const block of blocks) {
    const found = block.find(id, unit);
    if (
      found &&
      (!latest || (found.revision - latest.revision || found.processed_at - latest.processed_at) > 0)
    )
      latest = found;
  }
  return latest;
}

/** The `count` trajectories whose latest vectors are closest, best first. */
export function nearest(blocks: readonly VectorBlock[], unit: Float32Array, count: number): Neighbour[] {
  const total = blocks.reduce((sum, block) => sum + block.count, 0);
  const compared: { id: string; similarity: number }[] = [];
  // Ids are hashes, so each block is a fair sample of its part.
  const share = Math.max(COMPARED, 10 * count) / total;
  for (const block of blocks) {
    block.visitClosest(unit, Math.max(16, Math.ceil(block.count * share)), ({ trajectory_id }, similarity) =>
      compared.push({ id: trajectory_id, similarity }),
    );
  }
  const found = new Map<string, Neighbour>();
  for (const { id, similarity } of compared.sort(
    (a, b) => b.similarity - a.similarity || (a.id < b.id ? -1 : 1),
  )) {
    const latest = latestOf(blocks, id, unit);
    if (latest?.similarity === similarity && found.set(id, latest).size === count) break;
  }
  return [...found.values()];
}
