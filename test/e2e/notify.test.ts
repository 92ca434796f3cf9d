import { createHmac } from 'node:crypto';
import { expect, onTestFinished, test } from 'vitest';
import { freePort, startReceiver } from '../rig/index.ts';
import { clusterEnv, jsonLines, launch, MODES, tempDir, tempFile, trimtab, up } from './harness.ts';

async function receiver(...replies) {
  const started = await startReceiver(...replies);
  onTestFinished(started.stop);
  return started;
}

const overspends = (session_id, fields = {}) =>
  [
    { type: 'session_started', agent_id: 'ci-web', task: 'Fix the login test', labels: { user: 'ada' } },
    { type: 'tool_invoked', name: 'bash', params: { command: 'pytest' } },
    { type: 'llm_called', model: 'gpt-4o', prompt_tokens: 900, completion_tokens: 100, cost_usd: 6.5 },
  ].map((event) => ({ ...event, session_id, ...fields }));

test.for(MODES)(
  "in %s mode a policy's overspent budget raises a signed webhook, across kill -9, and the past raises none",
  async (mode, context) => {
    const [hook, dead] = [await receiver(), await receiver()];
    dead.reply = 503;
    const notify = [
      { name: 'pager', url: hook.url, secret: hook.secret },
      { url: dead.url, format: 'slack' },
    ];
    const notifying = { TRIMTAB_NOTIFY: JSON.stringify(notify), TRIMTAB_PUBLIC_URL: 'https://trimtab.test/' };
    const env = {
      ...(mode === 'cluster' && (await clusterEnv(context))),
      TRIMTAB_AGENTS: '[{match: {agent_id: "ci-*"}, budget: {max_cost_usd: 5}}]',
      TRIMTAB_LOG_LEVEL: 'debug',
    };
    const data = tempDir();
    const notifiers = [];
    let server = mode === 'cluster' ? await up({ env }) : undefined;
    async function startNotifier() {
      if (mode === 'local') server = await up({ data, env: { ...env, ...notifying } });
      const notifier =
        mode === 'local' ? server : launch(['run', 'notifier'], { env: { ...env, ...notifying } });
      await notifier.printed(/"msg":"started"|listening on/);
      notifiers.push(notifier);
      return notifier;
    }

    const first = await startNotifier();
    await server.send(overspends('a/b'));
    await expect.poll(hook.alarms).toEqual([
      {
        assessment_id: expect.any(String),
        session_id: 'a/b',
        project: 'default',
        observer_name: 'Resources',
        severity: 'warning',
        summary: 'You have exhausted your cost budget.',
        call_index: 1,
        timestamp: expect.any(String),
        agent_id: 'ci-web',
        task: 'Fix the login test',
        labels: { user: 'ada' },
        cost_usd: 6.5,
        tokens_used: 1000,
        feedback_withheld: false,
        link: 'https://trimtab.test/sessions/a%2Fb?call=1',
      },
    ]);
    const [{ headers, text }] = hook.requests;
    const hmac = createHmac('sha256', Buffer.from(hook.secret.slice('whsec_'.length), 'base64'));
    hmac.update(`${headers['webhook-id']}.${headers['webhook-timestamp']}.${text}`);
    expect(headers['webhook-signature']).toBe(`v1,${hmac.digest('base64')}`);

    // It dies with a message on its way.
    hook.reply = 'hang';
    await server.send(overspends('killed'));
    const cutOff = () => hook.requests.filter(({ text }) => text.includes('killed'));
    await expect.poll(() => cutOff().length).toBeGreaterThan(0);
    await first.stop('SIGKILL');
    hook.reply = 200;
    const second = await startNotifier();
    await expect.poll(hook.sessions).toContain('killed');
    expect(new Set(cutOff().map((request) => request.headers['webhook-id'])).size).toBe(1);

    await expect.poll(() => second.output.stderr).toContain('cannot deliver (HTTP 503)');
    expect(await server.get('/readyz')).toMatchObject({ ready: true });
    for (const stopped of await Promise.all([...new Set([second, server])].map((one) => one.stop())))
      expect(stopped.code).toBe(0);
    const seen = hook.alarms().length;
    expect(await trimtab(['rebuild', '--only', 'state', '--data', data], { env })).toMatchObject({ code: 0 });
    server = await up({ data, env: { ...env, ...notifying } });
    const old = [
      ...overspends('an-hour-ago', { timestamp: Date.now() - 3_600_000 }),
      ...overspends('untimed'),
    ];
    expect(await server.trimtab(['import', tempFile('old.jsonl', jsonLines(old))])).toMatchObject({
      code: 0,
    });
    await server.send(overspends('new'));
    const outcomes = async () => (await server.get('/metrics')).match(/(?<="pager",outcome=).*/g)?.sort();
    await expect.poll(outcomes).toEqual(['"delivered"} 1', '"duplicate"} 2', '"history"} 2']);
    expect(hook.sessions().slice(seen)).toEqual(['new']);

    const told = [
      await server.get('/metrics'),
      ...[...notifiers, server].map(({ output }) => output.stderr),
    ].join();
    expect(told).toMatch(/trimtab_lag_records\{group="notifier.slack-\w{8}",topic="assessments"\} [1-9]/);
    for (const { url, secret } of [hook, dead])
      for (const part of [new URL(url).host, new URL(url).pathname, secret]) expect(told).not.toContain(part);
    await server.stop();
  },
);

test('notify test sends each receiver a sample, and says which failed and why', async () => {
  const [hook, slack, moved] = [await receiver(), await receiver(), await receiver([301, { location: '/' }])];
  const oldSecret = `whsec_${btoa('the secret before this one')}`;
  const notify = [
    { name: 'hook', url: hook.url.replace('//', '//ada:p%40ss@'), secret: [oldSecret, hook.secret] },
    { name: 'slack', url: slack.url, format: 'slack' },
    { name: 'moved', url: moved.url },
    { name: 'closed', url: `http://127.0.0.1:${await freePort()}/` },
  ];
  const env = { TRIMTAB_NOTIFY: JSON.stringify(notify) };
  const [all, one, unknown, none] = await Promise.all([
    trimtab(['notify', 'test'], { env }),
    trimtab(['notify', 'test', 'slack', '--json'], { env }),
    trimtab(['notify', 'test', 'other'], { env }),
    trimtab(['notify', 'test']),
  ]);
  expect([all.code, all.stdout.trimEnd().split('\n')]).toEqual([
    1,
    [
      'hook: delivered (HTTP 200)',
      'slack: delivered (HTTP 200)',
      'moved: FAILED (HTTP 301, and redirects are not followed)',
      'closed: FAILED (no answer: ECONNREFUSED)',
    ],
  ]);
  expect(hook.sessions()).toEqual(['sample']);
  expect(hook.requests[0].headers).toMatchObject({
    authorization: `Basic ${btoa('ada:p@ss')}`,
    'webhook-signature': expect.stringMatching(/^v1,\S+ v1,\S+$/),
  });
  expect([one.code, JSON.parse(one.stdout)]).toEqual([
    0,
    [{ receiver: 'slack', delivered: true, answer: 'HTTP 200' }],
  ]);
  expect(unknown).toMatchObject({ code: 1, stderr: expect.stringContaining('There are: hook, slack') });
  expect(none).toMatchObject({ code: 1, stderr: expect.stringContaining('no receiver') });
});
