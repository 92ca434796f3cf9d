import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { assessmentToJson, eventToJson } from '@trimtab/events';
import { createAssessmentCodec, createEventCodec } from '@trimtab/events/avro';
import { renderContext, restore } from '@trimtab/observers';
import { openRedisState } from '@trimtab/state/redis';
import { Redis } from 'ioredis';
import { describe, expect, test } from 'vitest';
import { tempDir, trimtab, up } from '../e2e/harness.ts';
import { ROOT, runTool, uniqueNamespace, useServers } from '../rig/index.ts';
import { failingTest, LONG_RUN, STORY } from './story.ts';

const FIXTURES = join(ROOT, 'test', 'releases', 'fixtures');

describe.each(readdirSync(FIXTURES))('what release %s stored', (release) => {
  const text = (name) => readFileSync(join(FIXTURES, release, name), 'utf8');
  const answers = JSON.parse(text('answers.json'));
  const hasLongRun = existsSync(join(FIXTURES, release, 'log.json'));

  test('its data folder opens whole, goes on where it left off, and can be rebuilt from its log', async () => {
    const data = tempDir();
    await runTool('tar', ['-xzf', join(FIXTURES, release, 'data.tar.gz'), '-C', data]);
    let server = await up({ data });
    for (const [path, answer] of Object.entries(answers))
      expect(await server.get(path), path).toMatchObject(answer);
    const found = await server.request('POST', '/v1/turns/search', { query: 'onion' });
    expect(found.body.results).toMatchObject([{ record: { session_id: 'ended' } }]);

    await server.send([
      ...(hasLongRun ? LONG_RUN.slice(0, 3) : []),
      ...STORY,
      { ...failingTest(4), session_id: 'stuck', timestamp: '2026-01-05T10:00:06Z' },
    ]);
    const next = await server.contextAfter('stuck', 'call-4');
    expect(next).toMatchObject({
      call_index: 4,
      context: expect.stringMatching(/exhausted your tool call budget[\s\S]*### Stall/),
    });
    const expectLongRun = async () =>
      expect(await server.get('/v1/sessions/long')).toMatchObject({
        event_count: LONG_RUN.length,
        verdict: { outcome: 'failure' },
        live: { call_index: 3, ended: true },
      });
    if (hasLongRun) await expectLongRun();
    await server.stop();

    expect(await trimtab(['rebuild', '--data', data])).toMatchObject({ code: 0 });
    server = await up({ data });
    expect(await server.get('/v1/sessions/ended/events')).toMatchObject(answers['/v1/sessions/ended/events']);
    expect(await server.get('/v1/sessions/stuck')).toMatchObject({ tool_call_count: 4 });
    expect((await server.request('GET', '/v1/sessions/erased')).status).toBe(404);
    if (hasLongRun) await expectLongRun();
  });

  test('its Redis state opens', async (context) => {
    const [{ redis: url }, namespace] = [await useServers(context, 'redis'), uniqueNamespace()];
    const [client, state] = [new Redis(url), openRedisState({ url, namespace })];
    context.onTestFinished(() => Promise.all([client.quit(), state.close()]));
    for (const [key, dump] of Object.entries(JSON.parse(text('redis.json')))) {
      await client.restore(key.replace('trimtab', namespace), 0, Buffer.from(dump, 'base64'));
    }
    const [stuck, erased] = await state.load(
      ['stuck', 'erased'].map((session_id) => ({
        ref: { project: 'default', session_id },
        eventIds: ['call-3', 'call-4'],
      })),
    );
    expect(renderContext(restore(stuck.saved.snapshot))).toBe(answers['/v1/sessions/stuck/context'].context);
    expect([stuck.seen, erased.saved.snapshot]).toEqual([[true, false], null]);
    const end = hasLongRun
      ? JSON.parse(text('log.json')).end
      : JSON.parse(text('avro/records.json')).events.length;
    expect((await state.checkpoint(0)).offset).toBe(end);
    if (!hasLongRun) return;
    const ref = { project: 'default', session_id: 'long' };
    const [{ saved, seen }] = await state.load([{ ref, eventIds: ['call-3', 'call-4'] }]);
    expect([seen, saved.retiredIds.length]).toEqual([[true, false], 5 * LONG_RUN.length]);
    expect(restore(saved.snapshot, ref)).toMatchObject({ labels: { version: '2' }, call_index: 3 });
  });

  test('its Avro records decode', async () => {
    const records = JSON.parse(text('avro/records.json'));
    async function decode(createCodec, schema, values) {
      const codec = createCodec({ lookup: async () => text(`avro/${schema}.avsc`) });
      const { accepted } = await codec.decode(
        values.map((value) => ({ value: Buffer.from(value, 'base64') })),
      );
      expect(accepted).toHaveLength(values.length);
      return accepted.map(({ value }) => value);
    }
    const events = await decode(createEventCodec, 'event', records.events);
    expect(events.slice(0, STORY.length).map(eventToJson)).toMatchObject(STORY);
    const assessments = await decode(createAssessmentCodec, 'assessment', records.assessments);
    expect(assessments.map(assessmentToJson)).toMatchObject(answers['/v1/sessions/stuck/assessments'].items);
  });
});
