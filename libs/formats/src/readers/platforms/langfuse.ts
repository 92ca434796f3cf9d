import { type Json, type JsonObject, parseTime } from '@trimtab/events';
import { type Lru, lru } from '@trimtab/events/lru';
import { FILE_LIMITS } from '../../limits.ts';
import { isToolMessage } from '../../otlp/envelopes.ts';
import type { Span } from '../../otlp/spans.ts';
import { endOf } from '../../otlp/tree.ts';
import type { Attributes } from '../../otlp/values.ts';
import * as pick from '../../pick.ts';
import type { Format } from '../format.ts';
import { langfuseUsage } from './langfuse-usage.ts';
import {
  modelAttributes,
  plainEntries,
  Rows,
  rowId,
  short,
  stepAttributes,
  UNFINISHED,
  unlessControlFlow,
} from './rows.ts';

const TYPES = /^(?:GENERATION|SPAN|EVENT|AGENT|TOOL|CHAIN|RETRIEVER|EVALUATOR|EMBEDDING|GUARDRAIL)$/;
const ROOT_ID = 'trace';

/** The API and the UI write names in camel case. Blob storage and the Python client write them in snake case. */
function field(row: JsonObject, name: string): Json | undefined {
  const value = row[name] ?? row[name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase())];
  return value === null || value === '' ? undefined : value;
}

const isObservation = (row: JsonObject) =>
  typeof row.type === 'string' &&
  TYPES.test(row.type) &&
  Boolean(field(row, 'trace_id') && field(row, 'start_time'));

const isUnfinishedCall = (row: JsonObject) =>
  (row.type === 'TOOL' || row.type === 'GENERATION') &&
  !field(row, 'end_time') &&
  !field(row, 'output') &&
  row.level !== 'ERROR';

const isTrace = (row: JsonObject) =>
  'id' in row && 'timestamp' in row && ('bookmarked' in row || 'htmlPath' in row || 'html_path' in row);

/** A page of the API's answer, a downloaded trace and a trace from the API each hold more rows. */
function rowsIn(value: JsonObject): JsonObject[] {
  const items = Array.isArray(value.data) ? pick.objects(value.data) : [value];
  return items.flatMap((item) => [pick.object(item.trace ?? item), ...pick.objects(item.observations)]);
}

/** The UI's exports hold an input's JSON as text, even when that is itself a string. */
function payload(value: Json | undefined): Json | undefined {
  if (typeof value !== 'string' || !value.startsWith('"')) return value;
  const [inner] = [pick.unpacked(`[${value}]`)].flat();
  return inner === `[${value}]` ? value : inner;
}

/** What a trace says of all its rows. Newer exports have it on each row. */
function traceAttributes(row: JsonObject): Attributes {
  const stated = {
    'session.id': field(row, 'session_id'),
    'user.id': field(row, 'user_id'),
    'langfuse.release': field(row, 'release'),
    'langfuse.version': field(row, 'version'),
    'langfuse.environment': field(row, 'environment'),
    'langfuse.trace.tags': field(row, 'tags') ?? field(row, 'trace_tags'),
    'agent.name': isTrace(row) ? field(row, 'name') : field(row, 'trace_name'),
  };
  return Object.fromEntries(
    Object.entries(stated).flatMap(([name, value]) => (value === undefined ? [] : [[name, short(value)]])),
  );
}

function generationAttributes(
  row: JsonObject,
  input: Json | undefined,
  output: Json | undefined,
): Attributes {
  const details = pick.object(pick.unpacked(field(row, 'usage_details')));
  const older = pick.object(row.usage);
  const totals = {
    input: older.input ?? field(row, 'prompt_tokens') ?? field(row, 'input_usage'),
    output: older.output ?? field(row, 'completion_tokens') ?? field(row, 'output_usage'),
  };
  const usage = langfuseUsage(Object.keys(details).length > 0 ? details : totals);
  const cost =
    pick.object(pick.unpacked(field(row, 'cost_details'))).total ??
    field(row, 'total_cost') ??
    field(row, 'calculated_total_cost');
  return {
    ...modelAttributes(input, output, { ...usage, cost_usd: pick.amount(cost) }),
    'gen_ai.request.model': field(row, 'model') ?? field(row, 'provided_model_name'),
    'gen_ai.usage.total_tokens': details.total,
    'langfuse.observation.prompt.version': field(row, 'prompt_version'),
  };
}

