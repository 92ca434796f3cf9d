import type { TrajectoryEvent } from '../jsonl-log/line.ts';
import * as pick from '../pick.ts';
import type { TrajectorySummary } from './summary.ts';

/** The first characters of a value. The format counts code points, so no emoji is cut in half. */
export function head(value: unknown, length: number): string {
  const text = typeof value === 'string' ? value : value == null ? '' : pick.jsonText(value);
  return [...text.slice(0, length * 2)].slice(0, length).join('');
}

/** Halves go to the even neighbour, as they do in rlm-code. */
export function wholeMillis(duration: number): string {
  const rounded = Math.round(duration);
  return `${Math.abs(duration % 1) === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded}ms`;
}

const oneLine = (value: unknown) => head(value, 60).replaceAll('\n', ' ');

/** rlm-code lets a text's line breaks into the tree. Other formats' texts are mostly several lines, so theirs go. */
const flat = (text: string, converted: boolean | undefined) => (converted ? text.replace(/\s+/g, ' ') : text);

function describe({ event_type, data, duration_ms }: TrajectoryEvent): string | undefined {
  switch (event_type) {
    case 'iteration_reasoning':
      return `THINK: ${head(data.reasoning, 80)}...`;
    case 'iteration_code':
      return `CODE: ${oneLine(data.code)}...`;
    case 'iteration_output':
      return `OUTPUT: ${oneLine(data.output)}...${duration_ms ? ` (${wholeMillis(duration_ms)})` : ''}`;
    case 'sub_llm_request':
      return '-> SUB_LLM_CALL';
    case 'child_spawn':
      return `-> SPAWN CHILD [${pick.text(data.child_id ?? '?')}]: ${head(data.task, 40)}...`;
    case 'final_detected':
      return `FINAL: ${head(data.answer, 60)}...`;
    case 'error':
      return `ERROR: ${head(data.error, 60)}`;
    default:
      return undefined;
  }
}

/** The tree of a run, in three parts, since its head states what is known only at the end. */
export class Tree {
  #iteration: number | undefined;
  #converted: boolean | undefined;

  head({ run_id, task, success }: TrajectorySummary): string {
    const status = success ? 'SUCCESS' : 'FAILED/INCOMPLETE';
    return `Trajectory: ${run_id}\nTask: ${flat(head(task ?? 'unknown', 60), this.#converted)}...\nStatus: ${status}\n\n`;
  }

  body(lines: readonly TrajectoryEvent[]): string {
    let text = '';
    for (const line of lines) {
      const indent = '  '.repeat(line.depth);
      if (line.iteration !== undefined && line.iteration !== this.#iteration) {
        this.#iteration = line.iteration;
        text += `${indent}[Iteration ${line.iteration}]\n`;
      }
      const description = describe(line);
      this.#converted ??= line.converted;
      if (description) text += `${indent}  ${flat(description, line.converted)}\n`;
    }
    return text;
  }

  foot({ total_iterations, total_tokens, total_duration_ms }: TrajectorySummary): string {
    return `\nSummary: ${total_iterations} iterations, ${total_tokens} tokens, ${wholeMillis(total_duration_ms)}`;
  }
}
