import { type Assessment, type Event, OutageError } from '@trimtab/events';
import { createAssessmentCodec, createEventCodec } from '@trimtab/events/avro';
import type { Batch, Consumer, Log } from '@trimtab/log';
import type { Logger } from 'pino';

export interface Listener {
  assessments(assessments: readonly Assessment[]): void;
  events(events: readonly Event[]): void;
  /** The feed has failed, and nothing more will come. */
  end(): void;
}

const REMEMBERED_IDS = 10_000;
// A page that reloads comes back at once, and joining Kafka again is slow.
const IDLE_MS = 10_000;

/** Follows the end of the log with one consumer, for as long as anyone is listening. */
export function createLiveFeed(log: Log, logger: Logger) {
  const eventCodec = createEventCodec(log.schemas);
  const assessmentCodec = createAssessmentCodec(log.schemas);
  const listeners = new Set<Listener>();
  const recentIds = new Set<string>();
  let consumer: Promise<Consumer> | undefined;
  let idleTimer: NodeJS.Timeout | undefined;

  function isNew({ assessment_id }: Assessment): boolean {
    if (recentIds.has(assessment_id)) return false;
    if (recentIds.add(assessment_id).size > REMEMBERED_IDS)
      recentIds.delete(recentIds.values().next().value as string);
    return true;
  }

  async function onBatch({ topic, records }: Batch): Promise<undefined> {
    if (listeners.size === 0) return;
    if (topic === 'events') {
      const events = (await eventCodec.decode(records)).accepted.map(({ value }) => value);
      for (const listener of listeners) listener.events(events);
    } else {
      const assessments = (await assessmentCodec.decode(records)).accepted
        .map(({ value }) => value)
        .filter(isNew);
      for (const listener of listeners) listener.assessments(assessments);
    }
  }

  function endAll(): void {
    consumer = undefined;
    for (const listener of listeners) listener.end();
    listeners.clear();
  }

  async function start(): Promise<Consumer> {
    try {
      const started = await log.consume({ topics: ['events', 'assessments'], start: 'latest', onBatch });
      started.done.catch((error) => {
        logger.error({ err: error }, 'the live feed failed');
        endAll();
      });
      return started;
    } catch (error) {
      consumer = undefined;
      throw error instanceof OutageError ? error : new OutageError('The log', error);
    }
  }

  async function stop(): Promise<void> {
    clearTimeout(idleTimer);
    const stopping = consumer;
    endAll();
    await stopping
      ?.then((started) => started.stop())
      .catch((error) => logger.warn({ err: error }, 'the live feed did not stop cleanly'));
  }

  return {
    stop,
    listeners: () => listeners.size,
    /** Resolves once everything appended from now on will be heard. */
    async open(): Promise<void> {
      clearTimeout(idleTimer);
      consumer ??= start();
      await consumer;
    },
    /** Gives the function that stops listening. */
    listen(listener: Listener): () => void {
      clearTimeout(idleTimer);
      listeners.add(listener);
      return () => {
        if (listeners.delete(listener) && listeners.size === 0) idleTimer = setTimeout(stop, IDLE_MS).unref();
      };
    },
  };
}
