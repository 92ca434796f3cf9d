import { deriveId, type Json } from '@trimtab/events';
import * as pick from '../pick.ts';
import { shown } from './attribute-names.ts';
import type { LogRecord } from './logs.ts';
import type { Span } from './spans.ts';
import type { Attributes } from './values.ts';

// Claude Code's own telemetry, put into the words of the GenAI conventions. Newer versions write some of those too.

const PREFIX = 'claude_code.';
const hasFailed = ({ success }: Attributes) => success === false || success === 'false';

function modelAttributes(own: Attributes): Attributes {
  const [input, read, written] = [own.input_tokens, own.cache_read_tokens, own.cache_creation_tokens].map(
    pick.count,
  );
  return {
    'gen_ai.operation.name': 'chat',
    'gen_ai.request.model': own.model,
    'gen_ai.response.id': own.request_id,
    'gen_ai.response.finish_reasons': own.stop_reason,
    'gen_ai.usage.input_tokens': input === undefined ? undefined : input + (read ?? 0) + (written ?? 0),
    'gen_ai.usage.output_tokens': own.output_tokens,
    'gen_ai.usage.cache_read.input_tokens': read,
    'gen_ai.usage.cache_write.input_tokens': written,
    'anthropic.usage.cache_creation.ephemeral_1h_input_tokens':
      own.cache_creation_1h_tokens ?? (own.cache_ttl === '1h' ? written : undefined),
    'anthropic.response.speed': own.speed,
    'gen_ai.usage.cost': own.cost_usd,
  };
}

/** Detailed tracing puts a heading such as `[TOOL INPUT: Bash]` above the content. */
const withoutHeading = (value: Json | undefined) => pick.string(value)?.replace(/^\[TOOL [^\n]*\]\n/, '');

/** A path is all that a span has of an edit, and would make different edits look equal. Their log records have more. */
function argumentsOf(own: Attributes): Json | undefined {
  const command = shown(own.full_command);
  if (command) return { command };
  const path = own.tool_name === 'Read' ? shown(own.file_path) : undefined;
  return path ? { file_path: path } : withoutHeading(own.tool_input);
}

function toolAttributes({ attributes: own, events }: Span): Attributes {
  const printed = events.findLast(({ name }) => name === 'tool.output')?.attributes;
  return {
    'gen_ai.operation.name': 'execute_tool',
    'gen_ai.tool.name': own.tool_name,
    'gen_ai.tool.call.id': own.tool_use_id,
    'gen_ai.tool.call.arguments': argumentsOf(own),
    'gen_ai.tool.call.result':
      printed?.output ?? printed?.content ?? printed?.diff ?? withoutHeading(own.new_context),
  };
}

const asPrompt = (content: Json | undefined) => ({ 'gen_ai.input.messages': [{ role: 'user', content }] });

function conventionalAttributes(span: Span, kind: string): Attributes {
  if (kind === 'llm_request') return modelAttributes(span.attributes);
  if (kind === 'tool') return toolAttributes(span);
  return kind === 'interaction'
    ? { 'gen_ai.operation.name': 'invoke_agent', ...asPrompt(span.attributes.user_prompt) }
    : {};
}

function errorOf({ attributes: own, error }: Span): string | undefined {
  if (own.decision === 'reject') return 'Permission to use the tool was refused.';
  return error === undefined && !hasFailed(own) ? undefined : (pick.string(own.error) ?? error ?? '');
}

/** Any other program's span stays as it is. */
export function fromClaudeCode(span: Span): Span {
  if (!span.name.startsWith(PREFIX)) return span;
  const added = conventionalAttributes(span, span.name.slice(PREFIX.length));
  const attributes = { 'gen_ai.conversation.id': span.attributes.agent_id, ...added, ...span.attributes };
  return { ...span, attributes, error: errorOf(span) };
}

/** The session that started the sub-agent whose span this is. */
export function parentSessionOf({ name, attributes: own }: Span): string | undefined {
  return name.startsWith(PREFIX) && own.agent_id
    ? pick.id(own.parent_agent_id ?? own['session.id'])
    : undefined;
}

/** A tool's own span never fails. The spans inside it, for the permission and the work, do. */
export const failsItsParent = ({ name }: Span) =>
  name === `${PREFIX}tool.execution` || name === `${PREFIX}tool.blocked_on_user`;

/** A log record as the GenAI event that says the same. */
export function fromClaudeCodeLog(record: LogRecord): LogRecord {
  const { name, attributes: own } = record;
  const as = (attributes: Attributes) => ({ ...record, name: 'gen_ai.details', attributes, body: undefined });
  if (name === `${PREFIX}user_prompt`) return as(asPrompt(own.prompt));
  if (name !== `${PREFIX}tool_result`) return record;
  const call = { type: 'tool_call', id: own.tool_use_id, arguments: own.tool_input };
  return as({ 'gen_ai.output.messages': [{ role: 'assistant', parts: [call] }] });
}

const SPAN_OF_LOG: ReadonlyMap<string, string> = new Map([
  [`${PREFIX}api_request`, `${PREFIX}llm_request`],
  [`${PREFIX}api_error`, `${PREFIX}llm_request`],
  [`${PREFIX}tool_result`, `${PREFIX}tool`],
]);

/** With tracing off, the log records are all there is. Each user turn then stands for a trace, and each call for a span. */
export function untracedTurnOf({
  name,
  attributes: own,
}: LogRecord): { traceId: string; spanId: string } | undefined {
  if (!name.startsWith(PREFIX) || own['session.id'] === undefined) return undefined;
  return {
    traceId: deriveId(pick.text(own['session.id']), pick.text(own['prompt.id'])),
    spanId: pick.id(own.agent_id) ?? 'turn',
  };
}

export function spanOfUntracedLog(record: LogRecord): Span | undefined {
  const { attributes: own, time: end } = record;
  const isRefusal = record.name === `${PREFIX}tool_decision` && own.decision === 'reject';
  const name = isRefusal ? `${PREFIX}tool` : SPAN_OF_LOG.get(record.name);
  const turn = untracedTurnOf(record);
  if (!name || !turn) return undefined;
  return {
    traceId: turn.traceId,
    spanId: deriveId(pick.string(own.tool_use_id) ?? `${end} ${pick.text(own['event.sequence'])}`),
    parentId: turn.spanId,
    name,
    start: end === undefined ? undefined : end - Math.min(end, (pick.count(own.duration_ms) ?? 0) * 1000),
    end,
    // Without a reason, the last call of a turn would read as work that went silent.
    attributes: { stop_reason: 'unknown', ...own },
    resource: record.resource,
    events: [],
    error: record.name === `${PREFIX}api_error` ? '' : undefined,
  };
}
