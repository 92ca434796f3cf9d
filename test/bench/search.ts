import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { formatRow, type Row, TABLE_HEAD } from './rows.ts';
import {
  embedRuns,
  measureRecall,
  measureTrajectorySpeed,
  multiplyTrajectories,
} from './search/trajectories.ts';
import { indexRuns, measureOverlap, measureTurnSpeed, multiplyTurns } from './search/turns.ts';

/** The quality of both searches on the workload, then their speed on 100,000 runs. It needs python3 and 5 GB of disk. */
export async function measureSearch(): Promise<Row[]> {
  const folder = mkdtempSync(join(tmpdir(), 'trimtab-bench-'));
  const [turns, trajectories] = [join(folder, 'turns'), join(folder, 'trajectories')];
  try {
    await indexRuns(turns);
    await embedRuns(trajectories);
    const quality = [await measureOverlap(turns), ...(await measureRecall(trajectories))];
    await multiplyTurns(turns);
    await multiplyTrajectories(trajectories);
    return [...quality, ...(await measureTurnSpeed(turns)), ...(await measureTrajectorySpeed(trajectories))];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  console.log([TABLE_HEAD, ...(await measureSearch()).map(formatRow)].join('\n'));
  process.exit(0);
}
