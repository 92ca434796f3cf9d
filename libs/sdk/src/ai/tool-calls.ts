import { lru } from '@trimtab/events/lru';
import type { ToolSet } from 'ai';
import { errorText, toJson } from '../record/to-json.ts';
import { hasFailed, isAsyncGenerator, watchCall } from '../record/watch-call.ts';
import type { Session } from '../session.ts';
import type { Prompt } from './types.ts';

export type Failed = (output: unknown, name: string) => boolean;

interface Issued {
  readonly input: unknown;
  readonly iteration: number;
}

const MAX_OPEN_CALLS = 1000;

/** Records each tool call once, whether the AI SDK, the provider or the user's own code ran it. */
export class ToolCalls {
  readonly #session: Session;
  readonly #tools: ToolSet;
  readonly #failed: Failed | undefined;
  /** What the model has asked for, and has not been recorded. */
  readonly #open = lru<Issued>(MAX_OPEN_CALLS);

  constructor(session: Session, tools: ToolSet, failed: Failed | undefined) {
    this.#session = session;
    this.#tools = tools;
    this.#failed = failed;
  }

  issued(callId: string, inputText: string, iteration: number): void {
    this.#open.set(callId, { input: parseInput(inputText), iteration });
  }

  returned(
    call_id: string,
    name: string,
    result: { params?: unknown; output: unknown; threw: boolean; duration_ms?: number },
  ): void {
    const issued = this.#open.get(call_id);
    this.#open.delete(call_id);
    const { params = issued?.input, output, threw, duration_ms } = result;
    const success = !threw && !hasFailed(() => this.#failed?.(output, name));
    this.#session.toolInvoked({
      name,
      call_id,
      params,
      output,
      success,
      duration_ms,
      iteration: issued?.iteration,
    });
  }

  /** The same tools, recording as they run. */
  wrapped(): ToolSet {
    const entries = Object.entries(this.#tools).map(([name, tool]) => {
      const { execute } = tool;
      if (!execute) return [name, tool];
      const watched: typeof execute = (input, options) => {
        const params = toJson(input);
        const startedMs = performance.now();
        let streams = false;
        const run = () => {
          const result = execute.call(tool, input, options);
          // The AI SDK takes any async iterable, and shows the model its last value.
          streams = isAsyncIterable(result);
          return streams && !isAsyncGenerator(result) ? generate(result) : result;
        };
        const returned = this.#session.slowCalls.watch({ name, params, call_id: options.toolCallId });
        return watchCall(run, (outcome) => {
          returned();
          const threw = 'error' in outcome;
          const output = threw
            ? errorText(outcome.error)
            : streams
              ? (outcome.value as unknown[]).at(-1)
              : outcome.value;
          const duration_ms = Math.round(performance.now() - startedMs);
          this.returned(options.toolCallId, name, { params, output, threw, duration_ms });
        });
      };
      return [name, { ...tool, execute: watched }];
    });
    return Object.fromEntries(entries);
  }

  /** Results that only the next prompt shows: of tools that run elsewhere, and of calls that were invalid or denied. */
  recordFromPrompt(
    asking: Prompt[number] | undefined,
    answer: Extract<Prompt[number], { role: 'tool' }>,
  ): void {
    for (const part of answer.content) {
      if (part.type !== 'tool-result') continue;
      const { toolCallId, toolName, output } = part;
      const denied = output.type === 'execution-denied';
      if (!denied && !this.#open.has(toolCallId) && this.#tools[toolName]?.execute) continue;
      const parts = asking?.role === 'assistant' ? asking.content : [];
      const call = parts.find((each) => each.type === 'tool-call' && each.toolCallId === toolCallId);
      this.returned(toolCallId, toolName, {
        params: call?.type === 'tool-call' ? call.input : undefined,
        output: denied ? (output.reason ?? 'The call was denied.') : output.value,
        threw: denied || output.type.startsWith('error'),
      });
    }
  }
}

function parseInput(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

const isAsyncIterable = (value: unknown) => Symbol.asyncIterator in Object(value);

async function* generate(source: AsyncIterable<unknown>): AsyncGenerator {
  yield* source;
}
