import { OutageError } from '@trimtab/events';
import fastify from 'fastify';
import { serializerCompiler, validatorCompiler } from 'fastify-type-provider-zod';
import { Registry } from 'prom-client';
import { expect, test } from 'vitest';
import { SAMPLES, story } from '../../../../libs/formats/test/samples.ts';
import { sendError } from '../errors.ts';
import { createOtlpReceiver } from '../receive/otlp.ts';
import { traceRoutes } from './traces.ts';

test('an outage is a 503 that an exporter retries, and the retry brings every event', async () => {
  const offered = [];
  async function intake(events) {
    if (offered.push(events) === 1) throw new OutageError('Kafka', new Error('down'));
  }
  const app = fastify().setValidatorCompiler(validatorCompiler).setSerializerCompiler(serializerCompiler);
  app.setErrorHandler(sendError).decorateRequest('project', 'default');
  traceRoutes(app, { receivers: { otlp: createOtlpReceiver(intake) }, metrics: new Registry() });
  const post = () => app.inject({ method: 'POST', url: '/v1/traces', payload: SAMPLES.otlp[0] });

  const refused = await post();
  expect([refused.statusCode, refused.headers['retry-after'], refused.json().code]).toEqual([503, '1', 14]);
  expect((await post()).statusCode).toBe(200);
  expect(offered[1]).toEqual(offered[0]);
  expect(story(offered[1])[0]).toBe('- session_started Search');
});
