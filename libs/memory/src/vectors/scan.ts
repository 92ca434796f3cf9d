import type { Warehouse } from '@trimtab/warehouse';
import { matching, type TrajectoryFilter } from '../trajectory-filter.ts';

// ClickHouse's vector index needs a fixed dimension, and filters after it has searched. Instead the signs of
// every vector that passes the filter are scanned, and the closest few are then compared in full.

const MIN_CANDIDATES = 200;
const CANDIDATES_PER_RESULT = 10;

/** One bit for each dimension. */
export function signsOf(vector: readonly number[]): bigint[] {
  const bits = new BigUint64Array(Math.ceil(vector.length / 64));
  const view = new DataView(bits.buffer);
  vector.forEach((value, at) => {
    if (value > 0) view.setUint8(at >> 3, view.getUint8(at >> 3) | (1 << (at & 7)));
  });
  return [...bits];
}

export interface Probe {
  readonly model: string;
  readonly vector: readonly number[];
}

/** Enough candidates that the best `limit` are very likely among them. */
export async function findCandidates(
  warehouse: Warehouse,
  filter: TrajectoryFilter & { readonly limit: number },
  { model, vector }: Probe,
): Promise<string[]> {
  const { sql, params } = matching(filter);
  const distance = signsOf(vector).map((bits, at) => `bitCount(bitXor(signs[${at + 1}], toUInt64(${bits})))`);
  const rows = await warehouse.query<{ trajectory_id: string }>(
    `SELECT trajectory_id ${sql} AND embedding_model = {model:String}
     ORDER BY ${distance.join(' + ')}, trajectory_id LIMIT {count:UInt32}`,
    { ...params, model, count: Math.max(MIN_CANDIDATES, filter.limit * CANDIDATES_PER_RESULT) },
  );
  return rows.map(({ trajectory_id }) => trajectory_id);
}

/** The cosine of each trajectory's embedding with the vector. */
export async function similarities(
  warehouse: Warehouse,
  project: string,
  vector: readonly number[],
  ids: readonly string[],
): Promise<Map<string, number>> {
  if (ids.length === 0) return new Map();
  // An endpoint may begin to serve vectors of another size under the same name.
  const rows = await warehouse.query<{ trajectory_id: string; similarity: number | null }>(
    `SELECT trajectory_id, 1 - cosineDistance(
       arrayResize(embedding, ${vector.length}), JSONExtract({vector:String}, 'Array(Float32)')) AS similarity
     FROM trajectory_embeddings
     WHERE project = {project:String} AND trajectory_id IN {ids:Array(String)} AND length(embedding) = ${vector.length}
     ORDER BY precedence`,
    { project, ids, vector: JSON.stringify(vector) },
  );
  return new Map(rows.map(({ trajectory_id, similarity }) => [trajectory_id, Math.min(1, similarity ?? 0)]));
}
