import { type JsonObject, type Micros, parseTime } from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import { FILE_LIMITS } from '../../limits.ts';
import { contentId, type Output } from '../../output.ts';
import * as pick from '../../pick.ts';
import { HOOK_IDS } from '../hook-ids.ts';
import type { Ending } from '../transcript.ts';
import { Conversation } from './conversation.ts';
import { readCopilotUsage } from './rules.ts';
import { Totals } from './totals.ts';

const NO_PROMPT_TOKENS =
  'this version of Copilot CLI writes prompt tokens only when it exits, so those of the last replies are missing';

interface Child {
  readonly conversation: Conversation;
  readonly parent: Conversation;
  result?: string;
}

/** A session's events, among which are those of its sub-agents. */
export class Session {
  readonly main: Conversation;
  readonly #output: Output;
  readonly #startedAt: Micros;
  /** By the sub-agent's id, and by the id of the call that started it, which is all that older versions give. */
  readonly #children = lru<Child>(FILE_LIMITS.openSessions);
  /** Which conversation made each call, and the prompt in its arguments. */
  readonly #callers = lru<{ caller: Conversation; task: string | undefined }>(FILE_LIMITS.openCalls);
  /** Undefined once the file has shown a usage record. */
  #totals: Totals | undefined = new Totals();
  /** The sub-agents that hooks were told of. Undefined while the file shows no hook. */
  #hookedAgents: Set<unknown> | undefined;
  #status: Ending['status'] = 'completed';

  constructor(output: Output, session_id: string, start: JsonObject) {
    this.#output = output;
    this.main = new Conversation(output, { session_id, agent_id: 'copilot' });
    this.main.transcript.model = pick.string(start.selectedModel);
    this.#startedAt = parseTime(start.startTime) ?? 0;
  }

  read(event: JsonObject): void {
    const data = pick.object(event.data);
    const time = parseTime(event.timestamp);
    // A fork begins with a copy of the events of its source, which keep their times.
    if (time !== undefined && time < this.#startedAt) {
      if (event.type === 'session.shutdown') this.#totals?.exit(data);
      return;
    }
    const key = pick.id(event.id) ?? contentId(event);
    const child = this.#children.get(pick.id(event.agentId ?? data.parentToolCallId) ?? '');
    const conversation = child?.conversation ?? this.main;
    for (const { transcript } of [this.main, conversation, child?.parent ?? this.main])
      Object.assign(transcript, { time, key });
    const type = pick.text(event.type);
    if (type === 'session.usage_record') this.#usage(conversation, event, key);
    else if (type.startsWith('subagent.')) this.#subagent(event, data);
    // Copilot's own helpers are announced by no event, and only their tokens are kept.
    else if (child || !event.agentId) this.#step(conversation, type, data, key);
    if (type === 'hook.start') {
      this.#hookedAgents ??= new Set();
      if (data.hookType === 'subagentStart') this.#hookedAgents.add(pick.object(data.input).agentId);
    }
  }

  close(): void {
    for (const { conversation } of new Set(this.#children.values())) conversation.close();
    this.main.close();
    if (this.#totals?.hasOpenReplies) this.#output.warn(NO_PROMPT_TOKENS);
  }

  #step(conversation: Conversation, type: string, data: JsonObject, key: string): void {
    const { transcript } = conversation;
    if (type === 'hook.start') conversation.hook(data);
    else if (type === 'user.message') {
      conversation.user(data);
      this.#status = 'completed';
    } else if (type === 'assistant.turn_start') conversation.startModelTurn();
    else if (type === 'assistant.reasoning') transcript.think(pick.text(data.content));
    else if (type === 'assistant.message') {
      conversation.reply(data);
      this.#totals?.reply(transcript, data, key);
    } else if (type === 'tool.execution_start') {
      conversation.call(data);
      const task = pick.string(pick.object(data.arguments).prompt);
      this.#callers.set(pick.id(data.toolCallId) ?? '', { caller: conversation, task });
    } else if (type === 'tool.execution_complete') {
      const { output } = conversation.result(data);
      const child = this.#children.get(pick.id(data.toolCallId) ?? '');
      if (child) child.result = output;
    } else if (type === 'session.model_change')
      transcript.model = pick.string(data.newModel) ?? transcript.model;
    else if (type === 'session.compaction_complete' && data.success)
      transcript.add({ type: 'memory_compacted', summary: pick.string(data.summaryContent) });
    else if (type === 'session.error' || type === 'abort') {
      if (type === 'session.error') transcript.add({ type: 'error_raised', error: pick.text(data.message) });
      if (type === 'abort') transcript.endTurn(false);
      else conversation.endTurn();
      if (conversation === this.main) this.#status = type === 'abort' ? 'cancelled' : 'failed';
    } else if (type === 'session.shutdown') this.#shutdown(data, key);
  }

  #usage(conversation: Conversation, event: JsonObject, key: string): void {
    const call = readCopilotUsage(pick.object(pick.object(event.data).usage), pick.count);
    // The hook gives the main session the tokens of a sub-agent that it was not told of, and so must we.
    const isUnheard = this.#hookedAgents !== undefined && !this.#hookedAgents.has(event.agentId);
    const { transcript } = isUnheard ? this.main : conversation;
    this.#totals = undefined;
    transcript.count({ ...call, hookId: HOOK_IDS.modelCall(key) });
  }

  #subagent({ type, agentId }: JsonObject, data: JsonObject): void {
    const call_id = pick.id(data.toolCallId) ?? '';
    const { time, key, identity } = this.main.transcript;
    if (type === 'subagent.started') {
      const { caller: parent = this.main, task } = this.#callers.get(call_id) ?? {};
      const { session_id: parent_session_id, depth = 0 } = parent.transcript.identity;
      const session_id = pick.id(agentId ?? `${identity.session_id}:${call_id}`) ?? contentId(agentId);
      const lineage = { session_id, agent_id: 'copilot', parent_session_id, depth: depth + 1 };
      const child = { conversation: new Conversation(this.#output, lineage), parent };
      Object.assign(child.conversation.transcript, { time, model: pick.string(data.model) });
      for (const id of [session_id, call_id]) this.#children.set(id, child);
      parent.transcript.add({ type: 'child_spawned', child_session_id: session_id, task }, key, time);
      if (task) child.conversation.transcript.start(task);
    }
    const child = this.#children.get(call_id);
    if (!child || (type !== 'subagent.completed' && type !== 'subagent.failed')) return;
    const { transcript } = child.conversation;
    const success = type === 'subagent.completed';
    const result = pick.string(data.error) ?? child.result;
    Object.assign(transcript, { time, key });
    transcript.end({ status: success ? 'completed' : 'failed', answer: success ? result : undefined });
    const child_session_id = transcript.identity.session_id;
    child.parent.transcript.add({ type: 'child_returned', child_session_id, result, success }, key, time);
  }

  #shutdown(data: JsonObject, key: string): void {
    const { transcript } = this.main;
    for (const [model, usage] of this.#totals?.exit(data) ?? []) {
      const total = { ...usage, model, attributes: { run_total: true } };
      transcript.count({ ...total, hookId: HOOK_IDS.modelCall(`${key}:${model}`) }, `${key} ${model}`);
    }
    this.main.endTurn();
    const status = data.shutdownType === 'error' ? 'failed' : this.#status;
    transcript.end({ status, stop_reason: pick.string(data.errorReason) });
  }
}
