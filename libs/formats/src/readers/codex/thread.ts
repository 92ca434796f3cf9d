import type { JsonObject } from '@trimtab/events';
import { FIRST_READ_AS } from '../../content-id.ts';
import type { Draft, Output } from '../../output.ts';
import * as pick from '../../pick.ts';
import { HOOK_IDS } from '../hook-ids.ts';
import { addPrompt } from '../prompt.ts';
import { type Identity, type Result, Transcript } from '../transcript.ts';
import { readChildEvent } from './children.ts';
import { endedCall, hasFailed, hostedCallKey, isFromModel, readCodexOutput } from './rules.ts';
import { millisOf, TokenCounts } from './token-counts.ts';
import { readUserMessage } from './user-message.ts';

// Most events of a rollout take their ids from their content and place. So an event that release 0.1.0 did not read
// is given a key, and one that it read otherwise says how under FIRST_READ_AS.

const UNUSED_LINE = /^(?:world_state|inter_agent_communication\w*)$/;
const UNUSED_ITEM = /^(?:ghost_snapshot|(?:context_)?compaction\w*)$/;

function resultOf(item: JsonObject): Result & { wasSuccess: boolean } {
  const wrapped = pick.object(pick.unpacked(item.output));
  if (typeof wrapped.output === 'string' && wrapped.metadata) {
    const { exit_code, duration_seconds } = pick.object(wrapped.metadata);
    const success = !pick.number(exit_code);
    return {
      output: wrapped.output,
      success,
      wasSuccess: success,
      duration_ms: pick.millisOfSeconds(duration_seconds),
    };
  }
  const output = pick.text(item.output ?? item.tools);
  const { success, wasSuccess, hasExitCode, seconds } = readCodexOutput(output);
  const isDenied = !hasExitCode && wrapped.success === false;
  return {
    output,
    success: success && !isDenied,
    wasSuccess: wasSuccess && !isDenied,
    duration_ms: pick.millisOfSeconds(seconds),
  };
}

class ThreadTranscript extends Transcript {
  /** Copied model turns that release 0.1.0 counted before the first one here, and which are in its ids. */
  copiedIterations = 0;

  override add(draft: Draft, key = this.key, time = this.time): void {
    const iteration = this.copiedIterations + Number(draft.iteration ?? this.iteration);
    const firstRead = this.copiedIterations > 0 && {
      [FIRST_READ_AS]: { ...draft[FIRST_READ_AS], iteration },
    };
    super.add({ ...draft, ...firstRead }, key, time);
  }
}

/** Reads the lines of a rollout that are the thread's own. */
export class Thread {
  readonly transcript: ThreadTranscript;
  readonly tokens: TokenCounts;
  readonly #output: Output;
  #replying = false;
  #turn: string | undefined;
  /** The turn in which the model last replied, until that turn ends. */
  #repliedIn: string | undefined;
  /** Calls that an event has reported as failed, before their output, and whether release 0.1.0 saw that. */
  readonly #failed = new Map<string | undefined, boolean>();

  constructor(output: Output, identity: Identity, meta: JsonObject) {
    this.#output = output;
    this.transcript = new ThreadTranscript(output, identity);
    this.tokens = new TokenCounts(output, this.transcript, meta);
  }

  read(line: JsonObject): void {
    const { transcript } = this;
    const payload = pick.object(line.payload);
    if (line.type === 'turn_context') transcript.model = pick.string(payload.model) ?? transcript.model;
    else if (line.type === 'compacted')
      transcript.add({ type: 'memory_compacted', summary: pick.string(payload.message) });
    else if (line.type === 'token_usage_record') this.tokens.record(payload);
    else if (line.type === 'event_msg') this.#event(payload);
    else if (line.type === 'response_item') this.#item(payload);
    else if (!line.payload && !line.record_type) this.#item(line);
    else if (line.payload && !UNUSED_LINE.test(pick.text(line.type))) this.#output.unknown(line.type);
  }

