import type { Json } from '@trimtab/events';
import type { SqlResult } from '@trimtab/warehouse/sql';
import { paint, plain } from '../output.ts';

const MAX_CELL_LENGTH = 80;
const NUMERIC = /^(Nullable\(|LowCardinality\()*(U?Int|Float|Decimal)/;

const textOf = (value: Json) => (typeof value === 'string' ? value : JSON.stringify(value));

export function toJson({ columns, rows }: SqlResult): string {
  const lines = rows.map((row) =>
    JSON.stringify(Object.fromEntries(columns.map(({ name }, index) => [name, row[index]]))),
  );
  return lines.length === 0 ? '[]' : `[\n${lines.join(',\n')}\n]`;
}

/** NULL is an empty field, and empty text a quoted one. */
function csvField(value: Json): string {
  if (value === null) return '';
  const text = textOf(value);
  return text === '' || /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function toCsv({ columns, rows }: SqlResult): string {
  const csv = [columns.map(({ name }) => name), ...rows].map((row) => row.map(csvField).join(',')).join('\n');
  return process.stdout.isTTY ? plain(csv) : csv;
}

/** Cells are cut to one short line, unless the result is a single column, as that of EXPLAIN is. */
export function toTable({ columns, rows }: SqlResult): string {
  function cell(value: Json): string {
    const text = plain(value === null ? 'NULL' : textOf(value));
    if (columns.length === 1) return text;
    const line = text.replace(/\s+/g, ' ');
    return line.length > MAX_CELL_LENGTH ? `${line.slice(0, MAX_CELL_LENGTH - 1).toWellFormed()}…` : line;
  }
  const head = columns.map(({ name }) => cell(name));
  const body = rows.map((row) => row.map(cell));
  const widths = head.map((name, index) =>
    Math.min(
      body.reduce((widest, row) => Math.max(widest, row[index]?.length ?? 0), name.length),
      MAX_CELL_LENGTH,
    ),
  );
  const padders = columns.map(({ type }) => (NUMERIC.test(type) ? 'padStart' : 'padEnd'));
  const line = (cells: readonly string[]) =>
    cells
      .map((text, index) => text[padders[index] ?? 'padEnd'](widths[index] ?? 0))
      .join('  ')
      .trimEnd();
  const rule = line(widths.map((width) => '-'.repeat(width)));
  const count = `(${rows.length} ${rows.length === 1 ? 'row' : 'rows'})`;
  return [paint('bold', line(head)), rule, ...body.map(line), count].join('\n');
}
