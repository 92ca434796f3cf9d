import { isJsonObject, type JsonObject, parseTime } from '@trimtab/events';
import { messagesIn } from '../../otlp/messages.ts';
import type { Span } from '../../otlp/spans.ts';
import type { Attributes } from '../../otlp/values.ts';
import * as pick from '../../pick.ts';
import { chatUsage, type Usage } from '../../usage.ts';
import type { Format } from '../format.ts';
import {
  modelAttributes,
  plainEntries,
  Rows,
  rowId,
  stepAttributes,
  UNFINISHED,
  unlessControlFlow,
} from './rows.ts';

const UUID_LENGTH = 36;

const isRun = (row: JsonObject) =>
  typeof row.run_type === 'string' && 'start_time' in row && ('id' in row || 'run_id' in row);

const isPending = (run: JsonObject) => run.status === 'pending' && !run.end_time;

/** A page of the API's answer holds runs, and a run may hold its children. */
const rowsIn = (value: JsonObject) =>
  isRun(value) || !Array.isArray(value.runs ?? value.items)
    ? [value]
    : pick.objects(value.runs ?? value.items);

/** A bulk export has its objects as JSON text. */
const objectIn = (value: JsonObject[string]) => pick.object(pick.unpacked(value));

/** LangChain's `usage_metadata`. A tier's name comes before the names of its details, as in `flex_cache_read`. */
function langChainUsage(usage: JsonObject): Usage {
  const [input, output] = [pick.object(usage.input_token_details), pick.object(usage.output_token_details)];
  const service_tier = ['priority', 'flex'].find((tier) => tier in input);
  const detail = (details: JsonObject, name: string) =>
    pick.count(details[name] ?? details[`${service_tier}_${name}`]);
  const forAnHour = pick.count(input.ephemeral_1h_input_tokens);
  const byLifetime = (forAnHour ?? 0) + (pick.count(input.ephemeral_5m_input_tokens) ?? 0);
  return {
    prompt_tokens: pick.count(usage.input_tokens),
    completion_tokens: pick.count(usage.output_tokens),
    cached_tokens: detail(input, 'cache_read'),
    cache_write_tokens: detail(input, 'cache_creation') || byLifetime || undefined,
    cache_write_1h_tokens: forAnHour,
    reasoning_tokens: detail(output, 'reasoning'),
    service_tier,
  };
}

function usageOf(run: JsonObject, outputs: JsonObject, metadata: JsonObject): Usage {
  const stated = [
    outputs.usage_metadata,
    metadata.usage_metadata,
    messagesIn(outputs).at(-1)?.usage_metadata,
  ].find(isJsonObject);
  if (stated) return langChainUsage(stated);
  const totals = pick.object(run.token_usage ?? run);
  const raw = [outputs.usage, pick.object(outputs.llm_output).token_usage].find(isJsonObject);
  if (raw && Object.keys(raw).length > 0) return chatUsage(raw);
  return langChainUsage({
    input_tokens: totals.prompt_tokens,
    output_tokens: totals.completion_tokens,
    input_token_details: pick.unpacked(run.prompt_token_details),
    output_token_details: pick.unpacked(run.completion_token_details),
  });
}

function ownAttributes(run: JsonObject, extra: JsonObject, metadata: JsonObject): Attributes {
  const [inputs, outputs] = [objectIn(run.inputs), objectIn(run.outputs)];
  if (run.run_type === 'llm') {
    const cost_usd = pick.amount(run.total_cost ?? pick.object(run.costs).total_cost);
    const asked = pick.object(extra.invocation_params);
    return {
      ...modelAttributes(inputs, outputs, { ...usageOf(run, outputs, metadata), cost_usd }),
      'gen_ai.request.model':
        metadata.ls_model_name ?? asked.model ?? asked.model_name ?? inputs.model ?? outputs.model,
      'gen_ai.provider.name': metadata.ls_provider,
    };
  }
  if (run.run_type === 'chain')
    return { ...stepAttributes(inputs, outputs), 'openinference.span.kind': 'CHAIN' };
  if (run.run_type !== 'tool') return {};
  // A value that is no object is put under one key. Hidden inputs and outputs are both empty objects.
  const bare = (wrapped: JsonObject, key: string) =>
    key in wrapped && Object.keys(wrapped).length === 1 ? wrapped[key] : wrapped;
  const hasOutputs = Object.keys(outputs).length > 0;
  return {
    'gen_ai.operation.name': 'execute_tool',
    'gen_ai.tool.name': run.name,
    'gen_ai.tool.call.id': extra.tool_call_id,
    'gen_ai.tool.call.arguments':
      Object.keys(inputs).length > 0 || (hasOutputs && run.inputs) ? inputs : undefined,
    'gen_ai.tool.call.result': hasOutputs ? bare(outputs, 'output') : undefined,
  };
}

function spanOf(run: JsonObject, around: Span | undefined): Span | undefined {
  const spanId = rowId(run.id ?? run.run_id);
  if (!spanId) return undefined;
  // Each step of this path is a time and then a run's id, from the root down.
  const path = (pick.string(run.dotted_order)?.split('.') ?? []).map((step) =>
    rowId(step.slice(-UUID_LENGTH)),
  );
  const parentId = rowId(run.parent_run_id) ?? around?.spanId ?? path.at(-2);
  const extra = objectIn(run.extra);
  const metadata = objectIn(extra.metadata ?? run.custom_metadata ?? run.metadata);
  const end = parseTime(run.end_time);
  // A root that is still running must not end its session.
  if (isPending(run) && !parentId) return undefined;
  const tags = [pick.unpacked(run.tags)]
    .flat()
    .filter((tag) => typeof tag === 'string' && !/^(?:seq|graph|map|langsmith):/.test(tag));
  return {
    traceId: rowId(run.trace_id) ?? around?.traceId ?? path[0] ?? parentId ?? spanId,
    spanId,
    parentId,
    name: pick.text(run.name),
    start: parseTime(run.start_time),
    end,
    attributes: {
      ...ownAttributes(run, extra, metadata),
      // The run's own `session_id` is its project.
      'session.id': metadata.session_id ?? metadata.thread_id ?? metadata.conversation_id,
      'agent.name': metadata.lc_agent_name ?? (parentId ? undefined : run.name),
      'user.id': metadata.user_id,
      'tag.tags': tags as string[],
      metadata: plainEntries(metadata),
    },
    resource: {},
    events: [],
    error:
      unlessControlFlow(pick.string(run.error)) ?? (run.status === 'error' && !run.error ? '' : undefined),
  };
}

export const langSmith: Format = {
  name: 'langsmith',
  title: 'LangSmith export in JSON',
  recognises: (value) => rowsIn(value).some(isRun),
  open(output) {
    const rows = new Rows(output);
    return {
      read({ value }) {
        // The list grows as it is walked, so that no depth of children can overflow the stack.
        const runs = rowsIn(value).map((run) => ({ run, around: undefined as Span | undefined }));
        for (const { run, around } of runs) {
          const span = isRun(run) ? spanOf(run, around) : undefined;
          if (!isRun(run)) output.unknown(run.run_type);
          else if (isPending(run) && run.run_type !== 'chain') output.warn(UNFINISHED);
          else if (span) rows.add(span);
          for (const child of pick.objects(run.child_runs)) runs.push({ run: child, around: span });
        }
      },
      end: () => rows.end(),
    };
  },
};
