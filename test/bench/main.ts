import { availableParallelism, cpus, totalmem } from 'node:os';
import { reportAdvice } from './advice.ts';
import { type Cluster, startCluster } from './cluster.ts';
import { measureDisk } from './disk.ts';
import { measureFold } from './fold.ts';
import { measureHook } from './hook.ts';
import { measureLatency } from './latency.ts';
import { measureNotify } from './notify.ts';
import { measureOtlp } from './otlp.ts';
import { measureAgainstRelease } from './release.ts';
import { measureReplay } from './replay.ts';
import { measureRoutes } from './routes.ts';
import { formatRow, type Row, TABLE_HEAD } from './rows.ts';
import { measureSdk } from './sdk.ts';
import { measureSearch } from './search.ts';
import { measureSharing } from './sharing.ts';
import { measureSilence } from './silence.ts';
import { measureFleet, measureThroughput } from './throughput.ts';
import { WORKLOAD } from './workload.ts';

let cluster: Cluster | undefined;

function onCluster(measure: (cluster: Cluster) => Promise<Row[]>): () => Promise<Row[]> {
  return async () => {
    cluster ??= await startCluster();
    return measure(cluster);
  };
}

// Those that need a cluster come last, so that its servers take no time from the others.
const MEASURES: Record<string, () => Promise<Row[]>> = {
  fold: measureFold,
  hook: measureHook,
  sdk: measureSdk,
  otlp: measureOtlp,
  disk: measureDisk,
  search: measureSearch,
  replay: measureReplay,
  latency: onCluster(measureLatency),
  notify: onCluster(measureNotify),
  throughput: onCluster(measureThroughput),
  routes: onCluster(measureRoutes),
  sharing: onCluster(measureSharing),
  silence: onCluster(measureSilence),
  fleet: onCluster(measureFleet),
  ...(process.env.BENCH_RELEASE && { release: onCluster(measureAgainstRelease) }),
};

// `backlog` is the earlier name of `fleet`.
const asked = process.argv.slice(2).map((name) => (name === 'backlog' ? 'fleet' : name));
// It needs a model and has a table of its own, so it runs only when it is named alone.
if (asked.join() === 'advice') {
  console.log(await reportAdvice());
  process.exit(0);
}
const unknown = asked.find((name) => !Object.hasOwn(MEASURES, name));
if (unknown) {
  console.error(
    `There is no measure "${unknown}". Name none, advice alone, or any of: ${Object.keys(MEASURES).join(', ')}.`,
  );
  process.exit(1);
}

console.log(
  `${availableParallelism()} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}, ${WORKLOAD}\n`,
);
console.log(TABLE_HEAD);
try {
  for (const [name, measure] of Object.entries(MEASURES)) {
    if (asked.length === 0 || asked.includes(name))
      for (const row of await measure()) console.log(formatRow(row));
  }
} finally {
  await cluster?.stop();
}
process.exit(0);
