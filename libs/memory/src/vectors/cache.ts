import { setTimeout as sleep } from 'node:timers/promises';
import type { Warehouse } from '@trimtab/warehouse';
import { LRUCache } from 'lru-cache';
import { listParts } from '../parts.ts';
import { type StoredVector, VectorBlock } from './block.ts';

// Scanning a project's vectors costs ClickHouse several times what it costs in memory. So a process that is
// searched keeps a copy of each part of trajectory_embeddings, and reads the new ones after a write.

const BLOCK_ROWS = 2048;
const MAX_BYTES = 256 * 1024 * 1024;
const IDLE_MS = 5 * 60_000;
/** A search does without the copy rather than wait longer than this for it. */
const MAX_WAIT_MS = 250;

interface Copy {
  /** By the part's key. Null for a project that is too large. */
  parts: Map<string, readonly VectorBlock[]> | null;
  /** The `currentVersion` that it is known to cover. */
  version?: string;
  /** The refresh under way, or the last one. */
  turn: Promise<unknown>;
}

const copies = new WeakMap<Warehouse, LRUCache<string, Copy>>();

const bytesOf = (blocks: readonly VectorBlock[]) => blocks.reduce((sum, { bytes }) => sum + bytes, 0);

async function* readPart(warehouse: Warehouse, project: string, part: string, length: number) {
  for (let after = '', full = true; full; ) {
    const rows = await warehouse.query<StoredVector & { code: string }>(
      `WITH 127 / arrayMax(arrayMap(value -> abs(value), embedding)) AS scale
       SELECT trajectory_id, revision, processed_at, base64Encode(reinterpretAsString(
         arrayMap(value -> toInt8(ifNotFinite(round(value * scale), 0)), embedding))) AS code
       FROM trajectory_embeddings
       WHERE project = {project:String} AND _part = {part:String} AND trajectory_id > {after:String}
       ORDER BY trajectory_id LIMIT ${BLOCK_ROWS}`,
      { project, part, after },
    );
    const vectors = rows.map((row) => ({ ...row, code: Buffer.from(row.code, 'base64') }));
    if (vectors.length > 0) yield new VectorBlock(vectors, length);
    [after, full] = [rows.at(-1)?.trajectory_id ?? '', rows.length === BLOCK_ROWS];
  }
}

async function refresh(warehouse: Warehouse, project: string, length: number, copy: Copy, version: string) {
  if (copy.parts && copy.version === version) return [...copy.parts.values()].flat();
  copy.version = undefined;
  // A part may be merged away while it is read, so this goes on until a listing brings nothing new.
  while (copy.parts) {
    const listed = await listParts(warehouse, 'trajectory_embeddings');
    for (const key of copy.parts.keys()) if (!listed.some((part) => part.key === key)) copy.parts.delete(key);
    const held = [...copy.parts.values()].flat();
    if (copy.parts.size === listed.length) {
      copy.version = version;
      return held;
    }

    let bytes = bytesOf(held);
    for (const { name, key } of listed.filter((part) => !copy.parts?.has(part.key))) {
      const blocks = [];
      for await (const block of readPart(warehouse, project, name, length)) {
        blocks.push(block);
        bytes += block.bytes;
        if (bytes <= MAX_BYTES) continue;
        copy.parts = null;
        return undefined;
      }
      copy.parts.set(key, blocks);
    }
  }
  return undefined;
}

/** A project's stored vectors of this length, as of this version, or undefined while they are not to be had in memory. */
export function cachedVectors(
  warehouse: Warehouse,
  project: string,
  length: number,
  version: string,
): Promise<readonly VectorBlock[] | undefined> {
  const cache =
    copies.get(warehouse) ??
    new LRUCache<string, Copy>({
      maxSize: MAX_BYTES,
      sizeCalculation: ({ parts }) => Math.max(1024, bytesOf([...(parts?.values() ?? [])].flat())),
      ttl: IDLE_MS,
      ttlAutopurge: true,
    });
  copies.set(warehouse, cache);
  const key = `${length} ${project}`;
  const copy = cache.get(key) ?? { parts: new Map(), turn: Promise.resolve() };
  cache.set(key, copy);
  const refreshed = copy.turn.then(() => refresh(warehouse, project, length, copy, version));
  copy.turn = refreshed.then(
    // Its size is taken only when it is added.
    () => cache.delete(key) && cache.set(key, copy),
    () => {},
  );
  return Promise.race([refreshed, sleep(MAX_WAIT_MS, undefined, { ref: false })]);
}
