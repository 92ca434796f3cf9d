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

/** What a spreadsheet takes for the start of a formula, in full width too. */
const SIGN = '[=+\\-@＝＋－＠]';
const FORMULA = new RegExp(`^(?=[\\t\\r\\n]|\\s*${SIGN})`);
/** A spreadsheet that separates by semicolons or tabs does not see our quotes, and starts a cell after these. */
const INNER_FORMULA = new RegExp(`(?<=[;\\t\\r\\n])(?=[" ]*${SIGN})`, 'g');

const asSpreadsheetText = (text: string) => text.replace(FORMULA, "'").replace(INNER_FORMULA, "'");

/** NULL is an empty field, and empty text a quoted one. */
function csvField(text: string | null): string {
  if (text === null) return '';
  return text === '' || /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Unless it is `raw`, text that a spreadsheet would run as a formula gets an apostrophe in front. */
export function toCsv({ columns, rows }: SqlResult, { raw = false } = {}): string {
  // Large whole numbers and decimals come as strings, so the column's type decides.
  const numeric = columns.map(({ type }) => NUMERIC.test(type));
  function field(value: Json, isNumber?: boolean): string {
    if (value === null) return csvField(null);
    const isSafe = raw || isNumber || typeof value === 'number';
    return csvField(isSafe ? textOf(value) : asSpreadsheetText(textOf(value)));
  }
  const head = columns.map(({ name }) => field(name));
  const body = rows.map((row) => row.map((value, index) => field(value, numeric[index])));
  const csv = [head, ...body].map((fields) => fields.join(',')).join('\n');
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
