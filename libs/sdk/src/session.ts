import { randomUUID } from 'node:crypto';
import type { Budget, Fields, NewEvent, SessionEvent } from './record/fields.ts';
import { errorText, isError, toJson } from './record/to-json.ts';
import { hasFailed, type Outcome, watchCall } from './record/watch-call.ts';

/** How a session begins. The id is random when left out. */
export type SessionStart = Fields<'session_started'> & { readonly session_id?: string };

/** What every event of a session carries, and where its counts stand. */
export interface SessionPlace {
  readonly session_id: string;
  readonly agent_id?: string;
  readonly trace_id?: string;
  readonly parent_session_id?: string;
  readonly depth?: number;
  /** The last model turn so far. */
  readonly iteration?: number;
  /** The user turn that comes next, from 0. */
  readonly turn_idx?: number;
}

/** Names an assessment by its id or its observer. With neither, a reply answers the whole block. */
export type Reply = Omit<Fields<'feedback_replied'>, 'reply'>;

export interface WrapOptions<Result> {
  /** For a tool that returns its failures instead of throwing them. */
  readonly failed?: (result: Result) => boolean;
}

/** What a session needs of its client. */
export interface Client {
  record(event: NewEvent): void;
  context(sessionId: string): Promise<string>;
}

/** One run of an agent. Recording returns at once and never throws. */
export class Session {
  readonly id: string;
  readonly #client: Client;
  readonly #envelope: Omit<SessionPlace, 'iteration' | 'turn_idx'>;
  readonly #parent: Session | undefined;
  #iteration: number;
  /** Whether tool calls belong to that iteration. */
  #inIteration = false;
  #turn: { turn_idx: number; iterations: number; tool_error_count: number; startedMs: number };
  readonly #startedMs = performance.now();
  #ended = false;

  /** Use `Trimtab.session` or `Trimtab.resume`. */
  constructor(client: Client, place: SessionPlace, parent?: Session) {
    const { session_id, agent_id, trace_id, parent_session_id, depth } = place;
    this.id = session_id;
    this.#client = client;
    this.#envelope = { session_id, agent_id, trace_id, parent_session_id, depth };
    this.#parent = parent;
    this.#iteration = place.iteration ?? 0;
    this.#turn = newTurn(place.turn_idx ?? 0);
  }

  /** The last model turn so far. */
  get iteration(): number {
    return this.#iteration;
  }

  /** The markdown for the next prompt, with all that was recorded taken into account. Often empty. */
  context(): Promise<string> {
    return this.#client.context(this.id);
  }

  /** Records an event of any type. */
  record(event: SessionEvent): void {
    let full: object = event;
    try {
      full = { ...event, ...this.#place(event) };
    } catch {
      // What cannot be read here is reported by the client.
    }
    this.#client.record(full as NewEvent);
  }

