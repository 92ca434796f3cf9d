import type { ReactNode } from 'react';
import { UNKNOWN } from './format.ts';

export interface Column<Row> {
  readonly title: string;
  /** `number` aligns right, `fill` takes the spare room, `wide-only` goes in a narrow window. */
  readonly className?: string;
  cell(row: Row): ReactNode;
}

interface TableProps<Row> {
  readonly label: string;
  readonly columns: readonly Column<Row>[];
  readonly rows: readonly Row[];
  rowKey(row: Row): string;
}

const quietIfUnknown = (content: ReactNode) =>
  content === UNKNOWN ? <span className="faint">{UNKNOWN}</span> : content;

export function Table<Row>({ label, columns, rows, rowKey }: TableProps<Row>) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: what can scroll must be within the keyboard's reach
    <div className="table-scroll" tabIndex={0}>
      <table className="table" aria-label={label}>
        <thead>
          <tr>
            {columns.map(({ title, className }) => (
              <th key={title} scope="col" className={className}>
                <span>{title}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={rowKey(row)}>
              {columns.map(({ title, className, cell }) => (
                <td key={title} className={className}>
                  {quietIfUnknown(cell(row))}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
