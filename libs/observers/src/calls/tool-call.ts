export const WINDOW_CALLS = 32;

/** What a call does to the world, as far as its name and arguments show. */
export const EFFECTS = ['unknown', 'read', 'change', 'advance', 'wait'] as const;
export type Effect = (typeof EFFECTS)[number];

/** What is kept of a tool call. Arguments and results are kept only as 30-bit fingerprints. */
export interface ToolCall {
  readonly call_index: number;
  readonly name: string;
  /** As the sender marked it. */
  readonly success: boolean;
  readonly effect: Effect;
  /** The tool and its arguments, whatever their order, spacing, commentary and nonces. */
  readonly call_hash: number;
  /** The result, without ids, times and echoed feedback. */
  readonly result_hash: number;
  /** The file or other thing that it works on. */
  readonly target_hash: number;
  /** The kind of error, without its names and numbers. 0 unless the call was marked as failed or reads so. */
  readonly error_hash: number;
  /** How many failed tests or checks the error reports; 0 when it gives no count. */
  readonly failure_count: number;
  /** The longest that the agent can have chosen to wait since the call before. 0 when that is not known. */
  readonly pause_ms: number;
  /** False when it was issued together with the call before. */
  readonly starts_turn: boolean;
  /** The user spoke, or the agent's memory was compacted, since the call before. */
  readonly starts_prompt: boolean;
  /** The result says "not yet": a job is still running, or the error is of a kind that passes. */
  readonly pending: boolean;
  /** The call itself asks to wait for some seconds. */
  readonly sleeps: boolean;
  /** The result is no longer than an acknowledgement or a status line. */
  readonly brief: boolean;
  /** The lines of the result had been read from the same target before. */
  readonly reread: boolean;
  /** The window held the same call with the same result. */
  readonly repeated: boolean;
}

export const isSameStep = (a: ToolCall, b: ToolCall): boolean =>
  a.result_hash === b.result_hash && a.call_hash === b.call_hash;
