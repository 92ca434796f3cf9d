import { statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { cached, runTool, until } from '../rig/index.ts';
import { BIN, readMetric, startTrimtab } from './processes.ts';
import { type Row, times } from './rows.ts';
import { inScratchFolder } from './scratch.ts';
import { interleaved, writeEvents } from './workload.ts';

/** Fewer than the corpus has, so that no run is there twice to flatter the compression. */
const EVENTS = 60_000;
/** ClickHouse removes the parts that it has merged within a minute. */
const SETTLE_MS = 65_000;

const usedBytes = async (path: string) => Number.parseInt(await runTool('du', ['-sB1', path]), 10);

/** The data folder after an import, once every run is indexed, captured and embedded. */
export function measureDisk(): Promise<Row[]> {
  return inScratchFolder(async (folder) => {
    const [file, data] = [join(folder, 'runs.jsonl'), join(folder, 'data')];
    writeEvents(file, interleaved(1, EVENTS));
    const server = await startTrimtab(['up', '--data', data], {
      TRIMTAB_EMBEDDINGS_PROVIDER: 'local',
      TRIMTAB_EMBEDDINGS_CACHE: await cached('models', async () => {}),
    });
    await runTool(process.execPath, [BIN, 'import', '--url', server.url, file]);
    const runs = (outcome: string) =>
      readMetric(server, 'trimtab_curator_trajectories_total', `"${outcome}"`);
    const isDone = async () =>
      (await readMetric(server, 'trimtab_lag_records')) === 0 &&
      (await runs('embedded')) >= (await runs('captured'));
    await until('the curator', isDone, 600_000);
    await sleep(SETTLE_MS);
    await until('the curator', isDone, 600_000);
    const [log, warehouse] = [await usedBytes(join(data, 'store')), await usedBytes(join(data, 'warehouse'))];
    await server.stop();
    const json = statSync(file).size;
    const each = (bytes: number) => `${Math.round(bytes / EVENTS)} B`;
    return [
      {
        measure: 'Local disk for an event',
        ours: `log and state ${each(log)}, warehouse ${each(warehouse)}`,
        baseline: `its JSON: ${each(json)}`,
        result: times((log + warehouse) / json),
        target: '≤ 1.5×',
        met: log + warehouse <= 1.5 * json,
      },
    ];
  });
}
