import { type JsonObject, type Micros, parseTime } from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import { FILE_LIMITS } from '../../limits.ts';
import { contentId, type Output } from '../../output.ts';
import * as pick from '../../pick.ts';
import { HOOK_IDS } from '../hook-ids.ts';
import { addPrompt } from '../prompt.ts';
import { type Identity, Transcript } from '../transcript.ts';
import { FINAL_STATUSES, FIRST_TURN, reachedGoal, readGeminiUsage, responseText, resultOf } from './rules.ts';
import { partsOf, readUserMessage } from './user-message.ts';

const NOTICES = new Set<unknown>(['info', 'warning']);

interface HeldPrompt {
  readonly id: string;
  readonly content: string;
  readonly sent: string;
  readonly time: Micros | undefined;
}

/** After a compression, what is kept of the history is written again under new ids, with no model or tokens. */
const isCopiedReply = ({ type, content, model, tokens, toolCalls }: JsonObject) =>
  type === 'gemini' && Array.isArray(content) && !model && !tokens && !toolCalls;

/** One conversation. A message is written again whole each time that it changes, so each piece is taken once. */
export class Chat {
  readonly transcript: Transcript;
  readonly #output: Output;
  /** Its hook records a sub-agent's calls and tokens, but no prompts or turns. */
  readonly #isSubagent: boolean;
  readonly #taken = lru<true>(FILE_LIMITS.rememberedIds);
  /** Turns have no ids, so the hook names one by the message before its prompt. */
  #lastMessage = FIRST_TURN;
  /** A prompt waits for the next message, which shows whether it is a copy. */
  #prompt: HeldPrompt | undefined;

  constructor(output: Output, identity: Identity, isSubagent: boolean) {
    this.#output = output;
    this.transcript = new Transcript(output, identity);
    this.#isSubagent = isSubagent;
  }

  read(message: JsonObject): void {
    const { transcript } = this;
    const id = pick.id(message.id) ?? contentId(message);
    if (isCopiedReply(message)) {
      if (this.#isNew(id)) this.#prompt = undefined;
      return;
    }
    const isNew = this.#isNew(id);
    if (isNew) this.#flushPrompt();
    transcript.time = parseTime(message.timestamp);
    transcript.key = id;
    if (message.type === 'user') {
      if (isNew) this.#userMessage(id, message);
      return;
    }
    if (message.type === 'gemini') this.#reply(id, message, isNew);
    else if (message.type === 'error' && isNew)
      transcript.add({ type: 'error_raised', error: pick.text(message.content) });
    else if (message.type !== 'error' && !NOTICES.has(message.type)) this.#output.unknown(message.type);
    if (isNew) this.#lastMessage = id;
  }

  close(): void {
    if (!this.#output.growing) this.#flushPrompt();
    this.transcript.close();
  }

  #isNew(key: string): boolean {
    const isNew = !this.#taken.get(key);
    this.#taken.set(key, true);
    return isNew;
  }

  #userMessage(id: string, message: JsonObject): void {
    const read = readUserMessage(message);
    if (read.kind === 'prompt') this.#prompt = { id, ...read, time: this.transcript.time };
    else if (read.kind === 'steering') addPrompt(this.transcript, { content: read.content, isMidTurn: true });
    else if (read.content.trimStart().startsWith('<state_snapshot>'))
      this.transcript.add({ type: 'memory_compacted', summary: read.content });
    else this.transcript.say('system', read.content);
    if (read.kind !== 'prompt' && read.kind !== 'context') this.#lastMessage = id;
  }

  #flushPrompt(): void {
    if (!this.#prompt) return;
    const { transcript } = this;
    const { id, content, sent, time } = this.#prompt;
    const turn = this.#isSubagent ? undefined : this.#lastMessage;
    this.#prompt = undefined;
    transcript.time = time;
    addPrompt(transcript, { content, hookId: turn && HOOK_IDS.prompt(turn, sent) }, id);
    transcript.hookTurn = turn;
    this.#lastMessage = id;
  }

  #reply(id: string, message: JsonObject, isNew: boolean): void {
    const { transcript } = this;
    transcript.model = pick.string(message.model) ?? transcript.model;
    if (isNew) {
      transcript.beginReply();
      const thoughts = pick
        .objects(message.thoughts)
        .flatMap(({ subject, description }) => [subject, description]);
      transcript.think(thoughts.flatMap((thought) => pick.string(thought) ?? []).join('\n'));
      this.#addWords(partsOf(message.content).filter((part) => !part.thought));
    }
    if (message.tokens && this.#isNew(`${id} tokens`))
      transcript.count({
        ...readGeminiUsage(pick.object(message.tokens), pick.count),
        hookId: HOOK_IDS.modelCall(id),
      });
    for (const [index, call] of pick.objects(message.toolCalls).entries())
      this.#call(`${id} ${pick.id(call.id) ?? index}`, call);
  }

  #addWords(parts: readonly JsonObject[]): void {
    const words = parts.map(({ text }) => pick.string(text) ?? '').join('');
    if (!words.trim()) return;
    const { transcript } = this;
    const turn = transcript.hookTurn;
    transcript.say('assistant', words, turn && HOOK_IDS.answer(turn, words));
  }

  #call(key: string, call: JsonObject): void {
    const { transcript } = this;
    const name = pick.string(call.name);
    const isNew = this.#isNew(key);
    if (isNew) transcript.call({ call_id: pick.id(call.id), name, params: call.args }, key);
    const isFinal = FINAL_STATUSES.has(call.status) || (call.status === undefined && call.result);
    if (!isFinal || !this.#isNew(`${key} result`)) return;
    const shown = responseText(partsOf(call.result ?? []), pick.text) || pick.string(call.resultDisplay);
    const result = resultOf(name, shown ?? '', (call.status ?? 'success') !== 'success');
    transcript.time = parseTime(call.timestamp) ?? transcript.time;
    transcript.key = key;
    const child_session_id = pick.id(call.agentId);
    if (child_session_id) {
      const success = result.success && reachedGoal(result.output);
      transcript.add({
        type: 'child_spawned',
        child_session_id,
        task: pick.string(pick.object(call.args).prompt),
      });
      transcript.add({ type: 'child_returned', child_session_id, result: result.output, success });
    }
    // The hook learns a call's id only from a file that has the call before its result.
    transcript.result(key, { ...result, hookId: isNew ? undefined : HOOK_IDS.toolCall(pick.text(call.id)) });
    if (this.#isSubagent && name === 'complete_task' && result.success)
      transcript.end({ status: 'completed' });
  }
}
