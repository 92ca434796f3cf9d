import { InvalidDataError, messageOf, type SessionRef, type Severity } from '@trimtab/events';
import { type Activity, IDLE } from './activity.ts';
import { type Durations, NO_DURATIONS } from './calls/durations.ts';
import { CALL_BYTES, packCall, unpackCall } from './calls/packed-call.ts';
import type { StaleRun } from './calls/stale-run.ts';
import type { ToolCall } from './calls/tool-call.ts';
import { type Dialogue, NO_DIALOGUE } from './dialogue/dialogue.ts';
import { fromRemains, remainsOf } from './retirement.ts';
import { blankObserver, copyOf, isBlank, NO_LABELS, type ObserverState, type SessionState } from './state.ts';
import type { Usage } from './usage.ts';

// Version 1, little-endian:
//   u8 version | u8 calls | u16 words | calls × packed call | words × u16 of seen lines | Rest, as JSON
// The fingerprints are part of the format: a state saved before they change would miss the loop that it was in.
const VERSION = 1;
// Version 2, for a retired session: u8 version | Remains, as JSON
const RETIRED_VERSION = 2;
const HEADER_BYTES = 4;

type Rest = [
  project: string,
  session_id: string,
  max_age_calls: number,
  event_count: number,
  call_index: number,
  time: number | null,
  ended: boolean,
  feedback_withheld: boolean,
  consecutive_errors: number,
  usage: Usage,
  window: [iteration: number | null, time: number | null, model_ms: number, prompted: boolean],
  toolNames: string[],
  /** An observer that has nothing to keep is just its name. */
  observers: (ObserverState | string)[],
  history: [id: string, observer: string, severity: Severity, call_index: number, pattern: string][],
  // Release 0.1.0 neither writes nor reads these.
  agent_id?: string | null,
  labels?: SessionState['labels'],
  task?: string | null,
  heard_at_event?: number,
  activity?: [Activity['doing'], Activity['running'], open_children: number],
  // Left out while they are blank.
  durations?: Durations,
  dialogue?: Dialogue,
  stale_run?: StaleRun,
];

export function snapshot(state: SessionState): Uint8Array {
  const { calls, seen_lines, iteration, time, model_ms, prompted } = state.window;
  const toolNames: string[] = [];
  for (const { name } of calls) if (!toolNames.includes(name)) toolNames.push(name);
  const rest: Rest = [
    state.project,
    state.session_id,
    state.max_age_calls,
    state.event_count,
    state.call_index,
    state.time ?? null,
    state.ended,
    state.feedback_withheld,
    state.consecutive_errors,
    state.usage,
    [iteration ?? null, time ?? null, model_ms, prompted],
    toolNames,
    state.observers.map((own) => (isBlank(own) ? own.name : own)),
    state.history.map((past) => [
      past.assessment_id,
      past.observer_name,
      past.severity,
      past.call_index,
      past.pattern,
    ]),
    state.agent_id ?? null,
    state.labels,
    state.task ?? null,
    state.heard_at_event,
    [state.activity.doing, state.activity.running, state.activity.open_children],
  ];
  const { durations, dialogue, stale_run } = state;
  if (stale_run) rest.push(durations, dialogue, stale_run);
  else if (dialogue !== NO_DIALOGUE) rest.push(durations, dialogue);
  else if (durations !== NO_DURATIONS) rest.push(durations);
  const json = JSON.stringify(rest);
  const jsonAt = HEADER_BYTES + calls.length * CALL_BYTES + seen_lines.length * 2;
  const bytes = Buffer.allocUnsafe(jsonAt + Buffer.byteLength(json));
  const view = new DataView(bytes.buffer, bytes.byteOffset, jsonAt);
  view.setUint8(0, VERSION);
  view.setUint8(1, calls.length);
  view.setUint16(2, seen_lines.length, true);
  let at = HEADER_BYTES;
  for (const call of calls) {
    packCall(view, at, call, toolNames.indexOf(call.name));
    at += CALL_BYTES;
  }
  for (const word of seen_lines) {
    view.setUint16(at, word, true);
    at += 2;
  }
  bytes.write(json, at);
  return bytes;
}

/** For a state that `Fold.retire` gave. */
export function retiredSnapshot(state: SessionState): Uint8Array {
  return Buffer.from(String.fromCharCode(RETIRED_VERSION) + JSON.stringify(remainsOf(state)));
}

/**
 * Throws InvalidDataError for bytes that are no snapshot, or are one of a later release. A retired session's does not
 * say whose it is, so a snapshot from the state store needs `ref`.
 */
export function restore(bytes: Uint8Array, ref?: SessionRef): SessionState {
  const retiredAs = bytes[0] === RETIRED_VERSION ? ref : undefined;
  if (bytes[0] !== VERSION && !retiredAs) {
    throw new InvalidDataError(
      'snapshot',
      `has format version ${bytes[0] ?? 'none'}; this release reads version ${VERSION}`,
    );
  }
  try {
    const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    return retiredAs ? fromRemains(retiredAs, JSON.parse(buffer.toString('utf8', 1))) : read(buffer);
  } catch (error) {
    throw new InvalidDataError('snapshot', `is damaged: ${messageOf(error)}`);
  }
}

function read(bytes: Buffer): SessionState {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const callCount = view.getUint8(1);
  const wordsAt = HEADER_BYTES + callCount * CALL_BYTES;
  const jsonAt = wordsAt + view.getUint16(2, true) * 2;
  const [
    project,
    session_id,
    max_age_calls,
    event_count,
    call_index,
    time,
    ended,
    feedback_withheld,
    consecutive_errors,
    usage,
    window,
    toolNames,
    observers,
    history,
    agent_id,
    labels = NO_LABELS,
    task,
    heard_at_event = event_count,
    activity,
    durations = NO_DURATIONS,
    dialogue = NO_DIALOGUE,
    stale_run,
  ] = JSON.parse(bytes.toString('utf8', jsonAt)) as Rest;
  const calls: ToolCall[] = [];
  for (let i = 0; i < callCount; i++) {
    calls.push(unpackCall(view, HEADER_BYTES + i * CALL_BYTES, call_index - callCount + 1 + i, toolNames));
  }
  const seen_lines: number[] = [];
  for (let at = wordsAt; at < jsonAt; at += 2) seen_lines.push(view.getUint16(at, true));
  const [iteration, callTime, model_ms, prompted] = window;
  return {
    project,
    session_id,
    agent_id: agent_id ?? undefined,
    labels,
    task: task ?? undefined,
    max_age_calls,
    event_count,
    heard_at_event,
    activity: activity ? { doing: activity[0], running: activity[1], open_children: activity[2] } : IDLE,
    call_index,
    time: time ?? undefined,
    ended,
    feedback_withheld,
    usage,
    window: {
      calls,
      seen_lines,
      iteration: iteration ?? undefined,
      time: callTime ?? undefined,
      model_ms,
      prompted,
    },
    stale_run,
    durations,
    dialogue,
    consecutive_errors,
    observers: observers.map((own) => (typeof own === 'string' ? blankObserver(own) : copyOf(own))),
    history: history.map(([assessment_id, observer_name, severity, call_index, pattern]) => ({
      assessment_id,
      observer_name,
      severity,
      call_index,
      pattern,
    })),
  };
}
