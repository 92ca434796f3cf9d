import { type JsonObject, type Micros, parseTime } from '@trimtab/events';
import type { Lru } from '@trimtab/events/lru';
import { FILE_LIMITS } from '../../limits.ts';
import * as pick from '../../pick.ts';
import { HOOK_IDS } from '../hook-ids.ts';
import { type Identity, type ModelCall, STILL_RUNNING, type Transcript } from '../transcript.ts';
import { blocksOf, childId, isCall, isResult, messageOf, replyIdOf, turnOf } from './lines.ts';
import { modelCallsOf } from './model-calls.ts';
import { hookText, queuedPrompt, typedWords, withoutContext } from './prompts.ts';
import { subCallKey } from './usage.ts';

const COMMAND = /<command-name>([^<]*)<\/command-name>/;
const COMMAND_ARGUMENTS = /<command-args>([^<]*)<\/command-args>/;
const REJECTED = 'User rejected tool use';
const AGENT_TOOLS = new Set<unknown>(['Task', 'Agent']);

export type OnModelCall = (session: Identity, call: ModelCall) => void;

function isUnfinished(reply: readonly JsonObject[]): boolean {
  const blocks = reply.flatMap(blocksOf);
  if (blocks.filter(isCall).length > blocks.filter(isResult).length) return true;
  // Some versions give no stop reason for a finished reply either, so only its age can tell.
  const last = reply.findLast((line) => line.type === 'assistant');
  const ageMs = Date.now() - (parseTime(last?.timestamp) ?? 0) / 1000;
  const goesOn = ageMs < FILE_LIMITS.growingMs || blocks.at(-1)?.type === 'thinking';
  return last !== undefined && !messageOf(last).stop_reason && goesOn;
}

/** The main conversation of a session, or that of one of its sub-agents. */
export class Thread {
  readonly transcript: Transcript;
  /** Among the file's threads, in the order that they began. */
  readonly position: number;
  readonly #onModelCall: OnModelCall | undefined;
  readonly #countedReplies: Lru<true>;
  /** A reply is written a block a line, with results in between, and only its last line has the full usage. */
  #reply: JsonObject[] = [];
  /** A slash command is a prompt, unless the next line shows that it ran without the model. */
  #command: { text: string; line: JsonObject; key: string | undefined; time: Micros | undefined } | undefined;
  /** The sub-agents that calls started, by the prompt that each was given. */
  readonly children = new Map<string, string>();
  /** The session ids of its sub-agents. */
  readonly spawned = new Set<string>();
  /** What was typed during a call. The next reply's results show which turn the hook knows it by. */
  readonly #queued: JsonObject[] = [];
  readonly #prompts = new Map<string, string>();

  constructor(
    transcript: Transcript,
    countedReplies: Lru<true>,
    position: number,
    onModelCall?: OnModelCall,
  ) {
    this.#onModelCall = onModelCall;
    this.transcript = transcript;
    this.#countedReplies = countedReplies;
    this.position = position;
  }

  /** The model of the latest reply. */
  get model(): string | undefined {
    const parts = this.#reply.filter((line) => line.type === 'assistant');
    return (parts.length > 0 ? modelCallsOf(parts)[0]?.model : undefined) ?? this.transcript.model;
  }

