import { type JsonObject, type Micros, parseTime } from '@trimtab/events';
import { type Lru, lru } from '@trimtab/events/lru';
import { FILE_LIMITS } from '../../limits.ts';
import type { Output } from '../../output.ts';
import * as pick from '../../pick.ts';
import { tokensOf, type Usage } from '../../usage.ts';
import { responseText, withoutProcessGroup } from '../gemini/rules.ts';
import { typedText } from '../gemini/user-message.ts';
import { HOOK_IDS } from '../hook-ids.ts';
import { isAdvice, withoutAdvice } from '../own-advice.ts';
import { addPrompt } from '../prompt.ts';
import { type Identity, Transcript } from '../transcript.ts';
import { readQwenResponse } from './rules.ts';

const NOT_TYPED =
  /^\s*(?:<(?:qwen:user-prompt-submit-context|system-reminder)>|Here is .{0,30}the user's editor context)/;
const MID_TURN_PREFIX = /^\s*\[User message received during tool execution\]: /;
const SHELL_FAILURE = /\nExit Code: -?[1-9]\d*\nSignal: .*$/;
const AGENT_TOOLS = new Set<unknown>(['agent', 'task']);

export const partsOf = (line: JsonObject) => pick.objects(pick.object(line.message).parts);
const wordsOf = (parts: readonly JsonObject[]) => parts.map(({ text }) => pick.string(text) ?? '').join('');

/** A sub-agent's tokens are in its own file and in its parent's, which share no id. The counts stand in for one. */
export const countsKey = ({ prompt_tokens, completion_tokens }: Usage) =>
  `${prompt_tokens}+${completion_tokens}`;

function usageOf(metadata: JsonObject) {
  const { model: _, ...usage } = readQwenResponse(
    {
      input_token_count: metadata.promptTokenCount ?? null,
      output_token_count: metadata.candidatesTokenCount ?? null,
      total_token_count: metadata.totalTokenCount ?? null,
      cached_content_token_count: metadata.cachedContentTokenCount ?? null,
      thoughts_token_count: metadata.thoughtsTokenCount ?? null,
    },
    pick.count,
  );
  return usage;
}

function promptOf(line: JsonObject): string {
  const parts = partsOf(line).filter(({ text }) => !NOT_TYPED.test(pick.string(text) ?? ''));
  const { displayText } = pick.object(line.systemPayload);
  return pick.string(displayText) ?? typedText(parts).replace(MID_TURN_PREFIX, '');
}

/** The main conversation of a session, or that of a sub-agent. */
export class Conversation {
  readonly transcript: Transcript;
  /** The prompts that open calls gave to sub-agents, by the call's id. */
  readonly tasks: Lru<string> = lru<string>(FILE_LIMITS.openCalls);
  readonly #output: Output;
  /** A prompt waits for its turn's id, which only the telemetry that follows has. */
  #prompt: { content: string; key: string | undefined; time: Micros | undefined } | undefined;
  /** What has come of the latest reply. Its telemetry and its message carry the same tokens, in either order. */
  #reply: { counts: string; from: 'telemetry' | 'message' } | undefined;
  /** A sub-agent's reply is a line with its tokens, and then one for each call. */
  #takesCalls = false;
  #context_budget: number | undefined;

  constructor(output: Output, identity: Identity) {
    this.#output = output;
    this.transcript = new Transcript(output, identity);
  }

  /** Moves on to a line. With `turn`, the line shows which turn a waiting prompt began. */
  goTo(line: JsonObject, turn?: string): void {
    if (turn || line.type !== 'system') this.#flushPrompt(turn);
    this.transcript.time = parseTime(line.timestamp);
    this.transcript.key = pick.id(line.uuid);
  }

  user(line: JsonObject): void {
    const { transcript } = this;
    const content = promptOf(line);
    this.#reply = undefined;
    this.#takesCalls = false;
    if (line.subtype === 'mid_turn_user_message') addPrompt(transcript, { content, isMidTurn: true });
    else if (line.subtype || line.provenance === 'system' || isAdvice(content))
      transcript.say('system', content);
    else if (content.trim()) this.#prompt = { content, key: transcript.key, time: transcript.time };
  }

  /** The telemetry of a reply. */
  response(call: ReturnType<typeof readQwenResponse>, hookId: string | undefined): void {
    const isCounted = this.#reply?.from === 'message' && this.#reply.counts === countsKey(call);
    this.#reply = isCounted ? undefined : { counts: countsKey(call), from: 'telemetry' };
    if (isCounted) return;
    this.transcript.model = call.model ?? this.transcript.model;
    this.transcript.beginReply();
    this.transcript.count({ ...call, context_budget: this.#context_budget, hookId });
  }

  assistant(line: JsonObject): void {
    const { transcript } = this;
    const isSubagent = transcript.identity.parent_session_id !== undefined;
    const parts = partsOf(line);
    const calls = parts.filter((part) => part.functionCall).map((part) => pick.object(part.functionCall));
    const usage = usageOf(pick.object(line.usageMetadata));
    const isCounted = this.#reply?.from === 'telemetry';
    transcript.model = pick.string(line.model) ?? transcript.model;
    this.#context_budget = pick.count(line.contextWindowSize) ?? this.#context_budget;
    if (!isCounted && !(this.#takesCalls && tokensOf(usage) === 0)) transcript.beginReply();
    this.#reply = isCounted ? undefined : { counts: countsKey(usage), from: 'message' };
    this.#takesCalls = isSubagent;

    const words = wordsOf(parts.filter((part) => !part.thought));
    const turn = calls.length === 0 ? transcript.hookTurn : undefined;
    transcript.think(wordsOf(parts.filter((part) => part.thought)));
    transcript.say('assistant', words, turn && HOOK_IDS.answer(turn, words));
    if (!isCounted)
      transcript.count(
        { ...usage, context_budget: this.#context_budget },
        isSubagent ? countsKey(usage) : transcript.key,
      );
    for (const { id, name, args } of calls) {
      const call_id = pick.id(id);
      if (call_id && AGENT_TOOLS.has(name)) this.tasks.set(call_id, pick.text(pick.object(args).prompt));
      transcript.call({ call_id, name: pick.string(name), params: args });
    }
  }

  /** Adds the results in a line, and gives them. */
  results(line: JsonObject) {
    const { transcript } = this;
    const { status = 'success', callId, durationMs } = pick.object(line.toolCallResult);
    const key = transcript.key;
    this.#reply = undefined;
    this.#takesCalls = false;
    return groupedByResponse(partsOf(line)).map((parts, index) => {
      const { id = callId, name, response } = pick.object(parts[0]?.functionResponse);
      const call_id = pick.id(id);
      const output = withoutProcessGroup(withoutAdvice(responseText(parts, pick.text)));
      const exitedBadly = name === 'run_shell_command' && SHELL_FAILURE.test(output);
      const success = status === 'success' && !pick.object(response).error && !exitedBadly;
      const hookId = call_id && HOOK_IDS.toolCall(String(id));
      transcript.key = key && `${key} ${call_id ?? index}`;
      transcript.result(
        call_id,
        { output, success, duration_ms: pick.amount(durationMs), hookId },
        pick.string(name),
      );
      return { call_id, output, success };
    });
  }

  close(): void {
    if (this.#output.growing && this.#reply?.from === 'telemetry') return;
    if (!this.#output.growing) this.#flushPrompt(undefined);
    this.transcript.close();
  }

  #flushPrompt(turn: string | undefined): void {
    if (!this.#prompt) return;
    const { content, key, time } = this.#prompt;
    this.#prompt = undefined;
    this.transcript.time = time;
    addPrompt(this.transcript, { content, hookId: turn && HOOK_IDS.prompt(turn, content) }, key);
    this.transcript.hookTurn = turn;
  }
}

/** Each response with the attachments that follow it. */
function groupedByResponse(parts: readonly JsonObject[]): JsonObject[][] {
  const groups: JsonObject[][] = [];
  for (const part of parts) {
    if (part.functionResponse) groups.push([part]);
    else groups.at(-1)?.push(part);
  }
  return groups;
}
