import { isJsonObject, type Json, type JsonObject } from '@trimtab/events';
import * as pick from '../pick.ts';

// Frameworks wrap a tool's arguments and result in objects with ids and step numbers. Left in, those would make every
// call look new, and hide a loop.

const MAX_LAYERS = 4;
const hasOnly = (value: JsonObject, ...keys: string[]) =>
  Object.keys(value).every((key) => keys.includes(key));

/** A LangChain message's own fields, however it was serialised. Any other object stays as it is. */
export function langChainFields(message: JsonObject): JsonObject {
  if (isJsonObject(message.data) && typeof message.type === 'string' && 'content' in message.data)
    return { type: message.type, ...message.data };
  if (message.lc === undefined || !isJsonObject(message.kwargs)) return message;
  const className = Array.isArray(message.id) ? pick.string(message.id.at(-1)) : undefined;
  return { type: className?.replace(/Message(?:Chunk)?$/, '').toLowerCase(), ...message.kwargs };
}

export function argumentsIn(recorded: Json | undefined): Json | undefined {
  const value = pick.unpacked(recorded);
  if (!isJsonObject(value)) return value;
  // OpenLLMetry: around a LangChain tool, a decorated function and an MCP call.
  if ('input_str' in value && ('kwargs' in value || 'metadata' in value))
    return value.inputs ?? pick.unpacked(value.input_str);
  if (Array.isArray(value.args) && isJsonObject(value.kwargs) && hasOnly(value, 'args', 'kwargs'))
    return value.args.length === 0 ? value.kwargs : value;
  if (typeof value.tool_name === 'string' && 'arguments' in value && hasOnly(value, 'tool_name', 'arguments'))
    return value.arguments;
  return value.type === 'tool_call' && 'args' in value ? value.args : value;
}

export interface Result {
  readonly text: string;
  readonly failed: boolean;
  readonly callId?: string;
}

interface Layer {
  readonly content: Json | undefined;
  readonly failed?: boolean;
  readonly callId?: Json;
}

/** Python's `str()` of a ToolMessage. Its content is left with Python's escapes. */
function printedMessage(text: string): Layer | undefined {
  const quote = /^content=(['"])/.exec(text)?.[1];
  if (!quote || !text.includes(" tool_call_id='")) return undefined;
  let end = 'content='.length + 1;
  while (end < text.length && text[end] !== quote) end += text[end] === '\\' ? 2 : 1;
  const fields = text.slice(end);
  return {
    content: text.slice('content='.length + 1, end),
    failed: fields.includes(" status='error'"),
    callId: / tool_call_id='([^']*)'/.exec(fields)?.[1],
  };
}

/** LangChain's ToolMessage, alone or in the Command with which a tool changes LangGraph's state. */
function toolMessage(value: JsonObject): Layer | undefined {
  const updated = pick.objects(pick.object(value.update).messages).at(-1);
  const message = langChainFields(updated ?? value);
  if (!('content' in message && 'tool_call_id' in message)) return undefined;
  return { content: message.content, failed: message.status === 'error', callId: message.tool_call_id };
}

export const isToolMessage = (value: Json | undefined) =>
  toolMessage(pick.object(pick.unpacked(value))) !== undefined;

const MEDIA_TYPE = /^(?:(?:input_)?(?:image|image_url|audio|file)|video|document|resource|blob)$/;
const MEDIA_KEYS = ['data', 'base64', 'source', 'image_url', 'file_data', 'resource', 'content', 'url'];

function isBlock(value: Json | undefined): boolean {
  if (!isJsonObject(value)) return false;
  const { type } = value;
  if (typeof type !== 'string')
    return Object.keys(value).length === 1 && hasOnly(value, 'text', 'image', 'document', 'json');
  if (type === 'text' || type === 'input_text') return 'text' in value || 'content' in value;
  return type === 'resource_link' || (MEDIA_TYPE.test(type) && MEDIA_KEYS.some((key) => key in value));
}

const isBlocks = (value: Json | undefined) =>
  Array.isArray(value) && value.length > 0 && value.every(isBlock);

function mcpResult(value: JsonObject): Layer | undefined {
  const flag = value.isError ?? value.is_error;
  const keys = ['content', 'structuredContent', 'structured_content', '_meta', 'meta'];
  const isResult = typeof flag === 'boolean' || (isBlocks(value.content) && hasOnly(value, ...keys));
  if (!isResult) return undefined;
  const hasContent = isBlocks(value.content) || typeof value.content === 'string';
  const content = hasContent ? value.content : (value.structuredContent ?? value.structured_content);
  return { content, failed: flag === true };
}

function layerOf(value: Json | undefined): Layer | undefined {
  if (typeof value === 'string') return printedMessage(value);
  if (!isJsonObject(value)) return undefined;
  if ('output' in value && 'kwargs' in value && hasOnly(value, 'output', 'kwargs'))
    return { content: value.output };
  if ('toolUseId' in value && 'content' in value)
    return { content: value.content, failed: value.status === 'error', callId: value.toolUseId };
  const own = toolMessage(value) ?? mcpResult(value);
  if (own) return own;
  // Google ADK and LangSmith put what is not a plain object under one key.
  const inner = Object.keys(value).length === 1 ? pick.object(value.result ?? value.output) : {};
  return toolMessage(inner) ?? mcpResult(inner);
}

/** What the agent was shown, and whether any envelope around it says that the call failed. */
export function resultIn(recorded: Json): Result {
  let content = recorded;
  let value = pick.unpacked(content);
  let failed = false;
  let callId: string | undefined;
  for (let depth = 0; depth < MAX_LAYERS; depth++) {
    const layer = layerOf(value);
    failed ||= layer?.failed ?? false;
    callId ??= pick.id(layer?.callId);
    if (layer?.content === undefined) break;
    content = layer.content;
    value = pick.unpacked(content);
  }
  if (isBlocks(value)) return { text: pick.text(value), failed, callId };
  // A tool's own object may have a `text` among its fields, and must keep the others.
  const isData = isJsonObject(content) && !isBlock(content);
  return { text: isData ? pick.jsonText(content) : pick.text(content), failed, callId };
}
