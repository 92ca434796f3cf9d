import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { cached, installPython, runTool, until } from '../rig/index.ts';
import { BIN, cpuSeconds, peerPath, readMetric, residentBytes, startTrimtab } from './processes.ts';
import { megabytes, memoryRow, percent, perSecond, type Row, times } from './rows.ts';
import { inScratchFolder } from './scratch.ts';
import { interleaved } from './workload.ts';

// The batch that OpenTelemetry's exporters send by default.
const SPANS_PER_REQUEST = 512;
const REQUESTS = 200;
const PHOENIX_REQUESTS = 6;
const SENDERS = 4;
// The embedding model is unloaded after a minute without work.
const SETTLE_SECONDS = 90;
const REST_SECONDS = 60;

/** It does not start on the OpenTelemetry that it asks for, and pip cannot resolve both wishes at once. */
async function installPhoenix(): Promise<string> {
  const python = await installPython(['--no-compile', 'arize-phoenix~=20.26.0']);
  await runTool(python, [
    '-m',
    'pip',
    'install',
    '--no-compile',
    'opentelemetry-sdk<1.42',
    'opentelemetry-exporter-otlp<1.42',
  ]);
  return python;
}

function writeCalls(path: string): void {
  const lines: string[] = [];
  for (const event of interleaved(50, 2 * REQUESTS * SPANS_PER_REQUEST)) {
    if (event.type !== 'llm_called' && event.type !== 'tool_invoked') continue;
    if (lines.push(JSON.stringify(event)) === REQUESTS * SPANS_PER_REQUEST) break;
  }
  writeFileSync(path, lines.join('\n'));
}

async function timeTrimtab(folder: string) {
  const bodies = readdirSync(folder)
    .filter((name) => name.endsWith('.otlp'))
    .sort()
    .map((name) => readFileSync(join(folder, name)));
  const server = await startTrimtab(['up']);
  const start = performance.now();
  async function send(): Promise<void> {
    for (let body = bodies.shift(); body; body = bodies.shift()) {
      const response = await fetch(`${server.url}/v1/traces`, {
        method: 'POST',
        headers: { 'content-type': 'application/x-protobuf' },
        body,
      });
      if ((await response.arrayBuffer()).byteLength > 0 || !response.ok)
        throw new Error(`Spans were refused: ${response.status}`);
    }
  }
  await Promise.all(Array.from({ length: SENDERS }, send));
  const events = await readMetric(server, 'trimtab_intake_events_total');
  await until(
    'the sink',
    async () => (await readMetric(server, 'trimtab_sink_records_total', 'topic="events"')) >= events,
  );
  const seconds = (performance.now() - start) / 1000;
  const query = 'SELECT (SELECT count() FROM llm_calls) + (SELECT count() FROM tool_calls) AS calls';
  const [{ calls }] = JSON.parse(
    await runTool(process.execPath, [BIN, 'sql', '--json', '--url', server.url, query]),
  );
  const peakBytes = residentBytes(server, 'VmHWM');
  await server.stop();
  if (Number(calls) !== REQUESTS * SPANS_PER_REQUEST) throw new Error(`Only ${calls} spans were stored.`);
  return { rate: calls / seconds, peakBytes };
}

/** A server that has done the demo's work, and then nothing for a while. */
async function atRest(phoenixBytes: number): Promise<Row[]> {
  const server = await startTrimtab(['up'], {
    TRIMTAB_EMBEDDINGS_PROVIDER: 'local',
    TRIMTAB_EMBEDDINGS_CACHE: await cached('models', async () => {}),
  });
  await runTool(process.execPath, [BIN, 'demo', '--url', server.url]);
  await sleep(SETTLE_SECONDS * 1000);
  const before = cpuSeconds(server);
  await sleep(REST_SECONDS * 1000);
  const [share, bytes] = [(cpuSeconds(server) - before) / REST_SECONDS, residentBytes(server, 'VmRSS')];
  await server.stop();
  return [
    memoryRow('Local mode at rest, memory', bytes, 450e6, `Phoenix: ${megabytes(phoenixBytes)}`),
    {
      measure: 'Local mode at rest, share of a core',
      ours: percent(share),
      baseline: '',
      result: '',
      target: '< 1%',
      met: share < 0.01,
    },
  ];
}

export function measureOtlp(): Promise<Row[]> {
  return inScratchFolder(async (folder) => {
    const python = await installPhoenix();
    writeCalls(join(folder, 'calls.jsonl'));
    await runTool(python, [
      peerPath('write-spans.py'),
      join(folder, 'calls.jsonl'),
      folder,
      String(SPANS_PER_REQUEST),
    ]);
    const args = [folder, String(PHOENIX_REQUESTS), String(PHOENIX_REQUESTS * SPANS_PER_REQUEST)];
    const phoenix = JSON.parse(
      await runTool('unshare', ['--net', '--map-root-user', python, peerPath('time-phoenix.py'), ...args]),
    );
    const { rate, peakBytes } = await timeTrimtab(folder);
    const ratio = rate / phoenix.rate;
    return [
      {
        measure: 'OTLP spans sent until all can be queried, local mode',
        ours: perSecond(rate),
        baseline: `Phoenix: ${perSecond(phoenix.rate)}`,
        result: times(ratio),
        target: '≥ 100×',
        met: ratio >= 100,
      },
      memoryRow('Its peak memory', peakBytes, 700e6),
      ...(await atRest(phoenix.residentBytes)),
    ];
  });
}
