import {
  type Event,
  type EventOf,
  formatTime,
  isJsonObject,
  type Json,
  type JsonObject,
} from '@trimtab/events';
import { addUsage, priceDetails, type Usage } from '../usage.ts';

type Call = { tool_call_id: string; [field: string]: Json | undefined };

interface Step {
  timestamp: string | undefined;
  source: 'system' | 'user' | 'agent';
  iteration: number | undefined;
  message: string[];
  reasoning: string[];
  calls: Call[];
  callIds: Set<string>;
  results: JsonObject[];
  model?: EventOf<'llm_called'>;
}

/** A session's events, and the sessions that it started. */
export interface SessionTree {
  readonly events: Event[];
  readonly children: SessionTree[];
}

const orNothing = <Item>(list: Item[]) => (list.length > 0 ? list : undefined);

function metricsOf(usage: Usage, prefix = ''): JsonObject {
  const { cache_write_tokens: cache_creation_input_tokens, reasoning_tokens } = usage;
  const extra = { cache_creation_input_tokens, reasoning_tokens, ...priceDetails(usage) };
  return {
    [`${prefix}prompt_tokens`]: usage.prompt_tokens,
    [`${prefix}completion_tokens`]: usage.completion_tokens,
    [`${prefix}cached_tokens`]: usage.cached_tokens,
    [`${prefix}cost_usd`]: usage.cost_usd,
    extra: Object.values(extra).some((value) => value !== undefined) ? extra : undefined,
  };
}

class Steps {
  readonly list: Step[] = [];
  /** The steps of calls that wait for their results, by call id or else by tool. */
  readonly #requested = new Map<string, [Step, Call]>();
  readonly #embedded: ReadonlySet<string>;
  #calls = 0;

  constructor(embedded: ReadonlySet<string>) {
    this.#embedded = embedded;
  }

  add(event: Event): void {
    if (event.type === 'message') {
      const source = event.role === 'user' ? 'user' : 'system';
      (event.role === 'assistant' ? this.#reply(event) : this.#begin(event, source)).message.push(
        event.content,
      );
    } else if (event.type === 'reasoned') this.#reply(event).reasoning.push(event.content);
    else if (event.type === 'answer_given') {
      // An answer that is put to Verification has mostly been recorded as a reply already.
      const isSaid = !event.answer || this.list.at(-1)?.message.at(-1) === event.answer;
      if (!isSaid) this.#reply(event).message.push(event.answer);
    } else if (event.type === 'llm_called') {
      // A step has one set of metrics, so a second call, perhaps of another model, begins another.
      const step = this.#reply(event);
      const own = step.model ? this.#begin(event, 'agent') : step;
      own.model = event;
      if (event.response) own.message.push(event.response);
    } else if (event.type === 'tool_requested' || event.type === 'tool_invoked') this.#call(event);
    else if (event.type === 'error_raised') this.#begin(event, 'system').message.push(event.error ?? '');
    else if (event.type === 'memory_compacted')
      this.#begin(event, 'system').message.push(event.summary ?? '');
    else if (event.type === 'child_spawned' && event.child_session_id) {
      const { child_session_id: session_id, task } = event;
      const place = this.#embedded.has(session_id)
        ? { trajectory_id: session_id }
        : { trajectory_path: `${session_id}.json` };
      const reference = { session_id, ...place, extra: task === undefined ? undefined : { task } };
      (this.list.at(-1) ?? this.#begin(event, 'system')).results.push({
        subagent_trajectory_ref: [reference],
      });
    }
  }

  #call(event: EventOf<'tool_requested' | 'tool_invoked'>): void {
    const key = event.call_id ?? event.name;
    const requested = event.type === 'tool_invoked' ? this.#requested.get(key) : undefined;
    const step = requested?.[0] ?? this.#reply(event);
    const call: Call = requested?.[1] ?? { tool_call_id: event.call_id ?? `call_${++this.#calls}` };
    if (!requested) {
      if (step.callIds.has(call.tool_call_id)) call.tool_call_id += `_${++this.#calls}`;
      step.calls.push(call);
      step.callIds.add(call.tool_call_id);
    }
    // ATIF's arguments are always an object; any other JSON goes beside them.
    const { params = null } = event;
    const other = isJsonObject(params) ? undefined : { params };
    call.function_name = event.name;
    call.arguments = other ? {} : params;
    call.extra = event.type === 'tool_requested' ? { ...other, unanswered: true } : other;
    if (event.type === 'tool_requested') {
      this.#requested.set(key, [step, call]);
      return;
    }
    this.#requested.delete(key);
    const { success, duration_ms, output: content } = event;
    const extra = success && duration_ms === undefined ? undefined : { is_error: !success, duration_ms };
    step.results.push({ source_call_id: call.tool_call_id, content, extra });
  }

  /** The step of the event's model turn. Without a turn number, a step ends with its call. */
  #reply(event: Event): Step {
    const last = this.list.at(-1);
    const same =
      event.iteration === undefined ? last?.calls.length === 0 : last?.iteration === event.iteration;
    return last?.source === 'agent' && same ? last : this.#begin(event, 'agent');
  }

  #begin({ timestamp, iteration }: Event, source: Step['source']): Step {
    const time = timestamp === undefined ? undefined : formatTime(timestamp);
    const step: Step = {
      timestamp: time,
      source,
      iteration,
      message: [],
      reasoning: [],
      calls: [],
      callIds: new Set(),
      results: [],
    };
    this.list.push(step);
    return step;
  }
}

function stepToJson(
  { timestamp, source, message, reasoning, calls, results, model }: Step,
  index: number,
): JsonObject {
  return {
    step_id: index + 1,
    timestamp,
    source,
    model_name: model?.model,
    message: message.join('\n\n'),
    reasoning_content: orNothing(reasoning)?.join('\n\n'),
    tool_calls: orNothing(calls),
    observation: orNothing(results) && { results },
    metrics: model && metricsOf(model),
  };
}

/** A session as an ATIF 1.7 trajectory, with its child sessions embedded. */
export function toAtif({ events, children }: SessionTree): JsonObject {
  const first = events[0] as Event;
  const started = events.find((event) => event.type === 'session_started');
  const ended = events.findLast((event) => event.type === 'session_ended');
  const models = events.filter((event) => event.type === 'llm_called');
  const parent_session_id = events.find((event) => event.parent_session_id)?.parent_session_id;
  const steps = new Steps(new Set(children.map((child) => (child.events[0] as Event).session_id)));
  const prompted = events.some((event) => event.type === 'message' && event.role === 'user');
  if (started?.task && !prompted)
    steps.add({ ...started, type: 'message', role: 'user', content: started.task });
  for (const event of events) steps.add(event);
  // A trajectory must have a step.
  if (steps.list.length === 0) steps.add({ ...first, type: 'message', role: 'system', content: '' });
  const { status, stop_reason, answer } = ended ?? {};
  return {
    schema_version: 'ATIF-v1.7',
    session_id: first.session_id,
    trajectory_id: first.session_id,
    agent: {
      name: events.find((event) => event.agent_id)?.agent_id ?? 'unknown',
      version: 'unknown',
      model_name: started?.model ?? models[0]?.model,
      extra: parent_session_id && { parent_session_id },
    },
    steps: steps.list.map(stepToJson),
    final_metrics: {
      ...metricsOf(models.reduce<Usage>(addUsage, {}), 'total_'),
      total_steps: steps.list.length,
    },
    extra: { task: started?.task, success: status && status === 'completed', status, stop_reason, answer },
    subagent_trajectories: orNothing(children.map(toAtif)),
  };
}
