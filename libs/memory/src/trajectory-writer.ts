import { randomInt, randomUUID } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Event, type JsonObject, nowMicros, parseEvent, type SessionRef } from '@trimtab/events';
import type { Mask } from '@trimtab/mask';
import type { Warehouse } from '@trimtab/warehouse';
import { eraseSessions, findErased } from '@trimtab/warehouse';
import { applyChanges, type Change, maskChange } from './apply-changes.ts';
import type { Processing, TrajectoryRef } from './trajectory.ts';
import type { TrajectoryRow } from './trajectory-rows.ts';

type Owner = TrajectoryRef & SessionRef & { readonly agent_id?: string | undefined };

/** A change in its JSON form, not yet masked or checked. */
export type Draft = Pick<Change, 'type'> & JsonObject;

function draft(type: Change['type'], owner: Owner, before: TrajectoryRow | undefined): Draft {
  const { project, session_id, trajectory_id, agent_id } = owner;
  // Clocks differ between hosts, and tick in milliseconds: a change must follow the one it builds on, and two
  // made at once must not tie.
  const timestamp = Math.max(nowMicros(), (before?.updated_at ?? 0) + 1) + randomInt(1000);
  return { type, project, session_id, trajectory_id, agent_id: agent_id || undefined, timestamp };
}

export function saved(owner: Owner, data: JsonObject, before?: TrajectoryRow): Draft {
  return { ...draft('trajectory_saved', owner, before), data, created_at: before?.created_at };
}

export function processed(row: TrajectoryRow, processing: Processing): Draft {
  return { ...draft('trajectory_processed', row, row), ...processing, saved_event_id: row.saved_event_id };
}

export function deleted(row: TrajectoryRow): Draft {
  return draft('trajectory_deleted', row, row);
}

/** For after a write outside the log's order: an erasure that ran beside it may have missed its rows. */
export async function eraseAgain(warehouse: Warehouse, sessions: readonly SessionRef[]): Promise<void> {
  await eraseSessions(warehouse, await findErased(warehouse, sessions));
}

export interface WriterOptions {
  readonly warehouse: Warehouse;
  readonly mask: Mask;
  /** Resolves once the events are durable in the log. */
  append(events: readonly Event[]): Promise<void>;
}

export type WriteChanges = (drafts: readonly Draft[]) => Promise<void>;

/** Changes go to the log, and then straight to the tables, so that the writer can read them at once. */
export function createWriter({ warehouse, mask, append }: WriterOptions): WriteChanges {
  return async function write(drafts) {
    if (drafts.length === 0) return;
    const check = (json: object) => parseEvent(json, { eventId: randomUUID }) as Change;
    // The first check bounds what the mask walks; the second, what masking has made of it.
    const changes: Change[] = [];
    for (const json of drafts) {
      changes.push(check(maskChange(check(json), mask)));
      await nextTurn();
    }
    await append(changes);
    await applyChanges(warehouse, changes, (masked) => masked);
    await eraseAgain(warehouse, changes);
  };
}
