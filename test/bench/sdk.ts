import { execFile } from 'node:child_process';
import { Agent, request } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Trimtab } from '@trimtab/sdk';
import { freePort, HOST, type Server, until } from '../rig/index.ts';
import { BIN, readMetric, startPeer, startTrimtab } from './processes.ts';
import { latencies, type Row, shareRow } from './rows.ts';
import { inScratchFolder } from './scratch.ts';
import { interleaved, toolCalls, writeEvents } from './workload.ts';

const STEPS = 800;
/** An agent thinks between its calls. */
const PAUSE_MS = 4;
const IMPORT_EVENTS = 300_000;
const ALONE_MS = 12_000;
const HEAVY_QUERY = 'SELECT count() FROM numbers_mt(1000000000) WHERE sipHash64(number) % 1000003 = 0';

/** Runs a command again and again, until the function that it gives is called. */
function keepRunning(args: readonly string[]): () => void {
  const stop = new AbortController();
  const run = () =>
    execFile(process.execPath, [BIN, ...args], { signal: stop.signal }, (error) => {
      if (stop.signal.aborted) return;
      // A load that fails is no load.
      if (error) throw error;
      run();
    });
  run();
  return () => stop.abort();
}

/** Imports the file while `work` runs, and gives the events that the server took in each second meanwhile. */
async function importDuring(server: Server, file: string, work: () => Promise<unknown>): Promise<number> {
  const taken = () => readMetric(server, 'trimtab_intake_events_total');
  const before = await taken();
  const stop = keepRunning(['import', '--url', server.url, file]);
  await until('the import to begin', async () => (await taken()) > before + 5000);
  const [startMs, startCount] = [performance.now(), await taken()];
  await work();
  const [elapsedMs, count] = [performance.now() - startMs, (await taken()) - startCount];
  stop();
  if (count > 0.95 * IMPORT_EVENTS) throw new Error('The import ended too soon. Raise IMPORT_EVENTS.');
  return (count / elapsedMs) * 1000;
}

export function measureSdk(): Promise<Row[]> {
  return inScratchFolder(async (folder) => {
    const file = join(folder, 'runs.jsonl');
    writeEvents(file, interleaved(1, IMPORT_EVENTS));
    const alone = await startTrimtab(['up']);
    const fullSpeed = await importDuring(alone, file, () => sleep(ALONE_MS));
    await alone.stop();

    const port = await freePort();
    const [bare, server] = [
      await startPeer('bare-http', [String(port)], 'ready'),
      await startTrimtab(['up']),
    ];
    const agent = new Agent({ keepAlive: true });
    const roundTrip = (method: string, body?: string) =>
      new Promise((resolve, reject) => {
        request({ host: HOST, port, method, agent }, (response) => response.resume().on('end', resolve))
          .on('error', reject)
          .end(body);
      });
    const problems: unknown[] = [];
    const trimtab = new Trimtab({ url: server.url, onProblem: (problem) => problems.push(problem) });
    const calls = toolCalls();

    /** The two take turns, step by step, so both meet the same load. Each pass has calls of its own. */
    async function compare(measure: string): Promise<Row[]> {
      const [ours, theirs]: [number[], number[]] = [[], []];
      const session = trimtab.session();
      for (const { name, params, output, success } of calls.splice(0, STEPS)) {
        await sleep(PAUSE_MS);
        let start = performance.now();
        session.toolInvoked({ name, params, output, success });
        await session.context();
        ours.push(performance.now() - start);
        await sleep(PAUSE_MS);
        start = performance.now();
        await roundTrip('POST', JSON.stringify({ name, params, output, success }));
        await roundTrip('GET');
        theirs.push(performance.now() - start);
      }
      if (problems.length > 0) throw new Error(`The SDK gave up on a step: ${JSON.stringify(problems[0])}`);
      return latencies(measure, ours, theirs, 'bare HTTP and a synced write', 3);
    }

    await compare('warming up');
    const rows = await compare('SDK: record a call, get its context');

    const stop = keepRunning(['sql', '--url', server.url, HEAVY_QUERY]);
    await sleep(2000);
    rows.push(...(await compare('The same, during a heavy query')));
    stop();

    const rate = await importDuring(server, file, async () =>
      rows.push(...(await compare('The same, during an import'))),
    );
    rows.push(shareRow('The import, meanwhile', rate, fullSpeed, 'alone', 0.5));

    agent.destroy();
    await Promise.all([trimtab.close(), bare.stop(), server.stop()]);
    return rows;
  });
}
