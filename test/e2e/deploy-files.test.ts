import { execFileSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { validate } from 'dockerfile-utils';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { hasTool, ROOT, runTool } from '../rig/index.ts';
import { composeServices, DEPLOY, image, kubernetesObjects, makeEnv } from './deploy-read.ts';
import { tempFile } from './harness.ts';

test('the Dockerfile is valid, and runs as a user other than root', () => {
  const text = readFileSync(join(DEPLOY, 'Dockerfile'), 'utf8');
  expect(validate(text)).toEqual([]);
  expect(image.user).toMatch(/^[1-9]\d*:[1-9]\d*$/);
});

test('Compose takes the file with the passwords that make-env.sh writes, and refuses it without', async (context) => {
  const works = (command) =>
    runTool(command[0], [...command.slice(1), 'version']).then(
      () => true,
      () => false,
    );
  const [command, ...first] = (await works(['docker', 'compose']))
    ? ['docker', 'compose']
    : ['docker-compose'];
  if (!hasTool(command)) context.skip('docker compose or docker-compose must be installed');
  const config = (file) =>
    runTool(command, [...first, '-f', 'compose.yaml', '--env-file', file, 'config'], DEPLOY);

  const { file, variables } = makeEnv();
  const { services } = parse(await config(file));
  expect(services.api.environment).toEqual(composeServices(variables).api.environment);
  await expect(config(tempFile('.env', ''))).rejects.toThrow(/PASSWORD|TRIMTAB_KEYS/);
});

test('no password has a default, no port is public, and every mounted file exists', () => {
  const { file, variables } = makeEnv();
  expect(statSync(file).mode & 0o077).toBe(0);
  expect(() => execFileSync('sh', [join(DEPLOY, 'make-env.sh'), file], { stdio: 'pipe' })).toThrow(
    /left alone/,
  );
  expect(makeEnv().variables.REDIS_PASSWORD).not.toBe(variables.REDIS_PASSWORD);

  for (const [name, { ports = [], volumes = [], environment = {} }] of Object.entries(
    composeServices(variables),
  )) {
    for (const port of ports) expect(port, name).toMatch(/^127\.0\.0\.1:/);
    for (const [variable, value] of Object.entries(environment)) {
      if (/PASSWORD/.test(variable)) expect(Object.values(variables), variable).toContain(value);
    }
    for (const volume of volumes.filter((mount) => mount.startsWith('.')))
      statSync(join(DEPLOY, volume.split(':')[0]));
  }
});

test('the Kubernetes objects fit their schemas, and each worker but the notifier scales by itself', async (context) => {
  const objects = await kubernetesObjects(context);
  for (const object of objects) {
    const Model = createRequire(import.meta.url)(`kubernetes-models/${object.apiVersion}/${object.kind}`)[
      object.kind
    ];
    expect(() => new Model(object).validate(), object.metadata.name).not.toThrow();
  }
  const named = (wanted) => objects.filter(({ kind }) => kind === wanted);
  const workers = ['api', 'curator', 'notifier', 'observer', 'sink'].map((worker) => `trimtab-${worker}`);
  expect(named('Deployment').map(({ metadata }) => metadata.name)).toEqual(workers);
  expect(named('HorizontalPodAutoscaler').map(({ spec }) => spec.scaleTargetRef.name)).toEqual(
    workers.filter((name) => name !== 'trimtab-notifier'),
  );

  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  for (const { spec } of [...named('Deployment'), ...named('Job')]) {
    expect(spec.template.spec).toMatchObject({
      enableServiceLinks: false,
      securityContext: { runAsNonRoot: true },
      containers: [{ image: `trimtab:${version}`, securityContext: { readOnlyRootFilesystem: true } }],
    });
  }
  expect(composeServices(makeEnv().variables).api.image).toBe(`trimtab:${version}`);
});

test("Prometheus takes its settings, and the alerts pass promtool's unit tests", async (context) => {
  if (!hasTool('promtool')) context.skip('promtool must be installed');
  const folder = join(DEPLOY, 'prometheus');
  expect(await runTool('promtool', ['check', 'config', 'prometheus.yml'], folder)).toContain('SUCCESS');
  expect(await runTool('promtool', ['test', 'rules', 'alerts.test.yml'], folder)).toContain('SUCCESS');

  const alertsIn = (path) => new Set(readFileSync(path, 'utf8').match(/\bTrimtab[A-Z]\w+/g));
  const alerts = alertsIn(join(folder, 'alerts.yml'));
  expect(alertsIn(join(folder, 'alerts.test.yml'))).toEqual(alerts);
  expect(alertsIn(join(ROOT, 'docs', 'operating.md'))).toEqual(alerts);
});
