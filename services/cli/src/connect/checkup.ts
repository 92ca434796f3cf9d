import { type LastRun, loadLastRun, type Server, Spool } from '@trimtab/hook';
import { connect, ServerError } from '../client.ts';
import { DEFAULT_URL, type ServerFlags } from '../options.ts';
import { type AgentStatus, agentStatuses } from './status.ts';

const TIMEOUT_MS = 5000;

export interface ServerCheck {
  readonly url: string;
  readonly project: string | null;
  readonly reachable: boolean;
  readonly version: string | null;
  readonly mode: string | null;
  /** Events that this machine's hooks keep for it, and those that they had no room for. */
  readonly spooled_events: number;
  readonly dropped_events: number;
  readonly problems: readonly string[];
}

export interface AgentCheck extends Omit<AgentStatus, 'server'> {
  readonly url: string | null;
  /** When its hook last ran on this machine, and how that went. */
  readonly last_run: LastRun | null;
  /** The time of the server's latest event of this agent, from any machine. Null without the `read` role. */
  readonly last_heard: string | null;
}

function clientOf({ url, key, project }: Server) {
  const client = connect({ url: `${url.origin}${url.pathname}`, key, project });
  async function ask<T>(path: string, query?: Record<string, string | number>, body?: object): Promise<T> {
    const post = body && {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    };
    const response = await client.request(path, { query, ...post, signal: AbortSignal.timeout(TIMEOUT_MS) });
    return response.json().catch(() => {
      throw new ServerError(
        `${url.origin} did not answer with JSON. Is it a Trimtab server?`,
        response.status,
      );
    }) as Promise<T>;
  }
  return { url: client.url, ask };
}

function reasonOf(error: unknown): string {
  if (error instanceof ServerError) return error.message;
  throw error;
}

async function checkServer(server: Server): Promise<ServerCheck> {
  const { url, ask } = clientOf(server);
  const spool = new Spool(server);
  const problems: string[] = [];
  const health = await ask<{ version: string; mode: string }>('/healthz').catch(
    (error) => void problems.push(reasonOf(error)),
  );
  if (health) {
    await ask('/readyz').catch(() => problems.push(`It is not ready. ${url}/readyz says why.`));
    // This needs the same role as sending events, and stores nothing.
    await ask('/v1/events/lookup', {}, { session_id: 'doctor', event_ids: [] }).catch((error) => {
      if (error.status !== 404) problems.push(`It would refuse a hook's events: ${reasonOf(error)}`);
    });
  }
  return {
    url,
    project: server.project ?? null,
    reachable: health !== undefined,
    version: health?.version ?? null,
    mode: health?.mode ?? null,
    spooled_events: spool.list().reduce((sum, { events }) => sum + events, 0),
    dropped_events: spool.dropped,
    problems,
  };
}

async function lastHeard(server: Server, agent_id: string): Promise<string | null> {
  // Sessions are listed by their start, and an older one may have been resumed.
  const page = clientOf(server).ask<{ items: { last_event_at: string }[] }>('/v1/sessions', {
    agent_id,
    limit: 200,
  });
  const { items } = await page.catch(() => ({ items: [] }));
  return (
    items
      .map(({ last_event_at }) => last_event_at)
      .sort()
      .at(-1) ?? null
  );
}

async function checkAgent({ server, ...status }: AgentStatus, fallback: Server): Promise<AgentCheck> {
  const last_run = loadLastRun(status.agent) ?? null;
  const refusal =
    status.connected && last_run?.reason ? [`Its last run was refused: ${last_run.reason}`] : [];
  return {
    ...status,
    problems: [...status.problems, ...refusal],
    url: server ? clientOf(server).url : null,
    last_run,
    last_heard: await lastHeard(server ?? fallback, status.agent),
  };
}

/** Checks each server that a hook sends to, and the one that the flags name. It changes nothing. */
export async function checkUp({ url, key, project }: ServerFlags) {
  const statuses = agentStatuses().map((status) => ({
    ...status,
    server: status.server && { ...status.server, key: key ?? status.server.key },
  }));
  const hooked = statuses.flatMap(({ server }) => server ?? []);
  const named = { url: new URL(connect({ url: url ?? DEFAULT_URL }).url), key, project };
  const all = url || hooked.length === 0 ? [named, ...hooked] : hooked;
  const distinct = new Map(all.map((server) => [`${server.url.href} ${server.project}`, server]));
  const [servers, agents] = await Promise.all([
    Promise.all([...distinct.values()].map(checkServer)),
    Promise.all(statuses.map((status) => checkAgent(status, all[0] ?? named))),
  ]);
  return { ok: [...servers, ...agents].every(({ problems }) => problems.length === 0), servers, agents };
}
