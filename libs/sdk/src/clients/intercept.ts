import { isJsonObject, type JsonObject } from '@trimtab/events';
import { billedModel } from '@trimtab/formats/anthropic-usage';
import { errorText } from '../record/to-json.ts';
import { type Api, objectOf, objectsIn, parsed } from './api.ts';
import { CHAT_COMPLETIONS } from './chat-completions.ts';
import type { Conversation } from './conversation.ts';
import { watchStream } from './watch-stream.ts';

/** Sends the client's request, with another body if one is given. */
type Send = (body?: string) => Promise<Response>;
export type Intercept = (url: string, body: unknown, send: Send) => Promise<Response>;

/** Records the model calls that pass, and adds their advice. Any other request goes through untouched. */
export function createIntercept(conversation: Conversation, apis: readonly Api[]): Intercept {
  let takesStreamOptions = true;

  /** A streamed chat completion has usage only on request. Some compatible servers refuse that request. */
  async function sendForUsage(api: Api, request: JsonObject, send: Send) {
    const own = objectOf(request.stream_options);
    if (api === CHAT_COMPLETIONS && request.stream && own.include_usage == null && takesStreamOptions) {
      const stream_options = { ...own, include_usage: true };
      const response = await send(JSON.stringify({ ...request, stream_options }));
      takesStreamOptions = response.ok || !/stream_options|include_usage/.test(await response.clone().text());
      if (takesStreamOptions) return { response, hidesUsage: true };
    }
    return { response: await send(JSON.stringify(request)), hidesUsage: false };
  }

  async function exchange(api: Api, request: JsonObject, send: Send): Promise<Response> {
    const startedMs = performance.now();
    function recordReply(body: JsonObject): void {
      const reply = api.readReply(body);
      if (!reply) return;
      const fields = {
        ...reply.fields,
        provider: api.provider,
        model: billedModel(reply.fields.model, request.model),
        duration_ms: Math.round(performance.now() - startedMs),
      };
      conversation.recordReply({ ...reply, fields });
    }

    const { response, hidesUsage } = await sendForUsage(api, request, send);
    if (!response.ok) {
      conversation.recordError(`${response.status} ${await response.clone().text()}`);
      return response;
    }
    if (!request.stream || !response.body) {
      const body = parsed(await response.clone().text());
      if (isJsonObject(body)) recordReply(body);
      return response;
    }

    const assembler = api.assembler();
    let isRecorded = false;
    function onClose(): void {
      if (!isRecorded) recordReply(assembler.body());
      isRecorded = true;
    }
    function onEvent(event: JsonObject): boolean {
      if (event.error || event.type === 'error') conversation.recordError(errorText(event.error ?? event));
      if (assembler.add(event)) onClose();
      // The caller did not ask for this chunk, and may read `choices[0]` of each.
      return !(hidesUsage && event.usage && objectsIn(event.choices).length === 0);
    }
    return new Response(watchStream(response.body, { onEvent, onClose }), response);
  }

  return async (url, body, send) => {
    const api = apis.find(({ path }) => path.test(url.split('?')[0] ?? ''));
    const request = api && typeof body === 'string' ? parsed(body) : undefined;
    if (!api || !isJsonObject(request)) return send();
    try {
      return await exchange(api, await conversation.prepare(api, request), send);
    } catch (error) {
      conversation.recordError(errorText(error));
      throw error;
    }
  };
}
