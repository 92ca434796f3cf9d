import { deepStrictEqual } from 'node:assert';
import type { Assessment, Event } from '@trimtab/events';
import { createAssessmentCodec } from '@trimtab/events/avro';
import { parseDeadLetter } from '@trimtab/log';
import { startObserver } from '@trimtab/observer';
import { createFold, defaultObservers, resources, restore, snapshot } from '@trimtab/observers';
import { SimulatedState } from './simulated-state.ts';
import { World } from './world.ts';

// With an assessment on every call, each event has an output that can go missing.
const fold = createFold({
  observers: defaultObservers().map((config) =>
    config.observer.name === 'Resources'
      ? { observer: resources(), trigger: { on_every_call: true } }
      : config,
  ),
});

export function cleanFold(events: readonly Event[]) {
  let state = fold.initial(events[0] as Event);
  const assessments: Assessment[] = [];
  for (const event of events) {
    const step = fold.step(state, event);
    state = step.state;
    assessments.push(...step.assessments);
  }
  return { state, assessments };
}

async function check({ log, sessions }: World, state: SimulatedState): Promise<void> {
  const codec = createAssessmentCodec(log.schemas);
  for (const [session_id, events] of sessions) {
    const expected = cleanFold(events);
    const { saved } = state.load({ ref: events[0] as Event });
    deepStrictEqual(
      saved?.version,
      events.length,
      `session ${session_id} took in ${saved?.version} of ${events.length} events`,
    );
    deepStrictEqual(saved.snapshot && restore(saved.snapshot), restore(snapshot(expected.state)));
    // Whole records, so a repeat that differs in any byte shows up as one too many.
    const published = log.records('assessments').filter(({ key }) => key === session_id);
    const wanted = await codec.encode(expected.assessments);
    deepStrictEqual(
      [...new Set(published.map(({ value }) => value?.toString('latin1')))],
      wanted.map(({ value }) => value.toString('latin1')),
    );
  }
  const place = (record?: { partition: number; offset: number }) => `${record?.partition}/${record?.offset}`;
  const unreadable = log.records('events').filter(({ value }) => value?.toString() === 'unreadable');
  deepStrictEqual(
    new Set(log.records('dead-letters').map(parseDeadLetter).map(place)),
    new Set(unreadable.map(place)),
  );
}

/** Runs the real observer worker through one seed's faults. Throws unless it ends as one clean fold does. */
export async function simulateObserver(seed: number): Promise<readonly string[]> {
  const world = new World(seed);
  const { random, scheduler } = world;
  const state = new SimulatedState();
  const lossRate = random.pick([0, 0.02]);
  await world.run(
    ({ life, ...setting }) => startObserver({ ...setting, fold, state: state.viewOf(scheduler, life) }),
    () => {
      if (!random.chance(lossRate)) return;
      const wiped = random.chance(0.5);
      if (wiped) state.wipe();
      else state.loseWrites(1 + random.below(6));
      scheduler.trace.push(`state ${wiped ? 'wiped' : 'lost_writes'}`);
    },
  );
  await check(world, state);
  return scheduler.trace;
}
