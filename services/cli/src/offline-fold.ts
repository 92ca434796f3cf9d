import { type Assessment, type Event, sessionKey } from '@trimtab/events';
import { type Fold, restore, type SessionState, snapshot } from '@trimtab/observers';
import { digestEventId } from '@trimtab/state';
import { plain } from './output.ts';
import { SpillFile } from './spill-file.ts';

interface Session {
  state: SessionState;
  readonly ids: Set<bigint>;
}

/**
 * Folds events of any number of sessions in this process, counting a repeated id once, as the server does.
 * Past `openSessions`, the one opened longest ago waits on disk, so memory does not grow with the file.
 */
export function createOfflineFold(fold: Fold, openSessions = 5000) {
  const open = new Map<string, Session>();
  const spillFile = new SpillFile();
  const reported = new Set<string>();
  let sessionCount = 0;

  function sessionOf(event: Event): Session {
    const key = sessionKey(event);
    let session = open.get(key);
    if (session) return session;
    for (const [oldest, { state, ids }] of open) {
      if (open.size < openSessions) break;
      spillFile.put(oldest, snapshot(state), new Uint8Array(BigUint64Array.from(ids).buffer));
      open.delete(oldest);
    }
    const spilled = spillFile.get(key);
    if (spilled)
      session = { state: restore(spilled[0]), ids: new Set(new BigUint64Array(spilled[1].buffer)) };
    else {
      session = { state: fold.initial(event), ids: new Set() };
      sessionCount++;
    }
    open.set(key, session);
    return session;
  }

  return {
    sessionCount: () => sessionCount,

    step(event: Event): readonly Assessment[] {
      const session = sessionOf(event);
      const id = BigInt(digestEventId(event.event_id));
      if (session.ids.has(id)) return [];
      session.ids.add(id);
      const { state, assessments, failures } = fold.step(session.state, event);
      session.state = state;
      for (const { observer_name, message } of failures) {
        if (!reported.has(observer_name))
          console.error(`The observer ${observer_name} threw, and the others go on: ${plain(message)}`);
        reported.add(observer_name);
      }
      return assessments;
    },
  };
}
