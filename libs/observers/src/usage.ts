import {
  type Budget,
  type ChildrenCounted,
  type Event,
  type LlmCalled,
  MAX_MICROS,
  type Micros,
} from '@trimtab/events';
import type { Price } from '@trimtab/pricing';

type Limits = Omit<Budget, 'elapsed_seconds' | 'tokens_used'>;
type ChildUsage = Pick<ChildrenCounted, 'tokens' | 'tool_calls' | 'cost_usd'>;

/** A session's limits and what it has spent. */
export interface Usage {
  readonly limits: Limits;
  /** Its policy's, for each limit that the session does not set. */
  readonly defaults?: Limits;
  readonly children?: ChildUsage;
  /** When the session's clock began. */
  readonly started_at?: Micros;
  /** Time that a budget declared spent before any event had a time. */
  readonly head_start_seconds?: number;
  readonly tokens_used: number;
  readonly cost_usd: number;
  readonly priced_calls: number;
  readonly unpriced_calls: number;
}

/** The limits that are set, with what is used of each. With `include_children`, that is the whole tree's. */
export interface BudgetStatus extends Omit<Limits, 'max_seconds'> {
  /** Left out while no event has had a time. */
  readonly elapsed_seconds?: number;
  /** Until the deadline; negative once it has passed. */
  readonly remaining_seconds?: number;
  readonly tokens_used: number;
  readonly tool_calls_used: number;
  /** The sum over priced model calls; null when there is none. */
  readonly cost_usd: number | null;
  readonly unpriced_calls: number;
}

export const NO_USAGE: Usage = {
  limits: {},
  tokens_used: 0,
  cost_usd: 0,
  priced_calls: 0,
  unpriced_calls: 0,
};

export function nextUsage(before: Usage, event: Event, time: Micros | undefined, price?: Price): Usage {
  let usage = before;
  if (usage.started_at === undefined && time !== undefined) {
    usage = { ...usage, started_at: time - (usage.head_start_seconds ?? 0) * 1e6 };
  }
  if (event.type === 'llm_called') return withModelCall(usage, event, price);
  if (event.type === 'children_counted') return withChildren(usage, event);
  const budget =
    event.type === 'session_started' || event.type === 'budget_updated' ? event.budget : undefined;
  return budget ? withBudget(usage, budget, time) : usage;
}

function withModelCall(usage: Usage, call: LlmCalled, price?: Price): Usage {
  const cost = call.cost_usd ?? price?.(call);
  const priced = cost !== undefined && Number.isFinite(cost);
  return {
    // Spelled out, since spreading costs more than the rest of a model call's step.
    limits: usage.limits,
    defaults: usage.defaults,
    children: usage.children,
    started_at: usage.started_at,
    head_start_seconds: usage.head_start_seconds,
    tokens_used: usage.tokens_used + call.prompt_tokens + call.completion_tokens,
    // Rounded so that ten calls at $0.10 exhaust a budget of $1.
    cost_usd: priced ? Math.round((usage.cost_usd + cost) * 1e12) / 1e12 : usage.cost_usd,
    priced_calls: usage.priced_calls + (priced ? 1 : 0),
    unpriced_calls: usage.unpriced_calls + (priced ? 0 : 1),
  };
}

function withBudget(usage: Usage, budget: Budget, time: Micros | undefined): Usage {
  const { elapsed_seconds, tokens_used = usage.tokens_used, ...limits } = budget;
  const next = { ...usage, limits: { ...usage.limits, ...limits }, tokens_used };
  if (elapsed_seconds === undefined) return next;
  return time === undefined
    ? { ...next, head_start_seconds: elapsed_seconds }
    : { ...next, started_at: time - elapsed_seconds * 1e6 };
}

/** Counts can come out of order, and only ever grow. */
function withChildren(usage: Usage, counted: ChildUsage): Usage {
  const most = (figure: keyof ChildUsage) => Math.max(counted[figure], usage.children?.[figure] ?? 0);
  const children = { tokens: most('tokens'), tool_calls: most('tool_calls'), cost_usd: most('cost_usd') };
  return { ...usage, children };
}

function limitsOf({ limits, defaults }: Usage): Limits {
  if (!defaults) return limits;
  // A deadline is the session's own limit on time.
  return { ...defaults, ...(limits.deadline !== undefined && { max_seconds: undefined }), ...limits };
}

export const includesChildren = (usage: Usage): boolean => limitsOf(usage).include_children === true;

export function hasLimits(usage: Usage): boolean {
  const { deadline, max_seconds, max_tokens, max_tool_calls, max_cost_usd } = limitsOf(usage);
  return (deadline ?? max_seconds ?? max_tokens ?? max_tool_calls ?? max_cost_usd) !== undefined;
}

/** The earlier of `deadline` and the end of `max_seconds`. */
export function deadlineOf(usage: Usage, { deadline, max_seconds } = limitsOf(usage)): Micros | undefined {
  if (max_seconds === undefined || usage.started_at === undefined) return deadline;
  return Math.min(Math.round(usage.started_at + max_seconds * 1e6), deadline ?? MAX_MICROS - 1);
}

export function budgetStatus(usage: Usage, time: Micros | undefined, toolCalls: number): BudgetStatus {
  const { started_at } = usage;
  const limits = limitsOf(usage);
  const deadline = deadlineOf(usage, limits);
  const children = limits.include_children ? usage.children : undefined;
  const timed = time !== undefined && started_at !== undefined;
  const isPriced = usage.priced_calls > 0 || Boolean(children?.cost_usd);
  return {
    deadline,
    max_tokens: limits.max_tokens,
    max_tool_calls: limits.max_tool_calls,
    max_cost_usd: limits.max_cost_usd,
    include_children: limits.include_children,
    elapsed_seconds: timed ? (time - started_at) / 1e6 : undefined,
    remaining_seconds: timed && deadline !== undefined ? (deadline - time) / 1e6 : undefined,
    tokens_used: usage.tokens_used + (children?.tokens ?? 0),
    tool_calls_used: toolCalls + (children?.tool_calls ?? 0),
    cost_usd: isPriced ? usage.cost_usd + (children?.cost_usd ?? 0) : null,
    unpriced_calls: usage.unpriced_calls,
  };
}
