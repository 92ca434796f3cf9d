import { execFileSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { MAX_POSTINGS, searchTurns, type TurnHit } from '@trimtab/memory';
import { type Server, until } from '../../rig/index.ts';
import { percent, type Row } from '../rows.ts';
import { runs, toolCalls } from '../workload.ts';
import { multiply } from './copies.ts';
import { post, send, TRAJECTORIES, timeQueries, withServer, withWarehouse } from './server.ts';
import { taskQueries, wordsOf } from './tasks.ts';

export const ENV = { TRIMTAB_EMBEDDINGS_PROVIDER: 'none', TRIMTAB_CAPTURE_ENABLED: 'false' };
const LAST_WORD = 'endofthebenchmarksruns';

/** 100 beginnings of tasks, and 100 runs of two to six words from the middle of a tool's output, in turn. */
function queries(): string[] {
  const outputs = toolCalls().filter(({ output = '' }) => output.length > 40);
  return taskQueries(100).flatMap((task, at) => {
    const words = wordsOf(outputs[Math.floor((at * outputs.length) / 100)]?.output ?? '');
    const middle = Math.floor(words.length / 2);
    return [task, words.slice(middle, middle + 2 + (at % 5)).join(' ') || task];
  });
}

const search = async (server: Server, query: string) =>
  (await post<{ results: TurnHit[] }>(server, '/v1/turns/search', { query })).results;

async function searchAll(server: Server): Promise<TurnHit[][]> {
  const found = [];
  for (const query of queries()) found.push(await search(server, query));
  return found;
}

export function indexRuns(data: string): Promise<unknown> {
  return withServer(data, ENV, async (server) => {
    await send(server, [
      ...runs(),
      [JSON.stringify({ type: 'session_started', session_id: 'last', task: LAST_WORD })],
    ]);
    return until('the index', async () => (await search(server, LAST_WORD)).length > 0, 3_600_000);
  });
}

export async function measureOverlap(data: string): Promise<Row> {
  const ours = await withServer(data, ENV, searchAll);
  const file = join(data, 'turns.jsonl');
  const count = await withWarehouse(data, async (warehouse) => {
    const turns = await warehouse.query(
      'SELECT id, content FROM turns ORDER BY created_at, session_id, turn_idx',
    );
    for (const turn of turns) appendFileSync(file, `${JSON.stringify(turn)}\n`);
    return turns.length;
  });
  const theirs: { top: number[]; tied: number[] }[] = JSON.parse(
    execFileSync('python3', [fileURLToPath(new URL('fts5.py', import.meta.url)), file], {
      input: JSON.stringify(queries()),
      maxBuffer: 2 ** 30,
      encoding: 'utf8',
    }),
  );
  const overlap = (list: 'top' | 'tied') =>
    theirs.reduce((sum, answer, at) => {
      const shared = ours[at]?.filter(({ record }) => answer[list].includes(record.id)).length ?? 0;
      return sum + Math.min(1, shared / answer.top.length) / theirs.length;
    }, 0);
  return {
    measure: `BM25 top 10 shared with SQLite FTS5, ${theirs.length} queries on ${count} turns`,
    ours: `${percent(overlap('top'))} (${percent(overlap('tied'))} counting turns that tie with its tenth)`,
    baseline: '',
    result: '',
    target: '≥ 90%',
    met: overlap('top') >= 0.9,
  };
}

const factor = () => Math.ceil(TRAJECTORIES / runs().length);

export const multiplyTurns = (data: string) =>
  withWarehouse(data, (warehouse) =>
    multiply(warehouse, ['indexed_turns', 'postings', 'failures', 'stored_sessions'], factor()),
  );

export function measureTurnSpeed(data: string): Promise<Row[]> {
  const size = `${factor() * runs().length} runs`;
  const bodies = (texts: readonly string[]) => texts.map((query) => ({ query }));
  return withServer(data, ENV, async (server) => [
    await timeQueries(server, `BM25 search of the turns of ${size}`, '/v1/turns/search', bodies(queries())),
    await timeQueries(server, `Examples from ${size}`, '/v1/examples', bodies(taskQueries(210).slice(100))),
  ]);
}

/**
 * What the budget of postings costs on 100,000 runs that are not copies. There are not so many, so the real ones are
 * searched with a budget that is smaller in proportion. A hit counts when it scores as well as the true tenth.
 */
export function measureBudget(data: string): Promise<Row> {
  return withWarehouse(data, async (warehouse) => {
    const maxPostings = (MAX_POSTINGS * runs().length) / TRAJECTORIES;
    const asked = queries();
    let shared = 0;
    for (const query of asked) {
      const search = { project: 'default', query, limit: 10 };
      const ours = await searchTurns(warehouse, { ...search, maxPostings });
      const exact = await searchTurns(warehouse, { ...search, maxPostings: Number.POSITIVE_INFINITY });
      shared +=
        ours.filter(({ score }) => score >= (exact.at(-1)?.score ?? 0)).length / exact.length / asked.length;
    }
    return {
      measure: 'BM25 top 10 shared with a search of every posting, with the budget scaled to 100,000 runs',
      ours: percent(shared),
      baseline: '',
      result: '',
      target: '≥ 90%',
      met: shared >= 0.9,
    };
  });
}
