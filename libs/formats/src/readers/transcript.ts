import { deriveId, type Json, type JsonObject, type Micros } from '@trimtab/events';
import { STILL_RUNNING } from '../input/coverage.ts';
import { FILE_LIMITS } from '../limits.ts';
import { contentId, type Draft, type Output } from '../output.ts';
import type { ReleasedPlace } from '../released-places.ts';
import { addUsage, subtractUsage, tokensOf, type Usage } from '../usage.ts';
import { HOOK_IDS } from './hook-ids.ts';

export interface Identity {
  readonly session_id: string;
  readonly agent_id?: string;
  readonly parent_session_id?: string;
  readonly depth?: number;
}

export interface Call {
  readonly call_id?: string;
  readonly name: string | undefined;
  readonly params?: Json;
}

export interface Result {
  readonly output: string;
  readonly success?: boolean;
  readonly duration_ms?: number;
  /** What the agent's hook calls this event. */
  readonly hookId?: string;
}

export interface ModelCall extends Usage {
  readonly hookId?: string;
  readonly model?: string;
  readonly provider?: string;
  readonly request_id?: string;
  readonly stop_reason?: string;
  readonly context_budget?: number;
  readonly sub_call?: boolean;
  readonly attributes?: JsonObject;
  readonly duration_ms?: number;
}

export interface Ending {
  readonly status: 'completed' | 'failed' | 'cancelled';
  readonly stop_reason?: string;
  readonly answer?: string;
}

/** The same session as release 0.1.0 read it, which says where that release put each event. */
export interface ReleasedReading {
  readonly transcript: Transcript;
  countedTotal: boolean;
  readonly total: ReleasedPlace;
  step(tell: (transcript: Transcript) => void): void;
  next(draft: Draft, key: string | undefined): ReleasedPlace;
}

interface OpenCall extends Call {
  readonly key: string | undefined;
  readonly iteration: number | undefined;
  readonly time: Micros | undefined;
}

export { STILL_RUNNING };

/**
 * One session, told step by step by a reader. It opens the session, numbers the model turns, pairs calls with
 * results and closes user turns. Whatever it emits because the file ended has an id that does not depend on
 * position, so the same file, grown, gives the same ids to the same events.
 */
export class Transcript {
  readonly output: Output;
  readonly identity: Identity;
  /** When the record being read was written. */
  time: Micros | undefined;
  /** The source's own id for what is being read, where it has one. Event ids then derive from it. */
  key: string | undefined;
  model: string | undefined;
  /** The id that the agent's hook knows the current user turn by. */
  hookTurn: string | undefined;
  /** Set by a reader that reads more than it did in release 0.1.0. */
  released: ReleasedReading | undefined;
  /** Events that wait for the first prompt, which session_started carries. Undefined once it is out. */
  #preamble: Parameters<Output['add']>[] | undefined = [];
  #calls: OpenCall[] = [];
  #iteration = 0;
  #lastTime: Micros | undefined;
  #counted: Usage = {};
  #turn = { index: 0, key: '', iterations: 0, errors: 0, answered: false };

  constructor(output: Output, identity: Identity) {
    this.output = output;
    this.identity = identity;
  }

