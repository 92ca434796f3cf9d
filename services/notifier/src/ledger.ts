import { type Assessment, deriveId } from '@trimtab/events';
import { LRUCache } from 'lru-cache';
import type { Logger } from 'pino';
import { Counter, Gauge, type Registry } from 'prom-client';
import type { TimedAssessment } from './alarm.ts';
import { MAX_AGE_MS } from './limits.ts';
import type { Receiver } from './options.ts';

/** What became of an assessment, for one receiver. docs/notifications.md explains each. */
export type Outcome =
  | 'delivered'
  | 'filtered'
  | 'duplicate'
  | 'repeat'
  | 'history'
  | 'erased'
  | 'unreadable'
  | 'expired'
  | 'refused'
  | 'gone';

const REMEMBERED = 50_000;
const LOG_INTERVAL_MS = 60_000;

const NOTICES: Partial<Record<Outcome, readonly [level: 'info' | 'error', message: string]>> = {
  history: [
    'info',
    'alarms of old runs are not sent; if these runs are live, check the clocks of their agents',
  ],
  expired: ['error', 'alarms were dropped, since they could not be delivered in three days'],
  refused: ['error', 'the receiver kept refusing a message; see dead letters'],
  gone: ['error', 'the receiver answered 410 Gone, so its alarms are dropped until the notifier restarts'],
};

export function createMetrics(registry: Registry) {
  const registers = [registry];
  return {
    records: new Counter({
      name: 'trimtab_notifier_records_total',
      help: 'Assessments by receiver, and by what became of them.',
      labelNames: ['receiver', 'outcome'],
      registers,
    }),
    failing: new Gauge({
      name: 'trimtab_notifier_receiver_failing',
      help: '1 while the last attempt to post to the receiver has failed.',
      labelNames: ['receiver'],
      registers,
    }),
  };
}

export type Metrics = ReturnType<typeof createMetrics>;

const kindOf = ({ project, session_id, observer_name, severity }: Assessment) =>
  deriveId(project, session_id, observer_name, severity);

/** What one receiver's assessments have come to, since this process began. */
export class Ledger {
  readonly #receiver: Receiver;
  readonly #metrics: Metrics;
  readonly #logger: Logger;
  readonly #settled = new LRUCache<string, true>({ max: REMEMBERED });
  readonly #lastDelivered = new LRUCache<string, number>({ max: REMEMBERED });
  readonly #loggedAtMs = new Map<Outcome, number>();

  constructor(receiver: Receiver, metrics: Metrics, logger: Logger) {
    this.#receiver = receiver;
    this.#metrics = metrics;
    this.#logger = logger;
  }

  isSettled({ assessment_id }: Assessment): boolean {
    return this.#settled.has(assessment_id);
  }

  /** Whether the receiver has lately been told the same of this session. */
  isRepeat(assessment: TimedAssessment): boolean {
    const last = this.#lastDelivered.get(kindOf(assessment));
    return last !== undefined && Math.abs(assessment.timestamp - last) / 1000 < this.#receiver.repeatMs;
  }

  settle(outcome: Outcome, assessment?: Assessment): void {
    this.#metrics.records.inc({ receiver: this.#receiver.name, outcome });
    if (!assessment || outcome === 'filtered' || outcome === 'duplicate') return;
    // Older ones are known by their age, and a whole log of them would push the others out.
    if (Date.now() - (assessment.timestamp ?? 0) / 1000 < MAX_AGE_MS)
      this.#settled.set(assessment.assessment_id, true);
    if (outcome === 'delivered' && this.#receiver.repeatMs > 0)
      this.#lastDelivered.set(kindOf(assessment), assessment.timestamp);

    const notice = NOTICES[outcome];
    if (!notice || Date.now() - (this.#loggedAtMs.get(outcome) ?? 0) < LOG_INTERVAL_MS) return;
    this.#loggedAtMs.set(outcome, Date.now());
    const [level, message] = notice;
    this.#logger[level]({ assessment_id: assessment.assessment_id }, message);
  }
}
