import { type AssessmentJson, assessmentToJson, sessionKey } from '@trimtab/events';
import { createAssessmentCodec } from '@trimtab/events/avro';
import { lru } from '@trimtab/events/lru';
import { openKafkaLog } from '@trimtab/log/kafka';
import { guarded, type OnProblem, printProblem } from '../problems.ts';
import type { KafkaConnection } from './connection.ts';

export interface SubscribeOptions extends Omit<KafkaConnection, 'compression'> {
  /** Called for one assessment at a time, in each session's order. If it throws, the subscription ends. */
  readonly onAssessment: (assessment: AssessmentJson) => unknown;
  /** Members of a group share the topic, and go on where the group left off. Without one, nothing is remembered. */
  readonly group?: string;
  /** Where to begin when no position is remembered. Default `latest`. */
  readonly start?: 'earliest' | 'latest';
  /** Only this project's assessments. Default: every project's. */
  readonly project?: string;
  readonly onProblem?: OnProblem;
}

export interface Subscription {
  /** Resolves after `close`, and rejects with the error of a handler that threw. */
  readonly done: Promise<void>;
  /** Finishes the batch in hand, saves the group's position and disconnects. */
  close(): Promise<void>;
}

const REMEMBERED_IDS = 100_000;

/** Reads the assessments topic and hides its repeats. Resolves once it is listening. */
export async function subscribe(options: SubscribeOptions): Promise<Subscription> {
  const { onAssessment, group, start = 'latest', project, onProblem = printProblem, ...connection } = options;
  const report = guarded('onProblem', onProblem);
  const warn = (_fields: object, message: string) => report({ code: 'unavailable', message });
  const log = openKafkaLog({ ...connection, logger: { debug() {}, info() {}, warn } });
  const codec = createAssessmentCodec(log.schemas);
  const seen = lru<true>(REMEMBERED_IDS);
  try {
    const consumer = await log.consume({
      topics: ['assessments'],
      group,
      start,
      async onBatch({ records }) {
        const { accepted, rejected } = await codec.decode(records);
        for (const { record, detail } of rejected) {
          const where = `offset ${record.offset} of partition ${record.partition}`;
          report({ code: 'invalid_record', message: `Skipped the record at ${where}: ${detail}` });
        }
        for (const { value } of accepted) {
          const key = `${value.assessment_id} ${sessionKey(value)}`;
          if (seen.has(key) || (project && value.project !== project)) continue;
          await onAssessment(assessmentToJson(value));
          seen.set(key, true);
        }
        return undefined;
      },
    });
    const done = consumer.done.finally(() => log.close());
    return { done, close: () => consumer.stop().then(() => done) };
  } catch (error) {
    await log.close();
    throw error;
  }
}
