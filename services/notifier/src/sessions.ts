import { type Assessment, type SessionRef, sessionKey } from '@trimtab/events';
import { waitUntilRead } from '@trimtab/log';
import { restore, type SessionState } from '@trimtab/observers';
import type { NotifierOptions } from './options.ts';

export interface Session {
  /** Null once it is erased. */
  readonly state: SessionState | null;
  /** Where in the log its last event stands. */
  readonly partition: number;
  readonly offset: number;
}

type Stores = Pick<NotifierOptions, 'log' | 'state'>;

/** Less than the minute after which a batch counts as stuck. */
const MAX_REFOLD_WAIT_MS = 45_000;

/** By `sessionKey`. A session that the store does not have is left out. */
export async function loadSessions(
  { state }: Stores,
  refs: readonly SessionRef[],
): Promise<Map<string, Session>> {
  const distinct = [...new Map(refs.map((ref) => [sessionKey(ref), ref]))];
  const loaded = distinct.length > 0 ? await state.load(distinct.map(([, ref]) => ({ ref }))) : [];
  const sessions = new Map<string, Session>();
  for (const [index, [key, ref]] of distinct.entries()) {
    const saved = loaded[index]?.saved;
    if (!saved) continue;
    const { snapshot, partition, offset } = saved;
    sessions.set(key, { state: snapshot && restore(snapshot, ref), partition, offset });
  }
  return sessions;
}

/** State is saved before its assessments are published, so one that is missing or older than they are was lost. */
export function isBehind(session: Session | undefined, { call_index, timestamp = 0 }: Assessment): boolean {
  if (!session) return true;
  const { state } = session;
  return state !== null && (state.call_index < call_index || (state.time ?? 0) < timestamp);
}

/** The assessments' sessions. If one was lost, the observer is first given time to fold it again. */
export async function sessionsOf(
  stores: Stores,
  assessments: readonly Assessment[],
  signal: AbortSignal,
): Promise<Map<string, Session>> {
  const sessions = await loadSessions(stores, assessments);
  if (!assessments.some((one) => isBehind(sessions.get(sessionKey(one)), one))) return sessions;
  await waitUntilRead(
    stores.log,
    { group: 'observer', topic: 'events' },
    { maxMs: MAX_REFOLD_WAIT_MS, signal },
  );
  return loadSessions(stores, assessments);
}
