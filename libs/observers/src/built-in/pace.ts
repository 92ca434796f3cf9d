import type { Severity } from '@trimtab/events';
import { trusted } from '../guard.ts';
import type { Observer, Report } from '../observer.ts';
import { FLAG, readSettings, wholeNumber } from '../setting-rules.ts';
import { type BudgetStatus, hasLimits } from '../usage.ts';
import { counted, dollars, duration, fixed, grouped } from '../wording.ts';

export interface PaceSettings {
  /** Caution when a limit will last no more than this many calls. Default 10. */
  readonly horizon_calls?: number;
  readonly suggestions?: boolean;
}

const RULES = { horizon_calls: wholeNumber(1), suggestions: FLAG };
const DEFAULTS = { horizon_calls: 10, suggestions: true };

/** Rates are taken over the last 5 to 10 calls, since prompts grow and an average from the start would flatter. */
const CHECKPOINT_CALLS = 5;
const MIN_CALLS = 3;
/** Projections from less of a limit than this are too loose to mention. */
const MIN_SHARE_USED = 0.2;

type Checkpoint = readonly [calls: number, tokens: number, dollars: number, seconds: number | null];
type Memory = readonly [older: Checkpoint, newer: Checkpoint];

interface Projection {
  readonly limit: 'token budget' | 'cost budget' | 'time' | 'tool call budget';
  readonly callsLeft: number;
  readonly shareUsed: number;
  /** Of the limit's own unit, for each tool call. */
  readonly rate: number;
}

export function pace(given: PaceSettings = {}): Observer<Memory> {
  const settings = readSettings('pace', given, RULES, DEFAULTS);
  return trusted({
    name: 'Pace',
    defaultTrigger: { on_every_call: true, on_change: true },
    hasChanged: ({ event, standing }) => standing !== undefined && event.type === 'budget_updated',
    remember(context) {
      const { memory, state, event } = context;
      if (!hasLimits(state.usage)) return memory;
      // What a budget declares spent before the first call was not spent at this session's rate.
      const restarts = !memory || (event.type === 'budget_updated' && state.call_index === memory[0][0]);
      const isDue =
        event.type === 'tool_invoked' && state.call_index - (memory?.[1][0] ?? 0) >= CHECKPOINT_CALLS;
      if (!restarts && !isDue) return memory;
      const { tool_calls_used, tokens_used, cost_usd, elapsed_seconds } = context.budget;
      const now: Checkpoint = [tool_calls_used, tokens_used, cost_usd ?? 0, elapsed_seconds ?? null];
      return [restarts ? now : memory[1], now];
    },
    observe(context) {
      const since = context.memory?.[0];
      if (!since) return undefined;
      // Too early to tell, as it is only at the start.
      if (context.toolCallCount - since[0] < MIN_CALLS) return undefined;
      const { budget, standing } = context;
      const projections = project(budget, since);
      const [first] = projections;
      // An exhausted limit is no longer a forecast; Resources reports it.
      if (!first || first.callsLeft <= 0) return undefined;
      // The margin keeps a rate that hovers at a threshold from repeating the note.
      const margin = standing ? 1.5 : 1;
      const outlasting = projections.findLast(
        ({ limit, callsLeft }) =>
          (limit === 'time' || limit === 'tool call budget') && first.callsLeft * 1.5 < callsLeft * margin,
      );
      const severity = severityOf(
        first,
        outlasting !== first ? outlasting : undefined,
        settings.horizon_calls * margin,
        settings.horizon_calls,
      );
      if (!severity) return undefined;
      return {
        pattern: 'pace',
        severity,
        report: () => report(projections, budget, since, settings.suggestions && severity !== 'info'),
      };
    },
  });
}

function severityOf(
  first: Projection,
  outlasting: Projection | undefined,
  horizon: number,
  plainHorizon: number,
): Severity | undefined {
  // How many calls are left of a call limit is no forecast.
  const isForecast = first.limit !== 'tool call budget';
  if (isForecast && first.callsLeft <= horizon)
    return first.callsLeft <= plainHorizon * 0.3 ? 'warning' : 'caution';
  if (!outlasting || first.shareUsed < MIN_SHARE_USED) return undefined;
  return isForecast && first.shareUsed >= 0.5 ? 'caution' : 'info';
}

/** Each limit that is being spent, the first to run out first. */
function project(budget: BudgetStatus, [calls, tokens, cost, seconds]: Checkpoint): Projection[] {
  const projections: Projection[] = [];
  const add = (limit: Projection['limit'], max: number | undefined, used: number, before: number) => {
    const rate = (used - before) / (budget.tool_calls_used - calls);
    if (max === undefined || (rate <= 0 && used < max)) return;
    projections.push({ limit, rate, callsLeft: used < max ? (max - used) / rate : 0, shareUsed: used / max });
  };
  const { elapsed_seconds: elapsed, remaining_seconds: remaining } = budget;
  add('token budget', budget.max_tokens, budget.tokens_used, tokens);
  add('cost budget', budget.max_cost_usd, budget.cost_usd ?? 0, cost);
  add('tool call budget', budget.max_tool_calls, budget.tool_calls_used, calls);
  if (elapsed !== undefined && remaining !== undefined)
    add('time', elapsed + remaining, elapsed, seconds ?? elapsed);
  return projections.sort((a, b) => a.callsLeft - b.callsLeft);
}

function report(
  projections: readonly Projection[],
  budget: BudgetStatus,
  [since]: Checkpoint,
  suggests: boolean,
): Report {
  const first = projections[0] as Projection;
  const now = budget.tool_calls_used;
  const left = Math.floor(first.callsLeft);
  const time = projections.find(({ limit }) => limit === 'time');
  // The call number stays true while the note stays in the context; "in 8 calls" would not.
  const sentences = [
    `At the recent rate, the ${first.limit} lasts until about call #${now + left} (${counted(left, 'more call')} after #${now}).`,
  ];
  if (time && time !== first) {
    sentences.push(
      `That is ${duration((time.callsLeft - first.callsLeft) * time.rate)} before the deadline.`,
    );
  }
  if (budget.max_tool_calls !== undefined && first.limit !== 'tool call budget') {
    sentences.push(`The call limit is ${budget.max_tool_calls}.`);
  }
  if (budget.max_cost_usd !== undefined && budget.unpriced_calls > 0) {
    sentences.push(`The cost leaves out ${counted(budget.unpriced_calls, 'unpriced model call')}.`);
  }
  const rates = projections.map(rateOf).filter(Boolean).join(', ');
  return {
    summary: sentences.join(' '),
    observations: [
      {
        category: 'pace',
        description: `Calls #${since + 1} to #${now} took on average: ${rates}.`,
        call_indexes: Array.from({ length: now - since }, (_, i) => since + 1 + i),
      },
    ],
    suggestions: suggests ? ['Smaller reads and fewer, larger steps make the budget go further.'] : [],
  };
}

function rateOf({ limit, rate }: Projection): string {
  if (limit === 'token budget') return `${grouped(Math.round(rate))} tokens`;
  if (limit === 'cost budget') return dollars(rate);
  return limit === 'time' ? `${fixed(rate, 1)} seconds` : '';
}
