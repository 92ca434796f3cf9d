import { type JsonObject, parseTime } from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import { FILE_LIMITS } from '../../limits.ts';
import { contentId, type Output } from '../../output.ts';
import * as pick from '../../pick.ts';
import { anthropicSubCalls } from '../../usage.ts';
import type { Reader } from '../format.ts';
import { type Ending, STILL_RUNNING } from '../transcript.ts';
import { blocksOf, childId, isCall, isResult, messageOf } from './lines.ts';
import { SessionsReader } from './sessions.ts';
import { Spending } from './spending.ts';

/** Lines that say how the run is going, and hold none of it. */
const PROGRESS = /^(?:system|command_lifecycle|keep_alive|control_|tool_|auth_|rate_limit|prompt_suggestion)/;
const CONTENT = new Set(['user', 'assistant', 'result', 'stream_event', 'system']);
const ONLY_TOTALS =
  "some model calls show only in the run's total, and count again if its session files are imported too";

export function isStreamLine(value: JsonObject): boolean {
  if (typeof value.session_id !== 'string') return false;
  if (value.type === 'user' || value.type === 'assistant') return 'parent_tool_use_id' in value;
  return (value.type === 'system' || value.type === 'result') && typeof value.subtype === 'string';
}

interface Run {
  readonly session_id: string;
  readonly spending: Spending;
  /** The sub-agents that have spoken since the last result. */
  readonly children: Set<string>;
  /** The model has begun a turn that has no result yet. */
  isWorking: boolean;
  hasReplies: boolean;
  result?: JsonObject;
}

/** Older versions give a result no uuid. */
const keyOf = (result: JsonObject) =>
  pick.id(result.uuid) ?? contentId(pick.number(result.duration_ms), result.result);

function endingOf(result: JsonObject): Ending {
  const subtype = pick.string(result.subtype) ?? 'success';
  const reason = pick.string(result.terminal_reason);
  if (reason?.startsWith('aborted')) return { status: 'cancelled', stop_reason: reason };
  if (subtype !== 'success') return { status: 'failed', stop_reason: subtype.replace(/^error_(?=max)/, '') };
  if (result.is_error === true) return { status: 'failed', stop_reason: reason ?? 'error' };
  const answer = pick.string(result.result) ?? pick.text(result.structured_output);
  return { status: 'completed', stop_reason: pick.string(result.stop_reason), answer: answer || undefined };
}

/**
 * What `claude -p` prints with `--output-format stream-json` or `json`, and the Agent SDK yields. Its messages are
 * those of the session file under other field names, so they are read as such and get the same ids.
 */
export class StreamReader implements Reader {
  readonly #output: Output;
  readonly #sessions: SessionsReader;
  readonly #runs = lru<Run>(FILE_LIMITS.openSessions);
  /** By call id, the prompts of sub-agents that have not spoken yet. One that runs in the background shows none. */
  readonly #tasks = lru<string>(FILE_LIMITS.openCalls);
  /** The latest message of each conversation, which the events of a partial message still add to. */
  readonly #latest = lru<Record<string, JsonObject[string]>>(FILE_LIMITS.openSessions);

