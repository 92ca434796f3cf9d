import avsc from 'avsc';

// avsc believes the counts in a record: five bytes can claim ten million items. These readers replace its own
// on our types only, and refuse more items than there are bytes left.

interface Tap {
  buf: Buffer;
  pos: number;
  readLong(): number;
  skipLong(): void;
  skipString(): void;
}

interface Internals {
  _read(tap: Tap): unknown;
  _skip(tap: Tap): void;
  itemsType: Internals;
  valuesType: Internals;
}

function eachItem(tap: Tap, visit: () => void): void {
  let allowed = tap.buf.length - tap.pos;
  for (let count = tap.readLong(); count !== 0; count = tap.readLong()) {
    if (count < 0) tap.skipLong();
    allowed -= Math.abs(count);
    if (!(allowed >= 0)) throw new RangeError('a list claims more items than the record has bytes');
    for (let left = Math.abs(count); left > 0; left--) visit();
  }
}

class BoundedArray extends avsc.types.ArrayType {
  _read(this: Internals, tap: Tap): unknown[] {
    const items: unknown[] = [];
    eachItem(tap, () => items.push(this.itemsType._read(tap)));
    return items;
  }

  _skip(this: Internals, tap: Tap): void {
    eachItem(tap, () => this.itemsType._skip(tap));
  }
}

// Our schemas have no maps, so a newer writer's are only ever skipped.
class BoundedMap extends avsc.types.MapType {
  _skip(this: Internals, tap: Tap): void {
    eachItem(tap, () => {
      tap.skipString();
      this.valuesType._skip(tap);
    });
  }
}

function typeHook(schema: avsc.Schema, options: unknown): avsc.Type | undefined {
  const kind = (schema as { type?: unknown } | null)?.type;
  if (kind === 'array') return new BoundedArray(schema, options);
  return kind === 'map' ? new BoundedMap(schema, options) : undefined;
}

/** Compiles a schema into a type that is safe to use on untrusted bytes. */
export function boundedType(schema: unknown): avsc.Type {
  return avsc.Type.forSchema(schema as avsc.Schema, { wrapUnions: 'auto', typeHook });
}
