// Writes what this version stores into fixtures/VERSION. Run it once for each release: `tsx test/releases/write.ts`.
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readTopic } from '@trimtab/log';
import { openEmbeddedLog } from '@trimtab/log/embedded';
import { startObserver } from '@trimtab/observer';
import { createFold } from '@trimtab/observers';
import type { StateStore } from '@trimtab/state';
import { openEmbeddedState } from '@trimtab/state/embedded';
import { openRedisState } from '@trimtab/state/redis';
import { Redis } from 'ioredis';
import { open } from 'lmdb';
import { pino } from 'pino';
import { Registry } from 'prom-client';
import { retireSome } from '../../services/api/src/retirement.ts';
import { startTrimtab } from '../bench/processes.ts';
import { ROOT, runTool, startRedis, until } from '../rig/index.ts';
import { LONG_RUN, ROUTES, STORY } from './story.ts';

const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const folder = join(ROOT, 'test', 'releases', 'fixtures', version);
const save = (name: string, value: unknown) =>
  writeFileSync(join(folder, name), `${JSON.stringify(value, null, 1)}\n`);
if (existsSync(folder))
  throw new Error(`Release ${version} has its fixtures. Raise the version in package.json.`);
mkdirSync(folder, { recursive: true });
cpSync(join(ROOT, 'schemas', 'avro'), join(folder, 'avro'), { recursive: true });

const server = await startTrimtab(['up'], { TRIMTAB_EMBEDDINGS_PROVIDER: 'none' });
const get = async (path: string) => (await fetch(server.url + path)).text();
await fetch(`${server.url}/v1/events`, { method: 'POST', body: JSON.stringify(STORY) });
await fetch(`${server.url}/v1/sessions/erased`, { method: 'DELETE' });
await until('a processed trajectory', async () =>
  /"searchable_summary":"/.test(await get('/v1/trajectories')),
);
// In two requests, since the log packs only once a block's worth has come after the last try.
for (const events of [LONG_RUN, LONG_RUN.slice(1, 4)])
  await fetch(`${server.url}/v1/events`, { method: 'POST', body: JSON.stringify(events) });
await until('the long run', async () =>
  /"searchable_summary":"/.test(await get('/v1/trajectories?session_id=long')),
);
const answers: Record<string, unknown> = {};
for (const path of ROUTES) answers[path] = JSON.parse(await get(path));
save('answers.json', answers);
await server.kill('SIGTERM');
const data = join(server.folder, '.trimtab');
const retireEnded = (state: StateStore) =>
  retireSome({ state, fold: createFold() }, 0, Date.now() + 2 * 3_600_000);
const store = open({ path: join(data, 'store'), maxDbs: 32 });
if (store.openDB({ name: 'log.events.blocks' }).getCount() === 0) throw new Error('The log has no block.');
await retireEnded(openEmbeddedState(store));
await store.flushed;
await runTool('tar', [
  '--owner=0',
  '--group=0',
  '--numeric-owner',
  '-czf',
  join(folder, 'data.tar.gz'),
  '-C',
  data,
  '.',
]);

const log = openEmbeddedLog(store);
const records: Record<string, string[]> = { events: [], assessments: [] };
for (const topic of ['events', 'assessments'] as const) {
  await readTopic(
    log,
    topic,
    (batch) =>
      void records[topic]?.push(
        ...batch.records
          .filter(({ key }) => key !== 'long')
          .map(({ value }) => value?.toString('base64') ?? ''),
      ),
  );
}
save('avro/records.json', records);
const end = (await log.spans('events'))[0]?.end;
save('log.json', { end });

const redis = await startRedis();
const state = openRedisState({ url: redis.url, namespace: 'trimtab' });
await log.forget('observer');
await startObserver({
  log,
  state,
  fold: createFold(),
  logger: pino({ level: 'silent' }),
  metrics: new Registry(),
});
await until('the fold', async () => (await state.checkpoint(0)).offset === end);
await retireEnded(state);
const client = new Redis(redis.url);
const keys = (await client.keys('*')).sort();
save(
  'redis.json',
  Object.fromEntries(
    await Promise.all(keys.map(async (key) => [key, (await client.dumpBuffer(key)).toString('base64')])),
  ),
);

await Promise.all([redis.stop(), server.stop()]);
process.exit(0);
