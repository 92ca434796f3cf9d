import type { JsonObject } from '@trimtab/events';
import * as pick from '../../pick.ts';
import type { Transcript } from '../transcript.ts';

/** A rollout writes `{completed: words}`, and `codex exec --json` writes `{status: 'completed', message: words}`. */
function addReturns(transcript: Transcript, states: unknown, key: string | undefined): void {
  for (const [child, value] of Object.entries(pick.object(states))) {
    const state = pick.object(value);
    const { completed, errored }: JsonObject =
      typeof state.status === 'string' ? { [state.status]: state.message ?? null } : state;
    if (completed === undefined && errored === undefined) continue;
    const returned = { child_session_id: pick.id(child), result: pick.text(completed ?? errored) };
    const success = errored === undefined;
    transcript.add({ type: 'child_returned', ...returned, success }, key && `${key} ${child}`);
  }
}

/** Adds what a completed item says of the thread's children. `key` names the item. */
export function readChildItem(transcript: Transcript, item: JsonObject, key: string): void {
  const child_session_id = pick.id(item.agent_thread_id);
  if (child_session_id && item.kind === 'started')
    transcript.add({ type: 'child_spawned', child_session_id }, child_session_id);
  else if (child_session_id && (item.kind === 'completed' || item.kind === 'interrupted'))
    transcript.add({ type: 'child_returned', child_session_id, success: item.kind === 'completed' }, key);
  else if (item.tool === 'wait') addReturns(transcript, item.agents_states, key);
  else if (item.tool === 'spawn_agent' && Array.isArray(item.receiver_thread_ids)) {
    const task = pick.string(item.prompt);
    for (const child of item.receiver_thread_ids.flatMap((id) => pick.id(id) ?? []))
      transcript.add({ type: 'child_spawned', child_session_id: child, task }, child);
  }
}

/** The same for an event of a rollout, of any version. */
export function readChildEvent(transcript: Transcript, event: JsonObject): void {
  const item = pick.object(event.item);
  if (event.type === 'item_completed') readChildItem(transcript, item, pick.text(item.id));
  else if (event.type === 'sub_agent_activity') readChildItem(transcript, event, pick.text(event.event_id));
  else if (event.type === 'collab_waiting_end') addReturns(transcript, event.statuses, undefined);
  else if (event.type === 'collab_agent_spawn_end' && event.new_thread_id) {
    const child_session_id = pick.id(event.new_thread_id);
    transcript.add({ type: 'child_spawned', child_session_id, task: pick.string(event.prompt) });
  }
}
