import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Event, type EventOf, type Micros, sessionKey } from '@trimtab/events';
import { type Mask, maskJson } from '@trimtab/mask';
import type { Warehouse } from '@trimtab/warehouse';
import { findErased } from '@trimtab/warehouse';
import { errorsOf } from './errors.ts';
import { summaryContent } from './keywords/contents.ts';
import { postingsOf, progressMark, readProgress } from './keywords/postings.ts';
import { docOf } from './keywords/slots.ts';
import { messagesOf, statedOutcome, textIn, toolsOf } from './trajectory.ts';
import { loadWholeRows, trajectoryKey, type WholeRow } from './trajectory-rows.ts';
import { signsOf } from './vectors/scan.ts';

export type Change = EventOf<'trajectory_saved' | 'trajectory_processed' | 'trajectory_deleted'>;

export const isChange = (event: Event): event is Change => 'trajectory_id' in event;

export function maskChange<T extends Pick<Change, 'type'>>(change: T, mask: Mask): T {
  const fields = change as Partial<Omit<EventOf<'trajectory_saved'>, 'type'>> &
    Partial<Omit<EventOf<'trajectory_processed'>, 'type'>>;
  if (change.type === 'trajectory_saved') return { ...change, data: maskJson(fields.data, mask) };
  if (change.type === 'trajectory_deleted') return change;
  const { searchable_summary, score_reasoning, tags } = fields;
  return { ...change, ...maskJson({ searchable_summary, score_reasoning, tags }, mask) };
}

/** A capture's revision is far below any time, so it never replaces what a client wrote or deleted. */
const revisionOf = (change: Change, time: Micros) =>
  (change.type === 'trajectory_saved' ? change.event_count : undefined) ?? time;

function isNews(change: Change, time: Micros, row: WholeRow | undefined): boolean {
  if (change.type !== 'trajectory_processed') return !row || revisionOf(change, time) > row.revision;
  if (!row || row.deleted || time <= row.processed_at) return false;
  return (change.saved_event_id ?? row.saved_event_id) === row.saved_event_id;
}

function savedRow(change: EventOf<'trajectory_saved' | 'trajectory_deleted'>, time: Micros): WholeRow {
  const saved = change.type === 'trajectory_saved' ? change : undefined;
  const data = saved?.data ?? {};
  const messages = messagesOf(data);
  const errors = errorsOf(messages);
  return {
    project: change.project,
    trajectory_id: change.trajectory_id,
    session_id: change.session_id,
    revision: revisionOf(change, time),
    processed_at: 0,
    saved_event_id: change.event_id,
    deleted: !saved,
    received_at: time,
    created_at: saved?.created_at ?? time,
    updated_at: time,
    agent_id: change.agent_id ?? '',
    outcome: statedOutcome(data) ?? 'unknown',
    tools_used: toolsOf(data, messages),
    error_tools: errors.map(({ tool }) => tool),
    errors: errors.map(({ error }) => error),
    searchable_summary: null,
    summary_doc: 0,
    outcome_score: null,
    score_reasoning: null,
    tags: [],
    processed_by: '',
    embedding_model: '',
  };
}

function processedRow(row: WholeRow, change: EventOf<'trajectory_processed'>, time: Micros): WholeRow {
  const summary = textIn(change.searchable_summary);
  return {
    ...row,
    processed_at: time,
    updated_at: time,
    searchable_summary: summary,
    summary_doc: docOf(row.trajectory_id, summary),
    outcome_score: change.outcome_score ?? null,
    score_reasoning: change.score_reasoning ?? null,
    tags: [...change.tags],
    processed_by: change.processed_by || 'unknown',
    embedding_model: change.embedding.length > 0 ? (change.embedding_model ?? '') : '',
  };
}

async function indexSummaries(warehouse: Warehouse, rows: readonly WholeRow[]): Promise<void> {
  const summaries = rows.flatMap(({ project, session_id, received_at, summary_doc, searchable_summary }) =>
    searchable_summary
      ? [{ source: { project, session_id, received_at, doc: summary_doc }, text: searchable_summary }]
      : [],
  );
  const progress = await readProgress(
    warehouse,
    summaries.map(({ source }) => source),
  );
  await warehouse.insert(
    'new_postings',
    summaries
      .filter(({ source }) => progress(source) === 0)
      .flatMap(({ source, text }) => [postingsOf(source, summaryContent(text)), progressMark(source, 1)]),
  );
}

/**
 * Brings the tables up to these events, which are in log order. Those that are applied already, that are
 * outdated or that belong to an erased session change nothing.
 */
export async function applyChanges(
  warehouse: Warehouse,
  changes: readonly Change[],
  mask: Mask,
): Promise<void> {
  if (changes.length === 0) return;
  const erased = new Set((await findErased(warehouse, changes)).map(sessionKey));
  const storedRow = await loadWholeRows(warehouse, changes);
  const latest = new Map<string, { row: WholeRow; embedding: readonly number[] }>();
  const data = [];
  for (const unmasked of changes) {
    const key = trajectoryKey(unmasked);
    const before = latest.get(key)?.row ?? storedRow(unmasked);
    // An untimed change still has to follow the one before it.
    const time = unmasked.timestamp ?? (before?.updated_at ?? 0) + 1;
    if (erased.has(sessionKey(unmasked)) || !isNews(unmasked, time, before)) continue;
    await nextTurn();
    const change = maskChange(unmasked, mask);
    if (change.type === 'trajectory_processed') {
      latest.set(key, {
        row: processedRow(before as WholeRow, change, time),
        embedding: change.embedding,
      });
      continue;
    }
    const row = savedRow(change, time);
    latest.set(key, { row, embedding: [] });
    data.push({
      ...keyOf(row),
      data: change.type === 'trajectory_saved' ? JSON.stringify(change.data ?? {}) : '',
    });
  }

  const updates = [...latest.values()];
  // An empty vector is written only to push out one that is there.
  const vectors = updates.filter(
    ({ row, embedding }) => embedding.length > 0 || storedRow(row)?.embedding_model,
  );
  await warehouse.insert('trajectory_data', data);
  await warehouse.insert(
    'trajectory_embeddings',
    vectors.map(({ row, embedding }) => ({ ...keyOf(row), processed_at: row.processed_at, embedding })),
  );
  await indexSummaries(
    warehouse,
    updates.map(({ row }) => row),
  );
  // Last, so that after a crash the changes are still news.
  await warehouse.insert(
    'stored_trajectories',
    updates.map(({ row, embedding }) => ({ ...row, signs: signsOf(embedding) })),
  );
}

function keyOf({ project, trajectory_id, session_id, revision, received_at }: WholeRow) {
  return { project, trajectory_id, session_id, revision, received_at };
}
