/** Sums over model calls. Groups of them add up, so one query serves a breakdown and its totals. */
export interface Sums {
  readonly calls: number;
  readonly tokens_in: number;
  readonly tokens_out: number;
  readonly duration: number;
  readonly cost: number;
  readonly unpriced: number;
  readonly truncated: number;
  /** The rest count only calls that have a context budget. */
  readonly budgeted: number;
  readonly budgeted_truncated: number;
  readonly budget: number;
  readonly used: number;
}

/** The SELECT list that gives Sums, over the rows that meet a condition. */
export function sumsWhere(condition = 'true'): string {
  const budgeted = `${condition} AND ifNull(context_budget, 0) > 0`;
  return `countIf(${condition}) AS calls, sumIf(prompt_tokens, ${condition}) AS tokens_in,
    sumIf(completion_tokens, ${condition}) AS tokens_out, sumIf(ifNull(duration_ms, 0), ${condition}) AS duration,
    sumKahanIf(ifNull(cost_usd, 0), ${condition}) AS cost, countIf(${condition} AND cost_usd IS NULL) AS unpriced,
    countIf(${condition} AND context_truncated) AS truncated, countIf(${budgeted}) AS budgeted,
    countIf(${budgeted} AND context_truncated) AS budgeted_truncated,
    sumIf(ifNull(context_budget, 0), ${budgeted}) AS budget, sumIf(prompt_tokens, ${budgeted}) AS used`;
}

export function addUp(groups: readonly Sums[]): Sums {
  const of = (name: keyof Sums) => groups.reduce((total, group) => total + group[name], 0);
  return {
    calls: of('calls'),
    tokens_in: of('tokens_in'),
    tokens_out: of('tokens_out'),
    duration: of('duration'),
    cost: of('cost'),
    unpriced: of('unpriced'),
    truncated: of('truncated'),
    budgeted: of('budgeted'),
    budgeted_truncated: of('budgeted_truncated'),
    budget: of('budget'),
    used: of('used'),
  };
}
