import { messageOf, nowMicros, type SessionRef, sessionKey } from '@trimtab/events';
import { inHoldout } from '@trimtab/memory';
import { LRUCache } from 'lru-cache';
import type { ApiContext } from '../../context.ts';

const MAX_REMEMBERED = 100_000;

/**
 * Gives a function that tells whether a session's feedback is withheld. It records each side once, so that the
 * report compares sessions that asked for feedback with others that did.
 */
export function createFeedbackHoldout({
  memory,
  intake,
  logger,
}: Pick<ApiContext, 'memory' | 'intake' | 'logger'>): (session: SessionRef) => boolean {
  const share = memory.holdout?.feedback ?? 0;
  if (share === 0) return () => false;
  const sides = new LRUCache<string, boolean>({ max: MAX_REMEMBERED });

  return function isWithheld(session) {
    const key = sessionKey(session);
    const known = sides.get(key);
    if (known !== undefined) return known;
    const withheld = inHoldout('feedback', session, share);
    sides.set(key, withheld);
    const type = withheld ? 'feedback_withheld' : 'feedback_offered';
    // The agent does not wait for this, and the fixed id makes a repeat count once.
    intake([{ ...session, type, event_id: `trimtab:${type}`, timestamp: nowMicros() }]).catch((error) => {
      sides.delete(key);
      logger.warn(`could not record ${type}: ${messageOf(error)}`);
    });
    return withheld;
  };
}
