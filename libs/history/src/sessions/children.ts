import { SEVERITY_RANK, type SessionRef, type Severity } from '@trimtab/events';
import type { Warehouse } from '@trimtab/warehouse';
import { OF_SESSION } from './events.ts';
import { findSummaries, type Summary } from './summaries.ts';

export const MAX_TREE_DEPTH = 16;
/** For all the sessions that are asked about together. */
export const MAX_DESCENDANTS = 20_000;

const SUMMED = [
  'llm_call_count',
  'tool_call_count',
  'tool_error_count',
  'total_tokens',
  'unpriced_calls',
  'alarm_count',
] as const;

export interface TreeTotals extends Record<(typeof SUMMED)[number], number> {
  readonly session_count: number;
  readonly cost_usd: number | null;
  readonly severity: Severity | null;
}

/** The sessions under each of these, at any depth. `cut` is true when a limit left some out. */
export async function findDescendants(warehouse: Warehouse, project: string, roots: readonly string[]) {
  const childrenOf = new Map<string, string[]>();
  let parents = roots;
  let count = 0;
  for (let depth = 0; parents.length > 0 && depth <= MAX_TREE_DEPTH && count < MAX_DESCENDANTS; depth++) {
    for (const parent of parents) childrenOf.set(parent, []);
    const links = await warehouse.query<{ parent_session_id: string; session_id: string }>(
      `SELECT DISTINCT parent_session_id, session_id FROM session_children
       WHERE project = {project:String} AND parent_session_id IN {parents:Array(String)} LIMIT {limit:UInt32}`,
      { project, parents, limit: MAX_DESCENDANTS - count },
    );
    for (const link of links) childrenOf.get(link.parent_session_id)?.push(link.session_id);
    count += links.length;
    parents = links.map(({ session_id }) => session_id).filter((id) => !childrenOf.has(id));
  }
  const found = count > 0 ? await findSummaries(warehouse, project, [...childrenOf.values()].flat()) : [];
  const summaries = new Map(found.map((summary) => [summary.session_id, summary]));

  function under(root: string): Summary[] {
    // A set, since senders can make two sessions each other's parent.
    const tree = new Set([root]);
    for (const id of tree) for (const child of childrenOf.get(id) ?? []) tree.add(child);
    return [...tree].slice(1).flatMap((id) => summaries.get(id) ?? []);
  }
  return { under, cut: parents.length > 0 };
}

/** The children that a session names, and that have no session of their own. */
export async function findUnrecordedChildren(warehouse: Warehouse, session: SessionRef): Promise<string[]> {
  const rows = await warehouse.query<{ id: string }>(
    `WITH named AS (
       SELECT DISTINCT child_session_id AS id FROM child_updates WHERE ${OF_SESSION} LIMIT ${MAX_DESCENDANTS})
     SELECT id FROM named WHERE id NOT IN (
       SELECT session_id FROM stored_sessions WHERE project = {project:String} AND session_id IN (SELECT id FROM named))`,
    { ...session },
  );
  return rows.map(({ id }) => id);
}

export function totalsOf(sessions: readonly Summary[]): TreeTotals {
  const sum = (read: (session: Summary) => number) => sessions.reduce((total, one) => total + read(one), 0);
  const sums = Object.fromEntries(SUMMED.map((name) => [name, sum((session) => session[name])]));
  const { llm_call_count, unpriced_calls } = sums;
  const severities = sessions.flatMap(({ severity }) => severity ?? []);
  return {
    ...(sums as Record<(typeof SUMMED)[number], number>),
    session_count: sessions.length,
    cost_usd:
      unpriced_calls && unpriced_calls === llm_call_count
        ? null
        : Math.round(1e9 * sum(({ cost_usd }) => cost_usd ?? 0)) / 1e9,
    severity: severities.sort((a, b) => SEVERITY_RANK[b] - SEVERITY_RANK[a])[0] ?? null,
  };
}
