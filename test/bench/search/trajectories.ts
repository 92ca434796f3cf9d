import { SEARCH_MODES, type TrajectorySearch } from '@trimtab/memory';
import { until } from '../../rig/index.ts';
import { percent, type Row } from '../rows.ts';
import { multiply } from './copies.ts';
import { post, send, TRAJECTORIES, timeQueries, untilCounted, withServer, withWarehouse } from './server.ts';
import { distinctTasks, PARAPHRASES, taskQueries } from './tasks.ts';

const PATH = '/v1/trajectories/search';
const ENV = { TRIMTAB_EMBEDDINGS_PROVIDER: 'local' };

/** One run of each task, so that a paraphrase has one right answer. */
export function embedRuns(data: string): Promise<unknown> {
  const tasks = distinctTasks();
  return withServer(data, ENV, async (server) => {
    await send(
      server,
      tasks.map(({ run }) => run),
    );
    await untilCounted(server, 'trimtab_curator_trajectories_total', 'embedded', tasks.length);
    // A run that was captured twice is counted twice.
    return until(
      'every embedding',
      async () => !(await post<TrajectorySearch>(server, PATH, { query: 'a' })).notice,
    );
  });
}

/** Nothing without the corpus, whose runs the paraphrases name. */
export async function measureRecall(data: string): Promise<Row[]> {
  const tasks = distinctTasks();
  const known = tasks.filter(({ session_id }) => PARAPHRASES[session_id]);
  if (known.length === 0) return [];
  const found = { keyword: 0, semantic: 0, hybrid: 0 };
  await withServer(data, ENV, async (server) => {
    for (const mode of SEARCH_MODES) {
      for (const { session_id } of known) {
        const body = { query: PARAPHRASES[session_id], mode, limit: 5 };
        const answer = await post<TrajectorySearch>(server, PATH, body);
        if (answer.notice) throw new Error(answer.notice);
        if (answer.results.some(({ trajectory }) => trajectory.session_id === session_id)) found[mode]++;
      }
    }
  });
  const recall = (count: number) => `${percent(count / known.length)} (${count})`;
  return (['semantic', 'hybrid'] as const).map((mode) => ({
    measure: `Recall at 5, ${mode}, of ${known.length} paraphrased tasks among ${tasks.length} runs`,
    ours: recall(found[mode]),
    baseline: `keyword: ${recall(found.keyword)}`,
    result: '',
    target: '> keyword',
    met: found[mode] > found.keyword,
  }));
}

const factor = () => Math.ceil(TRAJECTORIES / distinctTasks().length);

export function multiplyTrajectories(data: string): Promise<void> {
  return withWarehouse(data, async (warehouse) => {
    // The turns have a measure of their own.
    await warehouse.command(
      'ALTER TABLE postings DELETE WHERE doc NOT IN (SELECT summary_doc FROM stored_trajectories) SETTINGS allow_nondeterministic_mutations = 1',
    );
    await multiply(
      warehouse,
      ['postings', 'trajectory_data', 'trajectory_embeddings', 'stored_trajectories'],
      factor(),
    );
  });
}

export function measureTrajectorySpeed(data: string): Promise<Row[]> {
  const size = `${factor() * distinctTasks().length} trajectories`;
  const queries = taskQueries(330);
  return withServer(data, ENV, async (server) => {
    const rows = [];
    for (const mode of SEARCH_MODES) {
      const bodies = queries.splice(0, 110).map((query) => ({ query, mode }));
      rows.push(await timeQueries(server, `Search of ${size}, ${mode}`, PATH, bodies));
    }
    return rows;
  });
}
