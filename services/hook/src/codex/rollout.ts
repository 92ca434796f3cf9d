import type { Json, JsonObject } from '@trimtab/events';
import {
  endedCall,
  hasEarlierCalls,
  hasFailed,
  hostedCallKey,
  isFromModel,
  modelCallKey,
  readCodexOutput,
  readCodexUsage,
  tierAfter,
  type UsageRecord,
} from '@trimtab/formats/codex-rules';
import { attempt } from '../core/cache.ts';
import { count, object, partsText, text, time } from '../core/fields.ts';
import { type Place, type Reading, readLine, takeLines } from '../core/lines.ts';
import type { Session } from '../core/session.ts';

/** How a call went, which Codex tells its rollout but not its hooks. */
interface Outcome {
  readonly success: boolean;
  readonly duration_ms?: number;
}

/** Stored in the notes, so the fields keep their names. */
export interface Progress extends Reading {
  model: string;
  provider: string;
  service_tier: string;
  /** It is a fork that has yet to call the model, or to show the total that it starts from. */
  may_inherit: boolean;
  /** The usage record of a reply whose token count has not come. */
  uncounted: UsageRecord & Place;
  /** The turn that the rollout has reached. */
  turn_id: string;
  iteration: number;
  /** What the model's reply has come to: calls, or words alone. Undefined once the reply is over. */
  reply: 'calls' | 'words';
  /** The latest reply was words alone, and its tokens are counted. */
  answered: boolean;
  total_tokens: number;
  /** The calls that are not recorded yet, by id. The notes hold no text, so these point into the rollout. */
  open: Record<string, Place & { name: string; iteration: number }>;
  outcomes: Record<string, Outcome>;
}

const timeMsOf = (line: JsonObject) => Date.parse(String(line.timestamp)) || 0;

