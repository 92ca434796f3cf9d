import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { parse, parseAllDocuments } from 'yaml';
import { freePort, hasTool, needTools, ROOT } from '../rig/index.ts';
import { tempDir, tempFile } from './harness.ts';

export const DEPLOY = join(ROOT, 'deploy');

const instruction = (name) =>
  new RegExp(`^${name} (.*)`, 'm').exec(readFileSync(join(DEPLOY, 'Dockerfile'), 'utf8'))[1];

export const image = {
  user: instruction('USER'),
  env: Object.fromEntries(
    instruction('ENV')
      .split(' ')
      .map((pair) => pair.split('=')),
  ),
  command: JSON.parse(instruction('CMD')),
};

export function makeEnv() {
  needTools('openssl');
  const file = join(tempDir(), '.env');
  const key = execFileSync('sh', [join(DEPLOY, 'make-env.sh'), file], {
    stdio: 'pipe',
    encoding: 'utf8',
  }).trim();
  return { file, key, variables: parseEnv(readFileSync(file, 'utf8')) };
}

/** The services of compose.yaml, with variables filled in as Compose does it. */
export function composeServices(variables) {
  const fill = (_key, value) =>
    typeof value === 'string'
      ? value.replace(/\$\{(\w+):(?:-([^}]*)|\?[^}]*)\}/g, (_, name, fallback) => variables[name] ?? fallback)
      : value;
  return parse(readFileSync(join(DEPLOY, 'compose.yaml'), 'utf8'), fill, { merge: true }).services;
}

/** What `kubectl apply -k` would send. */
export async function kubernetesObjects(context) {
  if (!hasTool('kubectl')) context.skip('kubectl must be installed');
  // Some builds of kubectl first ask the current cluster for its version. This one is nobody's.
  const cluster = { name: 'none', cluster: { server: `http://127.0.0.1:${await freePort()}` } };
  const config = {
    apiVersion: 'v1',
    kind: 'Config',
    'current-context': 'none',
    clusters: [cluster],
    contexts: [{ name: 'none', context: { cluster: 'none' } }],
  };
  const env = {
    PATH: process.env.PATH,
    HOME: tempDir(),
    KUBECONFIG: tempFile('config', JSON.stringify(config)),
  };
  const text = execFileSync('kubectl', ['kustomize', join(DEPLOY, 'kubernetes')], { env, encoding: 'utf8' });
  return parseAllDocuments(text).map((document) => document.toJS());
}
