import { deepStrictEqual } from 'node:assert';
import type { Event } from '@trimtab/events';
import { createAssessmentCodec } from '@trimtab/events/avro';
import { startSink } from '@trimtab/sink';
import type { Warehouse } from '@trimtab/warehouse';
import { cleanFold } from './observer.ts';
import { World } from './world.ts';

async function check({ sessions, project }: World, warehouse: Warehouse): Promise<void> {
  const rows = (columns: string, view: string) =>
    warehouse.query(`SELECT ${columns} FROM ${view} WHERE project = {project:String} ORDER BY ALL`, {
      project,
    });
  const runs = [...sessions];
  const count = (events: Event[], type: string) => events.filter((event) => event.type === type).length;
  deepStrictEqual(
    await rows('session_id, event_index, event_id', 'events'),
    runs.flatMap(([session_id, events]) =>
      events.map(({ event_id }, index) => ({ session_id, event_index: index + 1, event_id })),
    ),
  );
  deepStrictEqual(
    await rows('session_id, event_count, llm_call_count, tool_call_count, assessment_count', 'sessions'),
    runs.map(([session_id, events]) => ({
      session_id,
      event_count: events.length,
      llm_call_count: count(events, 'llm_called'),
      tool_call_count: count(events, 'tool_invoked'),
      assessment_count: cleanFold(events).assessments.length,
    })),
  );
}

/** Runs the real sink, on a real warehouse, through one seed's faults. Throws unless each row is there once. */
export async function simulateSink(seed: number, real: Warehouse): Promise<readonly string[]> {
  const world = new World(seed);
  const { log, scheduler } = world;
  for (const events of world.sessions.values()) {
    const records = await createAssessmentCodec(log.schemas).encode(cleanFold(events).assessments);
    log.append('assessments', [...records, ...records.slice(-2)]);
  }
  await world.run(({ life, ...setting }) => {
    const warehouse: Warehouse = {
      ...real,
      query: (...args) => scheduler.call(life, 'query', () => real.query(...args)),
      command: (...args) => scheduler.call(life, 'command', () => real.command(...args)),
      insert: (table, rows) => {
        // A late insert carries the rows as they were sent.
        const sent = structuredClone([...rows]);
        return scheduler.call(life, `insert_${table}`, () => real.insert(table, sent));
      },
    };
    return startSink({ ...setting, warehouse, mask: (text) => text, price: () => undefined });
  });
  await check(world, real);
  return scheduler.trace;
}
