import { setTimeout as sleep } from 'node:timers/promises';
import { deriveId, sessionKey } from '@trimtab/events';
import { deadLetter } from '@trimtab/log';
import type { Ledger, Metrics, Outcome } from './ledger.ts';
import { MAX_AGE_MS } from './limits.ts';
import type { NotifierOptions, Receiver } from './options.ts';
import { type Answer, FORMATS, post } from './post.ts';
import { type Pending, REFUSED_BY } from './select.ts';
import { loadSessions } from './sessions.ts';

const FIRST_PAUSE_MS = 500;
const MAX_PAUSE_MS = 60_000;
/** These blame the message, which must not hold up the ones behind it for days. */
const REFUSALS = new Set([400, 413, 422]);
const MAX_REFUSED_MS = 10 * 60_000;
const GONE = 410;

/** One alarm's message has that alarm's id, where a header can hold it. */
function messageId(pending: readonly Pending[]): string {
  const ids = pending.map(({ alarm }) => alarm.assessment_id).sort();
  const joined = ids.join(' ');
  return /^[\w-]+$/.test(joined) ? joined : deriveId(joined);
}

/** Posts to one receiver until each alarm has an outcome. */
export function createSender(receiver: Receiver, options: NotifierOptions, ledger: Ledger, metrics: Metrics) {
  const { log, logger, publicUrl } = options;
  const failing = metrics.failing.labels({ receiver: receiver.name });
  failing.set(0);
  // These outlive a round, so that a rebalance or a store's outage does not cut a pause short.
  let failures = 0;
  let retryAtMs = 0;
  let last: Answer | undefined;

  function settle(outcome: Outcome, pending: readonly Pending[]): void {
    for (const { value } of pending) ledger.settle(outcome, value);
  }

  /** A message can wait for days, and a session that is erased meanwhile must not leave Trimtab. */
  async function stillDue(pending: readonly Pending[]): Promise<Pending[]> {
    const sessions = await loadSessions(
      options,
      pending.map(({ value }) => value),
    );
    const due: Pending[] = [];
    for (const one of pending) {
      if (sessions.get(sessionKey(one.value))?.state === null) settle('erased', [one]);
      else if (Date.now() - one.value.timestamp / 1000 > MAX_AGE_MS) settle('expired', [one]);
      else due.push(one);
    }
    return due;
  }

  function note(answer: Answer): void {
    failures = answer.delivered ? 0 : failures + 1;
    failing.set(answer.delivered ? 0 : 1);
    const backOffMs = Math.min(FIRST_PAUSE_MS * 2 ** (failures - 1), MAX_PAUSE_MS) * (1 - Math.random() / 4);
    retryAtMs = answer.delivered ? 0 : performance.now() + Math.max(backOffMs, answer.retryAfterMs);
    if (!answer.delivered && answer.status !== GONE && answer.description !== last?.description)
      logger.warn(`cannot deliver (${answer.description}); trying again`);
    if (answer.delivered && last && !last.delivered) logger.info('the receiver takes messages again');
    last = answer;
  }

  async function setAside(pending: readonly Pending[], { description }: Answer): Promise<void> {
    const headers = { [REFUSED_BY]: Buffer.from(receiver.name) };
    const detail = `${receiver.name} answered ${description} for ${MAX_REFUSED_MS / 60_000} minutes`;
    const refusals = pending.map(({ record }) => ({
      record: { ...record, headers: { ...record.headers, ...headers } },
      reason: 'receiver_refused',
      detail,
    }));
    await deadLetter(log, 'assessments', refusals);
    settle('refused', pending);
  }

  async function deliver(message: readonly Pending[], signal: AbortSignal): Promise<void> {
    const id = messageId(message);
    let due = message;
    let refusedSinceMs: number | undefined;
    while (last?.status !== GONE) {
      await sleep(Math.max(0, retryAtMs - performance.now()), undefined, { signal });
      due = await stillDue(due);
      if (due.length === 0) return;
      // A stop lets this request finish, or a receiver that had taken the message would get it again.
      const answer = await post(receiver, { id, alarms: due.map(({ alarm }) => alarm) }, publicUrl);
      note(answer);
      if (answer.delivered) return settle('delivered', due);
      refusedSinceMs = REFUSALS.has(answer.status ?? 0) ? (refusedSinceMs ?? Date.now()) : undefined;
      if (Date.now() - (refusedSinceMs ?? Date.now()) >= MAX_REFUSED_MS) return setAside(due, answer);
    }
    settle('gone', due);
  }

  return async function send(pending: readonly Pending[], signal: AbortSignal): Promise<void> {
    const inOrder = pending.toSorted((a, b) => a.value.timestamp - b.value.timestamp);
    for (const message of FORMATS[receiver.format].split(inOrder)) await deliver(message, signal);
  };
}
