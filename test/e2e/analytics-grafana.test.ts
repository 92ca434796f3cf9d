import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createClient } from '@clickhouse/client';
import { parseAssessment, parseEvent } from '@trimtab/events';
import { createAssessmentCodec, createEventCodec } from '@trimtab/events/avro';
import { openEmbeddedLog } from '@trimtab/log/embedded';
import { maskCredentials } from '@trimtab/mask';
import { createPrice } from '@trimtab/pricing';
import { startSink } from '@trimtab/sink';
import { migrate } from '@trimtab/warehouse';
import { openServerWarehouse } from '@trimtab/warehouse/server';
import { open } from 'lmdb';
import { pino } from 'pino';
import { Registry } from 'prom-client';
import { expect, test, vi } from 'vitest';
import { parse, stringify } from 'yaml';
import { renderDashboards } from '../../deploy/grafana/src/index.ts';
import { hasTool, ROOT, runTool, startClickHouse } from '../rig/index.ts';
import { SETTINGS, STORY } from './analytics-story.ts';
import { tempDir, up } from './harness.ts';

// No Grafana server runs here. Its part is played by expanding the plugin's macros as the plugin does.

const GRAFANA = join(ROOT, 'deploy', 'grafana');
const read = (...path) => readFileSync(join(GRAFANA, ...path), 'utf8');
const dashboards = readdirSync(join(GRAFANA, 'dashboards')).map((file) =>
  JSON.parse(read('dashboards', file)),
);
const { datasources } = parse(read('provisioning', 'datasources', 'trimtab.yaml'));
const targets = dashboards.flatMap(({ uid, panels }) =>
  panels.flatMap(({ title, targets }) =>
    targets.map((target) => ({ ...target, panel: `${uid.slice(8)}: ${title}` })),
  ),
);

const HOUR = '2026-02-21 10:00:00';
const [FROM, TO] = ['10:00', '11:00'].map((time) => Date.parse(`2026-02-21T${time}Z`) / 1000);

const expand = (sql, project) =>
  sql
    .replace(/\$__timeFilter\((\w+)\)/g, `$1 >= toDateTime(${FROM}) AND $1 <= toDateTime(${TO})`)
    .replace(/\$__timeInterval\((\w+)\)/g, 'toStartOfInterval(toDateTime($1), INTERVAL 3600 second)')
    .replace(/\$\{project:sqlstring\}/g, `'${project}'`);

const atTime = (rows) => rows.map((row) => [HOUR, ...row]);

const EXPECTED = {
  'fleet: Active sessions': [[4]],
  'fleet: Still running': [[2]],
  'fleet: Sessions with an alarm': [[25]],
  'fleet: Tool calls that fail': [[85.7]],
  'fleet: Sessions started, by status': atTime([
    ['completed', 1],
    ['failed', 1],
    ['running', 2],
  ]),
  'fleet: Alarms by observer': atTime([['ErrorCascade', 1]]),
  'fleet: Failing tools': [['bash', 7, 6, 85.7]],
  'fleet: Sessions by label': [['version', '2', 1, 1, 0, 0.7425, 1]],
  'fleet: Sessions with the most alarms': [['coder', 'coder', 'failed', 'warning', 1, 'Build the login']],
  'cost: Cost': [[1.41545]],
  'cost: Unpriced calls': [[3]],
  'cost: Tokens': [[300_115]],
  'cost: Prompt tokens from a cache': [[20.3]],
  'cost: Cost by model': atTime([
    ['house-model', 0.9153],
    ['unnamed', 0.50015],
  ]),
  'cost: Workflow tokens by phase': atTime([
    ['execution', 188_561],
    ['planning', 18_675],
    ['review', 42_879],
  ]),
  'cost: By workflow': [
    ['add-user-authentication', 19, 240_794, 0.9153, 0],
    ['quick fix', 4, 9321, 0.5, 3],
  ],
  'cost: By phase': [
    ['execution', 13, 188_561, 0.74248, 1],
    ['review', 6, 42_879, 0.608142, 1],
    ['planning', 4, 18_675, 0.064678, 1],
  ],
  'cost: By model': [
    ['house-model', 19, 240_794, 0.9153, 0],
    [null, 2, 59_000, 0.50015, 0],
    ['nobody-knows', 3, 321, null, 3],
  ],
  'cost: By agent': [
    ['coder', 16, 197_881, 1.24248, 3],
    ['architect', 7, 52_234, 0.17282, 0],
    [null, 1, 50_000, 0.00015, 0],
  ],
  'context: Utilization': [[15.9]],
  'context: Fullest prompt': [[56.3]],
  'context: Truncation rate': [[10]],
  'context: Calls with a budget': [[20]],
  'context: Utilization by capability': atTime([
    ['coding', 19.1],
    ['none', 11.1],
    ['odd', 56.3],
    ['planning', 7.9],
    ['writing', 17.5],
  ]),
  'context: Truncated calls by capability': atTime([['coding', 2]]),
  'context: By model': [
    [null, 1, 56.3, 56.3, 0],
    ['house-model', 19, 15.3, 19.1, 10.5],
  ],
  'context: Workflows by truncation': [
    ['add-user-authentication', 19, 15.3, 10.5],
    ['quick fix', 1, 56.3, 0],
  ],
  'feedback: Ended sessions, with feedback and without': [['given', 2, 50, 3.5, 3, 120_397]],
  'feedback: Turns, with examples and without': [
    ['given', 1, 100, 7, 0],
    ['none', 1, 0, 12, 6],
  ],
  'feedback: Failed tool calls in the five before and after a first alarm': [
    ['ErrorCascade', 'given', 1, 100, 75],
  ],
  "feedback: Agents' replies to feedback": atTime([['dismiss', 1]]),
};