  read(line: JsonObject): void {
    if (line.type === 'attachment') {
      if (this.#reply.length > 0 || this.#queued.length >= FILE_LIMITS.heldEvents) this.flush();
      this.#flushCommand(false);
      this.#queued.push(line);
      return;
    }
    const [first] = this.#reply;
    const continues =
      line.type === 'assistant'
        ? first && replyIdOf(line) !== undefined && replyIdOf(line) === replyIdOf(first)
        : first && blocksOf(line).some(isResult);
    const begins = !first && line.type === 'assistant';
    if (!(continues || begins) || this.#reply.length >= FILE_LIMITS.heldEvents) this.flush();
    this.#flushCommand(line.type === 'user' && /^\s*<local-command/.test(pick.text(blocksOf(line))));
    if (line.type === 'assistant' || this.#reply.length > 0) this.#reply.push(line);
    else this.#transcribe(line);
  }

  /** The inline sub-agents whose results this line brings. */
  returning(line: JsonObject): string[] {
    // The result of one that runs in the background says only that it has begun.
    if (pick.object(line.toolUseResult).isAsync === true) return [];
    const prompts = blocksOf(line).map((block) => this.#prompts.get(pick.id(block.tool_use_id) ?? ''));
    return prompts.flatMap((prompt) => (prompt && this.children.get(prompt)) || []);
  }

  /** Leaves the latest reply for a later reading. False when there is none. */
  dropReply(): boolean {
    this.#queued.length = 0;
    return this.#reply.splice(0).length > 0;
  }

  /** `complete` may add to what the reply's lines say of its model call. */
  flush(complete = (call: ModelCall) => call): void {
    const lines = this.#reply.splice(0);
    this.#flushQueued(lines.map(turnOf).find(Boolean));
    const parts = lines.filter((line) => line.type === 'assistant');
    const last = parts.at(-1);
    if (!last) return;
    const { transcript } = this;
    const message = messageOf(last);
    const key = replyIdOf(last) ?? pick.id(last.uuid);
    const fresh = key === undefined || !this.#countedReplies.get(key);
    if (key !== undefined) this.#countedReplies.set(key, true);
    if (message.model !== '<synthetic>') transcript.model = pick.string(message.model) ?? transcript.model;
    transcript.time = parseTime(parts[0]?.timestamp);
    if (fresh) transcript.beginReply();

    const firstResult = lines.findIndex((line) => line.type !== 'assistant');
    const afterReply = lines.splice(firstResult < 0 ? lines.length : firstResult);
    for (const line of lines) this.#transcribe(line);
    for (const [index, stated] of fresh ? modelCallsOf(parts).entries() : []) {
      const call = index === 0 ? complete(stated) : stated;
      transcript.count(call, index === 0 ? key : subCallKey(key ?? '', index - 1));
      this.#onModelCall?.(transcript.identity, call);
    }
    for (const line of afterReply) this.#transcribe(line);
  }

  close(mayGoOn = this.transcript.output.growing): void {
    if (mayGoOn && isUnfinished(this.#reply)) {
      this.transcript.output.skip(STILL_RUNNING);
      return;
    }
    this.flush();
    if (!this.transcript.output.growing) this.#flushCommand(true);
    this.transcript.close();
  }

  #flushCommand(ranLocally: boolean): void {
    if (!this.#command) return;
    const { text, line, key, time } = this.#command;
    this.#command = undefined;
    this.transcript.key = key;
    this.transcript.time = time;
    if (ranLocally) this.transcript.say('system', text);
    else this.#beginTurn(text, text, line);
  }

  /** Such a prompt joins the turn under way. */
  #flushQueued(turn = this.transcript.hookTurn): void {
    for (const line of this.#queued.splice(0)) {
      const prompt = queuedPrompt(line);
      const content = typedWords(pick.text(prompt));
      if (!content?.trim()) continue;
      const hookId = turn && HOOK_IDS.prompt(turn, hookText(prompt));
      const key = pick.id(pick.object(line.attachment).source_uuid ?? line.uuid);
      this.transcript.start(content);
      this.transcript.add({ type: 'message', role: 'user', content, hookId }, key, parseTime(line.timestamp));
    }
  }

  #beginTurn(content: string, typed: string, line: JsonObject): void {
    const turn = turnOf(line);
    this.transcript.say('user', content, turn && HOOK_IDS.prompt(turn, typed));
    this.transcript.hookTurn = turn;
  }

  /** Of the model's words, the hook is given only those that end a turn. */
  #addWords(text: string, line: JsonObject): void {
    const turn = messageOf(line).stop_reason === 'end_turn' ? this.transcript.hookTurn : undefined;
    this.transcript.say('assistant', text, turn && HOOK_IDS.answer(turn, text));
  }

  #transcribe(line: JsonObject): void {
    const { transcript } = this;
    const uuid = pick.id(line.uuid);
    const blocks = blocksOf(line);
    transcript.time = parseTime(line.timestamp);
    for (const [index, block] of blocks.entries()) {
      transcript.key = uuid && `${uuid} ${index}`;
      if (isResult(block)) this.#addResult(block, line);
      else if (isCall(block)) this.#addCall(block);
      else if (block.type === 'thinking') transcript.think(pick.text(block.thinking));
      else if (line.type !== 'assistant' || block.type !== 'text') continue;
      else if (line.isApiErrorMessage) transcript.add({ type: 'error_raised', error: pick.text(block) });
      else this.#addWords(pick.text(block), line);
    }
    transcript.key = uuid;
    if (line.type === 'user') this.#addPrompt(pick.text(blocks.filter((block) => !isResult(block))), line);
  }

  #addPrompt(text: string, line: JsonObject): void {
    const { transcript } = this;
    const bare = withoutContext(text);
    const command = /^\s*<command-/.test(bare) ? COMMAND.exec(bare)?.[1] : undefined;
    if (line.isCompactSummary) transcript.add({ type: 'memory_compacted', summary: text });
    else if (command) {
      const typed = `${command} ${COMMAND_ARGUMENTS.exec(bare)?.[1] ?? ''}`.trim();
      this.#command = { text: typed, line, key: transcript.key, time: transcript.time };
    } else {
      if (text.startsWith('[Request interrupted')) transcript.endTurn(false);
      const blocks = blocksOf(line);
      const words = line.isMeta || blocks.some(isResult) ? undefined : typedWords(text);
      // The hook is given every block, but stored ids derive from the last alone, unless context came first.
      const hooked = /^\s*<(?:ide_|system-reminder)/.test(text) ? hookText(blocks) : pick.typedText(blocks);
      if (words === undefined) transcript.say('system', text);
      else this.#beginTurn(words, hooked, line);
    }
  }