function ownAttributes(row: JsonObject, metadata: JsonObject): Attributes {
  const [input, output] = [payload(field(row, 'input')), payload(field(row, 'output'))];
  if (row.type === 'GENERATION') return generationAttributes(row, input, output);
  // What came through OpenTelemetry keeps its attributes. Before Langfuse had a type for tools, each was a SPAN.
  const sent = { ...metadata, ...pick.object(pick.unpacked(metadata.attributes)) };
  const name = sent['gen_ai.tool.name'] ?? sent['ai.toolCall.name'] ?? sent['tool.name'];
  if (row.type === 'TOOL' || (row.type === 'SPAN' && (name !== undefined || isToolMessage(output))))
    return {
      'gen_ai.operation.name': 'execute_tool',
      'gen_ai.tool.name': name ?? row.name,
      'gen_ai.tool.call.id': sent['gen_ai.tool.call.id'] ?? sent['ai.toolCall.id'],
      'gen_ai.tool.call.arguments': input,
      'gen_ai.tool.call.result': output,
    };
  if (row.type !== 'AGENT' && row.type !== 'CHAIN' && row.type !== 'SPAN') return {};
  return {
    ...stepAttributes(input, output),
    'openinference.span.kind': row.type === 'AGENT' ? 'AGENT' : 'CHAIN',
  };
}

function spanOf(row: JsonObject, traceId: string, spanId: string): Span {
  const metadata = pick.object(pick.unpacked(row.metadata));
  const parentId = rowId(field(row, 'parent_observation_id'));
  return {
    traceId,
    spanId,
    // In newer exports the top rows name a parent that stands for the trace.
    parentId:
      parentId && parentId !== `t-${traceId}` && field(row, 'is_root_observation') !== true
        ? parentId
        : ROOT_ID,
    name: pick.text(row.name),
    start: parseTime(field(row, 'start_time')),
    end: parseTime(field(row, 'end_time')),
    attributes: {
      ...traceAttributes(row),
      ...ownAttributes(row, metadata),
      metadata: plainEntries(metadata),
    },
    resource: {},
    events: [],
    error: row.level === 'ERROR' ? unlessControlFlow(pick.text(field(row, 'status_message'))) : undefined,
  };
}

/** A trace may have many rows at its top. It is given one root, which ends as the last of them did. */
function withRoots(rows: readonly Span[], traces: Lru<Attributes>): Span[] {
  const roots = new Map<string, Span>();
  const unfinished = new Set<string>();
  const spans = rows.map((span) => ({
    ...span,
    attributes: { ...traces.get(span.traceId), ...span.attributes },
  }));
  for (const span of spans) {
    if (span.parentId !== ROOT_ID) continue;
    const isStep = span.attributes['openinference.span.kind'] !== undefined;
    if (isStep && span.end === undefined) unfinished.add(span.traceId);
    const known = roots.get(span.traceId);
    if (known && endOf(known) > endOf(span)) continue;
    const attributes = { ...traces.get(span.traceId), 'session.id': span.attributes['session.id'] };
    const own = isStep
      ? { attributes: { ...attributes, ...span.attributes } }
      : { attributes, error: undefined };
    roots.set(span.traceId, { ...span, ...own, spanId: ROOT_ID, parentId: undefined });
  }
  return [...spans, ...[...roots.values()].filter(({ traceId }) => !unfinished.has(traceId))];
}

export const langfuse: Format = {
  name: 'langfuse',
  title: 'Langfuse export in JSON',
  recognises: (value) => rowsIn(value).some((row) => isObservation(row) || isTrace(row)),
  open(output) {
    const traces = lru<Attributes>(FILE_LIMITS.rememberedIds);
    const rows = new Rows(output, (spans) => withRoots(spans, traces));
    let hasObservations = false;
    return {
      read({ value }) {
        for (const row of rowsIn(value)) {
          const id = rowId(row.id);
          const traceId = rowId(field(row, 'trace_id'));
          if (id && traceId && isObservation(row)) {
            hasObservations = true;
            if (isUnfinishedCall(row)) output.warn(UNFINISHED);
            else rows.add(spanOf(row, traceId, id));
          } else if (id && (isTrace(row) || row === value.trace)) {
            const metadata = plainEntries(pick.object(pick.unpacked(row.metadata)));
            const labels = Object.entries(metadata).map(([name, entry]) => [`metadata.${name}`, entry]);
            traces.set(id, { ...Object.fromEntries(labels), ...traceAttributes(row) });
          } else if (typeof row.type === 'string' && TYPES.test(row.type))
            output.skip('an observation without its id, trace id or start time');
          else if (row.observations === undefined) output.unknown(row.type);
        }
      },
      end() {
        rows.end();
        if (!hasObservations)
          output.warn('these are traces without their observations, which hold the calls; export those');
      },
    };
  },
};
