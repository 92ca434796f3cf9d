import type { JsonObject } from '@trimtab/events';
import * as pick from '../../pick.ts';
import type { Call, Result } from '../transcript.ts';
import { hasFailed } from './messages.ts';

// The items of OpenAI's Responses API. The Agents SDK for JavaScript spells some of them its own way.

const CLIENT_TOOL = '(?:function|custom_tool|computer|(?:local_)?shell|apply_patch|tool_search)';
const CALL = new RegExp(`^(?:${CLIENT_TOOL}_call|program)$`);
const RESULT = new RegExp(`^(?:${CLIENT_TOOL}_call|tool_search|program)_(?:output|result)$`);
const HOSTED_CALL = /^(?:mcp|web_search|file_search|code_interpreter|image_generation|hosted_tool)_call$/;
const BOOKKEEPING =
  /^(?:mcp_list_tools|mcp_approval_re(?:quest|sponse)|item_reference|additional_tools|compaction_trigger)$/;
const NOT_APPROVED = 'Tool execution was not approved';

export type ItemKind = 'response' | 'call' | 'result' | 'hosted' | 'reasoning' | 'compaction' | 'bookkeeping';

/** Undefined for a message, and for what is no item. */
export function kindOf(item: JsonObject): ItemKind | undefined {
  const type = pick.string(item.type) ?? '';
  if (item.object === 'response' && Array.isArray(item.output)) return 'response';
  if (CALL.test(type)) return 'call';
  if (RESULT.test(type)) return 'result';
  if (HOSTED_CALL.test(type)) return BOOKKEEPING.test(pick.text(item.name)) ? 'bookkeeping' : 'hosted';
  if (type === 'reasoning' || type === 'compaction') return type;
  return BOOKKEEPING.test(type) ? 'bookkeeping' : undefined;
}

export const callIdOf = (item: JsonObject) =>
  // A search that OpenAI runs has no call id, and its result follows it.
  item.execution === 'server' ? undefined : pick.id(item.call_id ?? item.callId ?? item.id);

export function callOf(item: JsonObject): Call {
  const { code, queries, revised_prompt: prompt } = item;
  const loose = (code ?? queries ?? prompt) == null ? undefined : { code, queries, prompt };
  const stated = item.arguments ?? item.input ?? item.action ?? item.actions ?? item.operation;
  const name = pick.string(item.name) ?? pick.text(item.type);
  return {
    call_id: callIdOf(item),
    name: item.type === 'hosted_tool_call' || !item.name ? name.replace(/_call$/, '') : name,
    params: pick.unpacked(stated ?? loose ?? pick.object(item.providerData).action),
  };
}

function shellResult(commands: readonly JsonObject[]): Result {
  const outcomes = commands.map((command) => pick.object(command.outcome));
  return {
    output: commands
      .flatMap(({ stdout, stderr }) => [stdout, stderr].map(pick.text).filter(Boolean))
      .join('\n'),
    success: outcomes.every(
      ({ type, exit_code, exitCode }) => type !== 'timeout' && !pick.number(exit_code ?? exitCode),
    ),
  };
}

function outputOf(item: JsonObject): string {
  if (item.type === 'image_generation_call')
    return item.result ? pick.text({ type: 'image', data: item.result }) : '';
  const logs = pick.objects(item.outputs).map((part) => part.logs ?? part);
  return pick.text(item.error ?? item.output ?? item.results ?? item.tools ?? logs);
}

/** `item` is a result, or a call that OpenAI ran and that holds its own. */
export function resultOf(item: JsonObject): Result {
  if (item.type === 'shell_call_output' && Array.isArray(item.output))
    return shellResult(pick.objects(item.output));
  const output = outputOf(item);
  const refused = item.status === 'failed' || item.status === 'incomplete' || output.startsWith(NOT_APPROVED);
  const error = item.error ?? pick.object(item.providerData).error;
  return { output, success: !refused && !error && !hasFailed(item, output) };
}
