import type { Json } from '@trimtab/events';
import { parse as parseStart } from 'partial-json';
import type { StoredEvent } from '../api/history.ts';
import { compact, count, dateTime, dollars, duration, percent, plural, words } from '../ui/format.ts';
import type { EventRow } from './rows.ts';

/** An event in one line. */
export interface Description {
  readonly kind: 'tool' | 'model' | 'user' | 'agent' | 'thought' | 'child' | 'error' | 'edge' | 'note';
  readonly label: string;
  readonly text?: string;
  readonly result?: string;
  readonly failed?: boolean;
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's colour codes begin with ESC
export const withoutColors = (text: string) => text.replace(/\u001b\[[\d;]*[mK]/g, '');

const asText = (value: Json) => (typeof value === 'string' ? value : JSON.stringify(value));
const joined = (...parts: (string | false | 0 | undefined)[]) => parts.filter(Boolean).join(' · ');

export const isObject = (value: unknown): value is Readonly<Record<string, Json>> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The outline has long params as the start of their JSON text. */
function readStart(text: string): Json {
  try {
    return parseStart(text);
  } catch {
    return text;
  }
}

export function paramsLine({ params, cut }: StoredEvent<'tool_invoked' | 'tool_requested'>): string {
  const value = cut && typeof params === 'string' && /^["{[]/.test(params) ? readStart(params) : params;
  if (!isObject(value)) return value == null ? '' : asText(value);
  const entries = Object.entries(value);
  return entries.map(([key, item]) => (entries.length > 1 ? `${key}=` : '') + asText(item)).join('  ');
}

function usageLine(call: StoredEvent<'llm_called'>): string {
  const { prompt_tokens = 0, completion_tokens = 0, context_budget } = call;
  return joined(
    prompt_tokens + completion_tokens && `${compact(prompt_tokens)} in, ${compact(completion_tokens)} out`,
    call.cost_usd && dollars(call.cost_usd),
    context_budget && `${percent((100 * prompt_tokens) / context_budget, 0)} of context`,
    call.context_truncated && 'truncated',
    call.response,
  );
}

function limitsLine(budget: StoredEvent<'budget_updated'>['budget']): string {
  const { max_tokens, max_tool_calls, max_cost_usd, max_seconds, deadline, tokens_used, elapsed_seconds } =
    budget ?? {};
  return joined(
    max_tokens != null && `${compact(max_tokens)} tokens`,
    max_tool_calls != null && plural(max_tool_calls, 'tool call'),
    max_cost_usd != null && dollars(max_cost_usd),
    max_seconds != null && duration(max_seconds * 1000),
    deadline != null && `until ${dateTime(String(deadline))}`,
    budget?.include_children && 'children included',
    tokens_used != null && `${compact(tokens_used)} tokens used`,
    elapsed_seconds != null && `${duration(elapsed_seconds * 1000)} used`,
  );
}

/** What Trimtab worked out about other runs, or about this one's children. */
function amountsLine({ tool_calls, cost_usd }: StoredEvent<'baseline_given' | 'children_counted'>): string {
  return joined(tool_calls != null && plural(tool_calls, 'tool call'), cost_usd != null && dollars(cost_usd));
}

export function describe({ event, request }: Pick<EventRow, 'event' | 'request'>): Description {
  const label = words(event.type);
  switch (event.type) {
    case 'tool_invoked': {
      const text = paramsLine(event.params == null && request ? request : event);
      const result = withoutColors(event.output ?? (event.content_hidden ? 'hidden by the sender' : ''));
      return { kind: 'tool', label: event.name, text, result, failed: event.success === false };
    }
    case 'tool_requested':
      return { kind: 'tool', label: event.name, text: paramsLine(event), result: 'no result yet' };
    case 'llm_called':
      return { kind: 'model', label: event.model ?? 'Model call', text: usageLine(event) };
    case 'llm_requested':
      return { kind: 'model', label: 'Prompt', text: event.prompt };
    case 'message': {
      const kind = event.role === 'user' ? 'user' : event.role === 'assistant' ? 'agent' : 'note';
      return { kind, label: words(event.role), text: event.content };
    }
    case 'reasoned':
      return { kind: 'thought', label: 'Reasoning', text: event.content };
    case 'answer_given':
      return { kind: 'agent', label: 'Answer', text: event.answer };
    case 'child_spawned':
      return { kind: 'child', label: 'Child started', text: event.task };
    case 'child_returned':
      return { kind: 'child', label, text: event.result, failed: event.success === false };
    case 'error_raised':
      return { kind: 'error', label: 'Error', text: event.error, failed: true };
    case 'session_started':
      return { kind: 'edge', label: 'Started', text: event.task };
    case 'session_ended': {
      const text = joined(event.stop_reason, event.answer);
      return { kind: 'edge', label: words(event.status ?? 'ended'), text, failed: event.status === 'failed' };
    }
    case 'workflow_updated':
      return { kind: 'note', label: 'Workflow', text: joined(event.slug, event.status) };
    case 'feedback_replied':
      return { kind: 'note', label, text: joined(event.reply, event.observer_name, event.reason) };
    case 'turn_ended':
      return { kind: 'note', label, text: event.completed === false ? 'not completed' : 'completed' };
    case 'examples_retrieved': {
      const found = plural(event.retrieved_ids?.length ?? 0, 'example');
      return { kind: 'note', label, text: joined(found, event.withheld && 'withheld') };
    }
    case 'lesson_found':
      return { kind: 'note', label, text: event.withheld ? 'withheld' : event.steps };
    case 'verdict_given':
      return {
        kind: 'note',
        label,
        text: joined(event.outcome, event.reason),
        failed: event.outcome === 'failure',
      };
    case 'assessment_rated':
      return { kind: 'note', label, text: joined(event.rating, event.reason) };
    case 'input_requested':
      return { kind: 'note', label, text: event.prompt };
    case 'context_loaded':
      return {
        kind: 'note',
        label,
        text: joined(event.length && `${count(event.length)} characters`, event.preview),
      };
    case 'context_updated':
    case 'memory_compacted':
      return { kind: 'note', label, text: event.summary };
    case 'budget_updated':
      return { kind: 'note', label, text: limitsLine(event.budget) };
    case 'labels_updated':
      return {
        kind: 'note',
        label,
        text: joined(...Object.entries(event.labels ?? {}).map((pair) => pair.join(': '))),
      };
    case 'silence_noticed':
      return { kind: 'note', label, text: `after ${duration((event.silent_seconds ?? 0) * 1000)}` };
    case 'baseline_given':
    case 'children_counted':
      return { kind: 'note', label, text: amountsLine(event) };
    case 'scope_updated':
      return { kind: 'note', label, text: event.scope?.join(', ') };
    default:
      return { kind: 'note', label };
  }
}
