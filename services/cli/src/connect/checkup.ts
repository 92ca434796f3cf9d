import { Connection, type LastRun, loadLastRun, RefusedError, type Server, Spool } from '@trimtab/hook';
import { connect } from '../client.ts';
import type { ServerFlags } from '../options.ts';
import { hookFlagsOf } from './hook-flags.ts';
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

/** Without any password that the URL holds. */
const addressOf = ({ url }: Server) => `${url.origin}${url.pathname}`.replace(/\/$/, '');

/** Asks as a hook would. The commands' own client finds a local owner's token, and so passes where a hook does not. */
async function ask(server: Server, route: string, body?: object) {
  try {
    return await new Connection(server, TIMEOUT_MS).request(route, JSON.stringify(body));
  } catch (error) {
    if (error instanceof RefusedError) return error;
    throw error;
  }
}

async function checkServer(server: Server): Promise<ServerCheck> {
  const url = addressOf(server);
  const spool = new Spool(server);
  const answer = await ask(server, '/healthz');
  const health = answer instanceof RefusedError || !answer?.mode ? undefined : answer;
  const problems: string[] = [];
  if (!answer) problems.push('Start it with "trimtab up", or name another server with --url.');
  else if (!health) problems.push('Something answers there, but not as Trimtab does.');
  else {
    if (!(await ask(server, '/readyz'))) problems.push(`It is not ready. ${url}/readyz says why.`);
    // This needs the same role as sending events, and stores nothing. Release 0.1.0 does not have it.
    const probe = await ask(server, '/v1/events/lookup', { session_id: 'doctor', event_ids: [] });
    if (probe instanceof RefusedError && probe.status !== 404)
      problems.push(`It would refuse a hook's events: ${probe.message}`);
  }
  return {
    url,
    project: server.project ?? null,
    reachable: health !== undefined,
    version: health ? String(health.version) : null,
    mode: health ? String(health.mode) : null,
    spooled_events: spool.list().reduce((sum, { events }) => sum + events, 0),
    dropped_events: spool.dropped,
    problems,
  };
}

async function lastHeard(server: Server, agent_id: string): Promise<string | null> {
  const client = connect({ ...server, url: addressOf(server) });
  // Sessions are listed by their start, and an older one may have been resumed.
  const options = { query: { agent_id, limit: 200 }, signal: AbortSignal.timeout(TIMEOUT_MS) };
  try {
    const page = await client.request('/v1/sessions', options);
    const { items } = (await page.json()) as { items: { last_event_at: string }[] };
    return (
      items
        .map(({ last_event_at }) => last_event_at)
        .sort()
        .at(-1) ?? null
    );
  } catch {
    // The check of the server says why, and a key may rightly lack the role.
    return null;
  }
}

async function checkAgent({ server, ...status }: AgentStatus, fallback: Server): Promise<AgentCheck> {
  const last_run = loadLastRun(status.agent) ?? null;
  const refusal =
    status.connected && last_run?.reason ? [`Its last run was refused: ${last_run.reason}`] : [];
  return {
    ...status,
    problems: [...status.problems, ...refusal],
    url: server ? addressOf(server) : null,
    last_run,
    last_heard: await lastHeard(server ?? fallback, status.agent),
  };
}

/** Checks each server that a hook sends to, and the one that the flags name. It changes nothing. */
export async function checkUp({ url, key, project }: ServerFlags) {
  const named = hookFlagsOf({ url, key, project }).server;
  const statuses = agentStatuses().map((status) => ({
    ...status,
    server: status.server && { ...status.server, key: key ?? status.server.key },
  }));
  const hooked = statuses.flatMap(({ server }) => server ?? []);
  const all = url || hooked.length === 0 ? [named, ...hooked] : hooked;
  const distinct = new Map(all.map((server) => [`${server.url.href} ${server.project}`, server]));
  const [servers, agents] = await Promise.all([
    Promise.all([...distinct.values()].map(checkServer)),
    Promise.all(statuses.map((status) => checkAgent(status, all[0] ?? named))),
  ]);
  return { ok: [...servers, ...agents].every(({ problems }) => problems.length === 0), servers, agents };
}
