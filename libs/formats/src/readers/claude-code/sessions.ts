import { type JsonObject, parseTime } from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import { FILE_LIMITS } from '../../limits.ts';
import type { Output } from '../../output.ts';
import * as pick from '../../pick.ts';
import type { Reader } from '../format.ts';
import { Transcript } from '../transcript.ts';
import { blocksOf, childId, isCall, isResult, messageOf } from './lines.ts';
import { queuedPrompt } from './prompts.ts';
import { type OnModelCall, Thread } from './thread.ts';

/** A fork's file begins with the parent's call that started it, and a result that no tool gave. */
function withoutCalls(line: JsonObject): JsonObject {
  // Blocks keep their places, which their events' ids derive from.
  const content = blocksOf(line).map((block) =>
    isCall(block) || isResult(block) ? { type: 'text', text: '' } : block,
  );
  return { ...line, isMeta: true, message: { ...messageOf(line), content } };
}

/** Reads the lines of session files, and gives each to its conversation. */
export class SessionsReader implements Reader {
  readonly #output: Output;
  readonly #threads = lru<Thread>(FILE_LIMITS.openSessions, { dispose: (thread) => thread.close() });
  /** The session of each line, by uuid. Inline sub-agents are told apart only by their chains of parents. */
  readonly #sessions = lru<string>(FILE_LIMITS.rememberedIds);
  readonly #countedReplies = lru<true>(FILE_LIMITS.rememberedIds);
  readonly #onModelCall: OnModelCall | undefined;
  #threadCount = 0;
  #isInForkHead = false;

  constructor(output: Output, onModelCall?: OnModelCall) {
    this.#output = output;
    this.#onModelCall = onModelCall;
  }

  read({ value: line }: { value: JsonObject }): void {
    const isMessage = line.type === 'user' || line.type === 'assistant';
    this.#isInForkHead ||= line.type === 'fork-context-ref';
    const main = pick.id(line.sessionId);
    if (!main) {
      if (isMessage) this.#output.skip('a message without a sessionId');
      return;
    }
    const uuid = pick.id(line.uuid);
    if (uuid && this.#sessions.get(`${main} ${uuid}`)) return;
    const session_id = line.isSidechain === true ? this.#sidechainOf(line, main) : main;
    if (uuid) this.#sessions.set(`${main} ${uuid}`, session_id);
    if (!isMessage && uuid && messageOf(line).role)
      this.#output.skip('a message whose type is neither user nor assistant');
    if (!isMessage && queuedPrompt(line) === undefined) return;
    const thread = this.#threads.get(session_id) ?? this.#open(session_id, main, line);
    for (const child of thread.returning(line)) this.#threads.get(child)?.close(false);
    thread.read(this.#isInForkHead ? withoutCalls(line) : line);
    if (line.type === 'user') this.#isInForkHead = false;
  }

  /** A session's main conversation, even if it has had no line. */
  main(session_id: string): Thread {
    return this.#threads.get(session_id) ?? this.#open(session_id, session_id, {});
  }

  flush(session_id: string): void {
    this.#threads.get(session_id)?.flush();
  }

  end(): void {
    const threads = [...this.#threads.values()].sort((a, b) => a.position - b.position);
    for (const thread of threads) thread.close();
  }

  #sidechainOf(line: JsonObject, main: string): string {
    const agentId = pick.id(line.agentId);
    if (agentId) return childId(main, agentId);
    const chain = this.#sessions.get(`${main} ${pick.id(line.parentUuid)}`);
    return chain && chain !== main ? chain : childId(main, pick.id(line.uuid)?.slice(0, 8) ?? 'agent');
  }

  #open(session_id: string, main: string, line: JsonObject): Thread {
    const lineage = session_id === main ? {} : { parent_session_id: main, depth: 1 };
    const parent = this.#threads.get(main);
    parent?.flush();
    if (parent && !parent.spawned.has(session_id)) {
      const task = pick.text(blocksOf(line));
      parent.children.set(task, session_id);
      parent.spawned.add(session_id);
      const spawned = { type: 'child_spawned', child_session_id: session_id, task } as const;
      parent.transcript.add(spawned, session_id, parseTime(line.timestamp));
    }
    const transcript = new Transcript(this.#output, { session_id, agent_id: 'claude-code', ...lineage });
    this.#threadCount++;
    const thread = new Thread(transcript, this.#countedReplies, this.#threadCount, this.#onModelCall);
    this.#threads.set(session_id, thread);
    return thread;
  }
}
