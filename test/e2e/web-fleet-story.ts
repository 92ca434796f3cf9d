import { bash, of } from './web-story.ts';

// Two weeks of a small fleet. Version 2 of the coder came this week, and fails far more often.

const HOUR_MS = 3_600_000;
export const NOW = Date.now();
export const LONG_NAME = 'migrate-the-billing-service-to-the-new-ledger-and-backfill-every-invoice';

const missing = (id) => bash(`python ${id}.py`, "ModuleNotFoundError: No module named 'yaml'", false);
const mended = (id) => [
  missing(id),
  bash('pip install pyyaml', 'Installed'),
  bash(`python ${id}.py`, 'done'),
];
const denied = { type: 'tool_invoked', name: 'deploy', output: 'Error: permission denied', success: false };

function run(id, { agent_id, version, hoursAgo, cost_usd, calls = [], verdict, seconds = 10 }) {
  const start = NOW - hoursAgo * HOUR_MS;
  const events = [
    { type: 'session_started', agent_id, task: `Write ${id}`, labels: version && { version } },
    ...(cost_usd ? [{ type: 'llm_called', model: 'gpt-4o', prompt_tokens: 100, cost_usd }] : []),
    ...calls,
  ];
  return of(id, [
    ...events.map((event) => ({ ...event, timestamp: start })),
    { type: 'session_ended', timestamp: start + seconds * 1000 },
    { type: 'verdict_given', outcome: verdict },
  ]);
}

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at)).flat();

export const FLEET = [
  ...times(16, (at) =>
    run(`old-${at}`, {
      agent_id: 'coder',
      version: '1',
      hoursAgo: 200 + at,
      cost_usd: 1,
      verdict: 'success',
    }),
  ),
  ...times(16, (at) =>
    run(`new-${at}`, {
      agent_id: 'coder',
      version: '2',
      hoursAgo: 30 + at,
      cost_usd: at === 9 ? 1.5 : 1,
      seconds: at === 5 ? 900 : 10,
      calls: at < 2 ? mended(`new-${at}`) : at === 2 ? [bash('ls', 'app'), denied, denied, denied] : [],
      verdict: at < 2 ? 'success' : 'failure',
    }),
  ),
  ...times(4, (at) => run(`doc-${at}`, { agent_id: LONG_NAME, hoursAgo: 2 + at, verdict: 'success' })),
];

const called = (cost_usd, capability?) => ({
  type: 'llm_called',
  model: 'gpt-4o',
  prompt_tokens: 1000,
  cost_usd,
  capability,
});

/** Its first model call is stored before the start that names its trace. */
export const EARLY_CALL = of('early', [called(1)]);
export const LATE_START = of('early', [
  { type: 'session_started', trace_id: 'ledger' },
  { type: 'workflow_updated', slug: LONG_NAME, status: 'implementing' },
  called(2, 'coding'),
]);
