import { join } from 'node:path';
import type { Row } from './rows.ts';
import { inScratchFolder } from './scratch.ts';
import { measureLessonSteps } from './search/lessons.ts';
import {
  embedRuns,
  measureRecall,
  measureTrajectorySpeed,
  multiplyTrajectories,
} from './search/trajectories.ts';
import { indexRuns, measureBudget, measureOverlap, measureTurnSpeed, multiplyTurns } from './search/turns.ts';

/** The quality of both searches on the workload, then their speed on 100,000 runs. It needs python3 and 5 GB of disk. */
export function measureSearch(): Promise<Row[]> {
  return inScratchFolder(async (folder) => {
    const [turns, trajectories] = [join(folder, 'turns'), join(folder, 'trajectories')];
    await indexRuns(turns);
    await embedRuns(trajectories);
    const quality = [
      await measureOverlap(turns),
      await measureBudget(turns),
      ...(await measureRecall(trajectories)),
    ];
    await multiplyTurns(turns);
    await multiplyTrajectories(trajectories);
    return [
      ...quality,
      ...(await measureTurnSpeed(turns)),
      ...(await measureLessonSteps(turns)),
      ...(await measureTrajectorySpeed(trajectories)),
    ];
  });
}
