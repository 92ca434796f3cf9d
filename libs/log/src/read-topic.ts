import type { Batch, Log, Topic } from './log.ts';

/** Reads what a topic holds now, from its earliest record, and then returns. No position is remembered. */
export async function readTopic(
  log: Log,
  topic: Topic,
  onBatch: (batch: Batch) => void | Promise<void>,
): Promise<void> {
  const spans = (await log.spans(topic)).filter(({ start, end }) => end > start);
  const unread = new Map(spans.map(({ partition, end }) => [partition, end]));
  if (unread.size === 0) return;
  let finish = () => {};
  const finished = new Promise<void>((resolve) => {
    finish = resolve;
  });
  const consumer = await log.consume({
    topics: [topic],
    start: 'earliest',
    async onBatch(batch) {
      const end = unread.get(batch.partition);
      if (end === undefined) return;
      await onBatch(batch);
      if (batch.next >= Math.min(end, batch.end)) unread.delete(batch.partition);
      if (unread.size === 0) finish();
    },
  });
  try {
    await Promise.race([finished, consumer.done]);
  } finally {
    await consumer.stop();
  }
}
