import { once } from 'node:events';
import { OutageError } from '@trimtab/events';
import kafkajs, { type Cluster, type EachBatchPayload, type IMemberAssignment, type LogEntry } from 'kafkajs';
import { assignByNumber } from './assigner.ts';
import { Assignment, type AssignmentOptions } from './assignment.ts';
import { type ClientFactory, METADATA_MAX_AGE_MS } from './client.ts';
import type { Cursor } from './cursor.ts';
import { removeDeadMembers } from './dead-members.ts';
import { errorType, toOutage, withTimeout } from './failure.ts';
import { BATCH_BYTES } from './records.ts';

const COMMIT_INTERVAL_MS = 500;
const REQUEST_TIMEOUT_MS = 10_000;
/** Longer than a rebalance may take. */
const STALL_TIMEOUT_MS = 75_000;
const LEAVE_TIMEOUT_MS = 5000;
/** kafkajs answers these by joining again. */
const REJOIN = new Set(['REBALANCE_IN_PROGRESS', 'ILLEGAL_GENERATION', 'UNKNOWN_MEMBER_ID']);

export interface MemberOptions extends Omit<AssignmentOptions, 'consumer' | 'onError'> {
  readonly groupId: string;
  readonly topicNames: string[];
  readonly sessionTimeoutMs: number;
  readonly newClient: ClientFactory;
  readonly stopping: AbortSignal;
  cursorsFor(partitions: IMemberAssignment): Promise<Cursor[]>;
  /** The member has its partitions, and has saved where it begins. */
  onReading(cursors: readonly Cursor[]): void;
  onOutage(error: OutageError): void;
}

