import type { Warehouse } from '../warehouse.ts';
import { matching, type TrajectoryFilter } from './trajectory-filter.ts';

// ClickHouse's vector index needs a fixed dimension, and filters after it has searched. Instead the signs of
// every vector that passes the filter are held against the query's signs, the closest of those against the
// query's values, and only the closest of those are fetched and compared in full.

/** How many go on from each of the first two steps, for each result that is wanted. */
const BY_SIGNS = 30;
const BY_VALUES = 5;
const MIN_RESULTS = 10;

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

/** The sum of the query's values where a vector is positive, which ranks as the product with its signs does. */
function agreement(vector: readonly number[], hexSigns: string): number {
  const signs = Buffer.from(hexSigns, 'hex');
  let sum = 0;
  for (let at = 0; at < vector.length; at++)
    sum += (vector[at] as number) * (((signs[at >> 3] ?? 0) >> (at & 7)) & 1);
  return sum;
}

/** Enough candidates that the best `limit` are very likely among them. */
export async function findCandidates(
  warehouse: Warehouse,
  filter: TrajectoryFilter & { readonly limit: number },
  { model, vector }: Probe,
  final: boolean,
): Promise<string[]> {
  const { sql, params } = matching(filter, final);
  const results = Math.max(MIN_RESULTS, filter.limit);
  const distance = signsOf(vector).map((bits, at) => `bitCount(bitXor(signs[${at + 1}], toUInt64(${bits})))`);
  // Fetching the ids afterwards, as ClickHouse would, takes twice as long as carrying them along.
  const rows = await warehouse.query<{ trajectory_id: string; hex: string }>(
    `SELECT trajectory_id, hex(arrayStringConcat(arrayMap(word -> reinterpretAsFixedString(word), signs))) AS hex
     FROM (SELECT trajectory_id, signs ${sql} AND embedding_model = {model:String}
           ORDER BY ${distance.join(' + ')} LIMIT {count:UInt32})
     SETTINGS query_plan_optimize_lazy_materialization = 0`,
    { ...params, model, count: results * BY_SIGNS },
  );
  const best = rows
    .map(({ trajectory_id, hex }) => ({ trajectory_id, agreement: agreement(vector, hex) }))
    .sort((a, b) => b.agreement - a.agreement || (a.trajectory_id < b.trajectory_id ? -1 : 1));
  return [...new Set(best.map(({ trajectory_id }) => trajectory_id))].slice(0, results * BY_VALUES);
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
