import type { JsonObject } from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import { FILE_LIMITS } from '../../limits.ts';
import { contentId, type Output } from '../../output.ts';
import * as pick from '../../pick.ts';
import { HOOK_IDS } from '../hook-ids.ts';
import { isAdvice, withoutAdvice } from '../own-advice.ts';
import { addPrompt } from '../prompt.ts';
import { type Identity, Transcript } from '../transcript.ts';
import { hookCallKey, paramsOf, resultOf } from './rules.ts';

/** Text that Copilot writes in the user's name. */
const NOT_TYPED_SOURCE = /^(?:skill|system)/;

interface CallShape {
  readonly name: string;
  /** Of its arguments. */
  readonly digest: string;
}

/** The main conversation of a session, or that of a sub-agent. */
export class Conversation {
  readonly transcript: Transcript;
  readonly #output: Output;
  readonly #calls = lru<CallShape>(FILE_LIMITS.openCalls);
  /** What hooks were told, just before the file has the same prompt or result. */
  #hookedPrompt: { turn: string; text: string } | undefined;
  #hookedCalls: (CallShape & { key: string })[] = [];
  /** A model turn has started, and has no reply yet. */
  #awaitsReply = false;
  #replyId: string | undefined;

  constructor(output: Output, identity: Identity) {
    this.#output = output;
    this.transcript = new Transcript(output, identity);
  }

  hook({ hookType, input: given }: JsonObject): void {
    const input = pick.object(given);
    const time = pick.text(input.timestamp);
    if (hookType === 'userPromptSubmitted')
      this.#hookedPrompt = { turn: time, text: pick.text(input.prompt) };
    if (hookType !== 'postToolUse' && hookType !== 'postToolUseFailure') return;
    const name = pick.string(input.toolName) ?? 'unknown';
    const params = paramsOf(input.toolArgs);
    if (this.#hookedCalls.length < FILE_LIMITS.openCalls)
      this.#hookedCalls.push({
        name,
        digest: contentId(params),
        key: hookCallKey(time, pick.jsonText([name, params])),
      });
  }

  user(data: JsonObject): void {
    const { transcript } = this;
    const content = pick.text(data.content);
    if (data.isAutopilotContinuation || NOT_TYPED_SOURCE.test(pick.text(data.source)) || isAdvice(content)) {
      transcript.say('system', content);
      return;
    }
    const { turn = transcript.key, text = content } = this.#hookedPrompt ?? {};
    this.#hookedPrompt = undefined;
    addPrompt(transcript, {
      content,
      isMidTurn: data.delivery === 'steering',
      hookId: turn && HOOK_IDS.prompt(turn, text),
    });
    transcript.hookTurn = turn;
  }

  startModelTurn(): void {
    this.transcript.beginReply();
    this.#awaitsReply = true;
    this.#hookedCalls = [];
  }

  reply(data: JsonObject): void {
    const { transcript } = this;
    const requests = pick.objects(data.toolRequests);
    const content = pick.text(data.content);
    // One reply may be written in several messages.
    const replyId = pick.id(data.apiCallId);
    if (!this.#awaitsReply && (replyId === undefined || replyId !== this.#replyId)) transcript.beginReply();
    this.#awaitsReply = false;
    this.#replyId = replyId;
    transcript.model = pick.string(data.model) ?? transcript.model;
    transcript.think(pick.text(data.reasoningText));
    const turn = requests.length === 0 ? transcript.hookTurn : undefined;
    transcript.say('assistant', content, turn && HOOK_IDS.answer(turn, content));
    for (const request of requests) this.call(request);
  }

  /** A call is told of when the model asks for it, and again when it starts. */
  call({ toolCallId, name, toolName = name, arguments: given }: JsonObject): void {
    const call_id = pick.id(toolCallId);
    if (!call_id || this.#calls.has(call_id)) return;
    const call = { call_id, name: pick.string(toolName) ?? 'unknown', params: paramsOf(given) };
    this.#calls.set(call_id, { name: call.name, digest: contentId(call.params) });
    this.transcript.call(call);
  }

  /** Adds a call's result, and gives it. */
  result(data: JsonObject) {
    const call_id = pick.id(data.toolCallId) ?? '';
    const { content = data.result, binaryResultsForLlm } = pick.object(data.result);
    const shown = pick.text(pick.object(data.error).message ?? data.error ?? content);
    const succeeded = data.success !== false && !pick.number(pick.object(data.shellExecution).exitCode);
    const result = resultOf(withoutAdvice(shown), succeeded, binaryResultsForLlm, pick.text);
    const hookId = HOOK_IDS.toolCall(this.#takeHookKey(call_id) ?? call_id);
    this.#calls.delete(call_id);
    this.transcript.result(call_id, { ...result, hookId }, pick.string(data.toolName));
    return result;
  }

  /** A turn whose reply never came is not complete. */
  endTurn(): void {
    this.transcript.endTurn(this.#awaitsReply ? false : undefined);
    this.#awaitsReply = false;
  }

  close(): void {
    if (this.#awaitsReply && this.#output.growing) return;
    if (this.#awaitsReply) this.endTurn();
    this.transcript.close();
  }

  #takeHookKey(call_id: string): string | undefined {
    const call = this.#calls.get(call_id);
    const named = this.#hookedCalls.filter(({ name }) => name === call?.name);
    // Another hook may have changed the arguments.
    const hooked = named.find(({ digest }) => digest === call?.digest) ?? named[0];
    this.#hookedCalls = this.#hookedCalls.filter((other) => other !== hooked);
    return hooked?.key;
  }
}
