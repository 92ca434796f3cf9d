import {
  type Assessment,
  type AssessmentJson,
  assessmentToJson,
  type Event,
  type EventJson,
  type EventType,
  eventToJson,
  type Micros,
} from '@trimtab/events';

/** Each type's field that can be large. It has a column of its own, so that SQL can cut it or leave it unread. */
export const TEXT_FIELDS: Readonly<Partial<Record<EventType, string>>> = {
  session_started: 'task',
  session_ended: 'answer',
  message: 'content',
  llm_called: 'response',
  tool_invoked: 'output',
  examples_retrieved: 'user_prompt',
  reasoned: 'content',
  llm_requested: 'prompt',
  child_spawned: 'task',
  child_returned: 'result',
  answer_given: 'answer',
  context_loaded: 'preview',
  context_updated: 'summary',
  memory_compacted: 'summary',
  error_raised: 'traceback',
  lesson_found: 'steps',
  input_requested: 'prompt',
};

/** The columns of stored_events that hold the event itself. The others are derived from it. */
export interface EventPayload {
  /** The value of the type's TEXT_FIELDS entry. */
  readonly text: string | null;
  /** JSON text. */
  readonly params: string | null;
  /** The rest of the event's JSON form. */
  readonly fields: string;
}

const LONG_NUMBER = /[:,[]-?\d{19}/;
const ESCAPE = /\\(?:ud[89a-f]..|.)/g;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|[-\d][\d.e+-]*/g;

/**
 * ClickHouse reads nothing from JSON that has a whole number over 64 bits, or half a surrogate pair. The number
 * gets an exponent. The half becomes U+FFFD, and the original is kept in `verbatim`.
 */
function toReadableJson(json: object): string {
  const text = JSON.stringify(json);
  if (!text.includes('\\ud') && !LONG_NUMBER.test(text)) return text;
  const wellFormed = text.replace(ESCAPE, (found) => (found.length > 2 ? '\\ufffd' : found));
  const readable = wellFormed.replace(STRING_OR_NUMBER, (token) =>
    /^-?\d{19,}$/.test(token) ? `${token}e0` : token,
  );
  return wellFormed === text ? readable : `${readable.slice(0, -1)},"verbatim":${JSON.stringify(text)}}`;
}

export function eventToPayload(event: Event): EventPayload {
  const json: Record<string, unknown> = eventToJson(event);
  const textField = TEXT_FIELDS[event.type];
  const text = (textField && json[textField]) as string | undefined;
  const params = json.params === undefined ? null : JSON.stringify(json.params);
  if (textField) json[textField] = undefined;
  if (params !== null) json.params = undefined;
  return { text: text ?? null, params, fields: toReadableJson(json) };
}

/** Puts an event's JSON form together again from `SELECT text, params, fields FROM stored_events`. */
export function payloadToJson({ text, params, fields }: EventPayload): EventJson {
  const readable = JSON.parse(fields);
  const json = readable.verbatim ? JSON.parse(readable.verbatim) : readable;
  const textField = TEXT_FIELDS[json.type as EventType];
  if (params !== null) json.params = JSON.parse(params);
  if (text !== null && textField) json[textField] = text;
  return json;
}

/** A row of stored_assessments. */
export function assessmentToRow(assessment: Assessment, log_offset: number, received_at: Micros) {
  const { project, session_id, assessment_id, observer_name, severity, summary, call_index } = assessment;
  const json: AssessmentJson = assessmentToJson(assessment);
  return {
    project,
    session_id,
    assessment_id,
    log_offset,
    received_at,
    timestamp: assessment.timestamp ?? received_at,
    untimed: assessment.timestamp === undefined,
    observer_name,
    severity,
    summary,
    call_index,
    fields: JSON.stringify(json),
  };
}