/** The story, twice; the same again in another project; and a run outside the time range. */
async function fill(url) {
  const timestamp = '2026-02-21T10:09:00Z';
  const more = [
    {
      type: 'llm_called',
      session_id: 'dispatcher',
      event_id: 'c',
      timestamp,
      prompt_tokens: 50_000,
      cached_tokens: 50_000,
      cost_usd: 0.00015,
    },
    { type: 'feedback_replied', session_id: 'quick', event_id: 'r', timestamp, reply: 'dismiss' },
    { type: 'labels_updated', session_id: 'coder', event_id: 'l', timestamp, labels: { version: '2' } },
    { type: 'verdict_given', session_id: 'coder', event_id: 'v', timestamp, outcome: 'failure' },
  ];
  const old = STORY.map((event) => ({
    ...event,
    session_id: `old-${event.session_id}`,
    timestamp: '2026-01-01',
    trace_id: 'old',
    slug: 'old',
  }));
  const jsons = [
    ...STORY,
    ...more,
    ...STORY,
    ...STORY.map((event) => ({ ...event, project: "it's\\" })),
    ...old,
  ];
  const assessments = [
    ['Resources', 'info'],
    ['ErrorCascade', 'warning'],
  ].map(([observer_name, severity]) =>
    parseAssessment({
      assessment_id: severity,
      session_id: 'coder',
      observer_name,
      severity,
      call_index: 3,
      timestamp,
    }),
  );
  const root = open({ path: tempDir(), noSubdir: false, maxDbs: 32 });
  const [log, warehouse] = [openEmbeddedLog(root), await openServerWarehouse({ url })];
  await migrate(warehouse, join(ROOT, 'schemas', 'clickhouse'));
  await log.append(
    'events',
    await createEventCodec(log.schemas).encode(jsons.map((json) => parseEvent(json, {}))),
  );
  await log.append('assessments', await createAssessmentCodec(log.schemas).encode(assessments));
  const price = createPrice(SETTINGS.prices);
  const sink = await startSink({
    log,
    warehouse,
    price,
    mask: maskCredentials,
    logger: pino(),
    metrics: new Registry(),
  });
  await expect.poll(() => warehouse.query('SELECT 1 FROM assessments, sessions LIMIT 1')).toHaveLength(1);
  for (const stop of [() => sink.stop(), () => log.close(), () => root.close(), () => warehouse.close()])
    await stop();
}

test('the dashboards are as generated, and use the provisioned data sources', () => {
  for (const [file, json] of renderDashboards()) expect(read('dashboards', file)).toBe(json);
  expect(dashboards).toHaveLength(renderDashboards().length);
  const provisioned = datasources.map(({ type, uid }) => ({ type, uid }));
  for (const { datasource } of dashboards.flatMap(({ panels }) => panels))
    expect(provisioned).toContainEqual(datasource);
});

