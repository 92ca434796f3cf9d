import { messageOf } from '@trimtab/events';
import {
  type ExampleSteps,
  formatExample,
  type PastExample,
  type TurnRecord,
} from '@trimtab/memory/examples';
import { Api } from './remote/api.ts';
import { amount, type Options, readSettings } from './settings.ts';

export type { TurnRecord };

export interface Example extends PastExample {
  /** Plain text for a system prompt. Each turn is cut to `contentCap` characters, 400 by default. */
  format(options?: { readonly contentCap?: number }): string;
}

/** The key, if the server asks for one, needs the read role. */
export interface RetrieveOptions
  extends Pick<Options, 'url' | 'apiKey' | 'project' | 'enabled' | 'onProblem'> {
  /** How many examples at most. Default 2. */
  readonly topK?: number;
  /** The lowest BM25 score to accept. Default 0. */
  readonly minScore?: number;
  /** The least share of content words that the two prompts must have in common. Default 0.25. */
  readonly minMatch?: number;
  /** `key` shows the turns that did the work. Default `first`: those straight after the prompt. */
  readonly steps?: ExampleSteps;
  /** How many turns may follow each prompt. Default 4. */
  readonly continuationLimit?: number;
  /** A session to take no examples from. Default `sessionId`. */
  readonly excludeSessionId?: string;
  /** The session that asks. With it the retrieval is recorded for the report, and the holdout applies. */
  readonly sessionId?: string;
  /** Which of that session's user turns this is, from 0. */
  readonly turnIdx?: number;
  /** The model that the examples are for. */
  readonly model?: string;
  /** How long to wait before giving none. Default 2,000. */
  readonly timeoutMs?: number;
}

// The server's limit for a query.
const MAX_PROMPT_LENGTH = 100_000;

/** Past prompts like this one, each with what was done next. While Trimtab is down it gives none. */
export async function retrieveExamples(
  userPrompt: string,
  options: RetrieveOptions = {},
): Promise<Example[]> {
  const settings = readSettings(options);
  const timeoutMs = amount('timeoutMs', options.timeoutMs ?? 2000);
  if (!settings.enabled) return [];
  const body = JSON.stringify({
    query: userPrompt.slice(0, MAX_PROMPT_LENGTH),
    limit: options.topK,
    min_score: options.minScore,
    min_match: options.minMatch,
    steps: options.steps,
    continuation_limit: options.continuationLimit,
    exclude_session_id: options.excludeSessionId,
    session_id: options.sessionId,
    turn_idx: options.turnIdx,
    model: options.model,
  });
  const api = new Api(settings);
  // The api's connections do not keep the process alive, and the caller is waiting.
  const waiting = setInterval(() => {}, timeoutMs);
  try {
    const { results } = await api.request('/v1/examples', 200, body, timeoutMs);
    return (results as unknown as PastExample[]).map(({ score, prompt_record, continuation, outcome }) => {
      const example = { score, prompt_record, continuation, outcome };
      return { ...example, format: ({ contentCap } = {}) => formatExample(example, contentCap) };
    });
  } catch (error) {
    settings.onProblem({ code: 'unavailable', message: `no examples: ${messageOf(error)}` });
    return [];
  } finally {
    clearInterval(waiting);
    api.close();
  }
}
