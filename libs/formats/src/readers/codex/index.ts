import { type JsonObject, parseTime } from '@trimtab/events';
import { contentId, type Output } from '../../output.ts';
import * as pick from '../../pick.ts';
import { subtractUsage, tokensOf, type Usage } from '../../usage.ts';
import type { Format, Reader } from '../format.ts';
import { HOOK_IDS } from '../hook-ids.ts';
import { type Result, Transcript } from '../transcript.ts';
import { hostedCallKey, isFromModel, modelCallKey, readCodexOutput, readCodexUsage } from './rules.ts';

/** Text that Codex writes in the user's name. */
const NOT_TYPED =
  /^\s*(?:<(?:environment_context|user_instructions|subagent_notification|turn_aborted|skill|user_shell_command)\b|# AGENTS\.md instructions)/;
const UUID_V7 = /^[\da-f]{8}-[\da-f]{4}-7/;
const ENVELOPES = new Set<unknown>(['session_meta', 'response_item', 'event_msg', 'turn_context']);

/** Before records had an envelope, a rollout began with this header and went on with bare items. */
const isOldHeader = (value: JsonObject) => !value.type && 'instructions' in value && 'timestamp' in value;

const usageOf = (usage: JsonObject): Usage => readCodexUsage(usage, pick.count);

function resultOf(item: JsonObject): Result {
  const wrapped = pick.object(pick.unpacked(item.output));
  if (typeof wrapped.output === 'string' && wrapped.metadata) {
    const { exit_code, duration_seconds } = pick.object(wrapped.metadata);
    return {
      output: wrapped.output,
      success: !pick.number(exit_code),
      duration_ms: pick.millisOfSeconds(duration_seconds),
    };
  }
  const output = pick.text(item.output ?? item.tools);
  const { success, hasExitCode, seconds } = readCodexOutput(output);
  return {
    output,
    success: success && (hasExitCode || wrapped.success !== false),
    duration_ms: pick.millisOfSeconds(seconds),
  };
}

class Rollout {
  readonly transcript: Transcript;
  readonly forkedFrom: string | undefined;
  readonly #provider: string | undefined;
  #total: Usage = {};
  #replying = false;
  #turn: string | undefined;
  /** A fork begins with a copy of its parent's turns, which the parent's own file accounts for. */
  #copied = false;
  /** Calls that an event has reported as failed, before their output. */
  readonly #failed = new Set<string | undefined>();

  constructor(output: Output, meta: JsonObject) {
    const spawn = pick.object(pick.object(pick.object(meta.source).subagent).thread_spawn);
    const parent_session_id = pick.id(spawn.parent_thread_id ?? meta.parent_thread_id);
    this.transcript = new Transcript(output, {
      session_id: pick.id(meta.id) ?? `codex-${contentId(meta)}`,
      agent_id: 'codex',
      parent_session_id,
      depth: parent_session_id ? pick.count(spawn.depth) || 1 : undefined,
    });
    this.forkedFrom = pick.id(meta.forked_from_id);
    this.#provider = pick.string(meta.model_provider);
  }

  get #timeMs(): number {
    return Math.floor((this.transcript.time ?? 0) / 1000);
  }

  read(line: JsonObject): void {
    const { transcript } = this;
    const payload = pick.object(line.payload);
    transcript.time = parseTime(line.timestamp);
    if (payload.type === 'task_started' && this.forkedFrom) {
      // These ids begin with their time, so a turn that sorts before the session is older than it.
      const [turn, session] = [pick.text(payload.turn_id), transcript.identity.session_id];
      this.#copied = UUID_V7.test(turn) && UUID_V7.test(session) && turn < session;
    }
    if (this.#copied) return;
    if (payload.type === 'task_started') this.#turn = pick.string(payload.turn_id);
    if (line.type === 'turn_context') transcript.model = pick.string(payload.model) ?? transcript.model;
    else if (line.type === 'compacted')
      transcript.add({ type: 'memory_compacted', summary: pick.string(payload.message) });
    else if (line.type === 'event_msg') this.#event(payload);
    else if (line.type === 'response_item') this.#item(payload);
    else if (!line.payload) this.#item(line);
  }

  /** Items are what the model saw and said. Most events only repeat them for the screen. */
  #item(item: JsonObject): void {
    const { transcript } = this;
    const type = pick.text(item.type);
    const call_id = pick.id(item.call_id);
    const fromModel = isFromModel(item);
    if (fromModel && !this.#replying) transcript.beginReply();
    if (fromModel) transcript.hookTurn = this.#turn;
    if (fromModel || type === 'message' || type.endsWith('_output')) this.#replying = fromModel;

    if (type === 'message') this.#message(item);
    else if (type === 'reasoning') transcript.think(pick.text(item.content) || pick.text(item.summary));
    else if (type.endsWith('_output')) {
      const result = { ...resultOf(item), hookId: call_id && HOOK_IDS.toolCall(String(item.call_id)) };
      transcript.result(call_id, this.#failed.delete(call_id) ? { ...result, success: false } : result);
    } else if (type.endsWith('_call')) {
      const name = pick.string(item.name) ?? type.slice(0, -'_call'.length);
      const params = pick.unpacked(item.arguments ?? item.input ?? item.action ?? item.revised_prompt);
      // Tools that the provider runs, such as web search, have no call id and leave no output item.
      if (call_id) transcript.call({ call_id, name, params });
      else {
        const hookId = HOOK_IDS.toolCall(hostedCallKey(this.#timeMs, item));
        transcript.invoke({ name, params }, { output: '', success: item.status !== 'failed', hookId });
      }
    }
  }

  #message(item: JsonObject): void {
    const { transcript } = this;
    const turn = this.#turn;
    const content = pick.text(item.content);
    if (item.role === 'assistant')
      transcript.say('assistant', content, turn && HOOK_IDS.answer(turn, content));
    else if (item.role === 'user' && !NOT_TYPED.test(content))
      transcript.say(
        'user',
        content,
        turn && HOOK_IDS.prompt(turn, pick.typedText(pick.objects(item.content))),
      );
    else transcript.say('system', content);
  }

  #event(event: JsonObject): void {
    const { transcript } = this;
    const call_id = pick.id(event.call_id);
    const outcome = pick.object(event.result);
    const failed = event.success === false || pick.number(event.exit_code) || outcome.Err;
    if ((failed || pick.object(outcome.Ok).isError) && call_id && transcript.awaits(call_id))
      this.#failed.add(call_id);

    if (event.type === 'token_count') this.#count(pick.object(event.info));
    else if (event.type === 'task_complete' || event.type === 'turn_aborted')
      transcript.endTurn(event.type === 'task_complete', pick.amount(event.duration_ms));
    else if (event.type === 'error')
      transcript.add({ type: 'error_raised', error: pick.text(event.message) });
    else if (event.type === 'collab_agent_spawn_end' && event.new_thread_id) {
      const child_session_id = pick.id(event.new_thread_id);
      transcript.add({ type: 'child_spawned', child_session_id, task: pick.string(event.prompt) });
    } else if (event.type === 'collab_waiting_end') {
      for (const [child, status] of Object.entries(pick.object(event.statuses))) {
        const { completed, errored } = pick.object(status);
        if (completed === undefined && errored === undefined) continue;
        const result = pick.text(completed ?? errored);
        transcript.add({
          type: 'child_returned',
          child_session_id: pick.id(child),
          result,
          success: !errored,
        });
      }
    }
  }

  /** The count is sent again whenever rate limits change, so only a total that has moved is a model call. */
  #count(info: JsonObject): void {
    const total = usageOf(pick.object(info.total_token_usage));
    if (tokensOf(total) === 0 || tokensOf(total) === tokensOf(this.#total)) return;
    const last = info.last_token_usage;
    this.transcript.count({
      ...(last ? usageOf(pick.object(last)) : subtractUsage(total, this.#total)),
      provider: this.#provider,
      context_budget: pick.count(info.model_context_window) || undefined,
      hookId: HOOK_IDS.modelCall(modelCallKey(this.#timeMs, tokensOf(total))),
    });
    this.#total = total;
    this.#replying = false;
  }
}

function open(output: Output): Reader {
  let rollout: Rollout | undefined;
  return {
    read({ value }) {
      const meta = value.type === 'session_meta' ? pick.object(value.payload) : isOldHeader(value) && value;
      if (!meta) {
        // A file that has lost its head is named by its first record.
        rollout ??= new Rollout(output, { first: value });
        rollout.read(value);
      } else if (
        !rollout ||
        ![rollout.transcript.identity.session_id, rollout.forkedFrom].includes(pick.id(meta.id))
      ) {
        rollout?.transcript.close();
        rollout = new Rollout(output, meta);
      }
    },
    end: () => rollout?.transcript.close(),
  };
}

export const codex: Format = {
  name: 'codex',
  title: 'Codex rollouts',
  hasHook: true,
  recognises: (value) => (ENVELOPES.has(value.type) && 'payload' in value) || isOldHeader(value),
  open,
};
