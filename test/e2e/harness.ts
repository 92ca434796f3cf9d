import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, type TestContext } from 'vitest';
import { stringify } from 'yaml';
import { ROOT, uniqueNamespace, until, useServers } from '../rig/index.ts';

// Drives the built command as a user would. Whatever a test file starts is ended when the file is done.

export const BIN = join(ROOT, 'dist', 'trimtab.js');
export const CORPUS = join(ROOT, '..', 'shared', 'corpus');
export const hasCorpus = existsSync(CORPUS);
export const MODES = ['local', 'cluster'] as const;

type Env = Record<string, string>;

const children = new Set<ChildProcess>();
const folders: string[] = [];

afterAll(async () => {
  await Promise.all([...children].map((child) => child.kill('SIGKILL') && once(child, 'close')));
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

export function tempDir(): string {
  const folder = mkdtempSync(join(tmpdir(), 'trimtab-'));
  folders.push(folder);
  return folder;
}

export function tempFile(name: string, content: string | Uint8Array): string {
  const path = join(tempDir(), name);
  writeFileSync(path, content);
  return path;
}

export const jsonLines = (values: readonly unknown[]) =>
  values.map((value) => `${JSON.stringify(value)}\n`).join('');
export const parseLines = (text: string) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** Starts the command in an empty folder, with the embedding model off and no other TRIMTAB_* variables. */
export function launch(
  args: readonly string[],
  { env = {}, input = '' }: { env?: Env; input?: string | Uint8Array } = {},
) {
  // Extra certificates triple Node's start, and only the download of the embedding model needs them.
  const isSlowing = (name: string) =>
    name === 'NODE_EXTRA_CA_CERTS' && env.TRIMTAB_EMBEDDINGS_PROVIDER !== 'local';
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(TRIMTAB_|NODE_ENV$)/.test(name) && !isSlowing(name),
  );
  const child = spawn(process.execPath, [BIN, ...args], {
    cwd: tempDir(),
    env: { ...Object.fromEntries(inherited), TRIMTAB_EMBEDDINGS_PROVIDER: 'none', ...env },
  });
  children.add(child);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
      child.emit('output');
    });
  }
  child.stdin.on('error', () => {}).end(input);
  const exited = once(child, 'close').then(([code]) => {
    children.delete(child);
    return { code: code as number | null, ...output };
  });
  return {
    child,
    output,
    exited,
    /** Waits until either output matches, and fails if the command ends first. */
    async printed(pattern: RegExp): Promise<RegExpExecArray> {
      for (
        let ended = false;
        ;
        ended = await Promise.race([once(child, 'output').then(() => false), exited.then(() => true)])
      ) {
        const match = pattern.exec(output.stdout) ?? pattern.exec(output.stderr);
        if (match) return match;
        if (ended)
          throw new Error(`trimtab ${args.join(' ')} ended without printing ${pattern}:\n${output.stderr}`);
      }
    },
    stop(signal: NodeJS.Signals = 'SIGTERM') {
      child.kill(signal);
      return exited;
    },
  };
}

/** Runs the command to its end, and gives `{code, stdout, stderr}`. */
export const trimtab = (...args: Parameters<typeof launch>) => launch(...args).exited;

/** The variables that select cluster mode on the rig's servers, in a namespace of its own. */
export async function clusterEnv(context: TestContext): Promise<Env> {
  const servers = await useServers(context, 'kafka', 'registry', 'redis', 'clickhouse');
  return {
    TRIMTAB_KAFKA_BROKERS: servers.kafka,
    TRIMTAB_SCHEMA_REGISTRY_URL: servers.registry,
    TRIMTAB_REDIS_URL: servers.redis,
    TRIMTAB_CLICKHOUSE_URL: servers.clickhouse,
    TRIMTAB_NAMESPACE: uniqueNamespace(),
    TRIMTAB_KAFKA_PARTITIONS: '2',
  };
}

export function httpClient(url: string, headers: Env = {}) {
  /** Gives `{status, headers, body}`. A body that is not text or bytes is sent as JSON. */
  async function request(method: string, path: string, content?: unknown, more: Env = {}) {
    const raw = content === undefined || typeof content === 'string' || content instanceof Uint8Array;
    const response = await fetch(url + path, {
      method,
      headers: { ...(!raw && { 'content-type': 'application/json' }), ...headers, ...more },
      body: raw ? content : JSON.stringify(content),
    });
    const text = await response.text();
    const body = text && response.headers.get('content-type')?.includes('json') ? JSON.parse(text) : text;
    return { status: response.status, headers: response.headers, body };
  }

  async function expecting(status: number, ...args: Parameters<typeof request>) {
    const response = await request(...args);
    if (response.status !== status)
      throw new Error(`${args[0]} ${args[1]}: ${response.status} ${JSON.stringify(response.body)}`);
    return response.body;
  }

  return {
    url,
    request,
    get: (path: string) => expecting(200, 'GET', path),
    /** Records events, and gives `{accepted, event_ids}`. */
    send: (events: unknown) => expecting(202, 'POST', '/v1/events', events),
    /** A session's context once that event is folded, however long a busy machine takes. */
    contextAfter: (session: string, eventId: string) =>
      until(`event ${eventId} to be folded`, async () => {
        const query = `after=${encodeURIComponent(eventId)}&wait_ms=10000`;
        const answer = await expecting(
          200,
          'GET',
          `/v1/sessions/${encodeURIComponent(session)}/context?${query}`,
        );
        return answer.caught_up ? answer : undefined;
      }),
    /** Every item of a list route. */
    async list(path: string) {
      const items = [];
      let cursor = null;
      do {
        const more: string = cursor
          ? `${path.includes('?') ? '&' : '?'}cursor=${encodeURIComponent(cursor)}`
          : '';
        const page = await expecting(200, 'GET', path + more);
        items.push(...page.items);
        cursor = page.next_cursor;
      } while (cursor);
      return items;
    },
  };
}

export interface UpOptions {
  /** The content of trimtab.yaml. */
  readonly settings?: object;
  readonly env?: Env;
  readonly data?: string;
  readonly port?: number;
}

/** `trimtab up`, in local mode unless `env` selects a cluster. */
export async function up({ settings, env = {}, data = tempDir(), port = 0 }: UpOptions = {}) {
  const allEnv = {
    ...env,
    ...(settings && { TRIMTAB_CONFIG: tempFile('trimtab.yaml', stringify(settings)) }),
  };
  const server = launch(['up', '--data', data, '--port', String(port)], { env: allEnv });
  const [, url = ''] = await server.printed(/listening on (\S+)/);
  return {
    ...server,
    ...httpClient(url),
    data,
    env: allEnv,
    /** Runs a command against this server. */
    trimtab: (args: readonly string[], input?: string) =>
      trimtab(args, { env: { ...allEnv, TRIMTAB_URL: url }, input }),
  };
}

export async function upIn(mode: (typeof MODES)[number], context: TestContext, options: UpOptions = {}) {
  return up(
    mode === 'local' ? options : { ...options, env: { ...(await clusterEnv(context)), ...options.env } },
  );
}
