import { type Event, type EventOf, type JsonObject, sessionKey } from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import { FILE_LIMITS } from '../limits.ts';
import * as pick from '../pick.ts';
import { priceDetails } from '../usage.ts';
import {
  LINE_ATTRIBUTE,
  LINE_TYPES,
  TRAJECTORY_EVENT_TYPES,
  type TrajectoryEvent,
  type TrajectoryEventType,
} from './line.ts';

type Body = Pick<TrajectoryEvent, 'event_type' | 'data' | 'tokens_in' | 'tokens_out' | 'duration_ms'>;
type ToolEvent = EventOf<'tool_requested' | 'tool_invoked'>;

interface Session {
  readonly run_id: string;
  readonly depth: number;
  /** Calls whose code is already written. */
  readonly requested: string[];
  iteration: number;
  /** Whether that iteration has had a tool call. */
  acted: boolean;
}

function lineTypeOf(event: Event): TrajectoryEventType | undefined {
  if (event.type === 'message') return event.role === 'assistant' ? 'iteration_reasoning' : 'context_update';
  const sub = 'sub_call' in event && event.sub_call === true;
  return TRAJECTORY_EVENT_TYPES.find(
    (type) => LINE_TYPES[type][0] === event.type && type.startsWith('sub_') === sub,
  );
}

/** The texts of an event, under their keys in `data`. */
function textsOf(event: Event, type: TrajectoryEventType): JsonObject {
  if (event.type === 'message')
    return { [type === 'context_update' ? 'content' : 'reasoning']: event.content };
  const fields = event as unknown as JsonObject;
  const texts = Object.entries<string>(LINE_TYPES[type][1]).map(([key, field]) => [key, fields[field]]);
  return Object.fromEntries(texts.filter(([, value]) => value !== undefined));
}

/** A call as code: its command where it has one, and otherwise its name and arguments. */
function codeOf({ name, params }: ToolEvent): string {
  const { code, command, cmd, path } = pick.object(params);
  const script = path === undefined ? pick.string(code ?? command ?? cmd) : undefined;
  return script ?? `${name}(${params === undefined ? '' : pick.jsonText(params)})`;
}

function codeBody(event: ToolEvent): Body {
  const { name: tool, params, call_id } = event;
  return { event_type: 'iteration_code', data: { code: codeOf(event), tool, params, call_id } };
}

/** What an event adds to its texts. */
function detailsOf(event: Event): Partial<Body> {
  switch (event.type) {
    case 'session_ended': {
      const { status, stop_reason, duration_ms } = event;
      return { data: { success: status === 'completed', status, stop_reason }, duration_ms };
    }
    case 'llm_called': {
      const { cached_tokens, cache_write_tokens, reasoning_tokens, cost_usd, duration_ms } = event;
      const data = { cached_tokens, cache_write_tokens, reasoning_tokens, cost_usd, ...priceDetails(event) };
      return { data, tokens_in: event.prompt_tokens, tokens_out: event.completion_tokens, duration_ms };
    }
    case 'tool_invoked':
      return { data: { success: event.success, call_id: event.call_id }, duration_ms: event.duration_ms };
    case 'message':
      return { data: { role: event.role } };
    case 'child_spawned':
      return { data: { child_id: event.child_session_id } };
    case 'child_returned':
      return { data: { child_id: event.child_session_id, success: event.success } };
    case 'context_loaded':
      return { data: { length: event.length } };
    case 'iteration_ended':
      return { duration_ms: event.duration_ms };
    default:
      return {};
  }
}

/** An event that was read from a log becomes the line that it was. */
function restore(event: Event, event_type: TrajectoryEventType, rest: JsonObject): TrajectoryEvent {
  const data = pick.object(rest.data);
  const params = event.type === 'tool_requested' ? event.params : undefined;
  const code = data.tool
    ? { params }
    : { code: typeof params === 'string' ? params : pick.object(params).code };
  return {
    event_type,
    timestamp: (event.timestamp ?? 0) / 1e6,
    run_id: pick.text(rest.run_id),
    iteration: event.iteration,
    depth: pick.count(rest.depth) ?? 0,
    parent_id: pick.string(rest.parent_id),
    data: { ...textsOf(event, event_type), ...(params !== undefined && code), ...data },
    tokens_in: pick.number(rest.tokens_in),
    tokens_out: pick.number(rest.tokens_out),
    duration_ms: pick.number(rest.duration_ms),
  };
}

/** Turns events into lines of the JSONL log. A child session becomes a deeper part of its parent's run. */
export class EventsToLines {
  readonly #sessions = lru<Session>(FILE_LIMITS.openSessions);

  /** No line for an event that the log has no type for, and two for a call whose request was not recorded. */
  add(event: Event): TrajectoryEvent[] {
    const event_type = lineTypeOf(event);
    const rest = event.attributes?.[LINE_ATTRIBUTE];
    const session = this.#sessionOf(event);
    if (!event_type || rest === false) return [];
    if (rest) return [restore(event, event_type, pick.object(rest))];
    // A reader takes the first run_start and run_end for those of the whole run.
    if (session.depth > 0 && event_type.startsWith('run_')) return [];

    const details = detailsOf(event);
    const bodies: Body[] = [
      { event_type, ...details, data: { ...textsOf(event, event_type), ...details.data } },
    ];
    if (event.type === 'tool_requested' || event.type === 'tool_invoked') {
      const key = event.call_id ?? event.name;
      const index = session.requested.indexOf(key);
      if (event.type === 'tool_requested') {
        bodies[0] = codeBody(event);
        if (session.requested.push(key) > FILE_LIMITS.openCalls) session.requested.shift();
      } else if (index >= 0) session.requested.splice(index, 1);
      else bodies.unshift(codeBody(event));
    }
    const { run_id, depth } = session;
    const iteration = iterationOf(event, session);
    const place = { run_id, iteration, depth, parent_id: depth > 0 ? event.session_id : undefined };
    return bodies.map((body) => ({
      timestamp: (event.timestamp ?? 0) / 1e6,
      ...place,
      ...body,
      converted: true,
    }));
  }

  #sessionOf(event: Event): Session {
    const key = sessionKey(event);
    const known = this.#sessions.get(key);
    if (known) return known;
    const parent = this.#sessions.get(
      sessionKey({ project: event.project, session_id: event.parent_session_id ?? '' }),
    );
    const place = parent
      ? { run_id: parent.run_id, depth: parent.depth + 1 }
      : { run_id: event.session_id, depth: 0 };
    const session: Session = { ...place, requested: [], iteration: 0, acted: true };
    this.#sessions.set(key, session);
    return session;
  }
}

/** Where events give no model turn, each call is its own, together with what the model did before it. */
function iterationOf(event: Event, session: Session): number | undefined {
  const fromModel = ['llm_called', 'reasoned', 'tool_requested', 'tool_invoked'].includes(event.type);
  if (event.iteration === undefined && !fromModel) return undefined;
  session.iteration = event.iteration ?? session.iteration + (session.acted ? 1 : 0);
  session.acted = event.type === 'tool_invoked';
  return session.iteration;
}
