import avsc from 'avsc';

// avsc believes the counts in a record: five bytes can claim ten million items. These readers replace its own
// on our types only, and refuse more items than there are bytes left.

interface Tap {
  buf: Buffer;
  pos: number;
  readLong(): number;
  readString(): string;
  writeLong(value: number): void;
  skipLong(): void;
  skipString(): void;
}

interface Internals {
  _read(tap: Tap): unknown;
  _write(tap: Tap, value: unknown): void;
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

class BoundedMap extends avsc.types.MapType {
  _read(this: Internals, tap: Tap): object {
    const entries: [string, unknown][] = [];
    eachItem(tap, () => entries.push([tap.readString(), this.valuesType._read(tap)]));
    return Object.fromEntries(entries);
  }

  _skip(this: Internals, tap: Tap): void {
    eachItem(tap, () => {
      tap.skipString();
      this.valuesType._skip(tap);
    });
  }
}

/** Most of an event's forty fields are null, and avsc reads and writes each through calls that V8 cannot inline. */
class Nullable extends avsc.types.UnwrappedUnionType {
  _read(this: { types: Internals[] }, tap: Tap): unknown {
    if (tap.buf[tap.pos] === 0) {
      tap.pos++;
      return null;
    }
    const branch = this.types[tap.readLong()];
    if (!branch) throw new RangeError('a union names a branch that it lacks');
    return branch._read(tap);
  }

  _write(this: { types: Internals[] }, tap: Tap, value: unknown): void {
    tap.writeLong(value === null ? 0 : 1);
    if (value !== null) this.types[1]?._write(tap, value);
  }
}

function typeHook(schema: avsc.Schema, options: unknown): avsc.Type | undefined {
  if (Array.isArray(schema) && schema.length === 2 && schema[0] === 'null')
    return new Nullable(schema, options);
  const kind = (schema as { type?: unknown } | null)?.type;
  if (kind === 'array') return new BoundedArray(schema, options);
  return kind === 'map' ? new BoundedMap(schema, options) : undefined;
}

/** Compiles a schema into a type that is safe to use on untrusted bytes. */
export function boundedType(schema: unknown): avsc.Type {
  return avsc.Type.forSchema(schema as avsc.Schema, { wrapUnions: 'auto', typeHook });
}
