import type { SchemaRegistry } from '@trimtab/events/avro';
import type { RootDatabase } from 'lmdb';
import { durably } from './durably.ts';

/** Keeps every schema that ever wrote to this log, so that later releases can resolve its records. */
export function openEmbeddedRegistry(root: RootDatabase): SchemaRegistry {
  const schemas = root.openDB<string, number>({ name: 'log.schemas', encoding: 'string' });
  const idOf = (schema: string) => [...schemas.getRange()].find(({ value }) => value === schema)?.key;

  function add(schema: string): number {
    const [last = 0] = schemas.getKeys({ reverse: true, limit: 1 });
    schemas.putSync(last + 1, schema);
    return last + 1;
  }

  return {
    register: async (_topic, schema) =>
      idOf(schema) ?? durably(schemas, () => schemas.transaction(() => idOf(schema) ?? add(schema))),
    lookup: async (ref) => (typeof ref === 'number' ? schemas.get(ref) : undefined),
  };
}
