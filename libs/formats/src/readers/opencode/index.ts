import { isJsonObject, type JsonObject, type Micros, parseTime } from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import { FILE_LIMITS } from '../../limits.ts';
import { contentId, type Output } from '../../output.ts';
import * as pick from '../../pick.ts';
import type { Format, Reader } from '../format.ts';
import { HOOK_IDS } from '../hook-ids.ts';
import { addPrompt } from '../prompt.ts';
import { type Identity, Transcript } from '../transcript.ts';
import { errorOf, readOpencodeResult, readOpencodeUsage, wordsOf } from './rules.ts';

const createdAt = (info: JsonObject) => parseTime(pick.object(info.time).created);

class Session {
  readonly transcript: Transcript;
  readonly #createdAt: Micros;
  /** The latest reply called tools, so the turn goes on. */
  #isWorking = false;

  constructor(output: Output, identity: Identity, info: JsonObject) {
    this.transcript = new Transcript(output, identity);
    this.#createdAt = createdAt(info) ?? 0;
  }

  read(info: JsonObject, parts: readonly JsonObject[]): void {
    const { transcript } = this;
    const time = createdAt(info);
    // A fork begins with a copy of its source's messages, under new ids but with their old times.
    if (time !== undefined && time < this.#createdAt) return;
    const id = pick.id(info.id) ?? contentId(info, parts);
    transcript.time = time;
    transcript.key = id;
    if (info.role === 'assistant') {
      this.#reply(id, info, parts);
      return;
    }
    const content = wordsOf(parts);
    if (!content) return;
    transcript.model ??= pick.string(pick.object(info.model).modelID);
    addPrompt(transcript, { content, isMidTurn: this.#isWorking, hookId: HOOK_IDS.prompt(id, content) });
    transcript.hookTurn = id;
  }

  #reply(id: string, info: JsonObject, parts: readonly JsonObject[]): void {
    const { transcript } = this;
    const usage = readOpencodeUsage(info, parts, pick.count);
    const calls = parts.filter((part) => part.type === 'tool');
    const isOver = usage || info.error || info.finish || pick.object(info.time).completed;
    // Its words may be half written, and would stay so.
    if (!isOver && calls.length === 0 && parts.some((part) => part.type === 'step-start')) return;
    if (!isOver && parts.length === 0) return;
    transcript.model = pick.string(info.modelID) ?? transcript.model;
    const words = wordsOf(parts);
    if (info.summary === true) transcript.add({ type: 'memory_compacted', summary: words });
    else {
      const turn = transcript.hookTurn;
      transcript.beginReply();
      transcript.think(
        parts.flatMap((part) => (part.type === 'reasoning' && pick.string(part.text)) || []).join('\n'),
      );
      transcript.say('assistant', words, turn && HOOK_IDS.answer(turn, words));
      this.#isWorking = calls.length > 0 && !info.error && (info.finish ?? 'tool-calls') !== 'stop';
    }
    if (usage) transcript.count({ ...usage, hookId: HOOK_IDS.modelCall(id) });
    for (const [index, call] of calls.entries()) this.#call(pick.id(call.id) ?? `${id} ${index}`, call);
    const error = errorOf(info);
    if (error) transcript.add({ type: 'error_raised', error }, id);
    if (info.error) transcript.endTurn(false);
  }

  #call(key: string, part: JsonObject): void {
    const { transcript } = this;
    const { input, metadata, time } = pick.object(part.state);
    const result = readOpencodeResult(part, pick.count, pick.text);
    const child_session_id = part.tool === 'task' ? pick.id(pick.object(metadata).sessionId) : undefined;
    transcript.key = key;
    transcript.time = parseTime(pick.object(time).start) ?? transcript.time;
    transcript.call({ call_id: pick.id(part.callID), name: pick.string(part.tool), params: input }, key);
    if (child_session_id)
      transcript.add({
        type: 'child_spawned',
        child_session_id,
        task: pick.string(pick.object(input).prompt),
      });
    if (!result) return;
    transcript.time = parseTime(pick.object(time).end) ?? transcript.time;
    if (child_session_id)
      transcript.add({
        type: 'child_returned',
        child_session_id,
        result: result.output,
        success: result.success,
      });
    transcript.result(key, { ...result, hookId: HOOK_IDS.toolCall(key) });
  }
}

const isExport = ({ info, messages }: JsonObject) =>
  isJsonObject(info) &&
  typeof info.id === 'string' &&
  Array.isArray(messages) &&
  (messages.length === 0
    ? info.id.startsWith('ses')
    : pick.objects(messages).some(({ parts }) => Array.isArray(parts)));

/** A record is a session with its messages. The database gives many for one session, in order. */
function open(output: Output): Reader {
  const depths = lru<number>(FILE_LIMITS.openSessions);
  let session: Session | undefined;
  return {
    read({ value }) {
      const info = pick.object(value.info);
      const session_id = pick.id(info.id);
      if (!session_id) {
        output.unknown(value.type);
        return;
      }
      if (session?.transcript.identity.session_id !== session_id) {
        const parent_session_id = pick.id(info.parentID);
        const depth = parent_session_id ? (depths.get(parent_session_id) ?? 0) + 1 : undefined;
        depths.set(session_id, depth ?? 0);
        session?.transcript.close();
        session = new Session(output, { session_id, agent_id: 'opencode', parent_session_id, depth }, info);
      }
      for (const message of pick.objects(value.messages)) {
        const { role } = pick.object(message.info);
        if (role === 'user' || role === 'assistant')
          session.read(pick.object(message.info), pick.objects(message.parts));
        else output.unknown(role ?? message.type);
      }
    },
    end: () => session?.transcript.close(),
  };
}

export const opencode: Format = {
  name: 'opencode',
  title: 'opencode exports and databases',
  hasHook: true,
  recognises: isExport,
  open,
};
