import type { JsonObject } from '@trimtab/events';
import { chatUsage } from '@trimtab/formats/usage';
import { extended } from '../with-advice.ts';
import {
  type Api,
  type Assembler,
  type Call,
  messagePart,
  objectOf,
  objectsIn,
  type Part,
  parsed,
  stringOf,
  textOf,
  textPart,
} from './api.ts';

function callOf(call: JsonObject): Call {
  const { name, arguments: json, input } = objectOf(call.function ?? call.custom);
  return { kind: 'call', call_id: String(call.id ?? ''), name: String(name), params: input ?? parsed(json) };
}

function partsOf(message: JsonObject): Part[] {
  if (message.role === 'tool') {
    const call_id = String(message.tool_call_id ?? '');
    return [{ kind: 'result', call_id, output: textOf(message.content), isError: false }];
  }
  return [
    ...textPart('reasoning', stringOf(message.reasoning_content ?? message.reasoning) ?? ''),
    ...messagePart({ role: message.role, content: message.content || message.refusal }),
    ...objectsIn(message.tool_calls).map(callOf),
  ];
}

const firstChoice = ({ choices }: JsonObject) => objectsIn(choices).find(({ index }) => !index) ?? {};

function assembler(): Assembler {
  const calls = new Map<unknown, { id?: string; function: { name: string; arguments: string } }>();
  const message = { role: 'assistant', content: '', reasoning: '' };
  let head: JsonObject = {};
  let finish_reason: string | undefined;
  return {
    add(chunk) {
      head = {
        id: chunk.id || head.id,
        model: chunk.model || head.model,
        usage: chunk.usage ?? head.usage,
        service_tier: chunk.service_tier ?? head.service_tier,
      };
      const choice = firstChoice(chunk);
      const delta = objectOf(choice.delta);
      finish_reason ??= stringOf(choice.finish_reason);
      message.content += stringOf(delta.content ?? delta.refusal) ?? '';
      message.reasoning += stringOf(delta.reasoning_content ?? delta.reasoning) ?? '';
      for (const piece of objectsIn(delta.tool_calls)) {
        // Some servers send each call whole, with no index.
        const key = piece.index ?? piece.id;
        const call = calls.get(key) ?? { function: { name: '', arguments: '' } };
        const { name, arguments: json } = objectOf(piece.function);
        call.id ??= stringOf(piece.id);
        call.function.name ||= stringOf(name) ?? '';
        call.function.arguments += stringOf(json) ?? '';
        calls.set(key, call);
      }
      // Usage may follow any chunk, so only the stream's end completes the reply.
      return false;
    },
    body: () => ({
      ...head,
      choices: [{ finish_reason, message: { ...message, tool_calls: [...calls.values()] } }],
    }),
  };
}

export const CHAT_COMPLETIONS: Api = {
  provider: 'openai',
  path: /\/chat\/completions$/,
  historyField: 'messages',
  isStored: () => false,
  isFromModel: ({ role }) => role === 'assistant',
  partsOf,
  withAdvice: (item, advice) => (extended(item, advice) as JsonObject | undefined) ?? item,
  assembler,
  readReply(body) {
    const { message, finish_reason } = firstChoice(body);
    return {
      parts: partsOf({ ...objectOf(message), role: 'assistant' }),
      fields: {
        request_id: stringOf(body.id),
        model: stringOf(body.model),
        stop_reason: stringOf(finish_reason),
        ...chatUsage(objectOf(body.usage), body.service_tier),
      },
    };
  },
};
