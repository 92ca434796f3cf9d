import { setImmediate as nextTurn } from 'node:timers/promises';
import { Delivery, pause } from '../delivery.ts';
import type { ConsumeOptions, Consumer, Logger, StoredRecord } from '../log.ts';
import type { Positions } from './positions.ts';
import type { ReadLimits, TopicStore } from './topic-store.ts';

// The log is read on the api's thread, so no more than a prompt batch is read at a stretch.
const PROMPT: ReadLimits = { maxRecords: 256, maxBytes: 512 * 1024 };
const LINGERING: ReadLimits = { maxRecords: 8192, maxBytes: 6 * 1024 * 1024 };

interface Environment {
  readonly stores: readonly TopicStore[];
  readonly positions: Positions;
  readonly logger: Logger | undefined;
  /** With one partition, a group's members take turns: this one begins when those before it have left. */
  readonly turn: Promise<unknown> | undefined;
}

async function readBatch(store: TopicStore, from: number, end: number, limits: ReadLimits) {
  const records: StoredRecord[] = [];
  for (let next = from, bytes = 0; ; await nextTurn()) {
    const piece = store.read(next, end, {
      maxRecords: Math.min(PROMPT.maxRecords, limits.maxRecords - records.length),
      maxBytes: Math.min(PROMPT.maxBytes, limits.maxBytes - bytes),
    });
    for (const record of piece) {
      records.push(record);
      bytes += record.value?.length ?? 0;
    }
    next = (piece.at(-1)?.offset ?? end) + 1;
    if (next >= end || records.length >= limits.maxRecords || bytes >= limits.maxBytes) return records;
  }
}

export function startConsumer(
  options: ConsumeOptions,
  { stores, positions, logger, turn }: Environment,
): Consumer {
  const { group, lingerMs = 0 } = options;
  const defaults = lingerMs > 0 ? LINGERING : PROMPT;
  const limits = { ...defaults, maxRecords: Math.min(options.maxRecords ?? Infinity, defaults.maxRecords) };
  const delivery = new Delivery(options.onBatch, logger);
  const stopping = new AbortController();
  let wake = () => {};

  function moveTo(cursor: { store: TopicStore; next: number }, next: number): void {
    cursor.next = next;
    if (group) positions.set(group, cursor.store.topic, next);
  }

  function openCursor(store: TopicStore) {
    const cursor = { store, next: 0, fresh: true, stopAt: options.stopAtEnd ? store.end : Infinity };
    const remembered = group ? positions.get(group, store.topic) : undefined;
    moveTo(cursor, remembered ?? (options.start === 'latest' ? store.end : store.start));
    return cursor;
  }

  async function step(cursor: ReturnType<typeof openCursor>): Promise<void> {
    const { topic, end } = cursor.store;
    const records = await readBatch(cursor.store, cursor.next, end, limits);
    const [first, last] = [records[0], records.at(-1)];
    // A write that failed leaves offsets without records.
    if (!first || !last) return moveTo(cursor, end);
    const from = cursor.fresh ? first.offset : cursor.next;
    const next = await delivery.deliver(
      { topic, partition: 0, records, from, next: last.offset + 1, end },
      stopping.signal,
    );
    if (next === undefined) return;
    cursor.fresh = false;
    moveTo(cursor, next);
  }

  async function run(): Promise<void> {
    const woken = () =>
      new Promise<void>((resolve) => {
        wake = resolve;
      });
    if (turn) await Promise.race([turn, woken()]);
    if (stopping.signal.aborted) return;
    const cursors = stores.map(openCursor);
    const waiting = ({ store, next }: (typeof cursors)[number]) => store.end - Math.max(next, store.start);
    const unlisten = stores.map((store) => store.onAppend(() => wake()));
    try {
      let behind = true;
      while (!stopping.signal.aborted) {
        if (cursors.every(({ store, next, stopAt }) => Math.max(next, store.start) >= stopAt)) break;
        const most = Math.max(...cursors.map(waiting));
        if (most <= 0) {
          behind = false;
          await woken();
          continue;
        }
        // Either wait lets the api answer the request that woke us before we take the thread.
        if (lingerMs > 0 && !behind && most < limits.maxRecords) await pause(lingerMs, stopping.signal);
        else await nextTurn();
        behind = false;
        for (const cursor of cursors) {
          const { end } = cursor.store;
          if (waiting(cursor) > 0) await step(cursor);
          behind ||= cursor.next < end;
        }
      }
    } finally {
      for (const stop of unlisten) stop();
    }
    await positions.save();
  }

  const done = run();
  return {
    done,
    problem: () => delivery.problem(),
    async stop() {
      stopping.abort();
      wake();
      await done.catch(() => {});
    },
  };
}
