import { type Event, sessionKey } from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import { type AgentRole, type Baseline, findBaselines, type SessionTotals } from '@trimtab/memory';
import type { Warehouse } from '@trimtab/warehouse';

const MAX_AGENTS = 10_000;
const MAX_SESSIONS = 200_000;
const KEPT_MS = 60_000;

const roleOf = ({ agent_id, parent_session_id }: SessionTotals): AgentRole => ({
  agent_id,
  is_child: parent_session_id !== '',
});
const agentKey = (session: SessionTotals) => JSON.stringify([session.project, roleOf(session)]);

export function createBaselines(warehouse: Warehouse) {
  const known = lru<{ readonly baseline: Baseline | undefined }>(MAX_AGENTS, { ttl: KEPT_MS });
  // Only saves repeats: the event's id is fixed.
  const given = lru<true>(MAX_SESSIONS);

  async function lookUp(sessions: readonly SessionTotals[]): Promise<void> {
    const missing = [...new Map(sessions.map((one) => [agentKey(one), one]))].filter(
      ([key]) => !known.has(key),
    );
    for (const project of new Set(missing.map(([, session]) => session.project))) {
      const own = missing.filter(([, session]) => session.project === project);
      const baselines = await findBaselines(
        warehouse,
        project,
        own.map(([, session]) => roleOf(session)),
      );
      for (const [at, [key]] of own.entries()) known.set(key, { baseline: baselines[at] });
    }
  }

  return {
    /** An agent that lacked a baseline may have one, now that more of its runs are over. */
    noteChanged(sessions: readonly SessionTotals[]): void {
      for (const key of sessions
        .filter(({ status, verdict }) => status !== 'running' || verdict)
        .map(agentKey))
        if (!known.peek(key)?.baseline) known.delete(key);
    },

    /** The events that give these running sessions their agent's baseline, unless they have it. */
    async eventsFor(running: readonly SessionTotals[]): Promise<Event[]> {
      const waiting = running.filter((session) => session.agent_id && !given.has(sessionKey(session)));
      await lookUp(waiting);
      return waiting.flatMap((session): Event[] => {
        const { project, session_id, last_event_at: timestamp } = session;
        const baseline = known.get(agentKey(session), { allowStale: true })?.baseline;
        return baseline
          ? [
              {
                type: 'baseline_given',
                project,
                session_id,
                event_id: 'trimtab:baseline',
                timestamp,
                ...baseline,
              },
            ]
          : [];
      });
    },

    noteGiven(events: readonly Event[]): void {
      for (const event of events) given.set(sessionKey(event), true);
    },
  };
}
