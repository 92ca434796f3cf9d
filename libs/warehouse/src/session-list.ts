import { type SessionRef, sessionKey } from '@trimtab/events';

/** A condition for the rows of some sessions. `sessionsParam` gives its placeholder's value. */
export const IS_LISTED = '(project, session_id) IN {sessions:Array(Tuple(String, String))}';

/** The distinct sessions, as pairs of project and id. */
export function sessionsParam(sessions: readonly SessionRef[]): string[][] {
  return [...new Map(sessions.map((ref) => [sessionKey(ref), [ref.project, ref.session_id]])).values()];
}
