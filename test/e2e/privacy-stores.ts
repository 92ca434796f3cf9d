import { readTopic } from '@trimtab/log';
import { loadSettings } from '../../services/server/src/settings/index.ts';
import { openStores } from '../../services/server/src/stores.ts';

/** Looks into a stopped server's stores directly, past whatever its routes would hide. */
export async function inspect(server, sessionIds: readonly string[] = []) {
  const stores = openStores(loadSettings({ data: server.data }, server.env));
  try {
    const [warehouse, state, log] = [await stores.warehouse(), await stores.state(), await stores.log()];
    const names = await warehouse.query(
      "SELECT name FROM system.tables WHERE database = currentDatabase() AND engine LIKE '%MergeTree' AND name != 'migrations'",
    );
    const tables = {};
    for (const { name } of names) {
      const settings = { apply_deleted_mask: 0, asterisk_include_materialized_columns: 1 };
      tables[name] = JSON.stringify(
        await warehouse.query('SELECT * FROM {name:Identifier}', { name }, { settings }),
      );
    }
    const sessions = await state.load(
      sessionIds.map((session_id) => ({ ref: { project: 'default', session_id }, eventIds: [] })),
    );
    const topics = { events: '', assessments: '' };
    for (const topic of Object.keys(topics)) {
      await readTopic(log, topic, ({ records }) => {
        topics[topic] += records.map(({ value }) => value).join('\n');
      });
    }
    const states = sessions.map(({ saved }) => Buffer.from(saved?.snapshot ?? []).toString());
    return { tables, states, topics };
  } finally {
    await stores.close();
  }
}

/** The names of the places whose text matches. */
export const holding = (places: Record<string, string>, pattern: RegExp) =>
  Object.keys(places).filter((name) => pattern.test(places[name]));

/** A finished run that raises an alarm, and so reaches every table. */
export function failingRun(session_id: string, text: string) {
  const call = {
    type: 'tool_invoked',
    name: 'bash',
    params: { command: text },
    output: text,
    success: false,
  };
  return [
    { type: 'session_started', agent_id: 'coder', task: text },
    { type: 'workflow_updated', slug: `flow-${session_id}`, status: 'implementing' },
    { type: 'message', role: 'user', content: text },
    { type: 'llm_called', model: 'gpt-4o', capability: 'coding', prompt_tokens: 900, context_budget: 8000 },
    ...Array.from({ length: 6 }, () => call),
    { type: 'message', role: 'assistant', content: text },
    { type: 'turn_ended', turn_idx: 0, iterations: 6 },
    { type: 'session_ended', status: 'completed', answer: text },
  ].map((event, at) => ({ ...event, session_id, trace_id: `trace-${session_id}`, event_id: `e${at}` }));
}

/** Whether every worker has been through a finished session. */
export async function isStored(client, session_id: string): Promise<boolean> {
  const [assessments, trajectories, session] = await Promise.all([
    client.request('GET', `/v1/sessions/${session_id}/assessments`),
    client.request('GET', `/v1/trajectories?session_id=${session_id}`),
    client.request('GET', `/v1/sessions/${session_id}`),
  ]);
  return (
    assessments.body.items?.length > 0 &&
    typeof trajectories.body.items?.[0]?.searchable_summary === 'string' &&
    session.body.status === 'completed'
  );
}
