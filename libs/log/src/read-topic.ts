import type { Batch, Log, Topic } from './log.ts';

/** Reads what a topic holds now, from its earliest record, and then returns. No position is remembered. */
export async function readTopic(
  log: Log,
  topic: Topic,
  onBatch: (batch: Batch) => void | Promise<void>,
): Promise<void> {
  const consumer = await log.consume({
    topics: [topic],
    start: 'earliest',
    stopAtEnd: true,
    onBatch: async (batch) => void (await onBatch(batch)),
  });
  await consumer.done;
}
