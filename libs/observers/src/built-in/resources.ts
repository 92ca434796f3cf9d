import { type Event, type Severity, UsageError } from '@trimtab/events';
import { trusted } from '../guard.ts';
import type { Observer } from '../observer.ts';
import { FLAG, readSettings, SHARE } from '../setting-rules.ts';
import { type BudgetStatus, hasLimits } from '../usage.ts';
import { counted, dollars, duration, grouped, percent } from '../wording.ts';

export interface ResourcesSettings {
  /** The share of any limit left at which severity becomes caution. Default 0.3. */
  readonly caution_threshold?: number;
  /** The same for warning. Default 0.1. */
  readonly warning_threshold?: number;
  /** False leaves out the advice, which makes some models give up early. */
  readonly suggestions?: boolean;
  /** False keeps it quiet in sessions that have no budget. */
  readonly report_unlimited?: boolean;
}

const RULES = {
  caution_threshold: SHARE,
  warning_threshold: SHARE,
  suggestions: FLAG,
  report_unlimited: FLAG,
};
const DEFAULTS = {
  caution_threshold: 0.3,
  warning_threshold: 0.1,
  suggestions: true,
  report_unlimited: true,
};

const SUGGESTIONS: Record<Severity, readonly string[]> = {
  info: [],
  caution: ['Be mindful of remaining resources when planning next steps.'],
  warning: [
    'Prioritize completing the most critical remaining work.',
    'Consider wrapping up with a summary of progress and remaining tasks.',
  ],
};

/** How low the budget is, as of this event and the one before. */
type Memory = readonly [now: number, before: number];

export function resources(given: ResourcesSettings = {}): Observer<Memory> {
  const settings = readSettings('resources', given, RULES, DEFAULTS);
  if (settings.warning_threshold > settings.caution_threshold) {
    throw new UsageError('resources: warning_threshold must not be above caution_threshold');
  }
  /** From 0 (plenty) to 3 (exhausted). */
  function level(budget: BudgetStatus): number {
    const left = lowestShareLeft(budget);
    if (left <= 0) return 3;
    return left <= settings.warning_threshold ? 2 : Number(left <= settings.caution_threshold);
  }
  return trusted({
    name: 'Resources',
    defaultTrigger: { every_n_calls: 10, on_change: true },
    remember(context) {
      if (!hasLimits(context.state.usage)) return context.memory;
      const [before = 0, earlier = 0] = context.memory ?? [];
      const now = level(context.budget);
      return now === before && before === earlier ? context.memory : [now, before];
    },
    hasChanged({ memory, event, standing }) {
      // New limits also outdate the figures that the agent was last given.
      return memory?.[0] !== memory?.[1] || (standing !== undefined && changesLimits(event));
    },
    shouldRun: ({ state }) => settings.report_unlimited || hasLimits(state.usage),
    observe({ budget, state }) {
      if (!hasLimits(state.usage)) return { summary: 'No resource constraints configured.' };
      const summary = [
        aboutTime(budget),
        aboutTokens(budget),
        aboutCalls(budget),
        ...aboutCost(budget),
        aboutChildren(budget),
      ]
        .filter(Boolean)
        .join(' ');
      // A deadline alone, in a session without times.
      if (!summary) return undefined;
      const severity = (['info', 'caution'] as const)[level(budget)] ?? 'warning';
      return { severity, summary, suggestions: settings.suggestions ? SUGGESTIONS[severity] : [] };
    },
  });
}

function changesLimits(event: Event): boolean {
  if (event.type !== 'budget_updated') return false;
  return Object.keys(event.budget ?? {}).some((key) => key === 'deadline' || key.startsWith('max_'));
}

function lowestShareLeft(budget: BudgetStatus): number {
  const share = (limit: number | undefined, used: number) =>
    limit === undefined ? Number.POSITIVE_INFINITY : limit > used ? (limit - used) / limit : 0;
  const { remaining_seconds: remaining, elapsed_seconds: elapsed = 0, max_cost_usd: maxCost } = budget;
  return Math.min(
    remaining === undefined
      ? Number.POSITIVE_INFINITY
      : remaining > 0
        ? remaining / (elapsed + remaining)
        : 0,
    share(budget.max_tokens, budget.tokens_used),
    share(budget.max_tool_calls, budget.tool_calls_used),
    // In whole billionths, or $0.70 of $1 would leave a hair more than 30%.
    share(maxCost && Math.round(maxCost * 1e9), Math.round((budget.cost_usd ?? 0) * 1e9)),
  );
}

function aboutTime({ remaining_seconds }: BudgetStatus): string {
  if (remaining_seconds === undefined) return '';
  if (remaining_seconds <= 0) return 'You have reached the time deadline.';
  return `You have ${duration(remaining_seconds)} remaining before the deadline.`;
}

function aboutTokens({ max_tokens: limit, tokens_used: used }: BudgetStatus): string {
  if (limit === undefined) return '';
  if (used >= limit) return 'You have exhausted your token budget.';
  return `You have used ${grouped(used)} of ${grouped(limit)} tokens (${percent(used / limit)} of budget). ${grouped(limit - used)} tokens remaining.`;
}

function aboutCalls({ max_tool_calls: limit, tool_calls_used: used }: BudgetStatus): string {
  if (limit === undefined) return '';
  if (used >= limit) return 'You have exhausted your tool call budget.';
  return `You have made ${used} of ${limit} allowed tool calls. ${limit - used} calls remaining.`;
}

function aboutCost({ max_cost_usd: limit, cost_usd, unpriced_calls }: BudgetStatus): string[] {
  if (limit === undefined) return [];
  const spent = cost_usd ?? 0;
  if (spent >= limit) return ['You have exhausted your cost budget.'];
  const figures = `${dollars(spent)} of ${dollars(limit)} (${percent(spent / limit)} of budget).`;
  if (unpriced_calls === 0) return [`You have spent ${figures}`, `${dollars(limit - spent)} remaining.`];
  const unpriced = `${counted(unpriced_calls, 'model call')} ${unpriced_calls === 1 ? 'is' : 'are'} unpriced`;
  if (cost_usd === null)
    return [`Your cost budget is ${dollars(limit)}.`, `${unpriced}, so the amount spent is unknown.`];
  return [`You have spent at least ${figures}`, `${unpriced}, so at most ${dollars(limit - spent)} remains.`];
}

function aboutChildren({ include_children }: BudgetStatus): string {
  return include_children ? "These figures include your sub-agents'." : '';
}
