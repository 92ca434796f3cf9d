import { cutText, type Json, type JsonObject, LIMITS, parseTime } from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import { FILE_LIMITS } from '../limits.ts';
import { contentId, type Draft, type Output } from '../output.ts';
import * as pick from '../pick.ts';
import { priceDetails } from '../usage.ts';
import { LINE_ATTRIBUTE, LINE_TYPES, type TrajectoryEvent } from './line.ts';

/** The name given to the one tool of a run whose log names none. */
const REPL = 'repl';
const TRACEBACK = /^Traceback \(most recent call last\):/m;
const KEPT_VALUE_LENGTH = 8192;

/** What one agent of a run has begun and not yet finished. */
interface Agent {
  calls: { name: string; params: Json | undefined; call_id: string | undefined }[];
  /** The input tokens of requests, which are counted when the response comes. */
  requests: (number | undefined)[];
  /** The latest iteration in which a response stated tokens. */
  countedIteration?: number;
}

interface Run {
  /** The id of the child agent at each depth, from 1. */
  readonly children: string[];
  hasTokens: boolean;
}

function childSessionId(runId: string, childId: unknown): string | undefined {
  const child = pick.id(childId);
  return child?.startsWith(`${runId}:`) ? child : child && pick.id(`${runId}:${child}`);
}

/** Attributes have a limit, and one long value in them must not cost the event. */
function fit(data: JsonObject): JsonObject {
  if (pick.jsonText(data).length < LIMITS.attributesLength / 2) return data;
  const cut = (value: Json | undefined) =>
    pick.jsonText(value).length > KEPT_VALUE_LENGTH ? cutText(pick.text(value), KEPT_VALUE_LENGTH) : value;
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, cut(value)]));
}

/** Which child, if any, wrote a line. A logger that returns from depth 2 to 1 still names the deeper child. */
function levelOf({ children }: Run, { parent_id, depth }: TrajectoryEvent): number {
  if (!parent_id || depth === 0) return 0;
  // A long id is hashed once here, and not again for each line of the children below it.
  const child = pick.id(parent_id) as string;
  const known = children.indexOf(child) + 1;
  if (known > 0) return Math.min(known, depth);
  children.length = Math.min(children.length, depth - 1);
  return children.push(child);
}

function hold<Item>(list: Item[], item: Item): void {
  if (list.push(item) > FILE_LIMITS.openCalls) list.shift();
}

/** The fields that do not simply copy a text in `data`. */
function fieldsOf(line: TrajectoryEvent, agent: Agent, runId: string): Record<string, unknown> {
  const { data, event_type } = line;
  const duration_ms = pick.amount(line.duration_ms);
  const sub_call = event_type.startsWith('sub_') || undefined;
  switch (event_type) {
    case 'run_end': {
      const status = data.success ? 'completed' : data.status === 'cancelled' ? 'cancelled' : 'failed';
      return { status, stop_reason: pick.string(data.stop_reason), duration_ms };
    }
    case 'iteration_code': {
      const name = pick.string(data.tool);
      const call = {
        name: name ?? REPL,
        params: name ? data.params : { code: data.code },
        call_id: pick.id(data.call_id),
      };
      hold(agent.calls, call);
      return { ...call };
    }
    case 'iteration_output': {
      const answered = pick.id(data.call_id);
      const index = agent.calls.findLastIndex(({ call_id }) => call_id === answered);
      const [call = { name: REPL }] = index < 0 ? [] : agent.calls.splice(index, 1);
      const success =
        typeof data.success === 'boolean' ? data.success : !TRACEBACK.test(pick.text(data.output));
      return { ...call, success, duration_ms };
    }
    case 'llm_request':
    case 'sub_llm_request':
      hold(agent.requests, line.tokens_in);
      return { sub_call };
    case 'llm_response':
    case 'sub_llm_response': {
      const requested = agent.requests.pop();
      return {
        prompt_tokens: pick.count(line.tokens_in ?? requested),
        completion_tokens: pick.count(line.tokens_out),
        cached_tokens: pick.count(data.cached_tokens),
        cache_write_tokens: pick.count(data.cache_write_tokens),
        reasoning_tokens: pick.count(data.reasoning_tokens),
        cost_usd: pick.amount(data.cost_usd),
        ...priceDetails(data),
        sub_call,
        duration_ms,
      };
    }
    case 'child_spawn':
      return { child_session_id: childSessionId(runId, data.child_id) };
    case 'child_result':
      return { child_session_id: childSessionId(runId, data.child_id), success: data.success !== false };
    case 'context_load':
      return { length: pick.count(data.length) };
    case 'iteration_end':
      return { duration_ms };
    default:
      return {};
  }
}