  #addCall(block: JsonObject): void {
    const call_id = pick.id(block.id);
    const prompt = pick.string(pick.object(block.input).prompt);
    if (call_id && prompt && AGENT_TOOLS.has(block.name)) this.#prompts.set(call_id, prompt);
    this.transcript.call({ call_id, name: pick.string(block.name), params: block.input });
  }

  #addResult(block: JsonObject, line: JsonObject): void {
    const { transcript } = this;
    const call_id = pick.id(block.tool_use_id) ?? '';
    const details = pick.object(line.toolUseResult);
    const output = pick.text(block.content);
    const success = block.is_error !== true;
    const task = this.#prompts.get(call_id);
    if (task !== undefined) {
      const agentId = pick.id(details.agentId);
      const inline = this.children.get(task);
      const child_session_id = inline ?? (agentId && childId(transcript.identity.session_id, agentId));
      if (child_session_id && !inline) transcript.add({ type: 'child_spawned', child_session_id, task });
      if (child_session_id) this.spawned.add(child_session_id);
      if (child_session_id)
        transcript.add({ type: 'child_returned', child_session_id, result: output, success });
      this.#prompts.delete(call_id);
      this.children.delete(task);
    }
    const duration_ms = pick.amount(details.durationMs ?? details.totalDurationMs);
    // A prompt that is queued during a turn gives the rest of that turn its id.
    transcript.hookTurn = turnOf(line) ?? transcript.hookTurn;
    // No hook fires for a call that the user stopped.
    const hookId = line.toolUseResult === REJECTED ? undefined : HOOK_IDS.toolCall(String(block.tool_use_id));
    transcript.result(call_id, { output, success, duration_ms, hookId });
  }
}
