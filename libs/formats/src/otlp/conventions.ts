import * as pick from '../pick.ts';
import { find } from './attribute-names.ts';
import type { Span } from './spans.ts';
import type { Attributes } from './values.ts';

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
  // Google ADK adds this span for the results of parallel calls, each of which has its own.
  if (attributes['gen_ai.tool.name'] === '(merged tools)') return 'other';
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

const AGENT_KINDS = new Set<unknown>(['invoke_agent', 'AGENT', 'agent']);

/** Whether the span is an agent's whole run, where other wrappers may be any step or chain. */
export function isAgentRun({ attributes }: Span): boolean {
  const kind = attributes['openinference.span.kind'] ?? attributes['traceloop.span.kind'];
  return AGENT_KINDS.has(attributes['gen_ai.operation.name']) || AGENT_KINDS.has(kind);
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

/**
 * Names the graph that a call ran in, if that graph ran inside a tool. LangGraph says so on each span, as
 * `tools:ID|model:ID`, long before the tool's own span arrives.
 */
export function nestedGraphOf({ attributes }: Span): string | undefined {
  const { metadata } = attributes;
  if (typeof metadata === 'string' && !metadata.includes('|')) return undefined;
  const path =
    attributes['traceloop.association.properties.langgraph_checkpoint_ns'] ??
    pick.object(pick.unpacked(metadata)).langgraph_checkpoint_ns;
  if (typeof path !== 'string') return undefined;
  const steps = path.split('|').slice(0, -1);
  const tool = steps.findLastIndex((step) => step.startsWith('tools:'));
  // A number follows the step when it runs several graphs.
  return tool < 0
    ? undefined
    : steps.slice(0, /^\d+$/.test(steps[tool + 1] ?? '') ? tool + 2 : tool + 1).join('|');
}
