import type { JsonObject } from '@trimtab/events';
import { contentId, type Output } from '../../output.ts';
import * as pick from '../../pick.ts';
import { subtractUsage, tokensOf, type Usage } from '../../usage.ts';
import type { Format, Reader } from '../format.ts';
import { type Call, type Result, Transcript } from '../transcript.ts';
import { readChildItem } from './children.ts';
import { hasFailed } from './rules.ts';
import { usageOf } from './token-counts.ts';

const EVENT_TYPE =
  /^(?:thread\.started|turn\.(?:started|completed|failed)|item\.(?:started|updated|completed))$/;
const UNUSED_ITEMS = new Set<unknown>(['todo_list', 'error']);
const LESS_THAN_A_ROLLOUT =
  "codex exec --json gives no prompt, model or time, and a resumed thread's tokens include its earlier runs. " +
  'The rollout in ~/.codex/sessions has all of it; import one or the other';

function callOf(item: JsonObject): Call | undefined {
  const call = (name: unknown, params: Call['params']) => ({ name: pick.string(name), params });
  if (item.type === 'command_execution') return call('exec_command', { cmd: item.command ?? null });
  if (item.type === 'file_change') return call('apply_patch', { changes: item.changes ?? null });
  if (item.type === 'mcp_tool_call') return call(item.tool, item.arguments);
  if (item.type === 'web_search') return call('web_search', { query: item.query ?? null });
  if (item.type !== 'collab_tool_call') return undefined;
  return call(item.tool, { prompt: item.prompt ?? null, targets: item.receiver_thread_ids ?? null });
}

function resultOf(item: JsonObject): Result & { content_hidden?: boolean } {
  const { content, structured_content } = pick.object(item.result);
  const shown = item.aggregated_output ?? pick.object(item.error).message ?? item.agents_states;
  return {
    output: pick.text(shown ?? content) || pick.text(structured_content),
    success: !hasFailed(item),
    // The stream names the files that a patch changed, but not the changes. Two edits of a file are no repeat.
    content_hidden: item.type === 'file_change' || undefined,
  };
}

/** What `codex exec --json` prints: one turn for each run, with its tokens only as the thread's total. */
class ExecReader implements Reader {
  readonly #output: Output;
  #transcript: Transcript | undefined;
  #total: Usage = {};
  /** The stream marks no replies. What begins before any call has returned is taken for one. */
  #replying = false;

  constructor(output: Output) {
    this.#output = output;
    output.warn(LESS_THAN_A_ROLLOUT);
  }

  read({ value: event }: { value: JsonObject }): void {
    const type = pick.text(event.type);
    if (type !== 'error' && !EVENT_TYPE.test(type)) {
      this.#output.unknown(type);
      return;
    }
    const transcript = this.#transcriptOf(event);
    if (type === 'item.started' || type === 'item.completed')
      this.#item(transcript, pick.object(event.item), type === 'item.completed');
    else if (type === 'error') transcript.add({ type: 'error_raised', error: pick.text(event.message) });
    else if (type === 'turn.completed' || type === 'turn.failed') this.#endRun(transcript, event);
  }

  end(): void {
    this.#transcript?.close();
  }

  #transcriptOf(event: JsonObject): Transcript {
    const thread = event.type === 'thread.started' ? pick.id(event.thread_id) : undefined;
    if (thread) this.#replying = false;
    if (this.#transcript && (!thread || thread === this.#transcript.identity.session_id))
      return this.#transcript;
    this.#transcript?.close();
    this.#total = {};
    const session_id = thread ?? `codex-${contentId(event)}`;
    this.#transcript = new Transcript(this.#output, { session_id, agent_id: 'codex' });
    return this.#transcript;
  }

  #item(transcript: Transcript, item: JsonObject, isCompleted: boolean): void {
    const call = callOf(item);
    if (call) this.#call(transcript, { ...call, call_id: pick.id(item.id) }, item, isCompleted);
    else if (item.type === 'agent_message' || item.type === 'plan' || item.type === 'reasoning') {
      if (!isCompleted) return;
      this.#joinReply(transcript);
      if (item.type === 'reasoning') transcript.think(pick.text(item.text));
      else transcript.say('assistant', pick.text(item.text));
    } else if (!UNUSED_ITEMS.has(item.type)) this.#output.unknown(item.type);
  }

  #call(transcript: Transcript, call: Call, item: JsonObject, isCompleted: boolean): void {
    const { call_id } = call;
    if (!transcript.awaits(call_id ?? '')) {
      this.#joinReply(transcript);
      // A search is given its query only when it completes.
      if (item.type === 'web_search' && !isCompleted) return;
      transcript.call(call, call_id ?? '');
    }
    if (!isCompleted) return;
    readChildItem(transcript, item, `${tokensOf(this.#total)} ${call_id}`);
    transcript.result(call_id ?? '', resultOf(item));
    this.#replying = false;
  }

  #joinReply(transcript: Transcript): void {
    if (!this.#replying) transcript.beginReply();
    this.#replying = true;
  }

  #endRun(transcript: Transcript, event: JsonObject): void {
    const total = usageOf(event.usage);
    const usage = tokensOf(total) > tokensOf(this.#total) ? subtractUsage(total, this.#total) : total;
    transcript.start();
    if (tokensOf(usage) > 0) {
      transcript.count({ ...usage, attributes: { run_total: true } });
      this.#total = total;
    }
    const stop_reason = pick.string(pick.object(event.error).message);
    transcript.end({ status: event.type === 'turn.failed' ? 'failed' : 'completed', stop_reason });
    this.#replying = false;
  }
}

export const codexExec: Format = {
  name: 'codex-exec',
  title: 'codex exec --json',
  // Its events have no hook's id, so none is added to a thread that the hook has recorded.
  hasHook: true,
  recognises: (value) =>
    EVENT_TYPE.test(pick.string(value.type) ?? '') &&
    ('thread_id' in value || 'item' in value || 'usage' in value),
  open: (output) => new ExecReader(output),
};
