import { execFile } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, expect, test } from 'vitest';
import { ROOT } from '../rig/index.ts';
import { clusterEnv, tempDir, trimtab } from './harness.ts';

const SDK = join(ROOT, 'libs', 'sdk');
const folder = tempDir();
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_|TRIMTAB_)/i.test(name)),
);

function run(program, args, cwd = folder) {
  return promisify(execFile)(program, args, { cwd, env }).then(
    ({ stdout }) => stdout.trim(),
    (error) => Promise.reject(new Error(error.stdout + error.stderr)),
  );
}

function typeCheck(files, ...flags) {
  for (const [name, source] of Object.entries(files)) writeFileSync(join(folder, name), source);
  const strict = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022'];
  return run(join(ROOT, 'node_modules/.bin/tsc'), [...strict, ...flags, ...Object.keys(files)]);
}

const blocksOf = (file) =>
  [...readFileSync(file, 'utf8').matchAll(/^```ts\n(.*?)^```/gms)].map(([, code]) => code);

beforeAll(async () => {
  // The test run has built it already.
  await run('npm', ['pack', '--ignore-scripts', '--pack-destination', folder], SDK);
  writeFileSync(join(folder, 'package.json'), '{}');
  const tarball = readdirSync(folder).find((name) => name.endsWith('.tgz'));
  await run('npm', ['install', '--offline', '--no-audit', `./${tarball}`]);
});

test('the tarball installs alone, with no native code or source', () => {
  const files = readdirSync(join(folder, 'node_modules'), { recursive: true });
  const shipped =
    /^(\.package-lock\.json|@trimtab(\/sdk(\/(LICENSE|README\.md|package\.json|dist(\/.*(\.js|\.d\.ts|LICENSE.*))?))?)?)$/;
  expect(files.filter((file) => !shipped.test(file))).toEqual([]);
  expect(files).toEqual(expect.arrayContaining(['@trimtab/sdk/LICENSE', '@trimtab/sdk/README.md']));
});

test("the README's example runs from ESM and from require()", async () => {
  const [code] = blocksOf(join(SDK, 'README.md'));
  writeFileSync(join(folder, 'agent.mjs'), code);
  writeFileSync(
    join(folder, 'agent.cjs'),
    `(async () => {${code.replace(/import (.*) from (.*);/, 'const $1 = require($2);')}})()`,
  );
  for (const file of ['agent.mjs', 'agent.cjs'])
    expect(await run(process.execPath, [file])).toContain('### Stall [caution]');
});

test("the types hold under strict TypeScript, without Node's own", async () => {
  const source = `
    import { type AssessmentJson, inline, Trimtab, withContext } from '@trimtab/sdk';
    import { subscribe } from '@trimtab/sdk/kafka';
    const session = new Trimtab({ transport: inline() }).session({ budget: { deadline: new Date() } });
    const same: string = session.wrap('same', <T,>(value: T) => value)('text');
    const later: Promise<number> = session.wrap('add', async (a: number, b: number) => a + b, { failed: (sum) => sum < 0 })(1, 2);
    const history: { role: 'user' | 'assistant'; content: string | object[] }[] = withContext([{ role: 'assistant' as const, content: [{}] }], '');
    subscribe({ brokers: [], schemaRegistryUrl: '', onAssessment: (one) => one satisfies AssessmentJson });
    // @ts-expect-error A call needs a name.
    session.toolInvoked({ output: 1 });
    // @ts-expect-error Tokens are numbers.
    session.record({ type: 'llm_called', prompt_tokens: '1' });
    // @ts-expect-error A wrapped tool keeps its parameters.
    session.wrap('one', (a: number) => a)('1');`;
  expect(await typeCheck({ 'esm.mts': source, 'cjs.cts': source }, '--types', '')).toBe('');
});

test("the manual's code type-checks, with the AI SDK and the providers' clients beside it", async () => {
  for (const name of ['ai', 'zod', 'openai', '@anthropic-ai'])
    symlinkSync(join(SDK, 'node_modules', name), join(folder, 'node_modules', name));
  const given = `
    import type { Session, Trimtab } from '@trimtab/sdk';
    import { tool } from 'ai';
    import type { MockLanguageModelV3 } from 'ai/test';
    import { z } from 'zod';
    const own = { find: tool({ inputSchema: z.object({ id: z.string() }), execute: async ({ id }) => id.length }) };
    declare global {
      const trimtab: Trimtab, session: Session, model: MockLanguageModelV3, tools: typeof own;
      let messages: { role: string; content: string }[], task: string;
      function callModel(list: typeof messages): Promise<{ tokens: { input: number; output: number }; command?: string; text: string }>;
      const bash: typeof runShell;
      function runShell(command: string): Promise<{ code: number; output: string }>;
    }`;
  const blocks = blocksOf(join(ROOT, 'docs', 'sdk.md'));
  expect(blocks.length).toBe(7);
  const files = Object.fromEntries(blocks.map((code, i) => [`block-${i}.mts`, code]));
  expect(await typeCheck({ ...files, 'given.mts': given }, '--skipLibCheck')).toBe('');
});

test("the Kafka entry needs only avsc, and leaves an application's own kafkajs alone", async (context) => {
  const cluster = await clusterEnv(context);
  await trimtab(['migrate'], { env: cluster });
  const connection = {
    brokers: [cluster.TRIMTAB_KAFKA_BROKERS],
    schemaRegistryUrl: cluster.TRIMTAB_SCHEMA_REGISTRY_URL,
    namespace: cluster.TRIMTAB_NAMESPACE,
    compression: 'snappy',
  };
  symlinkSync(join(SDK, 'node_modules', 'avsc'), join(folder, 'node_modules', 'avsc'));
  mkdirSync(join(folder, 'node_modules', 'kafkajs'));
  writeFileSync(join(folder, 'node_modules', 'kafkajs', 'index.js'), "throw new Error('it was loaded');");
  writeFileSync(
    join(folder, 'kafka.mjs'),
    `import { Trimtab } from '@trimtab/sdk';
     import { kafka } from '@trimtab/sdk/kafka';
     const trimtab = new Trimtab({ transport: kafka(${JSON.stringify(connection)}) });
     trimtab.session().toolInvoked({ name: 'ls' });
     console.log(await trimtab.close());`,
  );
  expect(await run(process.execPath, ['kafka.mjs'])).toBe('true');
  for (const dist of [join(folder, 'node_modules/@trimtab/sdk/dist'), join(ROOT, 'dist')])
    expect(readFileSync(join(dist, 'LICENSE.kafkajs'), 'utf8')).toContain('The MIT License');
});
