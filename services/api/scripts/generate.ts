import { readFileSync, writeFileSync } from 'node:fs';
import { pino } from 'pino';
import { Registry } from 'prom-client';
import { type ApiOptions, createApi } from '../src/index.ts';

const root = new URL('../../../', import.meta.url);
const { version } = JSON.parse(readFileSync(new URL('package.json', root), 'utf8'));

// Routes are only described here, never called, so they get no stores.
const app = await createApi({
  mode: 'local',
  version,
  access: {},
  webRoot: '',
  logger: pino({ level: 'silent' }),
  metrics: new Registry(),
  log: {},
  state: {},
  warehouse: {},
  fold: {},
  memory: {},
} as ApiOptions);
await app.ready();
writeFileSync(new URL('schemas/openapi.json', root), `${JSON.stringify(app.swagger(), null, 2)}\n`);
await app.close();
