import { sessionKey } from '@trimtab/events';
import { createAssessmentCodec } from '@trimtab/events/avro';
import { assessmentToRow, insertAssessments } from '@trimtab/history';
import { createSlicer, deadLetter, forEachWithinTimeLimit, hungOn, type StoredRecord } from '@trimtab/log';
import { maskAssessment } from '@trimtab/mask';
import { eraseSessions, findErased } from '@trimtab/warehouse';
import { insertAllowed } from './insert-rows.ts';
import type { Outcomes, Store } from './metrics.ts';
import { receivedAt, type SinkOptions, SLICE } from './options.ts';

export function createAssessmentStore({ log, warehouse, mask }: SinkOptions): Store {
  const codec = createAssessmentCodec(log.schemas);
  const forEachSlice = createSlicer(codec, SLICE);

  async function storeSlice(records: readonly StoredRecord[]): Promise<Outcomes> {
    const { accepted, rejected } = await codec.decode(records);
    const sessions = accepted.map(({ value }) => value);
    const erased = new Set((await findErased(warehouse, sessions)).map(sessionKey));
    const kept = accepted.filter(({ value }) => !erased.has(sessionKey(value)));
    const rows = new Map<StoredRecord, object>();
    const hung = await forEachWithinTimeLimit(kept, ({ record, value }) => {
      rows.set(record, assessmentToRow(maskAssessment(value, mask), record.offset, receivedAt(record)));
    });
    let stored = 0;
    const masked = [...rows].map(([record, row]) => ({ record, row }));
    const refused = await insertAllowed(masked, async (part) => {
      await insertAssessments(
        warehouse,
        part.map(({ row }) => row),
      );
      stored += part.length;
    });
    await deadLetter(log, 'assessments', [
      ...rejected,
      ...hung.map(({ record }) => hungOn('sink', record)),
      ...refused,
    ]);
    // Another sink may hold the session's events, and may have erased it since we looked.
    await eraseSessions(warehouse, await findErased(warehouse, sessions));
    return {
      stored,
      refused: refused.length,
      hung: hung.length,
      erased: sessions.filter((ref) => erased.has(sessionKey(ref))).length,
      unreadable: rejected.length,
    };
  }

  return ({ records }, onStored) => forEachSlice(records, (slice) => storeSlice(slice).then(onStored));
}
