import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';

// A scripted model on loopback, which streams in the four protocols that the coding agents speak.

export interface Call {
  readonly name: string;
  readonly args: object;
  /** Codex keeps some tools in a namespace. */
  readonly namespace?: string;
}

/** Words end the turn. `hang` never answers, so that the turn can be interrupted. */
export type Reply = string | readonly Call[] | { hang: true };

export interface Usage {
  /** With the cached tokens. */
  readonly prompt: number;
  readonly cached: number;
  /** With the reasoning tokens. */
  readonly completion: number;
  readonly reasoning: number;
}

interface Answer {
  readonly id: string;
  readonly model: string;
  readonly words: string;
  readonly calls: readonly (Call & { id: string })[];
  readonly usage: Usage;
}

function chatCompletions({ id, model, words, calls, usage }: Answer) {
  const tool_calls = calls.map((call, index) => ({
    index,
    id: call.id,
    type: 'function',
    function: { name: call.name, arguments: JSON.stringify(call.args) },
  }));
  const counts = {
    prompt_tokens: usage.prompt,
    completion_tokens: usage.completion,
    total_tokens: usage.prompt + usage.completion,
    prompt_tokens_details: { cached_tokens: usage.cached },
    completion_tokens_details: { reasoning_tokens: usage.reasoning },
  };
  const delta = { role: 'assistant', ...(words ? { content: words } : { tool_calls }) };
  return [
    { choices: [{ index: 0, delta, finish_reason: null }] },
    { choices: [{ index: 0, delta: {}, finish_reason: words ? 'stop' : 'tool_calls' }] },
    { choices: [], usage: counts },
  ].map((chunk) => ({ id, object: 'chat.completion.chunk', created: 1, model, ...chunk }));
}

function responses({ id, words, calls, usage }: Answer) {
  const message = { type: 'message', id: `msg_${id}`, role: 'assistant' };
  const items = words
    ? [{ ...message, content: [{ type: 'output_text', text: words }] }]
    : calls.map(({ id: call_id, args, ...call }) => ({
        type: 'function_call',
        call_id,
        ...call,
        arguments: JSON.stringify(args),
      }));
  const counts = {
    input_tokens: usage.prompt,
    input_tokens_details: { cached_tokens: usage.cached },
    output_tokens: usage.completion,
    output_tokens_details: { reasoning_tokens: usage.reasoning },
    total_tokens: usage.prompt + usage.completion,
  };
  return [
    { type: 'response.created', response: { id } },
    ...items.map((item) => ({ type: 'response.output_item.done', item })),
    { type: 'response.completed', response: { id, usage: counts } },
  ];
}

function messages({ id, model, words, calls, usage }: Answer) {
  const blocks = words
    ? [
        [
          { type: 'text', text: '' },
          { type: 'text_delta', text: words },
        ],
      ]
    : calls.map((call) => [
        { type: 'tool_use', id: call.id, name: call.name, input: {} },
        { type: 'input_json_delta', partial_json: JSON.stringify(call.args) },
      ]);
  const input = { input_tokens: usage.prompt - usage.cached, cache_read_input_tokens: usage.cached };
  const message = { id, type: 'message', role: 'assistant', model, content: [] };
  return [
    { type: 'message_start', message: { ...message, usage: { ...input, output_tokens: 1 } } },
    ...blocks.flatMap(([content_block, delta], index) => [
      { type: 'content_block_start', index, content_block },
      { type: 'content_block_delta', index, delta },
      { type: 'content_block_stop', index },
    ]),
    {
      type: 'message_delta',
      delta: { stop_reason: words ? 'end_turn' : 'tool_use' },
      usage: { output_tokens: usage.completion },
    },
    { type: 'message_stop' },
  ];
}

function generateContent({ id, model, words, calls, usage }: Answer) {
  const parts = words ? [{ text: words }] : calls.map(({ name, args }) => ({ functionCall: { name, args } }));
  const usageMetadata = {
    promptTokenCount: usage.prompt,
    cachedContentTokenCount: usage.cached,
    candidatesTokenCount: usage.completion - usage.reasoning,
    thoughtsTokenCount: usage.reasoning,
    totalTokenCount: usage.prompt + usage.completion,
  };
  const candidates = [{ index: 0, content: { role: 'model', parts }, finishReason: 'STOP' }];
  return [{ responseId: id, modelVersion: model, candidates, usageMetadata }];
}

const PROTOCOLS = [
  [/\/chat\/completions$/, chatCompletions],
  [/\/responses$/, responses],
  [/\/messages$/, messages],
  [/:streamGenerateContent$/, generateContent],
] as const;

/** `script` gives the reply to a request's body. */
export async function startModel(script: (body: Record<string, unknown>) => Reply) {
  /** Each request that was answered, with the usage that the answer reported. */
  const served: { body: Record<string, unknown>; usage: Usage }[] = [];
  /** Other requests. The agents have this server as their proxy, so that nothing leaves the machine. */
  const refused: string[] = [];

  const server = createServer(async (request, response) => {
    const [path = ''] = (request.url ?? '').split('?');
    const protocol = PROTOCOLS.find(([route]) => route.test(path))?.[1];
    if (!protocol) {
      refused.push(path);
      return void response.writeHead(404).end();
    }
    const body = (await json(request)) as Record<string, unknown>;
    const reply = script(body);
    if (typeof reply === 'object' && 'hang' in reply) return;
    const n = served.length + 1;
    const usage = { prompt: 1000 + 101 * n, cached: 500 + 7 * n, completion: 40 + n, reasoning: 8 };
    served.push({ body, usage });
    const chunks = protocol({
      id: `reply_${n}`,
      model: String(body.model ?? /models\/(.*):/.exec(path)?.[1]),
      words: typeof reply === 'string' ? reply : '',
      calls: typeof reply === 'string' ? [] : reply.map((call, i) => ({ ...call, id: `call_${n}_${i}` })),
      usage,
    });
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    for (const chunk of chunks)
      response.write(`${'type' in chunk ? `event: ${chunk.type}\n` : ''}data: ${JSON.stringify(chunk)}\n\n`);
    response.end(protocol === chatCompletions ? 'data: [DONE]\n\n' : '');
  });
  server.on('connect', (request, socket) => {
    refused.push(request.url ?? '');
    socket.on('error', () => {}).end('HTTP/1.1 403 Forbidden\r\n\r\n');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as { port: number }).port}`,
    served,
    refused,
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
}
