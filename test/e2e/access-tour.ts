import { failingRun } from './privacy-stores.ts';

const json = (body) => () => body;
const PUBLIC = { roles: 'public' };
const READ = { roles: ['read', 'admin'] };
const ADMIN = { roles: ['admin'], writes: true };
const INGEST = { roles: ['ingest', 'admin'], writes: true };
const search = json({ query: 'feed the animals' });

function spans(session) {
  const attributes = Object.entries({
    'gen_ai.operation.name': 'execute_tool',
    'gen_ai.conversation.id': session,
    'gen_ai.tool.name': 'bash',
  }).map(([key, stringValue]) => ({ key, value: { stringValue } }));
  const span = {
    traceId: 'a'.repeat(32),
    spanId: 'b'.repeat(16),
    startTimeUnixNano: '1',
    endTimeUnixNano: '2',
    attributes,
  };
  return { resourceSpans: [{ scopeSpans: [{ spans: [span] }] }] };
}

/**
 * One good request for every operation of the api, and the roles that should be let in. It is written by hand, to
 * hold the routes to. Those that remove things come last.
 */
const OPERATIONS = {
  'GET /healthz': PUBLIC,
  'GET /readyz': PUBLIC,
  'GET /metrics': PUBLIC,
  'GET /openapi.json': PUBLIC,
  'GET /v1/stream': { ...READ, endless: true },
  'GET /v1/agents': READ,
  'GET /v1/facets': READ,
  'GET /v1/projects': READ,
  'GET /v1/overview': READ,
  'GET /v1/errors': READ,
  'GET /v1/errors/runs': { ...READ, query: '?tool=bash' },
  'GET /v1/sessions': READ,
  'GET /v1/sessions/{id}': READ,
  'GET /v1/sessions/{id}/context': { roles: ['ingest', 'read', 'admin'] },
  'GET /v1/sessions/{id}/events': READ,
  'GET /v1/sessions/{id}/events/{event_id}': READ,
  'GET /v1/sessions/{id}/assessments': READ,
  'GET /v1/sessions/{id}/export': READ,
  'GET /v1/sessions/{id}/turns': READ,
  'GET /v1/sessions/{id}/tree': READ,
  'GET /v1/sessions/{id}/same-task': READ,
  'GET /v1/history': READ,
  'GET /v1/lessons': READ,
  'POST /v1/lessons/search': { ...READ, body: json({ error: 'No module named pytest' }) },
  'GET /trajectory-api/workflows': READ,
  'GET /trajectory-api/workflows/{slug}': { ...READ, query: '?format=json' },
  'GET /trajectory-api/context-stats': { ...READ, query: '?format=json' },
  'GET /trajectory-api/traces/{id}': { ...READ, query: '?format=json' },
  'GET /trajectory-api/loops/{id}': { ...READ, query: '?format=json' },
  'GET /v1/report': READ,
  'GET /v1/patterns': READ,
  'GET /v1/trajectories': READ,
  'GET /v1/trajectories/{id}': READ,
  'POST /v1/trajectories/search': { ...READ, body: search },
  'POST /v1/turns/search': { ...READ, body: search },
  'POST /v1/examples': { ...READ, body: json({ query: 'feed the animals', min_score: 0 }) },
  'POST /v1/sql': { roles: ['admin'], body: json({ query: 'SELECT * FROM tool_calls ORDER BY ALL' }) },
  'POST /v1/events': {
    ...INGEST,
    body: (session_id) => ({ type: 'tool_invoked', session_id, name: 'bash' }),
  },
  'POST /v1/events/lookup': {
    roles: ['ingest', 'admin'],
    body: (session_id) => ({ session_id, event_ids: ['start'] }),
  },
  'POST /v1/import/lookup': {
    roles: ['ingest', 'admin'],
    body: (session_id) => ({ session_ids: [session_id] }),
  },
  'POST /v1/import': {
    ...INGEST,
    body: (session_id) => ({ type: 'tool_invoked', session_id, name: 'bash' }),
  },
  'POST /v1/traces': { ...INGEST, body: spans },
  'POST /v1/logs': { ...INGEST, body: json({ resourceLogs: [] }) },
  'POST /v1/trajectories': { ...INGEST, body: (session_id) => ({ agent_id: 'coder', session_id, data: {} }) },
  'POST /v1/sessions/{id}/verdict': { ...INGEST, body: json({ outcome: 'failure' }) },
  'POST /v1/sessions/{id}/assessments/{assessment_id}/rating': {
    ...INGEST,
    absent: true,
    body: json({ rating: 'wrong' }),
  },
  'POST /v1/trajectories/{id}/process': ADMIN,
  'PATCH /v1/trajectories/{id}': { ...ADMIN, body: json({ data: { changed: true } }) },
  'DELETE /v1/trajectories/{id}': ADMIN,
  // One run makes no lesson, so whoever is let in is told that there is none.
  'DELETE /v1/lessons/{id}': { ...ADMIN, absent: true },
  'DELETE /v1/sessions/{id}': ADMIN,
  'POST /v1/erasures': { ...ADMIN, body: (session_id) => ({ session_ids: [session_id] }) },
};

export const TOURED = Object.keys(OPERATIONS);

export const operationsIn = (description) =>
  Object.entries(description.paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => `${method.toUpperCase()} ${path}`),
  );

/** Every operation, aimed at one session that `runOf` made, and at its trajectory. */
export function tour(session: string, trajectory: string) {
  return Object.entries(OPERATIONS).map(([name, { query = '', body, ...traits }]) => {
    const [method, template] = name.split(' ');
    const path = template
      .replace('trajectories/{id}', `trajectories/${trajectory}`)
      .replace('traces/{id}', `traces/trace-${session}`)
      .replace('{slug}', `flow-${session}`)
      .replace('{event_id}', 'e4')
      .replace('{assessment_id}', 'none')
      .replace('{id}', session);
    return { name, method, template, path: path + query, body: body?.(session), ...traits };
  });
}

export const runOf = (session: string, animal: string) =>
  failingRun(session, `feed the animals, first the ${animal}`);

/** Like `request` of the harness, but it hangs up on a stream, and leaves JSON Lines as text. */
export async function visit(url: string, { method, path, body, endless }, headers = {}) {
  const content = body && {
    headers: { ...headers, 'content-type': 'application/json' },
    body: JSON.stringify(body),
  };
  const response = await fetch(url + path, { method, headers, ...content });
  const type = response.headers.get('content-type')?.split(';')[0];
  const text = endless && response.ok ? await response.body.cancel().then(() => '') : await response.text();
  return { status: response.status, type, body: type === 'application/json' ? JSON.parse(text) : text };
}

export async function trajectoryOf(client, session: string): Promise<string> {
  return (await client.get(`/v1/trajectories?session_id=${session}`)).items[0].id;
}
