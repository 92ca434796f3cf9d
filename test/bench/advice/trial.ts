import { join } from 'node:path';
import { Trimtab } from '@trimtab/sdk';
import { until } from '../../rig/index.ts';
import { readMetric, startTrimtab } from '../processes.ts';
import { inScratchFolder } from '../scratch.ts';
import { type Arm, NEW_ADVICE, NO_ADVICE, type Result, runAgent, WHOLE_BLOCK } from './agent.ts';
import { recordScriptedRun } from './history.ts';
import { openModel } from './model.ts';
import { openTasks, partOf, sessionIdOf } from './tasks.ts';

/** The control comes first. Only the last has a history to learn from. */
export const ARMS: Readonly<Record<string, Arm>> = {
  'no advice': NO_ADVICE,
  'whole block, as in 0.1.0': WHOLE_BLOCK,
  'new advice': NEW_ADVICE,
};

export interface Trial {
  readonly historyRuns: number;
  /** With those whose first query ran, and so were not forked. */
  readonly tasksAsked: number;
  /** Each fork's results, by arm. */
  readonly forks: readonly Readonly<Record<string, Result>>[];
}

/** Each database is a project, as it would be for a team. */
export function runTrial(env: NodeJS.ProcessEnv, arms = ARMS): Promise<Trial> {
  const model = openModel(env);
  const { ADVICE_PART: part = 'report', ADVICE_FORKS: wanted = '80' } = env;
  return inScratchFolder(async (folder) => {
    const tasks = openTasks(env.ADVICE_TASKS, folder);
    const server = await startTrimtab(['up'], {
      TRIMTAB_DATA: join(folder, 'data'),
      TRIMTAB_EMBEDDINGS_PROVIDER: 'none',
    });
    const clients = new Map<string, Trimtab>();
    function clientOf(project: string): Trimtab {
      const onProblem = ({ message }: { message: string }) => console.error(message);
      const client =
        clients.get(project) ??
        new Trimtab({ url: server.url, project, contextTimeoutMs: 10_000, onProblem });
      clients.set(project, client);
      return client;
    }
    try {
      let historyRuns = 0;
      for (const task of tasks.all.filter((one) => partOf(one) === 'history'))
        historyRuns += Number(await recordScriptedRun(clientOf(task.db), tasks, task));
      for (const client of clients.values()) await client.flush();
      const captured = () => readMetric(server, 'trimtab_curator_trajectories_total', 'captured');
      await until('the history to be read', async () => (await captured()) >= historyRuns, 600_000);

      const forks: Record<string, Result>[] = [];
      let tasksAsked = 0;
      // The easiest first, since a small model's queries for the others are seldom SQL at all.
      const asked = ['easy', 'medium'].flatMap((level) => tasks.all.filter((one) => one.hardness === level));
      for (const task of asked.filter((one) => partOf(one) === part)) {
        if (forks.length >= Number(wanted)) break;
        tasksAsked++;
        const fork: Record<string, Result> = {};
        for (const [name, arm] of Object.entries(arms)) {
          // A project of its own keeps a control from teaching or being taught.
          const project = arm === NO_ADVICE || arm === WHOLE_BLOCK ? `control-${tasksAsked}` : task.db;
          const session = clientOf(project).session({
            session_id: sessionIdOf(task, name),
            agent_id: 'live',
            task: task.question,
          });
          fork[name] = await runAgent(model, tasks, task, session, arm);
          if (!fork[name].firstFailed) break;
        }
        if (Object.values(fork)[0]?.firstFailed) forks.push(fork);
        console.error(`${forks.length} forks from ${tasksAsked} tasks`);
      }
      return { historyRuns, tasksAsked, forks };
    } finally {
      tasks.close();
      await Promise.all([...clients.values()].map((client) => client.close()));
      await server.stop();
    }
  });
}
