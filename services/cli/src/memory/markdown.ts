import { plain } from '../output.ts';

/** Agents' text, kept from ending a cell or becoming markup. */
export const cell = (text: string) =>
  plain(text)
    .replace(/\s+/g, ' ')
    .replace(/[\\|`*[\]<>]/g, '\\$&');

export function table(header: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const lines = [header, ...rows].map((row) => row.map(String));
  const widths = header.map((_, at) => Math.max(3, ...lines.map((row) => row[at]?.length ?? 0)));
  return lines
    .toSpliced(
      1,
      0,
      widths.map((width) => '-'.repeat(width)),
    )
    .map((row) => `| ${row.map((text, at) => text.padEnd(widths[at] ?? 0)).join(' | ')} |`)
    .join('\n');
}

export const percent = (share: number) => `${(100 * share).toFixed(1)}%`;

export const ranged = (show: (value: number) => string, value: number, interval: readonly number[] | null) =>
  show(value) + (interval ? ` (${interval.map(show).join(' to ')})` : '');

export const signed = (show: (value: number) => string) => (value: number) =>
  (value > 0 ? '+' : '') + show(value);
