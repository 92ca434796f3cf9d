import { randomUUID } from 'node:crypto';
import type { Severity, VerdictOutcome } from '@trimtab/events';
import type { Advice } from '@trimtab/observers';
import { AdviceLog, type AdviceState } from './advice.ts';
import type { Example, RetrieveOptions } from './examples.ts';
import type { Budget, Fields, NewEvent, SessionEvent } from './record/fields.ts';
import { SlowCalls } from './record/slow-calls.ts';
import { errorText, isError, readable, toJson } from './record/to-json.ts';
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
  /** The earlier session's `adviceState`, so that advice is neither given twice nor moved. */
  readonly advice?: AdviceState;
}

/** Names an assessment by its id or its observer. With neither, a reply answers the whole block. */
export type Reply = Omit<Fields<'feedback_replied'>, 'reply'>;

export interface WrapOptions<Result> {
  /** For a tool that returns its failures instead of throwing them. */
  readonly failed?: (result: Result) => boolean;
}

export interface BeforeStopOptions {
  /** The least severity to give. Default `info`; `caution` leaves out the note on unchecked changes. */
  readonly severity?: Severity;
}

export type ExampleOptions = Pick<
  RetrieveOptions,
  'topK' | 'minScore' | 'minMatch' | 'steps' | 'continuationLimit' | 'model'
>;

/** What a session needs of its client. */
export interface Client {
  record(event: NewEvent): void;
  context(sessionId: string): Promise<string>;
  advice(sessionId: string, since: string, beforeStop?: Severity): Promise<Advice | undefined>;
  examples(prompt: string, options: RetrieveOptions): Promise<Example[]>;
}

const ENDS_WAITING: ReadonlySet<string> = new Set(['turn_ended', 'session_ended', 'input_requested']);

/** One run of an agent. Recording returns at once and never throws. */
export class Session {
  readonly id: string;
  /** For adapters, which place advice themselves. */
  readonly adviceLog: AdviceLog;
  /** For adapters, which see a tool call begin. */
  readonly slowCalls = new SlowCalls((call) => this.record({ ...call, type: 'tool_requested' }));
  readonly #client: Client;
  readonly #envelope: Omit<SessionPlace, 'iteration' | 'turn_idx' | 'advice'>;
  readonly #parent: Session | undefined;
  #iteration: number;
  /** Whether tool calls belong to that iteration. */
  #inIteration = false;
  #turn: { turn_idx: number; iterations: number; tool_error_count: number; startedMs: number };
  readonly #startedMs = performance.now();
  #ended = false;
  /** The latest advice of `beforeStop`. */
  #objection: string | undefined;

  /** Use `Trimtab.session` or `Trimtab.resume`. */
  constructor(client: Client, position: SessionPlace, parent?: Session) {
    const { session_id, agent_id, trace_id, parent_session_id, depth, iteration, turn_idx, advice } =
      readable(position);
    this.id = session_id;
    this.adviceLog = new AdviceLog(
      (since, beforeStop) => client.advice(session_id, since, beforeStop),
      advice,
    );
    this.#client = client;
    this.#envelope = { session_id, agent_id, trace_id, parent_session_id, depth };
    this.#parent = parent;
    this.#iteration = integer(iteration) ?? 0;
    this.#turn = newTurn(integer(turn_idx) ?? 0);
  }

  /** The last model turn so far. */
  get iteration(): number {
    return this.#iteration;
  }

  /** What is new since the last call, as markdown to add to the history and keep there. Often empty. */
  advice(): Promise<string> {
    return this.adviceLog.next();
  }

  /**
   * Records the answer that the agent is about to give, and gives what Verification newly has against it. Mostly
   * empty. Otherwise add it to the history as a user message, and let the agent go on in the same turn.
   */
  async beforeStop(answer: unknown, options?: BeforeStopOptions): Promise<string> {
    this.record({ type: 'answer_given', answer });
    const advice = await this.adviceLog.next(readable(options).severity ?? 'info');
    if (advice) this.#objection = advice;
    return advice;
  }

  /** Store it with the agent's history, and give it to `Trimtab.resume`. */
  get adviceState(): AdviceState {
    return this.adviceLog.state;
  }

  /** The whole block as it stands, for a prompt that is built anew each time. Often empty. */
  context(): Promise<string> {
    return this.#client.context(this.id);
  }

  /** Past prompts like this one, each with what was done next. The server records the retrieval for this turn. */
  examples(prompt: string, options?: ExampleOptions): Promise<Example[]> {
    return this.#client.examples(prompt, { ...options, sessionId: this.id, turnIdx: this.#turn.turn_idx });
  }

