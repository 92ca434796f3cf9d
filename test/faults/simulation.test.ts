import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { migrate } from '@trimtab/warehouse';
import { openEmbeddedWarehouse } from '@trimtab/warehouse/embedded';
import { expect, test, vi } from 'vitest';
import { ROOT } from '../rig/index.ts';
import { simulateObserver } from './simulation/observer.ts';
import { FAULTS } from './simulation/scheduler.ts';
import { simulateSink } from './simulation/sink.ts';

// Tens of thousands of workers start here, and each would compile the same two schemas.
vi.mock('../../libs/events/src/avro/bounded-type.ts', async (original) => {
  const real = await original();
  const types = new Map();
  const boundedType = (schema) =>
    types.get(schema.name) ?? types.set(schema.name, real.boundedType(schema)).get(schema.name);
  return { ...real, boundedType };
});

/** SEEDS=17 replays one seed, and SEEDS=1-50000 runs a range. */
async function runSeeds(count, simulate) {
  const [first, last = first] = (process.env.SEEDS ?? `1-${count}`).split('-').map(Number);
  const struck = new Set();
  for (let seed = first; seed <= last; seed++) {
    const trace = await simulate(seed).catch((cause) => {
      throw new Error(`Seed ${seed} fails. Replay it with SEEDS=${seed}.`, { cause });
    });
    for (const step of trace) struck.add(step);
  }
  return (wanted) => (process.env.SEEDS ? [] : wanted.filter((step) => !struck.has(step)));
}

const everyFaultAt = (calls) => calls.flatMap((call) => FAULTS.map((fault) => `${call} ${fault}`));
const long = { timeout: process.env.SEEDS ? 0 : 600_000 };

test('the observer ends as one clean fold does, with every fault at every I/O step', long, async () => {
  const missed = await runSeeds(1000, simulateObserver);
  const calls = [
    'fetch',
    'registry',
    'checkpoint',
    'load',
    'save',
    'append_assessments',
    'append_dead-letters',
    'advance',
    'commit',
  ];
  expect(missed([...everyFaultAt(calls), 'state wiped', 'state lost_writes'])).toEqual([]);
});

test('a seed replays step for step', async () => {
  const [first, again, other] = [
    await simulateObserver(7),
    await simulateObserver(7),
    await simulateObserver(8),
  ];
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});

test(
  'the sink stores each event and assessment once, with every fault at every I/O step',
  long,
  async (context) => {
    const path = mkdtempSync(join(tmpdir(), 'trimtab-simulation-'));
    const warehouse = await openEmbeddedWarehouse({ path });
    context.onTestFinished(() => warehouse.close().then(() => rmSync(path, { recursive: true })));
    await migrate(warehouse, join(ROOT, 'schemas', 'clickhouse'));
    const missed = await runSeeds(15, (seed) => simulateSink(seed, warehouse));
    expect(
      missed(
        everyFaultAt([
          'fetch',
          'query',
          'insert_stored_events',
          'insert_stored_sessions',
          'insert_stored_assessments',
        ]),
      ),
    ).toEqual([]);
  },
);
