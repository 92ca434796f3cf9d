import { setTimeout as sleep } from 'node:timers/promises';
import { Trimtab } from '@trimtab/sdk';
import { ms, percentile, type Row, slowdown } from '../rows.ts';
import { toolCalls } from '../workload.ts';
import { withServer } from './server.ts';
import { ENV } from './turns.ts';

const SESSIONS = 800;
/** An agent thinks between its calls. */
const PAUSE_MS = 15;

/** New sessions each make a call that works and then one of the history's failed calls, from a server's start on. */
export function measureLessonSteps(data: string): Promise<Row[]> {
  const calls = toolCalls();
  const [working, failing] = [true, false].map((wanted) =>
    calls.filter(({ success = true }) => success === wanted),
  );
  return withServer(data, ENV, async ({ url }) => {
    const trimtab = new Trimtab({ url });
    const [plain, taught]: [number[], number[]] = [[], []];
    for (let at = 0; at < SESSIONS; at++) {
      const session = trimtab.session();
      for (const among of [working, failing] as (typeof calls)[]) {
        const { name, params, output, success } = among[
          Math.floor((at * among.length) / SESSIONS)
        ] as (typeof calls)[0];
        await sleep(PAUSE_MS);
        const start = performance.now();
        session.toolInvoked({ name, params, output, success });
        const isTaught = (await session.context()).includes('### Lesson');
        if (isTaught || among === working) (isTaught ? taught : plain).push(performance.now() - start);
      }
    }
    await trimtab.close();
    return [50, 95].map((p) => {
      const [ours, theirs] = [percentile(taught, p / 100), percentile(plain, p / 100)];
      const row = slowdown(
        `A step that brings a lesson, with 100,000 runs of history, p${p}`,
        ours,
        theirs,
        'a step without',
        2,
      );
      return { ...row, ours: `${ms(ours)} (of ${taught.length})` };
    });
  });
}
