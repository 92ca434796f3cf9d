import type { Json } from '@trimtab/events';
import type { Draft } from '../output.ts';
import * as pick from '../pick.ts';
import { find, findContent, shown } from './attribute-names.ts';
import { argumentsIn, resultIn } from './envelopes.ts';
import { type CallPart, callPartsIn, inputMessages, outputMessages, replyOf } from './messages.ts';
import { usageOf } from './span-usage.ts';
import type { Span } from './spans.ts';

function durationOf({ start, end }: Span): number | undefined {
  return start === undefined || end === undefined ? undefined : pick.amount((end - start) / 1000);
}

export function stopReasonOf({ attributes, error }: Span): string | undefined {
  const stop = pick.unpacked(find(attributes, 'stop'));
  return error === undefined ? pick.string(Array.isArray(stop) ? stop[0] : stop) : 'error';
}

export function modelCallOf(span: Span): Draft {
  const { attributes } = span;
  return {
    type: 'llm_called',
    model: pick.string(find(attributes, 'model')),
    provider: pick.string(find(attributes, 'provider')),
    request_id: pick.id(find(attributes, 'request')),
    ...usageOf(attributes),
    stop_reason: stopReasonOf(span),
    response: replyOf(span) || span.error || undefined,
    duration_ms: durationOf(span),
  };
}

export function toolNameOf({ attributes, name }: Span): string {
  return (
    pick.string(find(attributes, 'tool')) ?? (name.replace(/^(?:execute_tool|tools\/call) /, '') || 'unknown')
  );
}

export const callIdOf = (span: Span) => pick.id(find(span.attributes, 'callId'));

/** A tool call's arguments and result as its span has them. Either is undefined when it was not recorded. */
export function recordedCall(span: Span): Omit<CallPart, 'id'> {
  const { attributes } = span;
  // Google ADK writes empty objects when it is told not to record content.
  if (
    attributes['gcp.vertex.agent.tool_call_args'] === '{}' &&
    attributes['gcp.vertex.agent.tool_response'] === '{}'
  )
    return {
      arguments: attributes['gen_ai.tool.call.arguments'],
      result: attributes['gen_ai.tool.call.result'],
    };
  return {
    arguments: findContent(attributes, 'arguments') ?? shown(argumentsInMessages(span)),
    result: findContent(attributes, 'result') ?? shown(resultInMessages(span)),
  };
}

/** Strands gives a tool's span the events of a model call, with the arguments as a tool's message. */
function argumentsInMessages(span: Span): Json | undefined {
  const call = callPartsIn(inputMessages(span)).at(-1);
  return call?.arguments ?? call?.result;
}

function resultInMessages(span: Span): Json | undefined {
  const messages = outputMessages(span);
  return callPartsIn(messages).at(-1)?.result ?? messages.at(-1)?.content;
}

/** `others` has what other spans and log records say of the same call. It fills what the span lacks. */
export function toolCallOf(span: Span, others: Omit<CallPart, 'id'> & { error?: string }): Draft {
  const own = recordedCall(span);
  const params = own.arguments ?? others.arguments;
  const recorded = own.result ?? others.result;
  const result = recorded === undefined ? undefined : resultIn(recorded);
  const error = span.error ?? others.error;
  const status = span.attributes['gen_ai.tool.status'] ?? span.attributes['tool.status'];
  return {
    type: 'tool_invoked',
    name: toolNameOf(span),
    params: params === '' ? undefined : argumentsIn(params),
    output: result?.text || error,
    success: error === undefined && status !== 'error' && !result?.failed,
    call_id: callIdOf(span) ?? result?.callId,
    duration_ms: durationOf(span),
    content_hidden: params === undefined || (!result && !error) || undefined,
  };
}
