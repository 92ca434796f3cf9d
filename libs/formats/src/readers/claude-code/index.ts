import { type JsonObject, parseTime } from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import { FILE_LIMITS } from '../../limits.ts';
import type { Output } from '../../output.ts';
import * as pick from '../../pick.ts';
import type { Format, Reader } from '../format.ts';
import { Transcript } from '../transcript.ts';
import { blocksOf, childId, Thread } from './thread.ts';

class ClaudeCodeReader implements Reader {
  readonly #output: Output;
  readonly #threads = lru<Thread>(FILE_LIMITS.openSessions, { dispose: (thread) => thread.close() });
  /** The session of each line, by uuid. Inline sub-agents are told apart only by their chains of parents. */
  readonly #sessions = lru<string>(FILE_LIMITS.rememberedIds);
  readonly #countedReplies = lru<true>(FILE_LIMITS.rememberedIds);
  #threadCount = 0;

  constructor(output: Output) {
    this.#output = output;
  }

  read({ value: line }: { value: JsonObject }): void {
    const isMessage = line.type === 'user' || line.type === 'assistant';
    const main = pick.id(line.sessionId);
    if (!main) {
      if (isMessage) this.#output.skip('a message without a sessionId');
      return;
    }
    const uuid = pick.id(line.uuid);
    if (uuid && this.#sessions.get(`${main} ${uuid}`)) return;
    const session_id = line.isSidechain === true ? this.#sidechainOf(line, main) : main;
    if (uuid) this.#sessions.set(`${main} ${uuid}`, session_id);
    if (!isMessage) return;
    const thread = this.#threads.get(session_id) ?? this.#open(session_id, main, line);
    for (const child of thread.returning(line)) this.#threads.get(child)?.close();
    thread.read(line);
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
    if (parent) {
      const task = pick.text(blocksOf(line));
      parent.flush();
      parent.children.set(task, session_id);
      const spawned = { type: 'child_spawned', child_session_id: session_id, task } as const;
      parent.transcript.add(spawned, session_id, parseTime(line.timestamp));
    }
    const transcript = new Transcript(this.#output, { session_id, agent_id: 'claude-code', ...lineage });
    this.#threadCount++;
    const thread = new Thread(this.#output, transcript, this.#countedReplies, this.#threadCount);
    this.#threads.set(session_id, thread);
    return thread;
  }
}

export const claudeCode: Format = {
  name: 'claude-code',
  title: 'Claude Code sessions',
  hasHook: true,
  recognises: (value) =>
    typeof value.type === 'string' &&
    (typeof value.sessionId === 'string' || 'leafUuid' in value || value.type === 'file-history-snapshot'),
  open: (output) => new ClaudeCodeReader(output),
};
