// ClickHouse's RowBinary: values one after another, numbers little-endian, a LEB128 length before each string
// and array, and a byte before each nullable value that is 1 for NULL.

export interface Column {
  readonly name: string;
  readonly type: string;
}

class Output {
  bytes = Buffer.allocUnsafe(64 * 1024);
  view = new DataView(this.bytes.buffer, this.bytes.byteOffset);
  end = 0;

  reserve(count: number): void {
    if (this.end + count <= this.bytes.length) return;
    const larger = Buffer.allocUnsafe(Math.max(this.bytes.length * 4, this.end + count));
    this.bytes.copy(larger, 0, 0, this.end);
    this.bytes = larger;
    this.view = new DataView(larger.buffer, larger.byteOffset);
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
    if (value.length <= 16 && this.#ascii(value)) return;
    const size = Buffer.byteLength(value);
    this.length(size);
    const at = this.take(size);
    this.bytes.write(value, at, size);
  }

  /** For a short string, a call into Node costs more than the copy. */
  #ascii(value: string): boolean {
    this.reserve(value.length + 1);
    for (let index = 0; index < value.length; index++) {
      const code = value.charCodeAt(index);
      if (code > 127) return false;
      this.bytes[this.end + 1 + index] = code;
    }
    this.bytes[this.end] = value.length;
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
  [/^String$/, (output, value) => output.text(String(value ?? ''))],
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
  rows: readonly object[],
): { structure: string; bytes: Buffer } {
  const wires = columns.map(({ name, type }) => ({ name, ...wireOf(type) }));
  const output = new Output();
  for (const row of rows) {
    for (const { name, write } of wires) write(output, (row as Record<string, unknown>)[name]);
  }
  return {
    structure: wires.map(({ type }, index) => `c${index} ${type}`).join(', '),
    bytes: output.bytes.subarray(0, output.end),
  };
}