function paramsOf(item: JsonObject): Json | undefined {
  const given = item.arguments ?? item.input ?? item.action;
  return (typeof given === 'string' && /^\s*[[{]/.test(given) && attempt(() => JSON.parse(given))) || given;
}

function outcomeOf(end: JsonObject): Outcome {
  const { secs, nanos } = object(end.duration);
  return {
    success: !hasFailed(end),
    duration_ms: count(Number(secs) * 1000 + Number(nanos) / 1e6),
  };
}

/** Follows a session's rollout, for the tokens, the exit codes and the calls that fire no hook, such as a failed patch. */
export class Rollout {
  readonly #session: Session<Progress>;
  readonly #progress: Partial<Progress>;
  readonly #file: string;

  constructor(session: Session<Progress>, file: string) {
    this.#session = session;
    this.#progress = session.progress;
    this.#file = file;
  }

  /** Records what the file has gained. */
  follow(): void {
    const progress = this.#progress;
    for (const { value: line, ...place } of takeLines(this.#file, progress)) {
      const payload = object(line.payload);
      progress.service_tier = tierAfter(payload, progress.service_tier);
      if (line.type === 'session_meta') {
        progress.provider = text(payload.model_provider);
        progress.may_inherit ??= Boolean(payload.forked_from_id);
      } else if (line.type === 'token_usage_record') {
        this.#countAbandoned();
        const response_id = text(payload.response_id);
        progress.uncounted = response_id ? { ...place, response_id, time_ms: timeMsOf(line) } : undefined;
        progress.may_inherit = false;
      } else if (line.type === 'turn_context') progress.model = text(payload.model) ?? progress.model;
      else if (line.type === 'compacted') this.#session.compacted(String(line.timestamp));
      else if (line.type === 'response_item') this.#item(payload, line, place);
      else if (line.type === 'event_msg') this.#event(payload, line);
    }
  }

  /** Counts a reply whose token count never came. */
  #countAbandoned(): void {
    const { uncounted } = this.#progress;
    if (!uncounted) return;
    const line = readLine(this.#file, uncounted);
    this.#modelCall(uncounted.response_id, object(line.payload).usage, line);
  }

  /**
   * Records the call that a PostToolUse hook reports, before its output is in the rollout. A shell command's
   * exit code is needed for that. Without one, the call is left until its output is there.
   * False when the rollout does not have the call at all.
   */
  recordReported(id: string, isShell: boolean, output: string, success: boolean): boolean {
    const progress = this.#progress;
    const { notes } = this.#session;
    const isKnown = this.#session.waitFor(() => {
      this.follow();
      return Boolean(progress.outcomes?.[id] || (!isShell && (progress.open?.[id] || notes.hasCall(id))));
    });
    // A command that ran long is reported under its own id, at the end of the write_stdin call that waited for it.
    const polls = Object.entries(progress.open ?? {}).filter(([, { name }]) => name === 'write_stdin');
    const reported = progress.open?.[id] ? id : isShell && polls.length === 1 && polls[0]?.[0];
    if (isKnown && reported) this.#record(reported, { output, success, ...progress.outcomes?.[id] });
    return Boolean(reported) || notes.hasCall(id);
  }

  #record(call_id: string, result: Outcome & { output: string; timestamp?: string }): void {
    const { open = {}, outcomes = {} } = this.#progress;
    const call = open[call_id];
    if (!call) return;
    const params = paramsOf(object(readLine(this.#file, call).payload));
    this.#session.toolCall(call_id, {
      call_id,
      name: call.name,
      params,
      iteration: call.iteration,
      ...result,
    });
    delete open[call_id];
    delete outcomes[call_id];
  }

  #item(item: JsonObject, line: JsonObject, place: Place): void {
    const progress = this.#progress;
    const [type, call_id, timestamp] = [String(item.type), text(item.call_id), time(line.timestamp)];
    if (isFromModel(item) && !progress.reply) {
      progress.iteration = (progress.iteration ?? 0) + 1;
      progress.reply = 'words';
      progress.answered = false;
      progress.may_inherit = false;
    }
    const { iteration = 0 } = progress;
    if (item.role === 'assistant') this.#session.answer(partsText(item.content), progress.turn_id, timestamp);
    else if (type.endsWith('_call')) {
      const name = text(item.name) ?? type.slice(0, -'_call'.length);
      if (call_id) {
        progress.reply = 'calls';
        progress.open = { ...progress.open, [call_id]: { ...place, name, iteration } };
      } else {
        const result = { output: '', success: item.status !== 'failed', timestamp };
        this.#session.toolCall(hostedCallKey(timeMsOf(line), item), {
          name,
          params: paramsOf(item),
          iteration,
          ...result,
        });
      }
    } else if (type.endsWith('_output') && call_id) {
      progress.reply = undefined;
      const output = partsText(item.output ?? item.tools);
      const { success, seconds } = readCodexOutput(output);
      const told = { success, duration_ms: count(Number(seconds) * 1000) };
      this.#record(call_id, { output, timestamp, ...told, ...progress.outcomes?.[call_id] });
    }
  }

  #event(event: JsonObject, line: JsonObject): void {
    const progress = this.#progress;
    const ended = endedCall(event);
    if (ended) progress.outcomes = { ...progress.outcomes, [ended.id]: outcomeOf(ended.end) };
    else if (event.type === 'token_count') this.#count(object(event.info), line);
    else if (event.type === 'task_started') {
      this.#countAbandoned();
      Object.assign(progress, { turn_id: text(event.turn_id), reply: undefined, answered: false, open: {} });
    }
  }

  /** The count is sent again whenever rate limits change, so only a total that has moved is a model call. */
  #count(info: JsonObject, line: JsonObject): void {
    const progress = this.#progress;
    const { input_tokens = 0, output_tokens = 0 } = object(info.total_token_usage);
    const total = Number(input_tokens) + Number(output_tokens);
    if (!total || total === progress.total_tokens) return;
    const isInherited = progress.may_inherit && hasEarlierCalls(info);
    Object.assign(progress, { total_tokens: total, may_inherit: false });
    if (isInherited) return;
    const key = modelCallKey(timeMsOf(line), total, progress.uncounted);
    this.#modelCall(key, info.last_token_usage, line, count(info.model_context_window) || undefined);
    Object.assign(progress, { answered: progress.reply === 'words', reply: undefined });
    if (Object.keys(progress.open ?? {}).length === 0) progress.outcomes = {};
  }

  #modelCall(key: string, usage: unknown, line: JsonObject, context_budget?: number): void {
    const { model, provider, service_tier, iteration } = this.#progress;
    const call = {
      model,
      provider,
      service_tier,
      context_budget,
      iteration,
      timestamp: time(line.timestamp),
    };
    this.#session.modelCall(key, { ...readCodexUsage(object(usage), count), ...call });
    this.#progress.uncounted = undefined;
  }
}
