import { execFile } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { eventToJson } from '@trimtab/events';
import { Trimtab } from '@trimtab/sdk';
import { freePort, HOST, until } from '../rig/index.ts';
import { BIN, readMetric, startPeer, startTrimtab } from './processes.ts';
import { latencies, perSecond, type Row } from './rows.ts';
import { inScratchFolder } from './scratch.ts';
import { inChunks, interleaved, toolCalls } from './workload.ts';

const STEPS = 800;
/** An agent thinks between its calls. */
const PAUSE_MS = 4;
const IMPORT_EVENTS = 200_000;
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

export function measureSdk(): Promise<Row[]> {
  return inScratchFolder(async (folder) => {
    const file = join(folder, 'runs.jsonl');
    for (const chunk of inChunks(interleaved(1, IMPORT_EVENTS), 10_000)) {
      appendFileSync(file, chunk.map((event) => `${JSON.stringify(eventToJson(event))}\n`).join(''));
    }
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

    /** The two take turns, step by step, so both meet the same load. */
    async function compare(measure: string): Promise<Row[]> {
      const [ours, theirs]: [number[], number[]] = [[], []];
      const session = trimtab.session();
      for (const { name, params, output, success } of calls.slice(0, STEPS)) {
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

    let stop = keepRunning(['sql', '--url', server.url, HEAVY_QUERY]);
    await sleep(2000);
    rows.push(...(await compare('The same, during a heavy query')));
    stop();

    const taken = () => readMetric(server, 'trimtab_intake_events_total');
    const before = await taken();
    stop = keepRunning(['import', '--url', server.url, file]);
    await until('the import to begin', async () => (await taken()) > before + 5000);
    const [startMs, startCount] = [performance.now(), await taken()];
    const importing = await compare('The same, during an import');
    const rate = (((await taken()) - startCount - STEPS) / (performance.now() - startMs)) * 1000;
    stop();
    rows.push(...importing, {
      measure: 'The import, meanwhile',
      ours: perSecond(rate),
      baseline: '',
      result: '',
      target: '',
    });

    agent.destroy();
    await Promise.all([trimtab.close(), bare.stop(), server.stop()]);
    return rows;
  });
}
