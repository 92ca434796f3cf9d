import { type Event, sessionKey } from '@trimtab/events';
import { findDescendants, MAX_TREE_DEPTH, totalsOf } from '@trimtab/history';
import { loadTotals, type SessionTotals } from '@trimtab/memory';
import { includesChildren, restore } from '@trimtab/observers';
import type { StateStore } from '@trimtab/state';
import type { Warehouse } from '@trimtab/warehouse';

async function ancestorsOf(
  warehouse: Warehouse,
  sessions: readonly SessionTotals[],
): Promise<SessionTotals[]> {
  const found = new Map<string, SessionTotals>();
  for (let level = sessions, depth = 0; level.length > 0 && depth < MAX_TREE_DEPTH; depth++) {
    const parents = level.map(({ project, parent_session_id }) => ({
      project,
      session_id: parent_session_id,
    }));
    level = await loadTotals(
      warehouse,
      parents.filter((ref) => ref.session_id && !found.has(sessionKey(ref))),
    );
    for (const session of level) found.set(sessionKey(session), session);
  }
  return [...found.values()];
}

/** For each running session above these whose budget includes its children: an event with all that they have used. */
export async function countChildren(
  warehouse: Warehouse,
  openState: () => Promise<StateStore>,
  sessions: readonly SessionTotals[],
): Promise<Event[]> {
  const running = (await ancestorsOf(warehouse, sessions)).filter(({ status }) => status === 'running');
  if (running.length === 0) return [];
  const loaded = await (await openState()).load(running.map((ref) => ({ ref })));
  const parents = running.filter((ref, at) => {
    const snapshot = loaded[at]?.saved?.snapshot;
    return snapshot && includesChildren(restore(snapshot, ref).usage);
  });
  const events: Event[] = [];
  for (const project of new Set(parents.map((parent) => parent.project))) {
    const own = parents.filter((parent) => parent.project === project);
    const { under } = await findDescendants(
      warehouse,
      project,
      own.map(({ session_id }) => session_id),
    );
    for (const { session_id, last_event_at: timestamp } of own) {
      const {
        total_tokens: tokens,
        tool_call_count: tool_calls,
        llm_call_count,
        cost_usd,
      } = totalsOf(under(session_id));
      const event_id = `trimtab:children:${llm_call_count}:${tool_calls}`;
      const used = { tokens, tool_calls, cost_usd: cost_usd ?? 0 };
      events.push({ type: 'children_counted', project, session_id, event_id, timestamp, ...used });
    }
  }
  return events;
}
