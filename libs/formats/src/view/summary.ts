import type { Json } from '@trimtab/events';
import type { TrajectoryEvent, TrajectoryEventType } from '../jsonl-log/line.ts';

/** `task`, `success` and `answer` are as the run logged them, and null when it did not. */
export interface TrajectorySummary {
  readonly run_id: string;
  readonly task: Json;
  readonly success: Json;
  readonly answer: Json;
  readonly total_events: number;
  readonly total_iterations: number;
  readonly max_depth: number;
  readonly total_tokens_in: number;
  readonly total_tokens_out: number;
  readonly total_tokens: number;
  readonly total_duration_ms: number;
  readonly event_counts: Partial<Record<TrajectoryEventType, number>>;
}

/** Sums up lines as they go by. */
export class Summariser {
  readonly #iterations = new Set<number>();
  readonly #counts: Partial<Record<TrajectoryEventType, number>> = {};
  readonly #sums = { events: 0, depth: 0, tokensIn: 0, tokensOut: 0, duration: 0 };
  #runId: string | undefined;
  #start: TrajectoryEvent | undefined;
  #end: TrajectoryEvent | undefined;

  add(lines: readonly TrajectoryEvent[]): this {
    const sums = this.#sums;
    for (const line of lines) {
      this.#runId ??= line.run_id;
      if (line.event_type === 'run_start') this.#start ??= line;
      if (line.event_type === 'run_end') this.#end ??= line;
      if (line.iteration !== undefined) this.#iterations.add(line.iteration);
      this.#counts[line.event_type] = (this.#counts[line.event_type] ?? 0) + 1;
      sums.events++;
      sums.depth = Math.max(sums.depth, line.depth);
      sums.tokensIn += line.tokens_in ?? 0;
      sums.tokensOut += line.tokens_out ?? 0;
      sums.duration += line.duration_ms ?? 0;
    }
    return this;
  }

  summary(): TrajectorySummary {
    const sums = this.#sums;
    return {
      run_id: this.#runId ?? '',
      task: this.#start?.data.task ?? null,
      success: this.#end?.data.success ?? null,
      answer: this.#end?.data.answer ?? null,
      total_events: sums.events,
      total_iterations: this.#iterations.size,
      max_depth: sums.depth,
      total_tokens_in: sums.tokensIn,
      total_tokens_out: sums.tokensOut,
      total_tokens: sums.tokensIn + sums.tokensOut,
      total_duration_ms: sums.duration,
      event_counts: { ...this.#counts },
    };
  }
}

export interface TrajectoryComparison {
  readonly trajectories: readonly {
    readonly path: string;
    readonly run_id: string;
    readonly task: Json;
    readonly success: Json;
    readonly iterations: number;
    readonly tokens: number;
    readonly duration_ms: number;
  }[];
  readonly comparison: {
    readonly avg_iterations: number;
    readonly avg_tokens: number;
    readonly avg_duration_ms: number;
    readonly success_rate: number;
  };
}

export function compareSummaries(
  runs: readonly (readonly [path: string, summary: TrajectorySummary])[],
): TrajectoryComparison {
  const trajectories = runs.map(([path, { run_id, task, success, ...totals }]) => ({
    path,
    run_id,
    task,
    success,
    iterations: totals.total_iterations,
    tokens: totals.total_tokens,
    duration_ms: totals.total_duration_ms,
  }));
  const mean = (of: (run: (typeof trajectories)[number]) => number) =>
    trajectories.reduce((sum, run) => sum + of(run), 0) / (trajectories.length || 1);
  return {
    trajectories,
    comparison: {
      avg_iterations: mean((run) => run.iterations),
      avg_tokens: mean((run) => run.tokens),
      avg_duration_ms: mean((run) => run.duration_ms),
      success_rate: mean((run) => (run.success ? 1 : 0)),
    },
  };
}
