import { createAssessmentCodec } from '@trimtab/events/avro';
import type { Batch, Log, PartitionSpan } from '@trimtab/log';
import type { StateStore } from '@trimtab/state';
import { MAX_AGE_MS } from './limits.ts';

/**
 * How far the observer had got at one moment. It publishes an event's assessments before it moves on, so an
 * assessment that comes after `published`, of an event before `folded`, is from folding the log again.
 */
export interface Watermark {
  readonly atMs: number;
  /** By partition: the observer's position in the events. */
  readonly folded: Readonly<Record<number, number>>;
  /** By partition: the end of the assessments. */
  readonly published: Readonly<Record<number, number>>;
}

export interface Rebuild extends Watermark {
  /** Ids of the latest cautions and warnings, whose events cannot be told from new ones by their time. */
  readonly recentIds: Readonly<Record<string, true>>;
}

const MARKER = 'watermarks of rebuilds';
const MAX_REBUILDS = 10;
const RECENT_PER_PARTITION = 2000;

export async function takeWatermark(log: Log): Promise<Watermark> {
  // In this order, or an assessment published between the two would pass for a repeat.
  const folded = Object.fromEntries(await log.positions('observer', 'events'));
  const spans = await log.spans('assessments');
  const published = Object.fromEntries(spans.map(({ partition, end }) => [partition, end]));
  return { atMs: Date.now(), folded, published };
}

async function recentIdsIn(log: Log): Promise<Rebuild['recentIds']> {
  const starts = new Map<number, number>();
  const isRecent = async ({ partition, end }: PartitionSpan) => {
    const start = await log.offsetAt('assessments', partition, Date.now() - MAX_AGE_MS);
    starts.set(partition, Math.max(start, end - RECENT_PER_PARTITION));
    return start < end;
  };
  if (!(await Promise.all((await log.spans('assessments')).map(isRecent))).includes(true)) return {};

  const codec = createAssessmentCodec(log.schemas);
  const ids = new Set<string>();
  async function onBatch({ partition, records, next }: Batch) {
    const start = starts.get(partition) ?? 0;
    if (next < start) return { rewindTo: start };
    const { accepted } = await codec.decode(records.filter(({ offset }) => offset >= start));
    for (const { value } of accepted) if (value.severity !== 'info') ids.add(value.assessment_id);
    return undefined;
  }
  const reader = await log.consume({ topics: ['assessments'], start: 'earliest', stopAtEnd: true, onBatch });
  await reader.done;
  return Object.fromEntries([...ids].map((id) => [id, true]));
}

export async function recentRebuilds(state: StateStore): Promise<Rebuild[]> {
  const all: Rebuild[] = JSON.parse((await state.markers.read(MARKER)) ?? '[]');
  // By then, whatever was folded before it is too old to be sent.
  return all.filter(({ atMs }) => Date.now() - atMs < MAX_AGE_MS);
}

/** To be called before the observer is sent back to the start of the log. */
export async function recordRebuild(log: Log, state: StateStore): Promise<void> {
  const watermark = { ...(await takeWatermark(log)), recentIds: await recentIdsIn(log) };
  // One that is ahead of the topic is of another, which has since been made anew.
  const earlier = (await recentRebuilds(state)).filter(({ published }) =>
    Object.entries(published).every(
      ([partition, end]) => end <= (watermark.published[Number(partition)] ?? 0),
    ),
  );
  await state.markers.write(MARKER, JSON.stringify([...earlier, watermark].slice(-MAX_REBUILDS)));
}
