import { sessionKey } from '@trimtab/events';
import { createAssessmentCodec } from '@trimtab/events/avro';
import { assessmentToRow } from '@trimtab/history';
import { type Batch, deadLetter } from '@trimtab/log';
import { maskAssessment } from '@trimtab/mask';
import { eraseSessions, findErased } from '@trimtab/warehouse';
import { insertRows } from './insert-rows.ts';
import type { Outcomes } from './metrics.ts';
import { receivedAt, type SinkOptions } from './options.ts';

export function createAssessmentStore({ log, warehouse, mask }: SinkOptions) {
  const codec = createAssessmentCodec(log.schemas);

  return async function storeAssessments({ records }: Batch): Promise<Outcomes> {
    const { accepted, rejected } = await codec.decode(records);
    const sessions = accepted.map(({ value }) => value);
    const erased = new Set((await findErased(warehouse, sessions)).map(sessionKey));
    const rows = accepted
      .filter(({ value }) => !erased.has(sessionKey(value)))
      .map(({ record, value }) => ({
        record,
        row: assessmentToRow(maskAssessment(value, mask), record.offset, receivedAt(record)),
      }));
    const refused = await insertRows(warehouse, 'stored_assessments', () => rows);
    await deadLetter(log, 'assessments', [...rejected, ...refused]);
    // Another sink may hold the session's events, and may have erased it since we looked.
    await eraseSessions(warehouse, await findErased(warehouse, sessions));
    return {
      stored: rows.length - refused.length,
      refused: refused.length,
      erased: accepted.length - rows.length,
      unreadable: rejected.length,
    };
  };
}
