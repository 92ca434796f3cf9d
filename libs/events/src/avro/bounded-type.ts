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

const BOUNDED: Record<string, Partial<Internals> & ThisType<Internals>> = {
  array: {
    _read(tap) {
      const items: unknown[] = [];
      eachItem(tap, () => items.push(this.itemsType._read(tap)));
      return items;
    },
    _skip(tap) {
      eachItem(tap, () => this.itemsType._skip(tap));
    },
  },
  // Our schemas have no maps, so a newer writer's are only ever skipped.
  map: {
    _skip(tap) {
      eachItem(tap, () => {
        tap.skipString();
        this.valuesType._skip(tap);
      });
    },
  },
};

/** Compiles a schema into a type that is safe to use on untrusted bytes. */
export function boundedType(schema: unknown): avsc.Type {
  const typeHook = (part: unknown, options: unknown): avsc.Type | undefined => {
    const kind = (part as { type?: unknown } | null)?.type;
    if (kind !== 'array' && kind !== 'map') return undefined;
    const Collection = kind === 'array' ? avsc.types.ArrayType : avsc.types.MapType;
    return Object.assign(new Collection(part as avsc.Schema, options), BOUNDED[kind]);
  };
  return avsc.Type.forSchema(schema as avsc.Schema, { wrapUnions: 'auto', typeHook });
}