test('every SQL panel gives the right values to the provisioned user, who cannot write', async (context) => {
  const [{ jsonData, secureJsonData }] = datasources;
  const part = (name) => new RegExp(`<${name}>(.*)</${name}>`, 's').exec(read('clickhouse-user.xml'))[1];
  vi.stubEnv(secureJsonData.password.slice(1), 'a-password');
  const server = await startClickHouse({ usersXml: part('users'), profilesXml: part('profiles') });
  context.onTestFinished(() => server.stop());
  await fill(server.url);
  const client = createClient({
    url: server.url,
    username: jsonData.username,
    password: 'a-password',
    database: jsonData.defaultDatabase,
    clickhouse_settings: { max_execution_time: 64 },
    log: { level: 127 },
  });
  context.onTestFinished(() => client.close());
  const run = async (query) => (await client.query({ query, format: 'JSONCompactEachRow' })).json();

  const projects = await run(dashboards[0].templating.list[0].query);
  expect(projects.map(([, label]) => label)).toEqual(['default', "it's\\"]);
  const results = {};
  for (const { panel, rawSql } of targets.filter(({ rawSql }) => rawSql))
    results[panel] = await run(expand(rawSql, projects[0][0]));
  expect(results).toEqual(EXPECTED);
  const tokens = targets.find(({ panel }) => panel === 'cost: Tokens');
  expect(await run(expand(tokens.rawSql, projects[1][0]))).toEqual([[250_115]]);
  await expect(client.command({ query: 'TRUNCATE TABLE stored_events' })).rejects.toThrow(
    /readonly|privileges/,
  );
});

const expressions = targets.filter(({ expr }) => expr);

test('every metric that a panel names is one that a server has', async () => {
  const server = await up();
  const metrics = await server.get('/metrics');
  const names = expressions.flatMap(({ expr }) => expr.match(/trimtab_\w+/g));
  expect(names.length).toBeGreaterThan(10);
  for (const name of names) expect(metrics).toContain(`# TYPE ${name.replace(/_(bucket|count)$/, '')} `);
});

test('every PromQL panel gives the right values', async (context) => {
  if (!hasTool('promtool')) context.skip('promtool must be installed');
  const perSecond = (series, rate) => ({ series, values: `0+${rate * 60}x10` });
  const histogram = (name) =>
    [
      ['1', 2],
      ['2', 4],
      ['+Inf', 4],
    ].map(([le, rate]) => perSecond(`${name}_bucket{le="${le}"}`, rate));
  const input_series = [
    perSecond('trimtab_intake_events_total', 1),
    perSecond('trimtab_observer_records_total{outcome="applied"}', 2),
    perSecond('trimtab_observer_records_total{outcome="dead_lettered",reason="bad_avro"}', 4),
    perSecond('trimtab_sink_records_total{topic="events",outcome="refused"}', 8),
    perSecond('trimtab_sink_records_total{topic="assessments",outcome="unreadable"}', 16),
    perSecond('trimtab_http_request_duration_seconds_count{status="202"}', 32),
    { series: 'trimtab_observer_lag_records', values: '7x10' },
    { series: 'trimtab_sink_lag_records', values: '9x10' },
    ...['trimtab_event_to_assessment_seconds', 'trimtab_sink_batch_seconds'].flatMap(histogram),
  ];
  const values = {
    'taken in by the api': 1,
    'read by the observer': 6,
    'read by the sink': 8,
    observer: 7,
    sink: 9,
    p50: 1,
    p99: 1.98,
    '{{reason}}': 4,
    'refused by ClickHouse': 8,
    'unreadable assessments': 16,
    '{{status}}': 32,
  };
  const labels = { '{{reason}}': '{reason="bad_avro"}', '{{status}}': '{status="202"}' };
  const promql_expr_test = expressions.map(({ expr, legendFormat }) => ({
    expr: `round(${expr.replaceAll('$__rate_interval', '4m')}, 0.01)`,
    eval_time: '10m',
    exp_samples: [{ labels: labels[legendFormat] ?? '{}', value: values[legendFormat] }],
  }));
  const file = join(tempDir(), 'panels.yml');
  writeFileSync(file, stringify({ tests: [{ interval: '1m', input_series, promql_expr_test }] }));
  expect(await runTool('promtool', ['test', 'rules', file])).toContain('SUCCESS');
});