  constructor(output: Output) {
    this.#output = output;
    this.#sessions = new SessionsReader(output, ({ session_id, parent_session_id }, call) =>
      this.#runs.get(parent_session_id ?? session_id)?.spending.addCall(call, !parent_session_id),
    );
  }

  read({ value: line }: { value: JsonObject }): void {
    const session_id = pick.id(line.session_id);
    const type = pick.string(line.type) ?? '';
    if (line.qwen_code_version)
      this.#output.warn("this is Qwen Code's output, read as Claude Code's; its session file is exact");
    if (PROGRESS.test(type) && line.subtype !== 'compact_boundary') return;
    if (!CONTENT.has(type)) this.#output.unknown(type);
    else if (session_id) this.#add(session_id, type, line);
    else this.#output.skip('a message without a session_id');
  }

  #add(session_id: string, type: string, line: JsonObject): void {
    const run = this.#runs.get(session_id) ?? {
      session_id,
      spending: new Spending(),
      children: new Set<string>(),
      isWorking: false,
      hasReplies: false,
    };
    this.#runs.set(session_id, run);
    if (type === 'result') this.#addResult(run, line);
    else if (type === 'stream_event') this.#addPartial(run, line);
    else if (type === 'system') this.#addCompaction(run, line);
    else this.#addMessage(run, line);
  }

  end(): void {
    const runs = [...this.#runs.values()].reverse();
    for (const run of runs.filter(({ isWorking }) => isWorking)) {
      if (!this.#output.growing)
        this.#output.warn('the output ends before its result, so output tokens are missing');
      // The result will give the last reply its output tokens.
      else if (this.#sessions.main(run.session_id).dropReply()) this.#output.skip(STILL_RUNNING);
    }
    for (const { session_id, result, isWorking } of runs) {
      if (!result || isWorking) continue;
      const { transcript } = this.#sessions.main(session_id);
      transcript.key = keyOf(result);
      transcript.end(endingOf(result));
    }
    this.#sessions.end();
  }

  #addMessage(run: Run, line: JsonObject): void {
    const caller = pick.id(line.parent_tool_use_id);
    const agentId = caller && (pick.id(line.agent_id) ?? caller);
    const { timestamp } = line;
    const envelope = { sessionId: run.session_id, isSidechain: caller !== undefined, agentId, timestamp };
    const blocks = blocksOf(line);
    const isPrompt = line.type === 'user' && !blocks.some(isResult);
    const task = caller && this.#tasks.get(caller);
    if (caller) this.#tasks.delete(caller);
    if (task && !isPrompt)
      this.#sessions.read({
        value: { ...envelope, type: 'user', uuid: `${caller} task`, message: { content: task } },
      });
    for (const call of blocks.filter(isCall)) {
      const prompt = pick.string(pick.object(call.input).prompt);
      if (prompt) this.#tasks.set(pick.id(call.id) ?? '', prompt);
    }

    const message = { ...messageOf(line) };
    const attachment = { type: 'queued_command', prompt: message.content };
    const isQueued = isPrompt && line.isReplay === true && run.isWorking && !caller;
    const value = {
      ...envelope,
      ...(isQueued ? { type: 'attachment', attachment } : { type: line.type, message }),
      uuid: line.uuid,
      requestId: line.request_id,
      toolUseResult: line.tool_use_result,
      isMeta: line.isSynthetic,
      isApiErrorMessage:
        line.is_api_error_message ?? (message.model === '<synthetic>' && Boolean(line.error)),
    };
    this.#sessions.read({ value });
    if (line.type !== 'assistant') return;
    this.#latest.set(childId(run.session_id, caller ?? ''), message);
    if (agentId) run.children.add(childId(run.session_id, agentId));
    else Object.assign(run, { isWorking: true, hasReplies: true });
  }

  /** With `--include-partial-messages`, a reply's own output tokens follow it. */
  #addPartial(run: Run, line: JsonObject): void {
    const event = pick.object(line.event);
    const key = childId(run.session_id, pick.id(line.parent_tool_use_id) ?? '');
    const message = this.#latest.get(key);
    if (event.type === 'message_start') this.#latest.delete(key);
    if (event.type !== 'message_delta' || !message) return;
    const counts = Object.entries(pick.object(event.usage)).filter(([, count]) => count !== null);
    message.usage = { ...pick.object(message.usage), ...Object.fromEntries(counts) };
    message.stop_reason = pick.object(event.delta).stop_reason;
  }

  #addCompaction(run: Run, line: JsonObject): void {
    const thread = this.#sessions.main(run.session_id);
    thread.flush();
    thread.transcript.add({ type: 'memory_compacted' }, pick.id(line.uuid));
  }

  #addResult(run: Run, result: JsonObject): void {
    const { spending } = run;
    const thread = this.#sessions.main(run.session_id);
    const { transcript } = thread;
    for (const child of run.children) this.#sessions.flush(child);
    run.children.clear();
    spending.addResult(result, thread.model);
    thread.flush((call) => spending.complete(call));
    transcript.time = parseTime(result.written_at) ?? transcript.time;
    transcript.start();
    const key = keyOf(result);
    const remainders = spending.remainders();
    const isInSessionFile =
      !run.hasReplies || thread.spawned.size > 0 || anthropicSubCalls(pick.object(result.usage)).length > 0;
    if (remainders.length > 0 && isInSessionFile) this.#output.warn(ONLY_TOTALS);
    for (const rest of remainders) {
      const call = { ...rest, provider: 'anthropic', sub_call: run.hasReplies || undefined };
      spending.addCall(rest, false);
      transcript.add(
        { type: 'llm_called', ...call, attributes: { run_total: true } },
        `${key} ${rest.model}`,
      );
    }
    transcript.endTurn(endingOf(result).status === 'completed', pick.amount(result.duration_ms));
    Object.assign(run, { result, isWorking: false });
  }
}
