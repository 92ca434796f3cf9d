import { type Assessment, type Event, sessionKey } from '@trimtab/events';
import { type Fold, restore, type SessionState, snapshot } from '@trimtab/observers';
import { plain } from './output.ts';

// A file can hold very many sessions. Those not touched lately are kept as snapshots, which are far smaller.
const OPEN_SESSIONS = 2000;

/** Folds events of any number of sessions in this process, counting a repeated id once, as the server does. */
export function createOfflineFold(fold: Fold) {
  const sessions = new Map<string, { state: SessionState | Uint8Array; readonly ids: Set<string> }>();
  const reported = new Set<string>();
  let open: { state: SessionState | Uint8Array }[] = [];

  function stateOf(session: { state: SessionState | Uint8Array }): SessionState {
    if (!(session.state instanceof Uint8Array)) return session.state;
    const state = restore(session.state);
    keepOpen(session);
    return state;
  }

  function keepOpen(session: { state: SessionState | Uint8Array }): void {
    if (open.length === OPEN_SESSIONS) {
      for (const idle of open) idle.state = snapshot(idle.state as SessionState);
      open = [];
    }
    open.push(session);
  }

  return {
    sessionCount: () => sessions.size,

    step(event: Event): readonly Assessment[] {
      const key = sessionKey(event);
      let session = sessions.get(key);
      if (!session) {
        session = { state: fold.initial(event), ids: new Set() };
        sessions.set(key, session);
        keepOpen(session);
      }
      if (session.ids.has(event.event_id)) return [];
      session.ids.add(event.event_id);
      const { state, assessments, failures } = fold.step(stateOf(session), event);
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
