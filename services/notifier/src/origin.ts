import type { Log, StoredRecord } from '@trimtab/log';
import type { TimedAssessment } from './alarm.ts';
import { MAX_TRANSIT_MS } from './limits.ts';
import type { Session } from './sessions.ts';
import type { Rebuild, Watermark } from './watermarks.ts';

// An assessment that is published long after its event may be from an import, from folding the log again, or from
// an observer that was down. Only the last is news. When and where the events reached the log tells them apart.

export interface Published {
  readonly record: StoredRecord;
  readonly value: TimedAssessment;
}

/** Whether the session's last event was already old when it reached the log, which it has only just done. */
export async function isImported(log: Log, { record, value }: Published, session: Session): Promise<boolean> {
  const lastEventMs = Math.max(value.timestamp, session.state?.time ?? 0) / 1000;
  if (record.timestampMs - lastEventMs <= MAX_TRANSIT_MS) return false;
  // The second bound is for a verdict on a live run that came late, and then waited for the observer.
  const lateMs = Math.max(lastEventMs + MAX_TRANSIT_MS, record.timestampMs - MAX_TRANSIT_MS);
  return session.offset >= (await log.offsetAt('events', session.partition, lateMs));
}

const isAfter = ({ partition, offset }: StoredRecord, { published }: Watermark) =>
  offset >= (published[partition] ?? 0);

/** Whether the observer had folded the whole session before the watermark, and has now done so again. */
export function isRefolded({ record }: Published, session: Session, watermark: Watermark): boolean {
  return isAfter(record, watermark) && session.offset < (watermark.folded[session.partition] ?? 0);
}

/** The same for a rebuild, and also where the session has gone on since. */
export async function isRebuilt(
  log: Log,
  published: Published,
  session: Session,
  rebuild: Rebuild,
): Promise<boolean> {
  const { record, value } = published;
  if (!isAfter(record, rebuild)) return false;
  if (isRefolded(published, session, rebuild) || rebuild.recentIds[value.assessment_id] === true) return true;
  // Its event had been folded if one that reached the log well after its time had been.
  const arrivedByMs = value.timestamp / 1000 + MAX_TRANSIT_MS;
  if (arrivedByMs >= rebuild.atMs) return false;
  return (
    (await log.offsetAt('events', session.partition, arrivedByMs)) < (rebuild.folded[session.partition] ?? 0)
  );
}
