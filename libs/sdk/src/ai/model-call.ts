import { cutText, LIMITS } from '@trimtab/events';
import type { Fields } from '../record/fields.ts';
import { errorText } from '../record/to-json.ts';
import type { Session } from '../session.ts';
import type { ToolCalls } from './tool-calls.ts';
import type { Generated, StreamPart } from './types.ts';

/** Records one model call from the parts of its reply, streamed or whole. */
export class ModelCall {
  readonly #session: Session;
  readonly #toolCalls: ToolCalls;
  readonly #iteration: number;
  readonly #startedMs = performance.now();
  #fields: Fields<'llm_called'>;
  #text = '';
  #reasoning = '';

  constructor(session: Session, toolCalls: ToolCalls, fields: Fields<'llm_called'>) {
    this.#session = session;
    this.#toolCalls = toolCalls;
    this.#fields = fields;
    // Taken now, since a streamed call's tools may finish before the call does.
    this.#iteration = session.iteration + 1;
  }

  generated({ content, response, usage, finishReason }: Generated): void {
    for (const part of content) this.addPart(part);
    this.addPart({ type: 'response-metadata', id: response?.id, modelId: response?.modelId });
    this.addPart({ type: 'finish', usage, finishReason });
  }

  addPart(part: StreamPart | Generated['content'][number]): void {
    switch (part.type) {
      case 'text':
      case 'text-delta':
        this.#text = grow(this.#text, part.type === 'text' ? part.text : part.delta);
        break;
      case 'reasoning':
      case 'reasoning-delta':
        this.#reasoning = grow(this.#reasoning, part.type === 'reasoning' ? part.text : part.delta);
        break;
      case 'tool-call':
        this.#toolCalls.issued(part.toolCallId, part.input, this.#iteration);
        break;
      case 'tool-result':
        if (part.preliminary) break;
        this.#toolCalls.returned(part.toolCallId, part.toolName, {
          output: part.result,
          threw: part.isError === true,
        });
        break;
      case 'response-metadata':
        this.#fields = { ...this.#fields, request_id: part.id, model: part.modelId ?? this.#fields.model };
        break;
      case 'error':
        this.#session.record({ type: 'error_raised', error: errorText(part.error) });
        break;
      case 'finish':
        this.#finish(part);
    }
  }

  #finish({ usage, finishReason }: Pick<Generated, 'usage' | 'finishReason'>): void {
    this.#session.llmCalled({
      ...this.#fields,
      iteration: this.#iteration,
      prompt_tokens: usage?.inputTokens?.total,
      cached_tokens: usage?.inputTokens?.cacheRead,
      cache_write_tokens: usage?.inputTokens?.cacheWrite,
      completion_tokens: usage?.outputTokens?.total,
      reasoning_tokens: usage?.outputTokens?.reasoning,
      stop_reason: finishReason?.unified,
      duration_ms: Math.round(performance.now() - this.#startedMs),
    });
    if (this.#reasoning) this.#session.record({ type: 'reasoned', content: this.#reasoning });
    if (this.#text) this.#session.message('assistant', this.#text);
  }
}

function grow(text: string, more: string): string {
  return text.length > 4 * LIMITS.textLength ? cutText(text, LIMITS.textLength) + more : text + more;
}
