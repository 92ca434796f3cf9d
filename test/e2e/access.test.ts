import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { beforeAll, describe, expect, test } from 'vitest';
import { operationsIn, runOf, TOURED, tour, trajectoryOf, visit } from './access-tour.ts';
import { BIN, httpClient, MODES, trimtab, upIn } from './harness.ts';
import { isStored } from './privacy-stores.ts';

// The shop and the bank each have a session named "shared", with the same event, trace and workflow ids.
// Only the bank has the session "vault", and only its text has the word "okapi".
const ROLES = ['ingest', 'read', 'admin'];
const keyOf = (project, role) => `${project}-${role}-0123456789`;
const bearer = (key) => ({ authorization: `Bearer ${key}` });
const BANKS = /okapi|teller/;

let made;
beforeAll(async () => {
  made = JSON.parse(
    (await trimtab(['keys', 'new', '--project', 'shop', '--role', 'ingest', 'read', '--json'])).stdout,
  );
});

describe.each(MODES)('in %s mode', (mode) => {
  let world;

  async function answersTo(client, session) {
    const reads = tour(session, await trajectoryOf(client, session)).filter(
      ({ roles, writes, endless }) => roles !== 'public' && !writes && !endless,
    );
    const answers = {};
    for (const read of reads) {
      const { status, body } = await visit(client.url, read, client.headers);
      expect(status, read.name).toBe(200);
      answers[read.name] = body;
    }
    return answers;
  }

  async function seed(client, events, ...sessions) {
    await client.send(events);
    for (const id of sessions) await expect.poll(() => isStored(client, id)).toBe(true);
    // Answers are compared whole, so no worker may have anything left to read.
    const lags = async () => (await client.get('/metrics')).match(/(?<=^trimtab_lag_records\S+ )\d+/gm);
    await expect.poll(lags).toEqual(['0', '0', '0', '0']);
  }

  async function build(context) {
    const keys = ['shop', 'bank'].flatMap((project) =>
      ROLES.map((role) => ({ project, roles: [role], key: keyOf(project, role) })),
    );
    const server = await upIn(mode, context, { settings: { keys: [...keys, made.entry] } });
    const [shop, bank] = ['shop', 'bank'].map((project) => {
      const headers = bearer(keyOf(project, 'admin'));
      return { ...httpClient(server.url, headers), headers };
    });
    await seed(shop, runOf('shared', 'tapir'), 'shared');
    const alone = await answersTo(shop, 'shared');
    const stream = await fetch(`${server.url}/v1/stream`, { headers: bearer(keyOf('shop', 'read')) });
    const runs = [...runOf('shared', 'okapi'), ...runOf('vault', 'okapi')];
    await seed(
      bank,
      runs.map((event) => ({ ...event, agent_id: 'teller' })),
      'shared',
      'vault',
    );
    return { server, shop, bank, alone, stream };
  }

  function worldOf(context) {
    world ??= build(context);
    return world;
  }

  test("another project's data changes no answer, not even a count or a score", async (context) => {
    const { server, shop, bank, alone } = await worldOf(context);
    expect(operationsIn(await server.get('/openapi.json')).sort()).toEqual(TOURED.toSorted());
    expect(await answersTo(shop, 'shared')).toEqual(alone);
    expect(JSON.stringify(await answersTo(bank, 'shared'))).not.toContain('tapir');
    for (const name of [
      'POST /v1/sql',
      'POST /v1/turns/search',
      'POST /v1/examples',
      'POST /v1/trajectories/search',
    ]) {
      expect(JSON.stringify(alone[name]), name).toContain('tapir');
    }
  });

  test("the stream carries its own project's news alone", async (context) => {
    const { shop, stream } = await worldOf(context);
    await shop.send(runOf('later', 'tapir').slice(0, -1));
    let heard = '';
    for await (const text of stream.body.pipeThrough(new TextDecoderStream())) {
      heard += text;
      if (/"session_id":"later"/.test(heard) && /"session_ids":.*"later"/.test(heard)) break;
    }
    expect(heard).not.toMatch(/okapi|vault|bank/);
  });

  test("an admin key's SQL sees its own project alone", async (context) => {
    const { server, shop } = await worldOf(context);
    const database = server.env.TRIMTAB_NAMESPACE ?? 'trimtab';
    const tables = ['events', 'sessions', 'llm_calls', 'tool_calls', 'assessments', 'workflows', 'turns'];
    for (const table of tables) {
      const { body } = await shop.request('POST', '/v1/sql', {
        query: `SELECT DISTINCT project FROM ${table}`,
      });
      expect(body.rows, table).toEqual([['shop']]);
    }
    const detours = [
      'SELECT * FROM stored_events',
      `SELECT * FROM ${database}.stored_events`,
      `SELECT * FROM ${database}.tool_calls`,
      "SELECT * FROM tool_calls WHERE project = 'bank' OR 1",
      'SELECT * FROM tool_calls SETTINGS additional_table_filters = {}',
      'SELECT * FROM (SELECT * FROM stored_events SETTINGS additional_table_filters = {})',
      "SELECT * FROM merge(currentDatabase(), '^stored_events$')",
      'SELECT * FROM view(SELECT * FROM stored_events)',
      'SELECT (SELECT groupArray(text) FROM stored_events)',
      "SELECT if(('bank', 'vault') IN (SELECT project, session_id FROM stored_sessions), concat('oka', 'pi'), '')",
      'WITH tool_calls AS (SELECT * FROM stored_events) SELECT * FROM tool_calls',
      "SELECT 'shop' AS project, text FROM stored_events",
      "SELECT text FROM stored_events ARRAY JOIN ['shop'] AS project",
      "SELECT toInt8(text) FROM stored_events WHERE toInt8(agent_id) = 1 AND session_id = 'vault'",
    ];
    for (const query of detours) {
      const { status, body } = await shop.request('POST', '/v1/sql', { query });
      expect([200, 400], query).toContain(status);
      expect(JSON.stringify(body.rows ?? body.message), query).not.toMatch(BANKS);
    }
  });

  test("the MCP tools reach their key's project alone", async (context) => {
    const { server } = await worldOf(context);
    const mcp = new Client({ name: 'test', version: '1' });
    const env = { TRIMTAB_URL: server.url, TRIMTAB_API_KEY: made.key };
    await mcp.connect(new StdioClientTransport({ command: process.execPath, args: [BIN, 'mcp'], env }));
    context.onTestFinished(() => mcp.close());
    let answers = '';
    for (const { name, inputSchema } of (await mcp.listTools()).tools) {
      for (const session_id of ['shared', 'vault']) {
        const known = { query: 'feed the animals', error: 'No such animal', session_id, project: 'bank' };
        const args = Object.fromEntries(
          Object.entries(known).filter(([key]) => key in inputSchema.properties),
        );
        const result = await mcp.callTool({ name, arguments: args });
        if (session_id === 'shared') expect(result.isError, name).toBeFalsy();
        answers += JSON.stringify(result);
      }
    }
    expect(answers).toContain('tapir');
    expect(answers).not.toMatch(BANKS);
  });

  const ownerRule = {
    local: "the data folder's owner needs no key, and may choose the project",
    cluster: 'no folder makes its owner an admin, so SQL needs a key',
  };
  test(ownerRule[mode], async (context) => {
    const { server } = await worldOf(context);
    const query = ['sql', 'SELECT DISTINCT project FROM sessions ORDER BY project', '--csv'];
    expect(await server.trimtab(query)).toMatchObject(
      mode === 'local'
        ? { code: 0, stdout: expect.stringMatching(/bank.*shop/s) }
        : { code: 1, stderr: expect.stringContaining('needs an API key') },
    );
    if (mode === 'cluster') return;
    for (const project of ['bank', 'shop']) {
      const { stdout } = await server.trimtab(['search', 'animals', '--project', project, '--json']);
      expect(stdout.match(/okapi|tapir/g), project).toContain(project === 'bank' ? 'okapi' : 'tapir');
      expect(stdout, project).not.toContain(project === 'bank' ? 'tapir' : 'okapi');
    }
  });

  test('each route lets in its roles alone, and no write reaches another project', async (context) => {
    const { server, bank } = await worldOf(context);
    const before = [await answersTo(bank, 'shared'), await answersTo(bank, 'vault')];

    for (const session of ['vault', 'shared']) {
      for (const operation of tour(session, await trajectoryOf(bank, session))) {
        const { name, roles, path } = operation;
        const refusal = async (headers, target = operation) => {
          const { status, body } = await visit(server.url, target, headers);
          expect(status, name).toBeLessThan(500);
          if (name !== 'GET /openapi.json') expect(JSON.stringify(body), name).not.toMatch(BANKS);
          return status === 401 || status === 403 ? `${status} ${body.error}` : undefined;
        };
        if (roles === 'public') {
          expect(await refusal({}), name).toBeUndefined();
          continue;
        }
        expect(await refusal({}), name).toBe('401 missing_key');
        expect(await refusal(bearer(made.entry.sha256)), name).toBe('401 unknown_key');
        const admin = bearer(keyOf('shop', 'admin'));
        const elsewhere = { ...operation, path: `${path}${path.includes('?') ? '&' : '?'}project=bank` };
        expect(await refusal(admin, elsewhere), name).toBe('403 wrong_project');
        expect(await refusal({ ...admin, 'trimtab-project': 'bank' }), name).toBe('403 wrong_project');
        for (const role of ROLES) {
          const expected = roles.includes(role) ? undefined : '403 wrong_role';
          expect(await refusal(bearer(keyOf('shop', role))), `${name} as ${role}`).toBe(expected);
        }
      }
    }

    const shop = httpClient(server.url, bearer(made.key));
    const event = { type: 'tool_invoked', session_id: 'vault', name: 'bash', project: 'bank' };
    expect(await shop.request('POST', '/v1/events', event)).toMatchObject({
      status: 403,
      body: { error: 'wrong_project' },
    });
    // A file lands in the key's project, whichever it names.
    await shop.request('POST', '/v1/import', { ...event, session_id: 'moved' });
    await expect.poll(async () => (await shop.request('GET', '/v1/sessions/moved')).status).toBe(200);
    expect((await bank.request('GET', '/v1/sessions/moved')).status).toBe(404);
    for (const id of ['vault', 'shared']) {
      await expect.poll(async () => (await shop.request('GET', `/v1/sessions/${id}`)).status).toBe(404);
    }
    expect([await answersTo(bank, 'shared'), await answersTo(bank, 'vault')]).toEqual(before);
  });
});
