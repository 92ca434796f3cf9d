import { type AssessmentJson, messageOf } from '@trimtab/events';
import { type Client, ServerError } from '../client.ts';

export interface Totals {
  readonly sessions: number;
  readonly events: number;
}

export interface StoredSession {
  readonly session_id: string;
  readonly started_at: string;
  readonly status: string;
  readonly verdict: { readonly outcome: string } | null;
}

/** A line of `GET /v1/history`, which has one of these fields. */
export interface HistoryLine {
  readonly totals?: Totals;
  readonly session?: StoredSession;
  readonly event?: unknown;
  readonly assessment?: AssessmentJson;
}

export type HistoryFilters = { readonly since?: string; readonly agent_id?: string };

/** The lines as they arrive. The server waits while they are not taken. */
export async function* downloadHistory(client: Client, query: HistoryFilters): AsyncGenerator<HistoryLine[]> {
  const response = await client.request('/v1/history', { query });
  let unfinished = '';
  try {
    for await (const text of response.body?.pipeThrough(new TextDecoderStream()) ?? []) {
      const lines = text.split('\n');
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop() ?? '';
      yield lines.map((line) => JSON.parse(line));
    }
  } catch (error) {
    throw new ServerError(`The history broke off (${messageOf(error)}), so nothing was compared.`);
  }
}
