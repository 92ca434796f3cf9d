import type { Batch, Consumer } from '@trimtab/log';
import type { Registry } from 'prom-client';
import { createMetrics, Ledger, type Metrics } from './ledger.ts';
import type { NotifierOptions, Receiver } from './options.ts';
import { Rounds } from './rounds.ts';
import { createSelector } from './select.ts';
import { createSender } from './sender.ts';
import { takeWatermark, type Watermark } from './watermarks.ts';

/** A start that meets an outage is tried again, and a metric can be registered only once. */
const metricsIn = new WeakMap<Registry, Metrics>();

// There is no poison guard here. A batch may wait days for its receiver, so a death would say nothing about it.
async function follow(
  receiver: Receiver,
  options: NotifierOptions,
  metrics: Metrics,
  atStart: Watermark,
): Promise<Consumer> {
  const ledger = new Ledger(receiver, metrics, options.logger);
  const select = createSelector(receiver, options, ledger, atStart);
  const rounds = new Rounds(createSender(receiver, options, ledger, metrics));
  /** By partition: the batch that has had its wait. */
  const waited = new Map<number, number>();
  let waiting = 0;

  async function onBatch({ partition, records, from, next, end }: Batch, giveUp: AbortSignal) {
    const { pending, skipped } = await select(records, giveUp);
    waiting++;
    try {
      if (pending.length > 0 && waited.get(partition) !== from) {
        waited.set(partition, from);
        // Read again after a wait, so that the alarms which came meanwhile go in the same round.
        if (await rounds.waitForTurn(giveUp)) return { rewindTo: from };
      }
      // The group moves on only after this, so a crash repeats a message and never loses one.
      if (pending.length > 0) await rounds.join(pending, next < end, giveUp);
    } finally {
      waiting--;
    }
    for (const { outcome, value } of skipped) ledger.settle(outcome, value);
    return undefined;
  }

  const consumer = await options.log.consume({
    topics: ['assessments'],
    group: receiver.group,
    // A new receiver is told nothing of the past.
    start: 'latest',
    lingerMs: 50,
    concurrency: 32,
    replacesDead: true,
    onBatch,
  });
  // A receiver's outage is not ours: it must not make the process, and the api in it, unready.
  return { ...consumer, problem: () => (waiting > 0 ? undefined : consumer.problem()) };
}

/** Posts alarms to receivers. Each reads the assessments topic at its own pace, so none waits for another. */
export async function startNotifier(
  receivers: readonly Receiver[],
  options: NotifierOptions,
): Promise<Consumer> {
  const metrics = metricsIn.get(options.metrics) ?? createMetrics(options.metrics);
  metricsIn.set(options.metrics, metrics);
  // If Redis loses its state, the observer publishes again what this process has never seen.
  const atStart = await takeWatermark(options.log);
  const starts = await Promise.allSettled(
    receivers.map((receiver) => {
      const logger = options.logger.child({ receiver: receiver.name });
      return follow(receiver, { ...options, logger }, metrics, atStart);
    }),
  );
  const consumers = starts.flatMap((start) => (start.status === 'fulfilled' ? [start.value] : []));
  const stop = async () => void (await Promise.all(consumers.map((consumer) => consumer.stop())));
  const failure = starts.find((start) => start.status === 'rejected');
  if (failure) {
    await stop();
    throw failure.reason;
  }
  return {
    done: Promise.all(consumers.map(({ done }) => done)).then(() => {}),
    problem: () => consumers.map((consumer) => consumer.problem()).find(Boolean),
    stop,
  };
}
