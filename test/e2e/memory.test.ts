import { describe, expect, test } from 'vitest';
import { launch, MODES, trimtab, up, upIn } from './harness.ts';
import { ANSWER, startMockModel } from './memory/mock-model.ts';
import { run, SECRET, stuck } from './memory/runs.ts';

const post = async (server, path, body) => (await server.request('POST', path, body)).body;
const all = (server, query = '') => server.list(`/v1/trajectories/?limit=2${query}`);
const processed = async (server) => (await all(server)).filter(({ processed_by }) => processed_by);
const summaries = ({ requests }) => requests.filter(({ path }) => path.endsWith('completions'));

describe.each(MODES)('in %s mode', (mode) => {
  test('runs are captured, processed, changed and erased, and a rebuild gives the same without a model', async (context) => {
    const model = await startMockModel();
    const settings = {
      processing: { url: model.url, model: 'judge' },
      embeddings: { url: model.url, model: 'small' },
    };
    const env = { TRIMTAB_EMBEDDINGS_PROVIDER: 'openai', OPENAI_API_KEY: 'not-for-trimtab' };
    const server = await upIn(mode, context, { settings, env });
    const second = mode === 'cluster' ? launch(['run', 'curator'], { env: server.env }) : undefined;
    await second?.printed(/started/);
    const runs = ['kept', 'edited', 'deleted', 'erased'].flatMap((id) => run(id, `Fix the login for ${id}`));
    await server.send([...runs, ...runs, ...stuck('stuck'), { type: 'session_ended', session_id: 'stuck' }]);
    await expect.poll(async () => (await processed(server)).length).toBe(5);
    const of = Object.fromEntries((await all(server)).map((found) => [found.session_id, found]));

    expect(of.kept).toMatchObject({
      agent_id: 'coder',
      searchable_summary: ANSWER.summary,
      outcome_score: 0.9,
      processed_by: 'judge',
      embedding_model: 'small',
      data: {
        run_id: 'kept',
        metadata: {
          duration_ns: 4e9,
          status: 'completed',
          step_count: 3,
          tools_used: ['bash', 'edit'],
          total_tokens: 120,
          models: ['gpt-4o'],
        },
        outcome: { type: 'success', confidence: 0.8 },
      },
    });
    expect(of.kept.data.turns[0]).toMatchObject({
      model: 'gpt-4o',
      input_tokens: 100,
      messages: [
        {
          role: 'user',
          timestamp: '2026-01-05T10:00:00.000Z',
          content: [{ type: 'text', text: 'Fix the login for kept' }],
        },
        {
          role: 'assistant',
          tool_calls: [{ type: 'function', function: { name: 'bash', arguments: '{"command":"pytest"}' } }],
        },
        { role: 'tool', is_error: true },
      ],
    });
    expect(of.stuck.data.outcome.type).toBe('partial_success');
    expect(of.stuck.data.outcome.reasoning.join()).toMatch(/raised an alarm/);

    const path = (id) => `/v1/trajectories/${id}`;
    const made = await server.request('POST', path(''), {
      agent_id: 'writer',
      data: { note: `use ${SECRET}` },
    });
    expect(made).toMatchObject({
      status: 201,
      body: { agent_id: 'writer', data: { note: expect.stringContaining('masked') } },
    });
    expect((await all(server, '&agent_id=writer')).map(({ id }) => id)).toEqual([made.body.id]);
    await server.request('PATCH', path(of.edited.id), { data: { mine: true } });
    expect(await server.get(path(of.edited.id))).toMatchObject({
      data: { mine: true },
      created_at: of.edited.created_at,
    });
    expect((await server.request('DELETE', path(of.deleted.id))).status).toBe(204);
    expect((await server.request('GET', path(of.deleted.id))).status).toBe(404);
    expect((await server.request('GET', `${path(of.kept.id)}?project=other`)).status).toBe(404);

    // More events would have these captured again, were it not for what the client did.
    await server.send(
      ['edited', 'deleted'].map((session_id) => ({
        type: 'message',
        session_id,
        role: 'user',
        content: 'Thanks',
      })),
    );
    await server.request('DELETE', '/v1/sessions/erased');
    await expect
      .poll(async () => (await processed(server)).map(({ session_id }) => session_id).sort())
      .toEqual(['edited', 'kept', 'stuck', made.body.id]);
    const state = async (running) => [
      await all(running),
      (await post(running, '/v1/turns/search', { query: 'login thanks erased' })).results,
    ];
    await expect.poll(async () => (await state(server))[1].length).toBe(5);
    const before = await state(server);
    await Promise.all([server.stop(), second?.stop()]);
    const asked = summaries(model).length;
    expect(JSON.stringify(model.requests)).not.toMatch(new RegExp(`${SECRET}|not-for-trimtab`));

    expect(await trimtab(['rebuild', '--data', server.data], { env: server.env })).toMatchObject({ code: 0 });
    const again = await up({ env: server.env, data: server.data });
    expect(await state(again)).toEqual(before);
    await again.send(run('later', 'Once the earlier jobs are done'));
    await expect.poll(async () => (await processed(again)).length).toBe(5);
    expect((await all(again)).slice(1)).toEqual(before[0]);
    expect(summaries(model)).toHaveLength(asked + 1);
    await again.stop();
  });
});

test('a failed model leaves a trajectory to be tried again, and a new embedding model embeds it anew', async () => {
  const model = await startMockModel();
  const env = { TRIMTAB_EMBEDDINGS_PROVIDER: 'openai', ENABLE_TRAJECTORY_CAPTURE: 'false' };
  const settings = (name, background) => ({
    processing: { url: model.url, model: 'judge', background },
    embeddings: { url: model.url, model: name },
  });
  const first = await up({ env, settings: settings('old', false) });
  await first.send(run('uncaptured', 'Fix the login'));
  const { id } = await post(first, '/v1/trajectories', { agent_id: 'a', data: {} });
  model.scripted.push({ status: 400, body: { error: 'too long' } });
  expect(await first.request('POST', `/v1/trajectories/${id}/process`)).toMatchObject({
    status: 502,
    body: { message: expect.stringContaining('too long') },
  });
  expect(await post(first, `/v1/trajectories/${id}/process`)).toMatchObject({
    processed_by: 'judge',
    embedding_model: 'old',
  });
  await first.stop();

  model.scripted.push({ status: 400 });
  const second = await up({ env, settings: settings('new', true), data: first.data });
  await expect
    .poll(async () => (await all(second)).map(({ embedding_model }) => embedding_model))
    .toEqual(['new']);
  expect(second.output.stderr).toContain('will be processed later, because new answered 400');
  expect(summaries(model)).toHaveLength(2);
  expect(await post(second, '/v1/trajectories/search', { query: 'login' })).toMatchObject({
    mode: 'semantic',
    results: [{ similarity: expect.closeTo(1) }],
  });
  await second.stop();
});
