import type { EventJson } from '@trimtab/events';
import type { Answer } from './agent.ts';
import { text } from './fields.ts';
import type { Connection } from './server.ts';
import { isObjection, type Session } from './session.ts';
import { lock } from './wait.ts';

type Advised = Pick<Session, 'id' | 'notes'>;

/**
 * Asks what is new once these events are folded, and hands it to `take`. One hook asks at a time, so that each has
 * the cursor of the one before.
 */
async function ask<T>(
  connection: Connection,
  { id, notes }: Advised,
  events: readonly EventJson[],
  moreQuery: string,
  take: (context: string | undefined, cursor: string) => T,
): Promise<T | undefined> {
  const after = events.findLast(({ session_id }) => session_id === id)?.event_id;
  const release = after && lock(notes.file('asking'), connection.leftMs);
  if (!release) return undefined;
  try {
    const query = `after=${encodeURIComponent(after)}&wait_ms=${connection.leftMs}&since=${encodeURIComponent(notes.cursor)}`;
    const answer = await connection.request(
      `/v1/sessions/${encodeURIComponent(id)}/context?${query}${moreQuery}`,
    );
    if (answer?.caught_up !== true) return undefined;
    return take(text(answer.context), text(answer.cursor) ?? notes.cursor);
  } finally {
    release();
  }
}

/** The output for any advice that is new. */
export async function askAdvice(connection: Connection, { advice }: Answer, events: readonly EventJson[]) {
  if (!advice) return undefined;
  const { notes } = advice.session;
  return ask(connection, advice.session, events, '', (context, cursor) => {
    notes.cursor = cursor;
    const unsaid = [...notes.keptAdvice, context ?? []].flat();
    notes.keptAdvice = advice.output ? [] : unsaid;
    return unsaid.length > 0 ? advice.output?.(unsaid.join('\n\n')) : undefined;
  });
}

/** Verification's new caution or warning, if it has one. Any other advice stays new. */
export function askBeforeStop(connection: Connection, session: Advised, events: readonly EventJson[]) {
  return ask(connection, session, events, '&before_stop=caution', (context, cursor) => {
    const { notes } = session;
    // An older server ignores the parameter, and answers with any advice.
    if (context && isObjection(context)) {
      notes.cursor = cursor;
      return context;
    }
    // The server gives it only once, and that may have been after a call whose hook could not pass it on.
    const kept = notes.keptAdvice.findLast(isObjection);
    notes.keptAdvice = notes.keptAdvice.filter((advice) => advice !== kept);
    return kept;
  });
}