function draftOf(line: TrajectoryEvent, agent: Agent, runId: string): Draft {
  const role = pick.string(line.data.role);
  const isMessage =
    role && line.event_type === (role === 'assistant' ? 'iteration_reasoning' : 'context_update');
  const said = role === 'assistant' ? 'reasoning' : 'content';
  const [type, texts] = isMessage
    ? (['message', { [said]: 'content' }] as const)
    : LINE_TYPES[line.event_type];
  const fields: Record<string, unknown> = isMessage ? { role } : fieldsOf(line, agent, runId);
  const data: Record<string, Json | undefined> = { ...line.data };
  for (const [key, field] of Object.entries<string>(texts)) {
    if (data[key] != null) fields[field] = pick.text(data[key]);
    if (typeof data[key] === 'string') delete data[key];
  }
  if (type === 'tool_requested') delete data[data.tool ? 'params' : 'code'];
  const { run_id, depth, parent_id, tokens_in, tokens_out, duration_ms } = line;
  const rest = { run_id, depth, parent_id, tokens_in, tokens_out, duration_ms, data: fit(data) };
  return { type, ...fields, attributes: { [LINE_ATTRIBUTE]: rest } };
}

/** Turns lines of the JSONL log into events, from which the same lines can be written again. */
export class LinesToEvents {
  readonly #output: Output;
  readonly #runs = lru<Run>(FILE_LIMITS.openSessions, {
    memoMethod: () => ({ children: [], hasTokens: false }),
  });
  readonly #agents = lru<Agent>(FILE_LIMITS.openSessions, {
    memoMethod: () => ({ calls: [], requests: [] }),
  });
  #unnamed: string | undefined;

  constructor(output: Output) {
    this.#output = output;
  }

  add(line: TrajectoryEvent): void {
    this.#unnamed ??= pick.id(line.run_id) ?? `run-${contentId(line)}`;
    const runId = pick.id(line.run_id) ?? this.#unnamed;
    const run = this.#runs.memo(runId);
    const level = levelOf(run, line);
    const sessionAt = (depth: number) => childSessionId(runId, run.children[depth - 1]) ?? runId;
    const session_id = sessionAt(level);
    const agent = this.#agents.memo(session_id);
    const iteration = pick.count(line.iteration);
    const envelope = {
      session_id,
      iteration,
      ...(level > 0 && { parent_session_id: sessionAt(level - 1), depth: level }),
    };
    const time = parseTime(line.timestamp) || undefined;
    const draft = draftOf(line, agent, runId);
    const stated = Boolean(line.tokens_in || line.tokens_out);

    // Tokens on an output or at the end of a run are totals. They count only where no response gave its own.
    const total =
      draft.type === 'session_ended' ? !run.hasTokens : agent.countedIteration !== (iteration ?? -1);
    if (stated && total && draft.type !== 'llm_called' && draft.type !== 'llm_requested') {
      const usage = {
        prompt_tokens: pick.count(line.tokens_in),
        completion_tokens: pick.count(line.tokens_out),
      };
      this.#output.add(
        { type: 'llm_called', ...envelope, ...usage, attributes: { [LINE_ATTRIBUTE]: false } },
        time,
      );
    }
    if (stated && line.event_type.startsWith('llm_')) agent.countedIteration = iteration ?? -1;
    run.hasTokens ||= stated;
    this.#output.add({ ...draft, ...envelope }, time);
  }
}
