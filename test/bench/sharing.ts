import { stopAll, until } from '../rig/index.ts';
import type { Cluster } from './cluster.ts';
import { READ } from './drain.ts';
import { startTrimtab } from './processes.ts';
import { percent, type Row } from './rows.ts';
import { interleaved } from './workload.ts';

export async function measureSharing(cluster: Cluster): Promise<Row[]> {
  const total = 200_000;
  const { env, log, append } = await cluster.namespaceWith([], 2);
  const workers = [
    await startTrimtab(['run', 'observer'], env),
    await startTrimtab(['run', 'observer'], env),
  ];
  const counts = () => Promise.all(workers.map(READ.observer));
  let round = 0;
  await until('both workers to have a partition', async () => {
    await append(interleaved(20, 20, `probe-${round++}`));
    return (await counts()).every((count) => count > 0);
  });
  await append(interleaved(1000, total));
  const sum = (values: number[]) => values.reduce((a, b) => a + b);
  await until('the workers to finish', async () => sum(await counts()) >= total + round * 20);
  const shares = (await counts()).map((count, _, all) => count / sum(all));
  await Promise.all([stopAll(workers), log.close()]);
  return [
    {
      measure: 'Two workers on two partitions',
      ours: shares.map(percent).join(' and '),
      baseline: '',
      result: '',
      target: 'even (45% to 55%)',
      met: Math.min(...shares) >= 0.45,
    },
  ];
}
