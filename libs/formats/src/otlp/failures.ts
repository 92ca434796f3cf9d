import * as pick from '../pick.ts';
import { messagesIn, textOf } from './messages.ts';
import type { Span } from './spans.ts';

/** Why a run did not complete. */
export interface Failure {
  readonly status: 'failed' | 'cancelled';
  readonly stop_reason: string;
  readonly error: string;
}

/** How the frameworks word what stops a run, in an exception's type or message. The reasons are those of our SDKs. */
const STOP_REASONS: readonly (readonly [RegExp, string])[] = [
  [
    /max(?:imum)?(?: number of)?[ _]?(?:turns|iterations|steps)|iteration limit|need more steps to process/i,
    'max_iterations',
  ],
  [
    /GraphRecursionError|recursion limit of|ModelCallLimit|model call limit|LlmCallsLimit|llm calls limit/i,
    'max_iterations',
  ],
  [/UsageLimitExceeded|ToolCallLimit|tool call limit|exceed(?:ed)? the \w+_limit of/i, 'usage_limit'],
  [/MaxTokensReached|max_tokens limit/i, 'max_tokens'],
];
const CANCELLED =
  /^(?:[\w.]+\.)?(?:CancelledError|GeneratorExit|KeyboardInterrupt|RunCancelled|AbortError)\b/;
/** LangChain's agents do not throw at their limit, but give one of these as their answer. */
const GAVE_UP =
  /Agent stopped due to (?:iteration limit or time limit|max iterations)\.|Sorry, need more steps to process this request\./;
const HEAD_LENGTH = 500;

/** An error's message without the stack trace after it, which may name anything. */
export function errorHead(error: string): string {
  const head = error.slice(0, HEAD_LENGTH);
  // A copy, since a slice would keep the whole text alive for as long as its span is remembered.
  return Buffer.from(head.split('Traceback (most recent')[0] || head).toString();
}

function gaveUp({ attributes }: Span): string | undefined {
  const output = attributes['output.value'];
  const words = typeof output === 'string' ? GAVE_UP.exec(output)?.[0] : undefined;
  if (!words) return undefined;
  const value = pick.unpacked(output);
  const last = messagesIn(value).at(-1);
  return (last ? textOf(last) : (pick.object(value).output ?? value)) === words ? words : undefined;
}

export function failureOf(span: Span): Failure | undefined {
  const message = span.error ?? gaveUp(span);
  if (message === undefined) return undefined;
  const thrown = span.events.findLast(({ name }) => name === 'exception')?.attributes['exception.type'];
  const type = pick.string(thrown ?? span.attributes['error.type'] ?? span.attributes['exception.type']);
  const error = errorHead(message || (type ?? ''));
  const words = `${errorHead(type ?? '')} ${error}`.trim();
  if (CANCELLED.test(words)) return { status: 'cancelled', stop_reason: 'cancelled', error };
  return {
    status: 'failed',
    stop_reason: STOP_REASONS.find(([pattern]) => pattern.test(words))?.[1] ?? 'error',
    error,
  };
}