  /** Records an event of any type. */
  record(event: SessionEvent): void {
    const fields = readable(event);
    if (ENDS_WAITING.has(fields.type)) this.slowCalls.clear();
    this.#client.record({ ...fields, ...this.#advance(fields) } as NewEvent);
  }

  /** Updates the counts, and gives the event's envelope. A model call opens an iteration, which its tool calls share. */
  #advance(event: SessionEvent): object {
    const opensIteration = event.type === 'llm_called' && !event.sub_call;
    if (opensIteration || integer(event.iteration) !== undefined) {
      this.#iteration = integer(event.iteration) ?? this.#iteration + 1;
      this.#inIteration = true;
    }
    if (opensIteration) this.#turn.iterations++;
    if (event.type === 'tool_invoked' && event.success === false) this.#turn.tool_error_count++;
    if (event.type === 'message' && event.role === 'user') {
      this.#inIteration = false;
      if (this.#turn.iterations === 0) this.#turn.startedMs = performance.now();
    }
    if (event.type === 'turn_ended') {
      this.#inIteration = false;
      this.#turn = newTurn((integer(event.turn_idx) ?? this.#turn.turn_idx) + 1);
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
    // Our own advice is no prompt. Recorded as one, it would begin a new task for the observers.
    if (role === 'user' && this.#objection !== undefined && content === this.#objection) return;
    this.record({ type: 'message', role, content });
  }

  /** Records a model call. The tool calls up to the next one count as issued together. */
  llmCalled(call: Fields<'llm_called'>): void {
    this.record({ ...readable(call), type: 'llm_called' });
  }

  /** Records a tool call. An Error as its output makes it a failure. */
  toolInvoked(call: Fields<'tool_invoked'>): void {
    const fields = readable(call);
    this.record({ ...fields, type: 'tool_invoked', success: fields.success ?? !isError(fields.output) });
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
        const returned = session.slowCalls.watch({ name, params });
        const settled = (outcome: Outcome) => {
          returned();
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
        };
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
    const { assessment_id, observer_name, reason, event_id } = readable(target);
    this.record({ type: 'feedback_replied', reply, assessment_id, observer_name, reason, event_id });
  }

  /** Says how the run really went, also long after its end. The latest verdict counts. */
  grade(outcome: VerdictOutcome, details?: Pick<Fields<'verdict_given'>, 'score' | 'reason'>): void {
    this.record({ ...readable(details), type: 'verdict_given', outcome });
  }

  /** Says whether an assessment was right, for the report. */
  rate(assessment_id: string, rating: 'right' | 'wrong', reason?: string): void {
    this.record({ type: 'assessment_rated', assessment_id, rating, reason });
  }

  /** Starts a child agent's session. Its `end` is recorded in this session too. */
  child(start?: SessionStart): Session {
    const { trace_id, depth } = this.#envelope;
    const fields = {
      trace_id,
      depth: (integer(depth) ?? 0) + 1,
      ...readable(start),
      parent_session_id: this.id,
    };
    const child = startSession(this.#client, fields, this);
    this.record({ type: 'child_spawned', child_session_id: child.id, task: fields.task });
    return child;
  }

  /** Records the outcome of one user prompt. The counts and the duration default to what this session saw. */
  endTurn(outcome?: Fields<'turn_ended'>): void {
    const { startedMs, ...counts } = this.#turn;
    this.record({ ...counts, duration_ms: since(startedMs), ...readable(outcome), type: 'turn_ended' });
  }

  /** Ends the run, as `completed` unless `status` says otherwise. A second call does nothing. */
  end(outcome?: Fields<'session_ended'>): void {
    if (this.#ended) return;
    this.#ended = true;
    const { status = 'completed', ...fields } = readable(outcome);
    this.record({ duration_ms: since(this.#startedMs), ...fields, status, type: 'session_ended' });
    this.#parent?.record({
      type: 'child_returned',
      child_session_id: this.id,
      result: fields.answer,
      success: status === 'completed',
    });
  }
}

export function startSession(client: Client, start: SessionStart | undefined, parent?: Session): Session {
  const fields = readable(start);
  const session = new Session(client, { ...fields, session_id: fields.session_id ?? randomUUID() }, parent);
  session.record({ ...fields, type: 'session_started' });
  return session;
}

/** Keeps an invalid count out of our sums. It is reported when its event is checked. */
const integer = (count: number | undefined) => (Number.isInteger(count) ? count : undefined);
const since = (startedMs: number) => Math.round(performance.now() - startedMs);

function newTurn(turn_idx: number) {
  return { turn_idx, iterations: 0, tool_error_count: 0, startedMs: performance.now() };
}
