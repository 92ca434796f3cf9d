import { closeSync, fstatSync, mkdirSync, openSync, readSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { type Json, type JsonObject, UsageError } from '@trimtab/events';
import { head, lineToJson, TRAJECTORY_EVENT_TYPES, type TrajectoryEvent } from '@trimtab/formats';
import type { TrimtabOptions } from '../trimtab.ts';
import { LineSender } from './sender.ts';

const RESPONSE_LENGTH = 1000;
const RESULT_LENGTH = 500;
const PREVIEW_LENGTH = 200;

/** With a `url` or a `transport`, the run is also sent there, as the events that importing the file would give. */
export interface TrajectoryLoggerOptions extends TrimtabOptions {
  /** Default: `run_` and the time in milliseconds. */
  readonly runId?: string;
  /** Stored with run_start. */
  readonly metadata?: JsonObject;
}

/** A log that a crash left in the middle of a line would otherwise swallow our first one. */
function endLastLine(file: number): void {
  const { size } = fstatSync(file);
  const last = Buffer.from('\n');
  if (size > 0) readSync(file, last, 0, 1, size - 1);
  if (last.toString() !== '\n') writeFileSync(file, '\n');
}

let lastRunMillis = 0;

/** Appends a run to a JSONL log. Each line is in the file by the time its method returns. */
export class TrajectoryLogger {
  readonly path: string;
  readonly runId: string;
  readonly #metadata: JsonObject;
  readonly #started = performance.now();
  readonly #sender: LineSender | undefined;
  #file: number | undefined;
  #iteration = 0;
  readonly #parents: string[] = [];

  constructor(path: string, options: TrajectoryLoggerOptions = {}) {
    // Two loggers made in one millisecond are still two runs.
    lastRunMillis = Math.max(Date.now(), lastRunMillis + 1);
    this.path = path;
    this.runId = options.runId || `run_${lastRunMillis}`;
    this.#metadata = options.metadata ?? {};
    this.#sender = options.url || options.transport ? new LineSender(options) : undefined;
    mkdirSync(dirname(path), { recursive: true });
    this.#file = openSync(path, 'a+');
    endLastLine(this.#file);
  }

  /** Logs any event. The run id is the logger's, and so are the iteration, depth and parent unless it has its own. */
  logEvent(event: Pick<TrajectoryEvent, 'event_type'> & Partial<TrajectoryEvent>): void {
    if (this.#file === undefined) throw new UsageError(`The log ${this.path} is closed.`);
    if (!TRAJECTORY_EVENT_TYPES.includes(event.event_type)) {
      throw new UsageError(`event_type must be one of ${TRAJECTORY_EVENT_TYPES.join(', ')}.`);
    }
    const line = {
      ...event,
      timestamp: event.timestamp ?? Date.now() / 1000,
      run_id: this.runId,
      iteration: event.iteration ?? this.#iteration,
      depth: event.depth || this.#parents.length,
      parent_id: event.parent_id ?? this.#parents.at(-1),
      data: event.data ?? {},
    };
    const text = JSON.stringify(lineToJson(line));
    writeFileSync(this.#file, `${text}\n`);
    this.#sender?.send(text);
  }

  logRunStart(task: string, { contextLength, model }: { contextLength?: number; model?: string } = {}): void {
    const data = {
      task,
      context_length: contextLength ?? null,
      model: model ?? null,
      metadata: this.#metadata,
    };
    this.logEvent({ event_type: 'run_start', data });
  }

  /** The duration defaults to the time since the logger was made. */
  logRunEnd(
    success: boolean,
    options: { answer?: Json; totalTokens?: number; durationSeconds?: number } = {},
  ): void {
    const { answer = null, totalTokens, durationSeconds } = options;
    this.logEvent({
      event_type: 'run_end',
      data: { success, answer, total_iterations: this.#iteration },
      tokens_in: totalTokens,
      duration_ms: durationSeconds === undefined ? performance.now() - this.#started : durationSeconds * 1000,
    });
  }

  logIterationStart(iteration: number): void {
    this.#iteration = iteration;
    this.logEvent({ event_type: 'iteration_start' });
  }

  logIteration(
    iteration: number,
    reasoning: string,
    code: string,
    output: string,
    { durationMs, tokensUsed }: { durationMs?: number; tokensUsed?: number } = {},
  ): void {
    this.#iteration = iteration;
    this.logEvent({ event_type: 'iteration_reasoning', data: { reasoning } });
    this.logEvent({ event_type: 'iteration_code', data: { code } });
    this.logEvent({
      event_type: 'iteration_output',
      data: { output },
      tokens_out: tokensUsed,
      duration_ms: durationMs,
    });
  }

  /** Keeps 1,000 characters of the response. A prompt that is a list of messages is logged as `[messages]`. */
  logLlmCall(
    prompt: string | readonly unknown[],
    response: string,
    options: { tokensIn?: number; tokensOut?: number; durationMs?: number; isSubLlm?: boolean } = {},
  ): void {
    const kind = options.isSubLlm ? 'sub_llm' : 'llm';
    this.logEvent({
      event_type: `${kind}_request`,
      data: { prompt: typeof prompt === 'string' ? prompt : '[messages]' },
      tokens_in: options.tokensIn,
    });
    this.logEvent({
      event_type: `${kind}_response`,
      data: { response: head(response, RESPONSE_LENGTH) },
      tokens_out: options.tokensOut,
      duration_ms: options.durationMs,
    });
  }

  logChildSpawn(childId: string, task: string, depth: number): void {
    this.logEvent({ event_type: 'child_spawn', depth, data: { child_id: childId, task } });
  }

  /** Keeps 500 characters of the result. */
  logChildResult(childId: string, result: string, success: boolean): void {
    this.logEvent({
      event_type: 'child_result',
      data: { child_id: childId, result: head(result, RESULT_LENGTH), success },
    });
  }

  logFinal(answer: string): void {
    this.logEvent({ event_type: 'final_detected', data: { answer } });
  }

  /** Keeps 200 characters of the preview. */
  logContextLoad(contextType: string, length: number, preview?: string): void {
    const data = { context_type: contextType, length, preview: head(preview, PREVIEW_LENGTH) || null };
    this.logEvent({ event_type: 'context_load', data });
  }

  logError(error: string, traceback?: string): void {
    this.logEvent({ event_type: 'error', data: { error, traceback: traceback ?? null } });
  }

  /** What is logged until the matching popDepth is one level deeper, and carries this id. */
  pushDepth(parentId: string): void {
    this.#parents.push(parentId);
  }

  popDepth(): void {
    this.#parents.pop();
  }

  /** Closes the file at once. The promise tells whether all that was to be sent has been, and never rejects. */
  close(): Promise<boolean> {
    if (this.#file !== undefined) closeSync(this.#file);
    this.#file = undefined;
    return this.#sender?.close() ?? Promise.resolve(true);
  }

  [Symbol.dispose](): void {
    void this.close();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.close();
  }
}
