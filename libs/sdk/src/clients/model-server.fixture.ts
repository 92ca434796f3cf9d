import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

// A scripted model of three APIs, which is as strict about the history as the strictest providers are.

export const CALLS = 5;
/** What each reply reports, in Trimtab's terms. */
export const USAGE = { prompt_tokens: 100, cached_tokens: 60, completion_tokens: 9, reasoning_tokens: 4 };
const ARGUMENTS = '{"id":"A"}';

interface Body {
  readonly messages?: { role?: string }[];
  readonly input?: { role?: string }[] | string;
  readonly stream?: boolean;
  readonly stream_options?: { include_usage?: boolean };
  readonly previous_response_id?: string;
}

type Id = string | false;
/** Fields to give in a reply's usage, and beside it. */
interface Extra {
  readonly usage?: object;
  readonly head?: object;
}
type Script = (id: Id, body: Body, extra: Extra) => { whole: object; events: object[] };

const chat: Script = (id, { stream_options }, extra) => {
  const head = { id: 'r', created: 1, model: 'served', ...extra.head };
  const finish_reason = id ? 'tool_calls' : 'stop';
  const usage = {
    prompt_tokens: 100,
    completion_tokens: 9,
    total_tokens: 109,
    prompt_tokens_details: { cached_tokens: 60 },
    completion_tokens_details: { reasoning_tokens: 4 },
    ...extra.usage,
  };
  const call = (json: string) => ({
    index: 0,
    id,
    type: 'function',
    function: { name: 'find', arguments: json },
  });
  const message = {
    role: 'assistant',
    content: id ? '' : 'Sorry',
    ...(id && { tool_calls: [call(ARGUMENTS)] }),
  };
  const deltas = id
    ? [{ tool_calls: [call('{"id"')] }, { tool_calls: [{ index: 0, function: { arguments: ':"A"}' } }] }]
    : [{ content: 'Sor' }, { content: 'ry' }];
  return {
    whole: { ...head, object: 'chat.completion', usage, choices: [{ index: 0, finish_reason, message }] },
    events: [
      ...[{ role: 'assistant' }, ...deltas].map((delta) => ({ ...head, choices: [{ index: 0, delta }] })),
      { ...head, choices: [{ index: 0, delta: {}, finish_reason }] },
      ...(stream_options?.include_usage ? [{ ...head, choices: [], usage }] : []),
    ],
  };
};

const messages: Script = (id, _, extra) => {
  const input = {
    input_tokens: 30,
    cache_read_input_tokens: 60,
    cache_creation_input_tokens: 10,
    ...extra.usage,
  };
  const output = { output_tokens: 9, output_tokens_details: { thinking_tokens: 4 } };
  const head = { id: 'r', type: 'message', role: 'assistant', model: 'served', ...extra.head };
  const stop_reason = id ? 'tool_use' : 'end_turn';
  const thinking = { type: 'thinking', thinking: 'Hm', signature: 'signed' };
  const last = id ? { type: 'tool_use', id, name: 'find', input: {} } : { type: 'text', text: '' };
  const deltas = id
    ? ['{"id"', ':"A"}'].map((partial_json) => ({ type: 'input_json_delta', partial_json }))
    : ['Sor', 'ry'].map((text) => ({ type: 'text_delta', text }));
  const content = [thinking, { ...last, ...(id ? { input: { id: 'A' } } : { text: 'Sorry' }) }];
  return {
    whole: { ...head, stop_reason, usage: { ...input, ...output }, content },
    events: [
      { type: 'message_start', message: { ...head, content: [], usage: { ...input, output_tokens: 1 } } },
      { type: 'content_block_start', index: 0, content_block: thinking },
      { type: 'content_block_stop', index: 0 },
      { type: 'content_block_start', index: 1, content_block: last },
      ...deltas.map((delta) => ({ type: 'content_block_delta', index: 1, delta })),
      { type: 'content_block_stop', index: 1 },
      { type: 'message_delta', delta: { stop_reason }, usage: { ...output, input_tokens: null } },
      { type: 'message_stop' },
    ],
  };
};

