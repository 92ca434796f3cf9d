import { type ServerProcess, stopAll, until } from '../../rig/index.ts';
import { Random } from '../random.ts';
import { check } from './checker.ts';
import { allWorking, FAULTS, type FaultName } from './faults.ts';
import { Load } from './load.ts';
import { type Stack, startStack } from './stack.ts';

const describe = (process: ServerProcess) =>
  `--- ${process.name}, ${process.isRunning ? 'running' : 'ended'}\n${process.output().slice(-1500)}`;

async function drained({ lag }: Stack): Promise<boolean> {
  // Twice over: a Redis fault can send the observer back, and the sink reads what the observer writes.
  return (
    (await lag('observer')) +
      (await lag('sink')) +
      (await lag('sink', 'assessments')) +
      (await lag('notifier.pager', 'assessments')) +
      (await lag('observer')) ===
    0
  );
}

/** Starts a whole cluster, strikes it with each fault in turn under load, and checks what it holds afterwards. */
export async function runFaults(
  names: readonly FaultName[],
  seed: number,
  onFault = (_name: string, _sign: string) => {},
) {
  const owned: { stop(): Promise<unknown> }[] = [];
  let stack: Stack | undefined;
  try {
    stack = await startStack(owned);
    const load = new Load(stack.api.url, seed);
    owned.push(load);
    const scene = { stack, load, random: new Random(seed) };
    for (const name of names) {
      await allWorking(scene);
      onFault(name, await FAULTS[name](scene));
    }
    await allWorking(scene);
    await load.finish();
    await until('the workers to catch up', () => drained(scene.stack));
    const { wrong, ...counts } = await check(stack, load.acknowledged, load.poison);
    return {
      faults: names.length,
      ...counts,
      sentTwice: load.sentTwice,
      refusals: load.refusals,
      wrong: { ...wrong, badAnswers: load.badAnswers.length },
    };
  } catch (error) {
    if (stack) console.error([stack.api, ...stack.workers].map(describe).join('\n'));
    throw error;
  } finally {
    await stopAll(owned);
  }
}
