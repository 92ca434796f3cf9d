import fastify from 'fastify';
import { expect, test } from 'vitest';
import { digestOf } from './access/keys.ts';
import { guard } from './access.ts';

test.each([undefined, {}, { role: [] }])(
  'a route with the config %j stops the server from starting',
  (config) => {
    const app = fastify();
    guard(app, {});
    expect(() => app.get('/new', { config }, () => '')).toThrow('The route GET /new names no role.');
  },
);

test.each([
  ['127.0.0.1', 'localhost', '%2Fdata'],
  ['::ffff:127.0.0.1', '127.0.0.1:4318', '%2Fdata'],
  ['127.0.0.1', 'trimtab.example', undefined],
  ['192.0.2.1', 'localhost', undefined],
])('a caller from %s, to %s, is told of the folder %s', async (remoteAddress, host, folder) => {
  const app = fastify();
  const keys = [{ sha256: digestOf('key'), project: 'shop', roles: ['read'] }];
  guard(app, { keys, owner: { data: '/data', token: 'token' } });
  app.get('/', { config: { role: 'read' } }, () => '');
  const { statusCode, headers } = await app.inject({ url: '/', remoteAddress, headers: { host } });
  expect([statusCode, headers['trimtab-data-folder']]).toEqual([401, folder]);
});
