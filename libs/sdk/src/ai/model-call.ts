import { cutText, LIMITS } from '@trimtab/events';
import { billedModel } from '@trimtab/formats/anthropic-usage';
import type { Fields } from '../record/fields.ts';
import { errorText } from '../record/to-json.ts';
import type { Session } from '../session.ts';
import type { ToolCalls } from './tool-calls.ts';
import type { Generated, StreamPart } from './types.ts';
import { usageOf } from './usage.ts';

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

  generated({ content, response, usage, finishReason, providerMetadata }: Generated): void {
    for (const part of content) this.addPart(part);
    this.addPart({ type: 'response-metadata', id: response?.id, modelId: response?.modelId });
    this.addPart({ type: 'finish', usage, finishReason, providerMetadata });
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
        this.#fields = {
          ...this.#fields,
          request_id: part.id,
          model: billedModel(part.modelId, this.#fields.model),
        };
        break;
      case 'error':
        this.#session.record({ type: 'error_raised', error: errorText(part.error) });
        break;
      case 'finish':
        this.#finish(part);
    }
  }

  #finish(finish: Pick<Generated, 'usage' | 'finishReason' | 'providerMetadata'>): void {
    const { model, provider, service_tier } = this.#fields;
    const { own, subCalls } = usageOf(finish, service_tier);
    this.#session.llmCalled({
      ...this.#fields,
      ...own,
      iteration: this.#iteration,
      stop_reason: finish.finishReason?.unified,
      duration_ms: Math.round(performance.now() - this.#startedMs),
    });
    for (const call of subCalls) this.#session.llmCalled({ ...call, provider, model: call.model ?? model });
    if (this.#reasoning) this.#session.record({ type: 'reasoned', content: this.#reasoning });
    if (this.#text) this.#session.message('assistant', this.#text);
  }
}

function grow(text: string, more: string): string {
  return text.length > 4 * LIMITS.textLength ? cutText(text, LIMITS.textLength) + more : text + more;
}
