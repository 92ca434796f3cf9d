import type { JsonObject } from '@trimtab/events';
import { chatUsage } from '@trimtab/formats/usage';
import { extended } from '../with-advice.ts';
import {
  type Api,
  type Assembler,
  messagePart,
  objectOf,
  objectsIn,
  type Part,
  parsed,
  type Result,
  stringOf,
  textOf,
  textPart,
} from './api.ts';

const LAST_EVENT = /^response\.(?:completed|incomplete|failed)$/;

const isOutput = ({ type }: JsonObject) => String(type).endsWith('_call_output');

function resultOf(item: JsonObject, call_id: string): Result {
  const shown = item.error ?? item.output ?? item.outputs ?? item.results;
  // A shell's output is a list of records, which are text though they are no text blocks.
  const isRecords = item.type === 'shell_call_output' || !isOutput(item);
  const output = isRecords && shown && typeof shown === 'object' ? JSON.stringify(shown) : textOf(shown);
  return { kind: 'result', call_id, output, isError: item.status === 'failed' || item.error != null };
}

function partsOf(item: JsonObject): Part[] {
  const type = String(item.type);
  const call_id = String(item.call_id ?? item.id ?? '');
  if (item.role) return messagePart(item);
  if (type === 'reasoning') return textPart('reasoning', textOf(item.summary) || textOf(item.content));
  if (isOutput(item)) return [resultOf(item, call_id)];
  if (!type.endsWith('_call')) return [];
  const name = stringOf(item.name) ?? type.slice(0, -'_call'.length);
  const params =
    parsed(item.arguments) ?? item.input ?? item.action ?? item.operation ?? item.queries ?? item.code;
  const call: Part = { kind: 'call', call_id, name, params };
  // A call that awaits no output is one that the provider ran.
  return item.call_id ? [call] : [call, resultOf(item, call_id)];
}

function assembler(): Assembler {
  const done: JsonObject[] = [];
  let response: JsonObject = {};
  return {
    add(event) {
      if (event.type === 'response.output_item.done') done.push(objectOf(event.item));
      if (event.response) response = objectOf(event.response);
      return LAST_EVENT.test(String(event.type));
    },
    body: () => ({
      ...response,
      status: response.usage ? response.status : undefined,
      output: objectsIn(response.output).length > 0 ? response.output : done,
    }),
  };
}

export const RESPONSES: Api = {
  provider: 'openai',
  path: /\/responses$/,
  historyField: 'input',
  systemField: 'instructions',
  isStored: (request) => Boolean(request.previous_response_id ?? request.conversation),
  isFromModel: (item) => (item.role ? item.role === 'assistant' : !isOutput(item)),
  partsOf,
  withAdvice: (item, advice) => (extended(item, advice) as JsonObject | undefined) ?? item,
  assembler,
  readReply(body) {
    if (body.status === 'queued' || body.status === 'in_progress') return undefined;
    return {
      parts: objectsIn(body.output).flatMap(partsOf),
      fields: {
        request_id: stringOf(body.id),
        model: stringOf(body.model),
        stop_reason: stringOf(objectOf(body.incomplete_details).reason ?? body.status),
        ...chatUsage(objectOf(body.usage), body.service_tier),
      },
    };
  },
};
