import { deriveId, isJsonObject, type Json, type JsonObject, type SessionRef } from '@trimtab/events';

export const OUTCOMES = ['success', 'partial_success', 'failure', 'unknown'] as const;
export type Outcome = (typeof OUTCOMES)[number];

export interface TrajectoryRef {
  readonly project: string;
  readonly trajectory_id: string;
}

/** A trajectory as the api gives it. Times are ISO 8601. */
export interface Trajectory {
  readonly id: string;
  readonly agent_id: string | null;
  readonly session_id: string;
  readonly data: JsonObject;
  readonly searchable_summary: string | null;
  readonly outcome_score: number | null;
  readonly score_reasoning: string | null;
  readonly tags: string[];
  readonly processed_by: string | null;
  readonly embedding_model: string | null;
  readonly created_at: string;
  readonly updated_at: string;
}

/** What processing makes of a trajectory. */
export interface Processing {
  readonly searchable_summary: string;
  readonly outcome_score: number;
  readonly score_reasoning: string;
  readonly tags: readonly string[];
  /** A model's name, or `heuristic`. */
  readonly processed_by: string;
  readonly embedding?: readonly number[];
  readonly embedding_model?: string;
}

export interface Embedder {
  readonly model: string;
  /** One vector for each text. Throws ModelError. */
  embed(texts: readonly string[], signal?: AbortSignal): Promise<number[][]>;
}

/** A model could not be had, or gave no usable answer. */
export class ModelError extends Error {
  override readonly name = 'ModelError';
  /** How long it asked to be left alone. */
  readonly retryAfterMs: number | undefined;

  constructor(message: string, retryAfterMs?: number) {
    super(message);
    this.retryAfterMs = retryAfterMs;
  }
}

/** A session has one captured trajectory, however often it is captured. */
export const capturedId = ({ project, session_id }: SessionRef) =>
  `trajectory-${deriveId('trajectory', project, session_id)}`;

// A client may store any JSON object as `data`, so it is read with care.

export interface Message {
  readonly role: string;
  readonly text: string;
  /** The tool whose result this is. */
  readonly name: string;
  readonly is_error: boolean;
  readonly calls: readonly { readonly name: string; readonly arguments: string }[];
}

export const objectIn = (value: Json | undefined): JsonObject => (isJsonObject(value) ? value : {});
export const textIn = (value: Json | undefined): string => (typeof value === 'string' ? value : '');
export const listIn = (value: Json | undefined): readonly Json[] => (Array.isArray(value) ? value : []);

export function messagesOf(data: JsonObject): Message[] {
  return listIn(data.turns)
    .flatMap((turn) => listIn(objectIn(turn).messages))
    .map(objectIn)
    .map(({ role, content, name, is_error, tool_calls }) => ({
      role: textIn(role),
      text:
        textIn(content) ||
        listIn(content)
          .map((part) => textIn(objectIn(part).text))
          .join('\n'),
      name: textIn(name),
      is_error: is_error === true,
      calls: listIn(tool_calls)
        .map((call) => objectIn(objectIn(call).function))
        .map((call) => ({ name: textIn(call.name), arguments: textIn(call.arguments) })),
    }));
}

const MAX_TOOLS = 100;

export function toolsOf(data: JsonObject, messages: readonly Message[]): string[] {
  const listed = listIn(objectIn(data.metadata).tools_used).map(textIn);
  const called = messages.flatMap(({ calls }) => calls.map(({ name }) => name));
  return [...new Set([...listed, ...called])].filter(Boolean).slice(0, MAX_TOOLS);
}

export function statedOutcome(data: JsonObject): Outcome | undefined {
  const { type } = objectIn(data.outcome);
  return type === 'partial' ? 'partial_success' : OUTCOMES.find((outcome) => outcome === type);
}
