import type { JsonObject } from '@trimtab/events';
import type { Draft } from '../output.ts';
import * as pick from '../pick.ts';
import { anthropicUsage, inclusive, type Usage } from '../usage.ts';
import { find } from './attribute-names.ts';
import type { Attributes, Span } from './spans.ts';

/** `agent` wraps calls and may repeat their usage. `other` is any span that says nothing of an agent. */
export type Role = 'model' | 'tool' | 'agent' | 'other';

const named = (role: Role, ...names: string[]) => names.map((name) => [name, role] as const);

const ROLES = new Map<unknown, Role>([
  ...named('model', 'chat', 'generate_content', 'text_completion', 'completion', 'LLM'),
  ...named('tool', 'execute_tool', 'TOOL', 'tool', 'ai.toolCall'),
  ...named('agent', 'invoke_agent', 'invoke_workflow', 'agent_step', 'AGENT', 'CHAIN', 'agent', 'workflow'),
  ...named('agent', 'ai.generateText', 'ai.streamText', 'ai.generateObject', 'ai.streamObject'),
]);

export function roleOf({ attributes, name }: Span): Role {
  const operation = pick.string(attributes['ai.operationId']) ?? (name.startsWith('ai.') ? name : undefined);
  if (operation && /\.do(?:Generate|Stream)$/.test(operation)) return 'model';
  const stated = [
    operation,
    attributes['gen_ai.operation.name'],
    attributes['openinference.span.kind'],
    attributes['llm.request.type'],
    attributes['traceloop.span.kind'],
  ];
  for (const word of stated) {
    const role = ROLES.get(word);
    if (role) return role;
  }
  if (stated.some((word) => typeof word === 'string' && /embed|rerank|retriev/i.test(word))) return 'other';
  if (hasTokens(attributes)) return 'model';
  return attributes['gen_ai.tool.name'] === undefined ? 'other' : 'tool';
}

export function hasTokens(attributes: Attributes): boolean {
  return find(attributes, 'input') !== undefined || find(attributes, 'output') !== undefined;
}

export function conversationOf(span: Span): string | undefined {
  return pick.id(find(span.attributes, 'session') ?? find(span.resource, 'session'));
}

export function agentOf(span: Span): string | undefined {
  const service = pick.id(span.resource['service.name']);
  return (
    pick.id(find(span.attributes, 'agent')) ?? (service?.startsWith('unknown_service') ? undefined : service)
  );
}

function usageOf(attributes: Attributes): Usage {
  const usage = {
    prompt_tokens: pick.count(find(attributes, 'input')),
    completion_tokens: pick.count(find(attributes, 'output')),
    cached_tokens: pick.count(find(attributes, 'cacheRead')),
    cache_write_tokens: pick.count(find(attributes, 'cacheWrite')),
    reasoning_tokens: pick.count(find(attributes, 'reasoning')),
    cost_usd: pick.amount(find(attributes, 'cost')),
  };
  // AI SDK 4 and 5 pass on Anthropic's count without the cache, under the name that 6 uses for the sum.
  // The provider's own figures, which ride along, settle it.
  const anthropic = pick.object(
    pick.object(pick.unpacked(attributes['ai.response.providerMetadata'])).anthropic,
  );
  const raw = pick.object(
    anthropic.usage ??
      (anthropic.cacheReadInputTokens !== undefined && {
        input_tokens: usage.prompt_tokens,
        cache_read_input_tokens: anthropic.cacheReadInputTokens,
        cache_creation_input_tokens: anthropic.cacheCreationInputTokens,
      }),
  );
  if (raw.input_tokens === undefined) return inclusive(usage, pick.count(find(attributes, 'total')));
  return { ...usage, ...anthropicUsage(raw), completion_tokens: usage.completion_tokens };
}

function textOf(message: JsonObject): string {
  const content = message.parts ?? message.content;
  return pick.text(
    Array.isArray(content) ? content.filter((part) => pick.object(part).type === 'text') : content,
  );
}

/** The last thing that the user said in a model call's input, where the sender records content. */
export function promptOf({ attributes }: Span): string | undefined {
  const messages = pick.objects(pick.unpacked(find(attributes, 'prompts')));
  for (const prefix of [
    (i: number) => `llm.input_messages.${i}.message`,
    (i: number) => `gen_ai.prompt.${i}`,
  ]) {
    for (let index = 0; attributes[`${prefix(index)}.role`] !== undefined; index++) {
      const at = prefix(index);
      const content = attributes[`${at}.content`] ?? attributes[`${at}.contents.0.message_content.text`];
      messages.push({ role: attributes[`${at}.role`], content });
    }
  }
  return messages
    .filter(({ role }) => role === 'user')
    .map(textOf)
    .findLast(Boolean);
}

function durationOf({ start, end }: Span): number | undefined {
  return start === undefined || end === undefined ? undefined : pick.amount((end - start) / 1000);
}

export function modelCallOf(span: Span): Draft {
  const { attributes } = span;
  const stop = pick.unpacked(find(attributes, 'stop'));
  const replies = pick.objects(pick.unpacked(find(attributes, 'replies')));
  return {
    type: 'llm_called',
    model: pick.string(find(attributes, 'model')),
    provider: pick.string(find(attributes, 'provider')),
    request_id: pick.id(find(attributes, 'request')),
    ...usageOf(attributes),
    stop_reason: span.error === undefined ? pick.string(Array.isArray(stop) ? stop[0] : stop) : 'error',
    response: pick.text(find(attributes, 'reply')) || replies.map(textOf).join('') || span.error || undefined,
    duration_ms: durationOf(span),
  };
}

export function toolCallOf(span: Span): Draft {
  const { attributes } = span;
  return {
    type: 'tool_invoked',
    name: pick.string(find(attributes, 'tool')) ?? (span.name.replace(/^execute_tool /, '') || 'unknown'),
    params: pick.unpacked(find(attributes, 'arguments')),
    output: pick.text(find(attributes, 'result') ?? span.error),
    success: span.error === undefined,
    call_id: pick.id(find(attributes, 'callId')),
    duration_ms: durationOf(span),
  };
}
