import type { Json, JsonObject } from '@trimtab/events';
import { anthropicSubCalls, anthropicUsage } from '@trimtab/formats/usage';
import {
  type Api,
  type Assembler,
  messagePart,
  objectOf,
  objectsIn,
  type Part,
  parsed,
  stringOf,
  textOf,
  textPart,
} from './api.ts';

const blocksOf = ({ content }: JsonObject): JsonObject[] =>
  typeof content === 'string' ? [{ type: 'text', text: content }] : objectsIn(content);

const isCall = ({ type }: JsonObject) => String(type).endsWith('tool_use');
const isResult = ({ type }: JsonObject) => String(type).endsWith('tool_result');
const isThinking = ({ type }: JsonObject) => String(type).endsWith('thinking');

function toolPartsOf(block: JsonObject): Part[] {
  if (isCall(block))
    return [{ kind: 'call', call_id: String(block.id), name: String(block.name), params: block.input }];
  if (!isResult(block) || block.status === 'running') return [];
  const { content, tool_use_id } = block;
  const isError =
    block.is_error === true || block.status === 'failed' || String(objectOf(content).type).endsWith('_error');
  const output = block.type === 'tool_result' ? textOf(content) : JSON.stringify(content ?? '');
  return [{ kind: 'result', call_id: String(tool_use_id), output, isError }];
}

function partsOf(message: JsonObject): Part[] {
  const blocks = blocksOf(message);
  const thinking = blocks.flatMap((block) => stringOf(block.thinking) ?? []).join('\n');
  const content = blocks.filter((block) => !isCall(block) && !isResult(block) && !isThinking(block));
  const [tools, text] = [blocks.flatMap(toolPartsOf), messagePart({ role: message.role, content })];
  return message.role === 'user'
    ? [...tools, ...text]
    : [...textPart('reasoning', thinking), ...text, ...tools];
}

/** While the provider's own tool is still running, a user message may hold only results. */
function takesAdviceAfter(reply: JsonObject): boolean {
  const blocks = blocksOf(reply);
  const answered = new Set(blocks.map(({ tool_use_id }) => tool_use_id));
  return blocks.filter(isCall).every(({ type, id, caller }) => {
    const isDirect = (objectOf(caller).type ?? 'direct') === 'direct';
    return type === 'tool_use' ? isDirect : answered.has(id);
  });
}

function assembler(): Assembler {
  const blocks = new Map<Json | undefined, Record<string, Json | undefined>>();
  let message: JsonObject = {};
  return {
    add(event) {
      const delta = objectOf(event.delta);
      const block = blocks.get(event.index);
      if (event.type === 'message_start') message = objectOf(event.message);
      if (event.type === 'content_block_start') blocks.set(event.index, { ...objectOf(event.content_block) });
      for (const field of ['text', 'thinking', 'partial_json'])
        if (block && stringOf(delta[field])) block[field] = `${block[field] ?? ''}${delta[field]}`;
      if (event.type === 'message_delta') {
        // The counts are cumulative, and one that has not changed may be null.
        const counts = Object.entries(objectOf(event.usage)).filter(([, count]) => count !== null);
        message = {
          ...message,
          ...delta,
          usage: { ...objectOf(message.usage), ...Object.fromEntries(counts) },
        };
      }
      return event.type === 'message_stop';
    },
    body() {
      const streamed = [...blocks.values()].map((block) => ({
        ...block,
        input: parsed(block.partial_json) ?? block.input,
      }));
      return { ...message, content: [...objectsIn(message.content), ...streamed] };
    },
  };
}

export const MESSAGES: Api = {
  provider: 'anthropic',
  path: /\/v1\/messages$/,
  historyField: 'messages',
  systemField: 'system',
  isStored: ({ thread }) => Boolean(objectOf(thread).previous_message_id),
  isFromModel: ({ role }) => role === 'assistant',
  partsOf,
  takesAdviceAfter,
  // Always a block of its own, since a caller may turn text into a block later, to put a cache mark on it.
  withAdvice: (item, text) => ({ ...item, content: [...blocksOf(item), { type: 'text', text }] }),
  assembler,
  readReply(body) {
    const usage = objectOf(body.usage);
    return {
      parts: partsOf({ role: 'assistant', content: body.content }),
      fields: {
        request_id: stringOf(body.id),
        model: stringOf(body.model),
        stop_reason: stringOf(body.stop_reason),
        ...anthropicUsage(usage),
      },
      subCalls: anthropicSubCalls(usage),
    };
  },
};
