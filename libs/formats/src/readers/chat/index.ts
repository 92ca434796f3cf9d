import type { JsonObject } from '@trimtab/events';
import type { Output } from '../../output.ts';
import * as pick from '../../pick.ts';
import type { Format, Reader } from '../format.ts';
import { Conversation } from './conversation.ts';
import { endingOf } from './mini-swe-agent.ts';

const isMessage = (value: JsonObject) =>
  typeof value.role === 'string' && ('content' in value || 'tool_calls' in value || 'function_call' in value);

const isMiniDocument = (value: JsonObject) =>
  pick.string(value.trajectory_format)?.startsWith('mini-swe-agent') === true ||
  (Array.isArray(value.messages) && 'exit_status' in pick.object(value.info));

/** The messages of a request, a fine-tuning example or a tau-bench result, or of one that a record wraps. */
function messagesOf(value: JsonObject): JsonObject[] | undefined {
  const lists = [
    value.messages,
    value.traj,
    ...Object.values(value).map((inner) => pick.object(inner).messages),
  ];
  return lists.map(pick.objects).find((messages) => messages.some(isMessage));
}

function readDocument(output: Output, value: JsonObject, messages: readonly JsonObject[]): void {
  const info = pick.object(value.info);
  const conversation = new Conversation(output, {
    session_id: pick.id(value.session_id ?? value.conversation_id),
    prefix: pick.id(value.instance_id),
    label: [value.task_id, value.trial],
    model: pick.string(value.model ?? pick.object(pick.object(info.config).model).model_name),
    mini: isMiniDocument(value) || undefined,
  });
  for (const message of messages) conversation.tell(message);
  // A log of one request holds the reply apart from the messages that led to it.
  const response = pick.object(value.response);
  const reply = pick.objects(response.choices)[0]?.message;
  const extra = { response, cost: value.cost, latency_sec: value.latency_sec };
  if (reply) conversation.tell({ role: 'assistant', ...pick.object(reply), extra });
  const reward = pick.number(value.reward);
  const graded =
    reward === undefined ? undefined : ({ status: reward >= 1 ? 'completed' : 'failed' } as const);
  conversation.end(endingOf(info) ?? graded);
}

function open(output: Output): Reader {
  let bare: { list: number | undefined; conversation: Conversation } | undefined;
  const end = () => {
    bare?.conversation.end();
    bare = undefined;
  };
  return {
    read({ value, list, length }) {
      if (isMessage(value)) {
        if (bare?.list !== list) end();
        bare ??= { list, conversation: new Conversation(output) };
        bare.conversation.tell(value, length);
        return;
      }
      const messages = messagesOf(value);
      if (!messages) return output.skip('holds no chat messages');
      end();
      readDocument(output, value, messages);
    },
    end,
  };
}

export const miniSweAgent: Format = {
  name: 'mini-swe-agent',
  title: 'mini-swe-agent',
  recognises: isMiniDocument,
  open,
};

export const chat: Format = {
  name: 'openai-chat',
  title: 'OpenAI chat messages',
  recognises: (value) => isMessage(value) || messagesOf(value) !== undefined,
  open,
};
