import type { Warehouse } from '@trimtab/warehouse';

export interface Part {
  readonly name: string;
  /** The name, and enough of the first row to tell it from an earlier part of a table that was made anew. */
  readonly key: string;
}

/** A table's parts. A part never changes, so whatever was read from one holds for as long as it is listed. */
export function listParts(
  warehouse: Warehouse,
  table: 'stored_trajectories' | 'trajectory_embeddings',
): Promise<Part[]> {
  return warehouse.query<Part>(
    `SELECT _part AS name, concat(_part, ' ', toString(precedence)) AS key FROM {table:Identifier}
     WHERE _part_offset = 0 ORDER BY name`,
    { table },
  );
}

/** Text that changes with every write of a trajectory, whose row is written last. */
export async function currentVersion(warehouse: Warehouse): Promise<string> {
  return JSON.stringify(await listParts(warehouse, 'stored_trajectories'));
}
