import type { JsonObject } from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import { FILE_LIMITS } from '../../limits.ts';
import type { Output } from '../../output.ts';
import * as pick from '../../pick.ts';
import type { Format, Reader } from '../format.ts';
import { HOOK_IDS } from '../hook-ids.ts';
import { Conversation, countsKey } from './conversation.ts';
import { RESPONSE_EVENT, readQwenResponse, subagentSessionId } from './rules.ts';

/** A user turn's id is SESSION########N, and that of a sub-agent's round SESSION#AGENT#N. */
const TURN_MARK = '########';
const LINE_TYPES = new Set<unknown>(['user', 'assistant', 'tool_result', 'system']);

class QwenReader implements Reader {
  readonly #output: Output;
  readonly #conversations = lru<Conversation>(FILE_LIMITS.openSessions, { dispose: (one) => one.close() });
  /** The sub-agent that each call started, by the call's id. */
  readonly #children = lru<string>(FILE_LIMITS.openCalls);

  constructor(output: Output) {
    this.#output = output;
  }

  read({ value: line }: { value: JsonObject }): void {
    const main = pick.id(line.sessionId);
    if (!LINE_TYPES.has(line.type)) this.#output.unknown(line.type);
    else if (!main) this.#output.skip('a record without a sessionId');
    // A branch begins with a copy of the session that it was taken from.
    else if (!line.forkedFrom) {
      const agentId = line.isSidechain === true ? pick.id(line.agentId) : undefined;
      this.#line(this.#conversationOf(main, agentId), line, main);
    }
  }

  end(): void {
    for (const conversation of [...this.#conversations.values()].reverse()) conversation.close();
  }

  #conversationOf(main: string, agentId?: string): Conversation {
    const session_id = agentId ? (pick.id(subagentSessionId(main, agentId)) as string) : main;
    const lineage = agentId ? { parent_session_id: main, depth: 1 } : {};
    const conversation =
      this.#conversations.get(session_id) ??
      new Conversation(this.#output, { session_id, agent_id: 'qwen', ...lineage });
    this.#conversations.set(session_id, conversation);
    return conversation;
  }

  #line(conversation: Conversation, line: JsonObject, main: string): void {
    const event = pick.object(pick.object(line.systemPayload).uiEvent);
    const promptId = pick.string(event.prompt_id);
    const turn = promptId?.includes(TURN_MARK) && !event.subagent_id ? promptId : undefined;
    const { transcript } = conversation;
    conversation.goTo(line, turn);
    if (line.type === 'user') conversation.user(line);
    else if (line.type === 'assistant') conversation.assistant(line);
    else if (line.type === 'tool_result') this.#results(conversation, line);
    else if (line.subtype === 'chat_compression') transcript.add({ type: 'memory_compacted' });
    else if (event['event.name'] === 'qwen-code.api_error' && turn)
      transcript.add({ type: 'error_raised', error: pick.text(event.error_message ?? event.error) });
    else if (event['event.name'] === RESPONSE_EVENT) {
      const call = readQwenResponse(event, pick.count);
      const hookId = transcript.key && HOOK_IDS.modelCall(transcript.key);
      if (turn || !(promptId || event.subagent_id)) conversation.response(call, hookId);
      else if (!this.#countForChild(conversation, main, event))
        transcript.count({ ...call, sub_call: true, hookId });
    }
  }

  /** False for a helper of Qwen Code's own, which no call started and whose tokens stay with the session. */
  #countForChild(parent: Conversation, main: string, event: JsonObject): boolean {
    const agentId = pick.id(event.subagent_id) ?? pick.id(pick.text(event.prompt_id).split('#', 2)[1]);
    const call_id = [...parent.tasks.keys()].find((id) => agentId?.endsWith(`-${id}`));
    if (!agentId || !(call_id || event.subagent_task_name)) return false;
    const { transcript } = this.#conversationOf(main, agentId);
    const child_session_id = transcript.identity.session_id;
    const task = pick.string(parent.tasks.get(call_id ?? ''));
    const call = readQwenResponse(event, pick.count);
    if (call_id && this.#children.get(call_id) !== child_session_id) {
      this.#children.set(call_id, child_session_id);
      parent.transcript.add({ type: 'child_spawned', child_session_id, task }, child_session_id);
    }
    transcript.time = parent.transcript.time;
    transcript.model = call.model;
    transcript.start(task);
    transcript.count(call, countsKey(call));
    return true;
  }

  #results(conversation: Conversation, line: JsonObject): void {
    for (const { call_id = '', output, success } of conversation.results(line)) {
      const child_session_id = conversation.tasks.delete(call_id) && this.#children.get(call_id);
      if (child_session_id)
        conversation.transcript.add(
          { type: 'child_returned', child_session_id, result: output, success },
          child_session_id,
        );
    }
  }
}

export const qwen: Format = {
  name: 'qwen',
  title: 'Qwen Code sessions',
  hasHook: true,
  recognises: (value) =>
    typeof value.sessionId === 'string' &&
    LINE_TYPES.has(value.type) &&
    ('systemPayload' in value || Array.isArray(pick.object(value.message).parts)),
  open: (output) => new QwenReader(output),
};