  /** Keeps the counts, and gives the envelope. A model call opens an iteration, which its tool calls share. */
  #place(event: SessionEvent): object {
    const opens = event.type === 'llm_called' && !event.sub_call;
    if (opens || Number.isInteger(event.iteration)) {
      this.#iteration = event.iteration ?? this.#iteration + 1;
      this.#inIteration = true;
    }
    if (opens) this.#turn.iterations++;
    if (event.type === 'tool_invoked' && event.success === false) this.#turn.tool_error_count++;
    if (event.type === 'message' && event.role === 'user') {
      this.#inIteration = false;
      if (this.#turn.iterations === 0) this.#turn.startedMs = performance.now();
    }
    if (event.type === 'turn_ended') {
      this.#inIteration = false;
      this.#turn = newTurn((event.turn_idx ?? this.#turn.turn_idx) + 1);
    }
    const own = this.#envelope;
    return {
      session_id: this.id,
      agent_id: event.agent_id ?? own.agent_id,
      trace_id: event.trace_id ?? own.trace_id,
      parent_session_id: event.parent_session_id ?? own.parent_session_id,
      depth: event.depth ?? own.depth,
      iteration: event.iteration ?? (this.#inIteration ? this.#iteration : undefined),
    };
  }

  /** Records a prompt (`user`), a reply (`assistant`) or instructions (`system`). */
  message(role: 'user' | 'assistant' | 'system' | 'tool', content: unknown): void {
    this.record({ type: 'message', role, content });
  }

  /** Records a model call. The tool calls up to the next one count as issued together. */
  llmCalled(call: Fields<'llm_called'>): void {
    this.record({ ...call, type: 'llm_called' });
  }

  /** Records a tool call. An Error as its output makes it a failure. */
  toolInvoked(call: Fields<'tool_invoked'>): void {
    this.record({ ...call, type: 'tool_invoked', success: call?.success ?? !isError(call?.output) });
  }

  /** The same function, recording each call with its arguments, result or error, and duration. */
  wrap<Tool extends (...args: never[]) => unknown>(
    name: string,
    tool: Tool,
    { failed }: WrapOptions<Awaited<ReturnType<Tool>>> = {},
  ): Tool {
    const session = this;
    return new Proxy(tool, {
      apply(target, self, args) {
        // Copied now, since the tool may change its arguments.
        const params = toJson(args.length > 1 ? args : args[0]);
        const startedMs = performance.now();
        const settled = (outcome: Outcome) =>
          session.toolInvoked({
            name,
            params,
            ...('error' in outcome
              ? { output: errorText(outcome.error), success: false }
              : {
                  output: outcome.value,
                  success: !hasFailed(() => failed?.(outcome.value as Awaited<ReturnType<Tool>>)),
                }),
            duration_ms: since(startedMs),
          });
        return watchCall(() => Reflect.apply(target, self, args), settled);
      },
    });
  }

  /** Changes the limits that are given, and leaves the others. */
  updateBudget(budget: Budget): void {
    this.record({ type: 'budget_updated', budget });
  }

  /** Declares the files, folders or globs that the work is meant to change, in place of any earlier ones. */
  updateScope(scope: readonly string[]): void {
    this.record({ type: 'scope_updated', scope });
  }

  /** Takes an assessment out of the block. */
  acknowledge(reply: Reply = {}): void {
    this.#reply('acknowledge', reply);
  }

  /** Takes an assessment out of the block, and keeps its pattern out unless it grows graver. */
  dismiss(reply: Reply = {}): void {
    this.#reply('dismiss', reply);
  }

  #reply(reply: string, target: Reply): void {
    // Picked, so that a whole assessment can be passed.
    const { assessment_id, observer_name, reason, event_id } = target ?? {};
    this.record({ type: 'feedback_replied', reply, assessment_id, observer_name, reason, event_id });
  }

  /** Starts a child agent's session. Its `end` is recorded in this session too. */
  child(start: SessionStart = {}): Session {
    const { trace_id, depth = 0 } = this.#envelope;
    const child = startSession(
      this.#client,
      { trace_id, depth: depth + 1, ...start, parent_session_id: this.id },
      this,
    );
    this.record({ type: 'child_spawned', child_session_id: child.id, task: start?.task });
    return child;
  }

  /** Records the outcome of one user prompt. The counts and the duration default to what this session saw. */
  endTurn(outcome: Fields<'turn_ended'> = {}): void {
    const { startedMs, ...counts } = this.#turn;
    this.record({
      ...counts,
      completed: true,
      duration_ms: since(startedMs),
      ...outcome,
      type: 'turn_ended',
    });
  }

  /** Ends the run, as `completed` unless `status` says otherwise. A second call does nothing. */
  end(outcome: Fields<'session_ended'> = {}): void {
    if (this.#ended) return;
    this.#ended = true;
    const ended = { ...outcome, status: outcome?.status ?? 'completed' };
    this.record({ duration_ms: since(this.#startedMs), ...ended, type: 'session_ended' });
    this.#parent?.record({
      type: 'child_returned',
      child_session_id: this.id,
      result: ended.answer,
      success: ended.status === 'completed',
    });
  }
}

export function startSession(client: Client, start: SessionStart, parent?: Session): Session {
  const session = new Session(client, { ...start, session_id: start?.session_id ?? randomUUID() }, parent);
  session.record({ ...start, type: 'session_started' });
  return session;
}

const since = (startedMs: number) => Math.round(performance.now() - startedMs);

function newTurn(turn_idx: number) {
  return { turn_idx, iterations: 0, tool_error_count: 0, startedMs: performance.now() };
}
