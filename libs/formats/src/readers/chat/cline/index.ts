import type { JsonObject } from '@trimtab/events';
import { FILE_LIMITS } from '../../../limits.ts';
import * as pick from '../../../pick.ts';
import type { Call, Ending, ModelCall, Transcript } from '../../transcript.ts';
import { blocksOf, callsOf, foreignBlockIn, roleOf, textOf, thoughtsOf, timeOf } from '../messages.ts';
import { isFailure, parseUserMessage, RESULT_HEADER, type StatedResult } from './user-message.ts';
import { parseReply } from './xml-calls.ts';

const COMPLETION = 'attempt_completion';
/** With these the model hands over to the user, who need never answer. The parameter holds its words. */
const HANDOVERS = new Map([
  [COMPLETION, 'result'],
  ['ask_followup_question', 'question'],
  ['plan_mode_respond', 'response'],
]);

/** A message of api_conversation_history.json, as Cline, Roo Code and Kilo Code write it. */
export function isClineMessage(message: JsonObject): boolean {
  if (roleOf(message) !== 'user') return 'modelId' in pick.object(message.modelInfo);
  const texts = [message.content, ...blocksOf(message).map((block) => block.text)].map(pick.string);
  return texts.some(
    (text = '') => RESULT_HEADER.test(text) || text.trimEnd().endsWith('</environment_details>'),
  );
}

/**
 * `prompt` leaves out the cache, and `cached` is its reads and writes together. Only Claude has writes: what the
 * call before did not leave in the cache.
 */
function modelCallOf(message: JsonObject, model: string | undefined, cachedBefore: number): ModelCall {
  const metrics = pick.object(message.metrics);
  const tokens = pick.object(metrics.tokens);
  const cached = pick.count(tokens.cached) ?? 0;
  const written = /claude/i.test(model ?? '') ? Math.max(0, cached - cachedBefore) : undefined;
  return {
    prompt_tokens: (pick.count(tokens.prompt) ?? 0) + cached,
    completion_tokens: pick.count(tokens.completion),
    cached_tokens: cached - (written ?? 0),
    cache_write_tokens: written,
    cost_usd: pick.amount(metrics.cost) || undefined,
    provider: pick.string(pick.object(message.modelInfo).providerId),
    request_id: pick.id(message.id),
    attributes: cached > 0 && written !== undefined ? { cache_writes_estimated: true } : undefined,
  };
}

export class ClineRun {
  ending: Ending | undefined;
  readonly #transcript: Transcript;
  /** The calls of the latest reply that have no result yet. */
  #waiting: { call: Call; key: string }[] = [];
  #cached = 0;

  constructor(transcript: Transcript) {
    this.#transcript = transcript;
  }

  tell(message: JsonObject): void {
    const transcript = this.#transcript;
    const role = roleOf(message);
    const foreign = foreignBlockIn(message);
    if (foreign) transcript.output.unknown(foreign);
    transcript.time = timeOf(message);
    if (message.isSummary === true) transcript.add({ type: 'memory_compacted', summary: textOf(message) });
    else if (role === 'assistant') this.#reply(message);
    else if (role === 'system' || message.isTruncationMarker === true)
      transcript.say('system', textOf(message));
    else if (role === 'user') this.#user(message);
    else if (role === 'tool')
      this.#user({ content: [{ ...message, type: 'tool_result', tool_use_id: message.tool_call_id }] });
    else if (message.type !== 'reasoning') transcript.output.unknown(message.type);
  }

  #reply(message: JsonObject): void {
    const transcript = this.#transcript;
    const native = callsOf(message);
    const text = textOf(message);
    const parsed = parseReply(text);
    const calls = native.length > 0 ? native : parsed.calls;
    const words = [native.length > 0 && parsed.calls.length > 0 ? text : parsed.words];
    this.#waiting = calls.map((call, at) => ({ call, key: call.call_id ?? `${at}` }));
    this.ending = undefined;
    for (const { name = '', params } of calls) {
      const said = pick.text(pick.object(params)[HANDOVERS.get(name) ?? '']);
      words.push(said);
      if (name === COMPLETION) this.ending = { status: 'completed', answer: said || undefined };
    }
    transcript.model = pick.string(pick.object(message.modelInfo).modelId) ?? transcript.model;
    transcript.beginReply();
    transcript.think([thoughtsOf(message), parsed.thoughts].join('\n').trim());
    transcript.say('assistant', words.filter(Boolean).join('\n'));
    const modelCall = modelCallOf(message, transcript.model, this.#cached);
    this.#cached = (modelCall.cached_tokens ?? 0) + (modelCall.cache_write_tokens ?? 0) || this.#cached;
    transcript.count(modelCall);
    for (const { call, key } of this.#waiting)
      if (!HANDOVERS.has(call.name ?? '')) transcript.call(call, key);
    this.#waiting = this.#waiting.slice(-FILE_LIMITS.openCalls);
  }

  #user(message: JsonObject): void {
    const transcript = this.#transcript;
    const awaited = this.#waiting.some(({ call }) => !HANDOVERS.has(call.name ?? ''));
    const { results, typed, notices } = parseUserMessage(message, awaited);
    const handedOver = this.#waiting.length > 0 && !awaited;
    for (const result of results) this.#result(result);
    if (handedOver) transcript.answer();
    if (typed.length > 0) this.ending = undefined;
    transcript.say('user', typed.join('\n'));
    const notice = notices.join('\n').trim();
    if (notice.startsWith('[ERROR]')) transcript.add({ type: 'error_raised', error: notice });
    else transcript.say('system', notice);
  }

  /** Results come in the order of their calls, and most have no id. A tool of MCP goes by another name in its result. */
  #result({ call_id, name, is_error, texts }: StatedResult): void {
    const transcript = this.#transcript;
    const output = texts.join('\n');
    const result = { output, success: !is_error && !isFailure(output) };
    const byId = call_id ? this.#waiting.findIndex(({ call }) => call.call_id === call_id) : -1;
    const byName = this.#waiting.findIndex(({ call }) => call.name === name);
    const [own] = this.#waiting.splice(byId >= 0 ? byId : Math.max(byName, 0), 1);
    if (!result.success) this.ending = undefined;
    if (own && HANDOVERS.has(own.call.name ?? '')) transcript.invoke(own.call, result);
    else transcript.result(own?.key ?? call_id ?? '', result, name);
  }
}
