// ClickHouse's RowBinary: values one after another, numbers little-endian, a LEB128 length before each string
// and array, and a byte before each nullable value that is 1 for NULL. The clients' own inserts send JSON, and
// docs/performance.md has what that costs.

export interface Column {
  readonly name: string;
  readonly type: string;
}

const lengthBytes = (length: number) => Math.ceil((32 - Math.clz32(length | 1)) / 7);

const FIRST_CHUNK_BYTES = 16 * 1024;
const MAX_CHUNK_BYTES = 1024 * 1024;

class Output {
  readonly #full: Buffer[] = [];
  bytes = Buffer.allocUnsafe(FIRST_CHUNK_BYTES);
  view = new DataView(this.bytes.buffer, this.bytes.byteOffset);
  end = 0;

  get chunks(): Buffer[] {
    return [...this.#full, this.bytes.subarray(0, this.end)];
  }

  reserve(count: number): void {
    if (this.end + count <= this.bytes.length) return;
    this.#full.push(this.bytes.subarray(0, this.end));
    this.bytes = Buffer.allocUnsafe(Math.max(Math.min(this.bytes.length * 4, MAX_CHUNK_BYTES), count));
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset);
    this.end = 0;
  }

  /** Makes room for a value of fixed size, and gives its position. */
  take(count: number): number {
    this.reserve(count);
    this.end += count;
    return this.end - count;
  }

  byte(value: number): void {
    const at = this.take(1);
    this.bytes[at] = value;
  }

  length(value: number): void {
    let rest = value;
    for (; rest > 127; rest >>>= 7) this.byte((rest & 127) | 128);
    this.byte(rest);
  }

  text(value: string): void {
    if (value.length <= 48 && this.#ascii(value)) return;
    // Most text is ASCII, so it is written where that length would end, and moved if its size needs more bytes.
    this.reserve(3 * value.length + 5);
    const guessed = this.end + lengthBytes(value.length);
    const size = this.bytes.write(value, guessed);
    const at = this.end + lengthBytes(size);
    if (at !== guessed) this.bytes.copyWithin(at, guessed, guessed + size);
    this.length(size);
    this.end += size;
  }

  /** For a short string, a call into Node costs more than the copy. */
  #ascii(value: string): boolean {
    this.reserve(value.length + 1);
    const { bytes, end } = this;
    for (let index = 0; index < value.length; index++) {
      const code = value.charCodeAt(index);
      if (code > 127) return false;
      bytes[end + 1 + index] = code;
    }
    bytes[end] = value.length;
    this.end += value.length + 1;
    return true;
  }
}

type Write = (output: Output, value: unknown) => void;

function fixed(size: number, set: (view: DataView, at: number, value: number) => void): Write {
  return (output, value) => {
    const at = output.take(size);
    set(output.view, at, Number(value ?? 0));
  };
}

const writeLong: Write = (output, value) => {
  const at = output.take(8);
  if (typeof value === 'bigint') return output.view.setBigUint64(at, value, true);
  const number = Number(value ?? 0);
  output.view.setUint32(at, number, true);
  output.view.setUint32(at + 4, Math.floor(number / 2 ** 32), true);
};

const WRITERS: readonly (readonly [RegExp, Write])[] = [
  [/^String$/, (output, value) => output.text(typeof value === 'string' ? value : String(value ?? ''))],
  [/^(Bool|U?Int8)$/, (output, value) => output.byte(Number(value ?? 0))],
  [/^U?Int16$/, fixed(2, (view, at, value) => view.setUint16(at, value, true))],
  [/^U?Int32$/, fixed(4, (view, at, value) => view.setUint32(at, value, true))],
  [/^(U?Int64$|DateTime64)/, writeLong],
  [/^Float32$/, fixed(4, (view, at, value) => view.setFloat32(at, value, true))],
  [/^Float64$/, fixed(8, (view, at, value) => view.setFloat64(at, value, true))],
];

/** How a column's values travel: the type to declare, which ClickHouse converts from, and its writer. */
function wireOf(type: string): { type: string; write: Write } {
  const [, wrapper, wrapped = ''] = /^(Nullable|Array|LowCardinality)\((.*)\)$/.exec(type) ?? [];
  if (!wrapper) {
    const sent = /^(Enum|UUID)/.test(type) ? 'String' : type.replace(/^DateTime.*/, "DateTime64(6, 'UTC')");
    const write = WRITERS.find(([pattern]) => pattern.test(sent))?.[1];
    if (!write) throw new Error(`a column of type ${type} cannot be inserted`);
    return { type: sent, write };
  }
  const inner = wireOf(wrapped);
  if (wrapper === 'LowCardinality') return inner;
  const writeNullable: Write = (output, value) => {
    output.byte(value == null ? 1 : 0);
    if (value != null) inner.write(output, value);
  };
  const writeArray: Write = (output, value) => {
    const items = (value ?? []) as readonly unknown[];
    output.length(items.length);
    for (const item of items) inner.write(output, item);
  };
  return { type: `${wrapper}(${inner.type})`, write: wrapper === 'Array' ? writeArray : writeNullable };
}

export function encodeRows(
  columns: readonly Column[],
  rows: Iterable<object>,
): { structure: string; chunks: Buffer[] } {
  const wires = columns.map(({ name, type }) => ({ name, ...wireOf(type) }));
  const output = new Output();
  for (const row of rows) {
    for (const { name, write } of wires) write(output, (row as Record<string, unknown>)[name]);
  }
  return { structure: wires.map(({ type }, index) => `c${index} ${type}`).join(', '), chunks: output.chunks };
}