const responses: Script = (id, _, extra) => {
  const text = { type: 'output_text', text: 'Sorry', annotations: [] };
  const item = id
    ? { type: 'function_call', id: `fc_${id}`, call_id: id, name: 'find', arguments: ARGUMENTS }
    : { type: 'message', id: 'm', role: 'assistant', content: [text] };
  const head = { id: `r_${id}`, object: 'response', created_at: 1, model: 'served', ...extra.head };
  const usage = {
    input_tokens: 100,
    input_tokens_details: { cached_tokens: 60 },
    output_tokens: 9,
    output_tokens_details: { reasoning_tokens: 4 },
  };
  const whole = { ...head, status: 'completed', usage, output: [item] };
  return {
    whole,
    events: [
      { type: 'response.created', response: { ...head, status: 'in_progress', output: [] } },
      { type: 'response.output_item.added', output_index: 0, item },
      { type: 'response.output_item.done', output_index: 0, item },
      { type: 'response.completed', response: whole },
    ],
  };
};

function refusalOf(history: { role?: string }[], before: unknown[]): string | undefined {
  if (JSON.stringify(history.slice(0, before.length)) !== JSON.stringify(before))
    return 'the history was changed';
  if (history.some(({ role }, at) => role === 'user' && history[at - 1]?.role === 'tool'))
    return 'user after tool';
  return undefined;
}

interface ServerOptions extends Extra {
  readonly callId?: (step: number) => string;
  /** A status and a message in place of the reply. */
  readonly refuse?: (body: Body) => [number, string] | undefined;
}

/** It asks for the same call five times, and then gives up. `histories` has what each answered request stood for. */
export async function strictServer({
  callId = (step) => `call0000${step}`,
  refuse,
  ...extra
}: ServerOptions = {}) {
  const histories: unknown[][] = [];
  const server = createServer(async (request, response) => {
    const body = (await json(request)) as Body;
    const given = body.messages ?? body.input ?? [];
    const items = typeof given === 'string' ? [{ role: 'user', content: given }] : given;
    const before = histories.at(-1) ?? [];
    const history = body.previous_response_id ? [...(before as typeof items), ...items] : items;
    const [status, message] = refuse?.(body) ?? [400, refusalOf(history, before)];
    if (message) {
      response.writeHead(status, { 'content-type': 'application/json', 'retry-after-ms': '1' });
      return response.end(
        JSON.stringify({ type: 'error', error: { type: 'invalid_request_error', message } }),
      );
    }
    const step = histories.push(history);
    const script = /completions/.test(request.url ?? '') ? chat : body.messages ? messages : responses;
    const { whole, events } = script(step <= CALLS && callId(step), body, extra);
    response.writeHead(200, { 'content-type': body.stream ? 'text/event-stream' : 'application/json' });
    if (!body.stream) return response.end(JSON.stringify(whole));
    for (const event of events)
      response.write(`${'type' in event ? `event: ${event.type}\n` : ''}data: ${JSON.stringify(event)}\n\n`);
    return response.end(script === chat ? 'data: [DONE]\n\n' : '');
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  const { port } = server.address() as AddressInfo;
  return { histories, options: { baseURL: `http://127.0.0.1:${port}`, apiKey: 'none' } };
}

/** How often each request holds the Stall, and how often the fourth one's last message does. */
export function stallsIn(histories: readonly unknown[][]) {
  const stalls = (value: unknown) => JSON.stringify(value).split('### Stall').length - 1;
  return { inEach: histories.map(stalls), atEndOfFourth: stalls(histories[3]?.at(-1) ?? '') };
}

export const ONCE_FROM_THE_FOURTH = { inEach: [0, 0, 0, 1, 1, 1], atEndOfFourth: 1 };
