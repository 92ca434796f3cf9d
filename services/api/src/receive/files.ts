import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Event } from '@trimtab/events';
import { type FindCallHolders, Importer, type ImportTarget, type ReadOutlines } from '@trimtab/formats';
import { findCallHolders } from '@trimtab/history';
import type { StateStore } from '@trimtab/state';
import type { Warehouse } from '@trimtab/warehouse';
import type { Intake } from '../intake.ts';
import type { Upload } from './body.ts';
import { readFile } from './read-file.ts';

const EVENTS_PER_APPEND = 500;

/** Answers from the ids that session state keeps to drop repeats. */
export const targetOf = (state: StateStore, project: string): ImportTarget => ({
  async findEvents(session_id, eventIds) {
    const [loaded] = await state.load([{ ref: { project, session_id }, eventIds }]);
    return eventIds.filter((_, index) => loaded?.seen[index]);
  },
});

/** Gives a function that stores what is new in a trajectory file, and sums up what it found. */
export function createFileReceiver(
  { state, warehouse }: { state: StateStore; warehouse: Warehouse },
  intake: Intake,
  readOutlines: ReadOutlines,
) {
  const findHolders: FindCallHolders = (request) => findCallHolders(warehouse, request);

  async function append(fresh: readonly Event[]): Promise<void> {
    for (let at = 0; at < fresh.length; at += EVENTS_PER_APPEND)
      await intake(fresh.slice(at, at + EVENTS_PER_APPEND));
  }

  return async function receiveFile(upload: Upload, growing: boolean) {
    const target = targetOf(state, upload.project);
    const { format, events, ...problems } = await readFile(upload, { target, growing });
    const projectFor = upload.namesProject ? () => upload.project : undefined;
    const importer = new Importer({ readOutlines, findCallHolders: findHolders, projectFor });
    for (let at = 0; at < events.length; at += EVENTS_PER_APPEND) {
      await append(await importer.add(events.slice(at, at + EVENTS_PER_APPEND), format));
      await nextTurn();
    }
    await append(await importer.finish());
    return { ...importer.summary(), ...problems };
  };
}