  close(): void {
    if (!this.#output.growing) this.tokens.flush();
    this.transcript.close();
  }

  /** Items are what the model saw and said. Most events only repeat them for the screen. */
  #item(item: JsonObject): void {
    const { transcript } = this;
    const type = pick.text(item.type);
    const fromModel = isFromModel(item);
    if (fromModel && !this.#replying) transcript.beginReply();
    if (fromModel) {
      transcript.hookTurn = this.#turn;
      this.#repliedIn = this.#turn;
      this.tokens.mayInherit = false;
    }
    if (fromModel || type === 'message' || type.endsWith('_output')) this.#replying = fromModel;

    if (type === 'message') this.#message(item);
    else if (type === 'agent_message') this.#agentMessage(item);
    else if (type === 'reasoning') transcript.think(pick.text(item.content) || pick.text(item.summary));
    else if (type.endsWith('_output')) this.#result(item);
    else if (type.endsWith('_call')) this.#call(item, type.slice(0, -'_call'.length));
    else if (!UNUSED_ITEM.test(type)) this.#output.unknown(type);
  }

  #call(item: JsonObject, kind: string): void {
    const { transcript } = this;
    const call_id = pick.id(item.call_id);
    const name = pick.string(item.name) ?? kind;
    const params = pick.unpacked(item.arguments ?? item.input ?? item.action ?? item.revised_prompt);
    // Tools that the provider runs, such as web search, have no call id and leave no output item.
    if (call_id) transcript.call({ call_id, name, params });
    else {
      const hookId = HOOK_IDS.toolCall(hostedCallKey(millisOf(transcript.time), item));
      transcript.invoke({ name, params }, { output: '', success: item.status !== 'failed', hookId });
    }
  }

  #result(item: JsonObject): void {
    const call_id = pick.id(item.call_id);
    const { wasSuccess, ...result } = resultOf(item);
    const success = result.success && !this.#failed.has(call_id);
    const before = wasSuccess && this.#failed.get(call_id) !== true;
    this.#failed.delete(call_id);
    const hookId = call_id && HOOK_IDS.toolCall(String(item.call_id));
    const firstRead = success === before ? {} : { [FIRST_READ_AS]: { success: before } };
    this.transcript.result(call_id, { ...result, success, hookId, ...firstRead });
  }

  #message(item: JsonObject): void {
    const { transcript } = this;
    const turn = this.#turn;
    const content = pick.text(item.content);
    if (item.role === 'assistant')
      transcript.say('assistant', content, turn && HOOK_IDS.answer(turn, content));
    else if (item.role !== 'user') transcript.say('system', content);
    else if (content.trim()) {
      const { typed, releasedRole } = readUserMessage(item);
      const firstRead = { [FIRST_READ_AS]: { role: releasedRole, content } };
      const hookId = turn && HOOK_IDS.prompt(turn, pick.typedText(pick.objects(item.content)));
      const isMidTurn = turn !== undefined && turn === this.#repliedIn;
      if (typed.trim()) addPrompt(transcript, { content: typed, isMidTurn, hookId, ...firstRead });
      else transcript.add({ type: 'message', role: 'system', content, ...firstRead });
    }
  }

  /** Agents are named by paths. What comes from above is a prompt, whose words the provider may have encrypted. */
  #agentMessage(item: JsonObject): void {
    const content = pick.text(pick.objects(item.content).filter(({ type }) => type !== 'encrypted_content'));
    const key = pick.id(item.id) ?? `${this.transcript.time} ${content}`;
    if (pick.text(item.recipient).startsWith(`${pick.text(item.author)}/`))
      addPrompt(this.transcript, { content, isMidTurn: true }, key);
    else if (content.trim()) this.transcript.add({ type: 'message', role: 'system', content }, key);
  }

  #event(event: JsonObject): void {
    const { transcript } = this;
    this.#noteFailure(event);
    readChildEvent(transcript, event);
    if (event.type === 'task_started') {
      this.tokens.flush();
      this.#turn = pick.string(event.turn_id);
    } else if (event.type === 'token_count') {
      if (this.tokens.count(pick.object(event.info))) this.#replying = false;
    } else if (event.type === 'task_complete' || event.type === 'turn_aborted') {
      const error = pick.string(pick.object(event.error).message);
      if (error) transcript.add({ type: 'error_raised', error }, `${this.#turn}`);
      transcript.endTurn(event.type === 'task_complete' && !error, pick.amount(event.duration_ms));
      this.#repliedIn = undefined;
    } else if (event.type === 'error')
      transcript.add({ type: 'error_raised', error: pick.text(event.message) });
  }

  #noteFailure(event: JsonObject): void {
    const ended = endedCall(event);
    const call_id = pick.id(ended?.id ?? event.call_id);
    if (!call_id || !this.transcript.awaits(call_id)) return;
    const { Err, Ok } = pick.object(event.result);
    const wasSeen = Boolean(
      event.success === false || pick.number(event.exit_code) || Err || pick.object(Ok).isError,
    );
    if (wasSeen || (ended && hasFailed(ended.end)))
      this.#failed.set(call_id, wasSeen || this.#failed.get(call_id) === true);
  }
}