/** Runs one kafkajs consumer until it is stopped or Kafka fails it. Rejects only with a handler's error. */
export async function runMember(options: MemberOptions): Promise<void> {
  const failing = new AbortController();
  const ending = AbortSignal.any([options.stopping, failing.signal]);
  const handlerErrors: unknown[] = [];
  /** Undefined during a rebalance, when nothing may be committed. */
  let owned: Assignment | undefined;
  /** The outcome of the last join, for which fetched batches wait. */
  let latest: Promise<Assignment | undefined> = Promise.resolve(undefined);
  let generation = 0;
  let rejoinError: unknown;
  const heartbeats = new Set<() => Promise<void>>();

  function fail(error: unknown): void {
    if (!ending.aborted) options.onOutage(toOutage(error));
    failing.abort();
  }

  function failUnlessRejoining(error: unknown): void {
    if (!REJOIN.has(errorType(error))) fail(error);
  }

  function onError(error: unknown): void {
    if (error instanceof OutageError) fail(error);
    else handlerErrors.push(error);
    failing.abort();
  }

  // kafkajs has no event for these two.
  function onLog({ log: { message, topic, partition } }: LogEntry): void {
    if (message.startsWith('Offset out of range'))
      latest.then((one) => one?.resetToEarliest({ topic, partition }));
    // Its retries may outlast a broker's death, which is still worth a warning.
    if (message.startsWith('Connection error') && owned && !ending.aborted)
      options.logger?.warn({ group: options.group }, toOutage(new Error(message)).message);
  }

  const client = options.newClient({
    enforceRequestTimeout: true,
    requestTimeout: REQUEST_TIMEOUT_MS,
    logLevel: kafkajs.logLevel.ERROR,
    logCreator: () => onLog,
  });
  // kafkajs shows its view of the cluster only to an assigner.
  let cluster: Cluster | undefined;
  const consumer = client.kafka.consumer({
    groupId: options.groupId,
    partitionAssigners: [
      (context) => {
        cluster = context.cluster;
        return assignByNumber(context);
      },
    ],
    sessionTimeout: options.sessionTimeoutMs,
    heartbeatInterval: 400,
    // The broker answers as soon as it has a record. A stop or a rebalance waits for the fetch that is out.
    maxWaitTimeInMs: options.stopAtEnd ? 50 : 500,
    maxBytes: options.maxBytes ?? 2 * BATCH_BYTES,
    maxBytesPerPartition: options.maxBytes ?? BATCH_BYTES,
    metadataMaxAge: METADATA_MAX_AGE_MS,
    allowAutoTopicCreation: false,
    retry: { retries: 3, initialRetryTime: 50, restartOnFailure: async () => false },
  });

  async function assign(
    partitions: IMemberAssignment,
    previous: typeof latest,
  ): Promise<Assignment | undefined> {
    const joinedAs = ++generation;
    await (await previous)?.revoke();
    const cursors = await options.cursorsFor(partitions);
    if (joinedAs !== generation || ending.aborted) return undefined;
    const assignment = new Assignment(cursors, { ...options, consumer, onError });
    owned = assignment;
    // At once, or a group that starts from the latest would skip ahead again at its next rebalance.
    await assignment.commit().then(() => options.onReading(cursors), failUnlessRejoining);
    return assignment;
  }

  function onHeartbeatError(error: unknown): void {
    rejoinError = error;
    owned?.revoke();
    failUnlessRejoining(error);
  }

  async function eachBatch({ batch, heartbeat }: EachBatchPayload): Promise<void> {
    heartbeats.add(heartbeat);
    try {
      const assignment = await latest;
      await assignment?.accept(batch);
      await heartbeat().catch(onHeartbeatError);
      if (!rejoinError && !ending.aborted) return;
      // kafkajs joins again when this returns, so the batches in hand are finished first.
      await assignment?.revoke();
      if (!ending.aborted) throw rejoinError;
    } finally {
      heartbeats.delete(heartbeat);
    }
  }

  const { events } = consumer;
  consumer.on(events.GROUP_JOIN, ({ payload }) => {
    owned = undefined;
    rejoinError = undefined;
    latest = assign(payload.memberAssignment, latest).catch((error) => void fail(error));
  });
  consumer.on(events.REBALANCING, () => {
    // This commit goes out before the join, while the broker still takes it.
    owned?.commit().catch(failUnlessRejoining);
    owned?.revoke();
    owned = undefined;
    generation++;
  });
  consumer.on(events.END_BATCH_PROCESS, ({ payload }) => {
    const { batchSize, firstOffset, lastOffset } = payload;
    if (batchSize === 0)
      latest.then((one) => one?.skip(payload, Number(firstOffset ?? lastOffset), Number(lastOffset)));
  });
  consumer.on(events.CRASH, ({ payload }) => fail(payload.error));
  // A broker that has gone silent would otherwise be waited for once for each retry.
  consumer.on(events.REQUEST_TIMEOUT, () => fail(new Error(`no answer in ${REQUEST_TIMEOUT_MS / 1000} s`)));

  // kafkajs has stalls that raise no error: https://github.com/tulios/kafkajs/issues/1441
  const watchdog = setTimeout(
    () => fail(new Error(`no heartbeat in ${STALL_TIMEOUT_MS / 1000} s`)),
    STALL_TIMEOUT_MS,
  );
  consumer.on(events.HEARTBEAT, () => owned && watchdog.refresh());

  const timer = setInterval(() => {
    owned?.commit().catch(failUnlessRejoining);
    // kafkajs sends no heartbeat while it waits for `eachBatch`.
    const [heartbeat] = heartbeats;
    heartbeat?.().catch(onHeartbeatError);
  }, COMMIT_INTERVAL_MS);

  async function join(): Promise<void> {
    await consumer.connect();
    // `fromBeginning` is what follows an offset that is out of range. The cursors say where to begin.
    await consumer.subscribe({ topics: options.topicNames, fromBeginning: true });
    // If this fails, the group waits out their sessions instead.
    if (options.replacesDead && cluster) await removeDeadMembers(cluster, options.groupId).catch(() => {});
    // The assignment limits concurrency. Partitions that linger must be able to wait side by side.
    const partitionsConsumedConcurrently = options.lingerMs ? 32 : options.concurrency;
    if (!ending.aborted) await consumer.run({ autoCommit: false, partitionsConsumedConcurrently, eachBatch });
  }

  async function leave(): Promise<void> {
    await owned?.commit().catch(() => {});
    await consumer.disconnect();
  }

  join().catch(fail);
  if (!ending.aborted) await once(ending, 'abort');
  await (await latest)?.revoke();
  clearInterval(timer);
  clearTimeout(watchdog);
  // If this fails, the group waits out our session instead.
  await withTimeout(leave(), LEAVE_TIMEOUT_MS).catch(() => {});
  client.destroy();
  if (handlerErrors.length > 0) throw handlerErrors[0];
}
