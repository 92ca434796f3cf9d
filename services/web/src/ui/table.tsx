import { ArrowDown, ArrowUp } from 'lucide-react';
import type { ReactNode } from 'react';
import { UNKNOWN } from './format.ts';

export interface Column<Row> {
  readonly title: string;
  /** `number` aligns right, `fill` takes the spare room, `wide-only` goes in a narrow window. */
  readonly className?: string;
  /** What the rows are sorted by when its title is pressed. */
  readonly sort?: string;
  cell(row: Row): ReactNode;
}

export interface Sorting {
  readonly sort: string;
  readonly ascending: boolean;
  onSort(sort: string): void;
}

interface TableProps<Row> {
  readonly label: string;
  readonly columns: readonly Column<Row>[];
  readonly rows: readonly Row[];
  readonly sorting?: Sorting;
  rowKey(row: Row): string;
}

const quietIfUnknown = (content: ReactNode) =>
  content === UNKNOWN ? <span className="faint">{UNKNOWN}</span> : content;

function Heading<Row>({
  column: { title, className, sort },
  sorting,
}: {
  column: Column<Row>;
  sorting?: Sorting;
}) {
  const direction = sorting?.ascending ? 'ascending' : 'descending';
  const isSorted = sort !== undefined && sort === sorting?.sort;
  return (
    <th scope="col" className={className} aria-sort={isSorted ? direction : undefined}>
      {sort && sorting ? (
        <button type="button" className="sort" onClick={() => sorting.onSort(sort)}>
          {isSorted && sorting.ascending ? <ArrowUp /> : <ArrowDown />}
          {title}
        </button>
      ) : (
        <span>{title}</span>
      )}
    </th>
  );
}

export function Table<Row>({ label, columns, rows, rowKey, sorting }: TableProps<Row>) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: what can scroll must be within the keyboard's reach
    <div className="table-scroll" tabIndex={0}>
      <table className="table" aria-label={label}>
        <thead>
          <tr>
            {columns.map((column) => (
              <Heading key={column.title} column={column} sorting={sorting} />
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
