import type { Event, Micros } from '@trimtab/events';
import type { Price } from '@trimtab/pricing';
import { eventToPayload } from './payload.ts';
import { addEvent, type SessionRow } from './session-row.ts';
import { addTurns } from './turns.ts';

/** Counts a new event into its session, and gives its row of stored_events. */
export function appendEvent(
  session: SessionRow,
  event: Event,
  receivedAt: Micros,
  price: Price,
  errorPattern = '',
) {
  const llm = event.type === 'llm_called' ? event : undefined;
  const tool = event.type === 'tool_invoked' ? event : undefined;
  const cost = llm && price(llm);
  const { text, params, fields } = eventToPayload(event);
  const turn_idx = session.turn_count;
  const turn_kind = addTurns(session, event, text);
  addEvent(session, event, receivedAt, cost);
  return {
    project: event.project,
    session_id: event.session_id,
    event_index: session.event_count,
    event_id: event.event_id,
    type: event.type,
    timestamp: event.timestamp ?? receivedAt,
    untimed: event.timestamp === undefined,
    received_at: receivedAt,
    agent_id: event.agent_id ?? session.agent_id,
    parent_session_id: session.parent_session_id,
    trace_id: event.trace_id ?? session.trace_id,
    iteration: event.iteration,
    call_index: session.tool_call_count,
    turn_idx,
    turn_kind,
    name: llm?.model ?? tool?.name,
    success: tool?.success ?? true,
    duration_ms: (llm ?? tool)?.duration_ms,
    provider: llm?.provider,
    capability: llm?.capability,
    request_id: llm?.request_id ?? tool?.call_id,
    prompt_tokens: llm?.prompt_tokens,
    completion_tokens: llm?.completion_tokens,
    cached_tokens: llm?.cached_tokens,
    cache_write_tokens: llm?.cache_write_tokens,
    reasoning_tokens: llm?.reasoning_tokens,
    context_budget: llm?.context_budget,
    context_truncated: llm?.context_truncated,
    cost_usd: cost,
    text,
    params,
    fields,
    error_pattern: errorPattern,
  };
}
