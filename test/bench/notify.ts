import { setTimeout as sleep } from 'node:timers/promises';
import { type Receiver, type Server, startReceiver, stopAll, until } from '../rig/index.ts';
import type { Cluster } from './cluster.ts';
import { startTrimtab } from './processes.ts';
import { median, ms, type Row } from './rows.ts';

const ALARMS = 15;
const KILLS = 3;
const TARGET_MS = 2000;
/** Longer than the pause between two rounds, so that each alarm is a lone one. */
const QUIET_MS = 1200;

function row(measure: string, times: readonly number[], baseline = ''): Row {
  const ours = `${ms(median(times))}, at most ${ms(Math.max(...times))}`;
  const met = Math.max(...times) <= TARGET_MS;
  return { measure, ours, baseline, result: '', target: `≤ ${ms(TARGET_MS)}`, met };
}

async function measure(mode: string, receiver: Receiver, api: Server, notifier: Server): Promise<Row[]> {
  async function overspend(session_id: string): Promise<void> {
    const event = { type: 'llm_called', session_id, agent_id: 'ci', model: 'gpt-4o', cost_usd: 6 };
    const headers = { 'content-type': 'application/json' };
    const response = await fetch(`${api.url}/v1/events`, {
      method: 'POST',
      headers,
      body: JSON.stringify(event),
    });
    if (!response.ok) throw new Error(await response.text());
  }
  async function arrivalOf(session: string, reply: Receiver['reply']): Promise<number> {
    const found = () =>
      receiver.requests.find((one) => one.reply === reply && one.text.includes(`"${session}"`));
    return (await until(`the alarm of ${session}`, found)).atMs;
  }

  const lone: number[] = [];
  for (let index = 0; index < ALARMS; index++) {
    await sleep(QUIET_MS);
    const sentAtMs = performance.now();
    await overspend(`${mode}-${index}`);
    lone.push((await arrivalOf(`${mode}-${index}`, 200)) - sentAtMs);
  }

  const [sinceKill, startUp]: [number[], number[]] = [[], []];
  for (let index = 0; index < KILLS; index++) {
    const session = `${mode}-killed-${index}`;
    receiver.reply = 'hang';
    await overspend(session);
    await arrivalOf(session, 'hang');
    const killedAtMs = performance.now();
    await notifier.kill();
    receiver.reply = 200;
    await notifier.start();
    startUp.push(performance.now() - killedAtMs);
    sinceKill.push((await arrivalOf(session, 200)) - killedAtMs);
  }
  return [
    row(`Event to webhook, ${mode}`, lone),
    row(`\`kill -9\` to webhook, ${mode}`, sinceKill, `restart until ready: ${ms(median(startUp))}`),
  ];
}

/** From posting the event that overspends a policy's budget, and from killing the notifier in mid-delivery. */
export async function measureNotify(cluster: Cluster): Promise<Row[]> {
  const receiver = await startReceiver();
  const settings = {
    TRIMTAB_AGENTS: '[{match: {agent_id: ci}, budget: {max_cost_usd: 5}}]',
    TRIMTAB_NOTIFY: JSON.stringify([{ url: receiver.url, secret: receiver.secret }]),
    TRIMTAB_EMBEDDINGS_PROVIDER: 'none',
  };
  const local = await startTrimtab(['up'], settings);
  const rows = await measure('local', receiver, local, local).finally(() => local.stop());

  const { env, log } = await cluster.namespaceWith([], 12);
  await log.close();
  const run = (worker: string) => startTrimtab(['run', worker], { ...env, ...settings });
  const [api, observer, notifier] = await Promise.all([run('api'), run('observer'), run('notifier')]);
  const more = await measure('cluster', receiver, api, notifier).finally(() =>
    stopAll([api, observer, notifier, receiver]),
  );
  return [...rows, ...more];
}