  /** The tokens of the model calls so far. */
  get tokens(): number {
    return tokensOf(this.#counted);
  }

  /** How many replies the model has begun. */
  get iteration(): number {
    return this.#iteration;
  }

  /** Opens the session, unless it is open. */
  start(task?: string): void {
    const preamble = this.#preamble;
    if (!preamble) return;
    this.#preamble = undefined;
    const [started, place] = this.#complete({ type: 'session_started', task, model: this.model }, '');
    this.output.add(started, preamble[0]?.[1] ?? this.time, undefined, place);
    for (const held of preamble) this.output.add(...held);
  }

  add({ hookId, ...draft }: Draft & { hookId?: string }, key = this.key, time = this.time): void {
    const [whole, place] = this.#complete(draft, key);
    this.#lastTime = time;
    if (!this.#preamble) this.output.add(whole, time, hookId, place);
    else if (this.#preamble.push([whole, time, hookId, place]) >= FILE_LIMITS.heldEvents) this.start();
  }

  say(role: string, content: string, hookId?: string): void {
    if (!content.trim()) return;
    if (role === 'user') {
      this.start(content);
      this.endTurn();
      this.#turn.key = this.key ?? '';
    }
    this.add({ type: 'message', role, content, hookId });
  }

  think(content: string): void {
    if (content.trim()) this.add({ type: 'reasoned', content });
  }

  /** The model begins a reply. */
  beginReply(): void {
    this.start();
    this.#iteration++;
    this.#turn.iterations++;
    this.#turn.answered = true;
  }

  /** The reply ends in words, though it called tools before them. It is an answer unless one of those still waits. */
  answer(): void {
    this.#turn.answered = this.#calls.at(-1)?.iteration !== this.#iteration;
  }

  /** Counts one model call. One that recorded neither tokens nor cost is left out, not counted as free. */
  count(call: ModelCall, key = this.key): void {
    if (tokensOf(call) === 0 && !call.cost_usd) return;
    this.#counted = addUsage(this.#counted, call);
    this.add({ type: 'llm_called', ...call, model: call.model ?? this.model }, key);
  }

  /** The part of a running total that no model call so far accounts for. */
  uncounted(total: Usage): Usage {
    return subtractUsage(total, this.#counted);
  }

  /** Counts, as one call, what a file states only as a total for the whole run. */
  countRest(total: Usage): void {
    const rest = this.uncounted(total);
    if (tokensOf(rest) === 0 && (this.tokens > 0 || !rest.cost_usd)) return;
    this.add({ type: 'llm_called', ...rest, model: this.model, attributes: { run_total: true } }, 'total');
  }

  /** A call was issued. `key` is what its result will name it by. */
  call(call: Call, key = call.call_id): void {
    this.#turn.answered = false;
    this.#calls.push({ ...call, key, iteration: this.#iteration || undefined, time: this.time });
    if (this.#calls.length > FILE_LIMITS.openCalls) this.#unanswered(this.#calls.shift() as OpenCall);
  }

  awaits(key?: string): boolean {
    return this.#find(key) >= 0;
  }

  /**
   * A result without a key answers the oldest call of the latest reply that still waits. One whose call is
   * not in the file still shows that a call was made, though not with what arguments.
   */
  result(key: string | undefined, result: Result, tool?: string): void {
    const index = this.#find(key);
    if (index < 0) {
      this.start();
      this.output.coverage.addStrayResult();
      this.invoke({ call_id: key || undefined, name: tool }, result);
      return;
    }
    const [{ call_id, name, params, iteration }] = this.#calls.splice(index, 1) as [OpenCall];
    this.#invoked({ call_id, name, params }, result, iteration);
  }

  /** A call whose result is at hand. */
  invoke(call: Call, result: Result): void {
    this.#turn.answered = false;
    this.#invoked(call, result, this.#iteration || undefined);
  }

  /** By default a turn is complete when its last reply called no tool. */
  endTurn(completed = this.#turn.answered, duration_ms?: number): void {
    const { index, key, iterations, errors } = this.#turn;
    if (iterations === 0) return;
    const fields = { turn_idx: index, completed, iterations, tool_error_count: errors, duration_ms };
    const hookId = this.hookTurn && HOOK_IDS.turnEnd(this.hookTurn);
    this.add({ type: 'turn_ended', ...fields, model: this.model, hookId }, key || `${index}`, this.#lastTime);
    this.#turn = { index: index + 1, key: '', iterations: 0, errors: 0, answered: false };
  }

  /** The run is over. */
  end(ending: Ending): void {
    this.start();
    for (const call of this.#calls.splice(0)) this.#unanswered(call);
    this.endTurn(ending.status === 'completed');
    this.add({ type: 'session_ended', ...ending });
  }

  /** The file is over, but the run may go on. */
  close(): void {
    if (this.#preamble?.length && !this.output.growing) this.start();
    for (const call of this.#calls.splice(0)) {
      if (this.output.growing && call.iteration === this.#iteration) this.output.skip(STILL_RUNNING);
      else this.#unanswered(call);
    }
    if (this.#turn.answered) this.endTurn();
  }

  #find(key: string | undefined): number {
    // Some models number their calls afresh in each reply, so the latest reply has the first claim.
    const matches = (call: OpenCall) => key === undefined || call.key === key;
    const latest = this.#calls.findLast(matches);
    return latest
      ? this.#calls.findIndex((call) => call.iteration === latest.iteration && matches(call))
      : -1;
  }

  #invoked(call: Call, result: Result, iteration: number | undefined): void {
    if (result.success === false) this.#turn.errors++;
    this.add({ type: 'tool_invoked', ...call, name: call.name ?? 'unknown', ...result, iteration });
  }

  #unanswered({ call_id, name = 'unknown', params, key, iteration, time }: OpenCall): void {
    const unique = `${iteration} ${key ?? `${name} ${contentId(params)}`}`;
    this.add({ type: 'tool_requested', call_id, name, params, iteration }, unique, time);
  }

  #complete(draft: Draft, key: string | undefined): [Draft, ReleasedPlace | undefined] {
    const { session_id } = this.identity;
    const own = key === undefined ? undefined : deriveId(session_id, draft.type, key);
    const place = this.released?.next(draft, key);
    const isSameSession = place?.session_id === session_id;
    const event_id = place && isSameSession ? place.event_id : own;
    const total =
      draft.type === 'llm_called' && this.released?.countedTotal ? this.released.total : undefined;
    const whole = { iteration: this.#iteration || undefined, ...this.identity, ...draft, event_id };
    return [whole, total ?? (isSameSession && !place?.misread_ids ? undefined : place)];
  }
}
