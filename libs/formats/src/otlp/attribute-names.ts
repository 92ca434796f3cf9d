import type { Json } from '@trimtab/events';
import type { Attributes } from './values.ts';

const genAi = (...names: string[]) => names.map((name) => `gen_ai.usage.${name}`);

/** What OpenTelemetry's GenAI conventions, OpenInference, OpenLLMetry and the AI SDK call each fact. */
const NAMES = {
  session: [
    'gen_ai.conversation.id',
    'session.id',
    'ai.telemetry.metadata.sessionId',
    'ai.telemetry.metadata.session_id',
    'ai.settings.context.sessionId',
    'ai.settings.context.session_id',
    'langfuse.session.id',
    'lmnr.association.properties.session_id',
    'traceloop.association.properties.session_id',
    'gcp.vertex.agent.session_id',
  ],
  agent: [
    'gen_ai.agent.name',
    'gen_ai.agent.id',
    'agent.name',
    'ai.telemetry.functionId',
    'gen_ai.workflow.name',
  ],
  model: [
    'gen_ai.response.model',
    'llm.response.model_name',
    'ai.response.model',
    'llm.model_name',
    'gen_ai.request.model',
    'llm.request.model_name',
    'ai.model.id',
  ],
  provider: ['gen_ai.provider.name', 'llm.provider', 'ai.model.provider', 'gen_ai.system', 'llm.system'],
  request: ['gen_ai.response.id', 'ai.response.id'],
  input: [
    ...genAi('input_tokens', 'prompt_tokens'),
    'llm.token_count.prompt',
    'ai.usage.inputTokens',
    'ai.usage.promptTokens',
  ],
  output: [
    ...genAi('output_tokens', 'completion_tokens'),
    'llm.token_count.completion',
    'ai.usage.outputTokens',
    'ai.usage.completionTokens',
  ],
  total: [
    ...genAi('total_tokens'),
    'llm.token_count.total',
    'llm.usage.total_tokens',
    'ai.usage.totalTokens',
  ],
  cacheRead: [
    ...genAi(
      'cache_read.input_tokens',
      'cache_read_input_tokens',
      'cache_read_tokens',
      'details.cache_read_tokens',
      'input_cached_tokens',
    ),
    'llm.token_count.prompt_details.cache_read',
    'ai.usage.inputTokenDetails.cacheReadTokens',
    'ai.usage.cachedInputTokens',
  ],
  cacheWrite: [
    ...genAi(
      'cache_write.input_tokens',
      'cache_creation.input_tokens',
      'cache_creation_input_tokens',
      'cache_write_input_tokens',
      'cache_write_tokens',
      'details.cache_write_tokens',
    ),
    'llm.token_count.prompt_details.cache_write',
    'ai.usage.inputTokenDetails.cacheWriteTokens',
  ],
  cacheWrite1h: [
    'anthropic.usage.cache_creation.ephemeral_1h_input_tokens',
    ...genAi(
      'cache_creation.ephemeral_1h_input_tokens',
      'details.cache_write_1h_tokens',
      'details.ephemeral_1h_input_tokens',
    ),
  ],
  speed: ['anthropic.response.speed', 'anthropic.usage.speed', 'anthropic.request.speed'],
  /** What served the call comes before what was asked for. */
  tier: [
    'openai.response.service_tier',
    'gen_ai.openai.response.service_tier',
    'anthropic.response.service_tier',
    'gen_ai.response.service_tier',
  ],
  askedTier: [
    'openai.request.service_tier',
    'gen_ai.openai.request.service_tier',
    'gen_ai.request.service_tier',
  ],
  /** Gemini's thinking, under the names that stand beside an output count without it. */
  thinking: genAi('experimental.reasoning_tokens', 'thoughts_token_count', 'thoughts_tokens'),
  reasoning: [
    ...genAi(
      'reasoning.output_tokens',
      'reasoning_tokens',
      'details.reasoning_tokens',
      'details.thoughts_tokens',
    ),
    'llm.token_count.completion_details.reasoning',
    'llm.usage.reasoning_tokens',
    'ai.usage.outputTokenDetails.reasoningTokens',
    'ai.usage.reasoningTokens',
  ],
  cost: ['gen_ai.usage.cost', 'llm.cost.total', 'operation.cost'],
  stop: [
    'gen_ai.response.finish_reasons',
    'llm.finish_reason',
    'ai.response.finishReason',
    'gen_ai.completion.0.finish_reason',
  ],
  prompts: ['gen_ai.input.messages', 'ai.prompt.messages', 'gen_ai.prompt', 'gcp.vertex.agent.llm_request'],
  replies: ['gen_ai.output.messages', 'gen_ai.completion'],
  reply: [
    'ai.response.text',
    'llm.output_messages.0.message.content',
    'llm.output_messages.0.message.contents.0.message_content.text',
    'gen_ai.completion.0.content',
  ],
  tool: ['gen_ai.tool.name', 'tool.name', 'ai.toolCall.name', 'traceloop.entity.name'],
  callId: ['gen_ai.tool.call.id', 'tool.id', 'ai.toolCall.id'],
  arguments: [
    'gen_ai.tool.call.arguments',
    'ai.toolCall.args',
    'gcp.vertex.agent.tool_call_args',
    'tool_arguments',
    'input.value',
    'traceloop.entity.input',
  ],
  result: [
    'gen_ai.tool.call.result',
    'ai.toolCall.result',
    'gcp.vertex.agent.tool_response',
    'tool_response',
    'output.value',
    'traceloop.entity.output',
  ],
} as const;

type Fact = keyof typeof NAMES;

/** What OpenInference, Claude Code and Strands write in place of content that they were told to hide. */
const HIDDEN = new Set<unknown>(
  ['__REDACTED__', '<REDACTED>', '[REDACTED]'].flatMap((mark) => [mark, `"${mark}"`]),
);
const MAX_HIDDEN_LENGTH = 14;

/** Undefined for content that was hidden. */
export function shown<T extends Json>(value: T | undefined): T | undefined {
  return typeof value === 'string' && value.length <= MAX_HIDDEN_LENGTH && HIDDEN.has(value)
    ? undefined
    : value;
}

/** The first of a fact's names that has a value. */
export function find(attributes: Attributes, fact: Fact): Json | undefined {
  for (const name of NAMES[fact]) {
    const value = shown(attributes[name]);
    if (value !== undefined && value !== null && value !== '') return value;
  }
  return undefined;
}

/** Like `find`, but tells content that was recorded as empty from content that was not recorded. */
export function findContent(attributes: Attributes, fact: Fact): Json | undefined {
  const isEmpty = (name: string) => attributes[name] === '' || attributes[name] === null;
  return find(attributes, fact) ?? (NAMES[fact].some(isEmpty) ? '' : undefined);
}
