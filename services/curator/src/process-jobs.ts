import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Delay, Job } from '@trimtab/memory';
import {
  loadRows,
  loadTrajectories,
  ModelError,
  type Processing,
  processed,
  type TrajectoryRow,
} from '@trimtab/memory';
import type { JobContext } from './options.ts';
import { asModelError, summarise, withEmbeddings } from './process.ts';

const LOADED_AT_ONCE = 16;

interface Item {
  readonly job: Job;
  readonly row: TrajectoryRow;
  processing?: Processing;
}

function storedProcessing(row: TrajectoryRow): Processing | undefined {
  if (!row.processed_by) return undefined;
  return {
    searchable_summary: row.searchable_summary ?? '',
    outcome_score: row.outcome_score ?? 0,
    score_reasoning: row.score_reasoning ?? '',
    tags: row.tags,
    processed_by: row.processed_by,
  };
}

/** Summarises the trajectories that have no summary, and embeds those without a vector of the current model. */
export async function processJobs(context: JobContext, jobs: readonly Job[]): Promise<Map<Job, Delay>> {
  const { warehouse, models, mask, signal, counters } = context;
  const rowOf = await loadRows(warehouse, jobs);
  const items = jobs.flatMap((job): Item[] => {
    const row = rowOf(job);
    return row && !row.deleted ? [{ job, row, processing: storedProcessing(row) }] : [];
  });
  const delays = new Map<Job, Delay>();
  const causes = new Set<string>();
  const fail = ({ job }: Item, error: ModelError) => {
    delays.set(job, { failed: true, atLeastMs: error.retryAfterMs });
    causes.add(error.message);
  };
  const changed = new Set<Item>();
  const finish = (item: Item, processing: Processing | undefined) => {
    item.processing = processing;
    changed.add(item);
  };

  const unsummarised = items.filter(({ processing }) => !processing);
  // Once a model has asked to be left alone, it is not asked about the rest either.
  let refusal: ModelError | undefined;
  while (unsummarised.length > 0) {
    const group = unsummarised.splice(0, LOADED_AT_ONCE);
    const refs = group.map(({ row }) => row);
    for (const { row, data } of await loadTrajectories(warehouse, refs)) {
      // One that has been saved again since has a new job.
      const item = group.find(
        (one) => one.row.trajectory_id === row.trajectory_id && one.row.revision === row.revision,
      );
      if (!item || signal.aborted) continue;
      const result = refusal ?? (await summarise(models, mask, data, signal).catch(asModelError));
      if (result instanceof ModelError) {
        fail(item, result);
        if (result.retryAfterMs !== undefined) refusal = result;
      } else finish(item, result);
      await nextTurn();
    }
  }
  counters.trajectories.inc({ outcome: 'processed' }, changed.size);

  const { embedder } = models;
  const unembedded = items.filter(
    ({ row, processing }) => processing && row.embedding_model !== embedder?.model,
  );
  if (embedder && unembedded.length > 0) {
    const summaries = unembedded.map(({ processing }) => processing as Processing);
    const result = await withEmbeddings(embedder, mask, summaries, signal).catch(asModelError);
    for (const [at, item] of unembedded.entries()) {
      if (result instanceof ModelError) fail(item, result);
      else finish(item, result[at]);
    }
    if (!(result instanceof ModelError)) counters.trajectories.inc({ outcome: 'embedded' }, result.length);
  }

  // Even when stopping: a summary may have been paid for.
  await context.write([...changed].map(({ row, processing }) => processed(row, processing as Processing)));
  signal.throwIfAborted();
  counters.trajectories.inc({ outcome: 'failed' }, delays.size);
  for (const cause of causes) context.warn(`some trajectories will be processed later, because ${cause}`);
  return delays;
}
