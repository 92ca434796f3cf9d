import { type EventType, isJsonObject, type JsonObject, parseTime } from '@trimtab/events';
import * as pick from '../pick.ts';

/** Each event_type of the JSONL log, with the event that it is and the keys of `data` that have a field there. */
export const LINE_TYPES = {
  run_start: ['session_started', { task: 'task', model: 'model' }],
  run_end: ['session_ended', { answer: 'answer' }],
  iteration_start: ['iteration_started', {}],
  iteration_reasoning: ['reasoned', { reasoning: 'content' }],
  iteration_code: ['tool_requested', {}],
  iteration_output: ['tool_invoked', { output: 'output' }],
  iteration_end: ['iteration_ended', {}],
  llm_request: ['llm_requested', { prompt: 'prompt', model: 'model' }],
  llm_response: ['llm_called', { response: 'response', model: 'model' }],
  sub_llm_request: ['llm_requested', { prompt: 'prompt', model: 'model' }],
  sub_llm_response: ['llm_called', { response: 'response', model: 'model' }],
  child_spawn: ['child_spawned', { task: 'task' }],
  child_result: ['child_returned', { result: 'result' }],
  final_detected: ['answer_given', { answer: 'answer' }],
  context_load: ['context_loaded', { context_type: 'context_type', preview: 'preview' }],
  context_update: ['context_updated', { summary: 'summary' }],
  memory_compact: ['memory_compacted', { summary: 'summary' }],
  error: ['error_raised', { error: 'error', traceback: 'traceback' }],
} as const satisfies Record<string, readonly [EventType, Record<string, string>]>;

export type TrajectoryEventType = keyof typeof LINE_TYPES;

export const TRAJECTORY_EVENT_TYPES = Object.keys(LINE_TYPES) as readonly TrajectoryEventType[];

/** One line of the JSONL log. */
export interface TrajectoryEvent {
  readonly event_type: TrajectoryEventType;
  /** Seconds since 1970, or 0 when the source recorded no time. */
  readonly timestamp: number;
  readonly run_id: string;
  readonly iteration?: number;
  /** 0 for the root agent. */
  readonly depth: number;
  readonly parent_id?: string;
  readonly data: JsonObject;
  readonly tokens_in?: number;
  readonly tokens_out?: number;
  readonly duration_ms?: number;
  /** True when it was made from another format. This is never written. */
  readonly converted?: true;
}

/**
 * The attribute in which an event keeps the parts of its line that it has no field for. It is false on an
 * event that has no line of its own.
 */
export const LINE_ATTRIBUTE = 'jsonl_log';

const MAX_DEPTH = 1000;

export function isLine(value: JsonObject): boolean {
  return typeof value.event_type === 'string' && Object.hasOwn(LINE_TYPES, value.event_type);
}

/** The line, or the reason why it is not one. */
export function parseLine(value: JsonObject): TrajectoryEvent | string {
  if (value.event_type === undefined) return 'event_type is required';
  if (!isLine(value)) return `event_type ${pick.jsonText(value.event_type).slice(0, 40)} is not known`;
  const { timestamp, data } = value;
  const inSeconds = typeof timestamp === 'number' && timestamp >= 0 && timestamp < 1e11;
  return {
    event_type: value.event_type as TrajectoryEventType,
    timestamp: inSeconds ? timestamp : (parseTime(timestamp) ?? 0) / 1e6,
    run_id: pick.text(value.run_id),
    iteration: pick.number(value.iteration),
    depth: Math.min(pick.count(value.depth) ?? 0, MAX_DEPTH),
    parent_id: pick.string(value.parent_id),
    data: isJsonObject(data) ? data : {},
    tokens_in: pick.number(value.tokens_in),
    tokens_out: pick.number(value.tokens_out),
    duration_ms: pick.number(value.duration_ms),
  };
}

/** The line as it is written: fields in the format's order, and empty ones left out. */
export function lineToJson(line: TrajectoryEvent): JsonObject {
  return {
    event_type: line.event_type,
    timestamp: line.timestamp,
    run_id: line.run_id,
    iteration: line.iteration,
    depth: line.depth || undefined,
    parent_id: line.parent_id,
    data: Object.values(line.data).some((value) => value !== undefined) ? line.data : undefined,
    tokens_in: line.tokens_in,
    tokens_out: line.tokens_out,
    duration_ms: line.duration_ms,
  };
}
