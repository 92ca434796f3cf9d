import { useWindowVirtualizer } from '@tanstack/react-virtual';
import {
  type KeyboardEvent,
  useCallback,
  useEffect,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
} from 'react';
import { useLocation } from 'react-router';
import { AssessmentLine } from './assessment-row.tsx';
import { EventLine } from './event-row.tsx';
import { callIndexOf, iterationStarts, type Row } from './rows.ts';

const ROW_HEIGHT = 30;
/** Clear of the top bar and the timeline's own head, which stay in place. */
const SCROLL_PADDING = 210;

interface RowListProps {
  readonly rows: readonly Row[];
  /** The key of the row that the URL points to, or empty. */
  readonly target: string;
  /** Whether a reader who is at the end stays there as rows arrive. */
  readonly follow: boolean;
  onView(calls: readonly [number, number]): void;
}

/** Where an element begins on the page, which changes with whatever is above it. */
function usePageOffset() {
  const ref = useRef<HTMLOListElement>(null);
  const [offset, setOffset] = useState<number>();
  useLayoutEffect(() => {
    const measure = () => setOffset(Math.round((ref.current?.getBoundingClientRect().top ?? 0) + scrollY));
    const observer = new ResizeObserver(measure);
    measure();
    observer.observe(document.body);
    return () => observer.disconnect();
  }, []);
  return [ref, offset] as const;
}

function moveFocus(event: KeyboardEvent): void {
  const row = (event.target as Element).closest('.event-line')?.closest('li');
  const step = { ArrowDown: row?.nextElementSibling, ArrowUp: row?.previousElementSibling }[event.key];
  if (!step) return;
  event.preventDefault();
  step.querySelector('button')?.focus();
}

/** Only the rows in view are in the page, however long the run. */
export function RowList({ rows, target, follow, onView }: RowListProps) {
  const [list, offset] = usePageOffset();
  const [toggled, setToggled] = useState<ReadonlyMap<string, boolean>>(new Map());
  const starts = useMemo(() => iterationStarts(rows), [rows]);
  const virtualizer = useWindowVirtualizer({
    count: rows.length,
    estimateSize: () => ROW_HEIGHT,
    getItemKey: useCallback((index: number) => rows[index]?.key ?? index, [rows]),
    overscan: 12,
    scrollMargin: offset,
    scrollPaddingStart: SCROLL_PADDING,
    useFlushSync: false,
  });
  const items = virtualizer.getVirtualItems();

  const targetIndex = useMemo(
    () => (target ? rows.findIndex(({ key }) => key === target) : -1),
    [rows, target],
  );
  const visit = useLocation().key;
  const reachable = targetIndex >= 0 && offset !== undefined;
  const focused = useRef('');
  // biome-ignore lint/correctness/useExhaustiveDependencies: once for each visit, and not when new rows move it
  useEffect(() => {
    if (!reachable) return;
    setToggled((before) => new Map(before).set(target, true));
    virtualizer.scrollToIndex(targetIndex, { align: 'start' });
  }, [visit, reachable]);
  useEffect(() => {
    const button = list.current?.querySelector<HTMLElement>('[aria-current] button');
    if (!button || focused.current === visit) return;
    focused.current = visit;
    button.focus({ preventScroll: true });
  });

  const atEnd = useRef(false);
  useEffect(() => {
    if (atEnd.current) virtualizer.scrollToIndex(rows.length - 1, { align: 'end' });
  }, [rows.length, virtualizer]);
  const { startIndex = 0, endIndex = 0 } = virtualizer.range ?? {};
  useEffect(() => {
    atEnd.current = follow && !target && startIndex > 0 && endIndex >= rows.length - 1;
  });

  const [from = 0, to = 0] = [rows[startIndex], rows[endIndex]].map((row) => row && callIndexOf(row));
  useEffect(() => onView([from, to]), [from, to, onView]);

  return (
    <ol ref={list} className="rows" style={{ height: virtualizer.getTotalSize() }} onKeyDown={moveFocus}>
      {items.map(({ index, start }) => {
        const row = rows[index] as Row;
        const open =
          toggled.get(row.key) ?? (row.assessment !== undefined && row.assessment.severity !== 'info');
        const onToggle = () => setToggled(new Map(toggled).set(row.key, !open));
        return (
          <li
            key={row.key}
            ref={virtualizer.measureElement}
            data-index={index}
            aria-posinset={index + 1}
            aria-setsize={rows.length}
            aria-current={row.key === target || undefined}
            style={{ transform: `translateY(${start - (offset ?? 0)}px)` }}
          >
            {starts.has(row) && (
              <span className="iteration" title={`Iteration ${starts.get(row)}`}>
                <span className="for-readers">Iteration </span>
                {starts.get(row)}
              </span>
            )}
            {row.event ? (
              <EventLine row={row} open={open} onToggle={onToggle} />
            ) : (
              <AssessmentLine
                assessment={row.assessment}
                isTarget={row.key === target}
                open={open}
                onToggle={onToggle}
              />
            )}
          </li>
        );
      })}
    </ol>
  );
}
