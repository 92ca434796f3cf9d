import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Trimtab } from '@trimtab/sdk';
import { beforeAll, expect, test } from 'vitest';
import { needTools, orSkip } from '../rig/index.ts';
import { PYTHON, PYTHON_SDK } from '../rig/python.ts';
import { httpClient, up } from './harness.ts';

// A step is a method, by its name in Python, and its fields. It goes to the innermost session that has not ended.
const search = ['call_tool', { name: 'search', params: { query: 'retry' }, returns: 'No match' }];
const think = [
  'llm_called',
  { model: 'gpt-4o', prompt_tokens: 900, completion_tokens: 30, cached_tokens: 512 },
];
const say = (role, content) => ['message', { role, content }];

const STORIES = {
  turns: [
    [
      'session',
      {
        session_id: 'turns',
        agent_id: 'coder',
        task: 'Fix the login test',
        labels: { user: 'u-17' },
        scope: ['src/**'],
        budget: { max_tokens: 50_000, deadline: '2200-01-05T10:30:00Z' },
        attributes: { ticket: 7 },
      },
    ],
    say('user', 'Fix the login test'),
    search,
    think,
    ['call_tool', { name: 'bash', params: { command: 'pytest' }, returns: { code: 1 }, failed: true }],
    ['call_tool', { name: 'read', params: { path: 'a' }, raises: 'no such file' }],
    ['llm_called', { model: 'gpt-4o-mini', sub_call: true, response: 'A summary' }],
    say('assistant', 'Done'),
    ['end_turn', {}],
    say('user', 'Now the docs'),
    ['update_budget', { max_tool_calls: 20 }],
    ['update_scope', { scope: ['docs'] }],
    think,
    ['end_turn', { completed: false }],
    ['end', { answer: { files: 2 }, stop_reason: 'end_turn' }],
  ],
  loop: [
    ['session', { session_id: 'loop' }],
    ...[1, 2, 3, 4].flatMap(() => [think, search, ['advice', {}]]),
    ['context', {}],
    ['acknowledge', { observer_name: 'Stall', reason: 'seen' }],
    ['dismiss', {}],
    ['context', {}],
    ['end', { status: 'failed' }],
  ],
  children: [
    ['session', { session_id: 'children', trace_id: 't1', agent_id: 'lead' }],
    think,
    ['child', { session_id: 'child', task: 'Look in src', agent_id: 'helper' }],
    ['child', { session_id: 'grandchild' }],
    ['end', { status: 'cancelled' }],
    think,
    ['end', { answer: 'Nothing there' }],
    ['end', {}],
  ],
  resumed: [
    ['resume', { session_id: 'resumed', agent_id: 'coder', depth: 2, iteration: 7, turn_idx: 3 }],
    think,
    ['tool_invoked', { name: 'bash', iteration: 20, call_id: 'c1', event_id: 'once' }],
    ['tool_invoked', { name: 'bash', event_id: 'once' }],
    think,
    ['end_turn', {}],
    ['end_turn', { turn_idx: 9 }],
    ['end_turn', {}],
    ['record', { type: 'workflow_updated', slug: 'add-auth', trace_id: 't2', colour: 'red' }],
    ['record', { type: 'reasoned', content: 'Hm', untimed: true }],
  ],
  'odd values': [
    ['session', { session_id: 'odd values', task: 'NUL \0, half \ud83d, whole 🙂, "quoted"\n' }],
    say('user', [{ type: 'text', text: 'é' }, null, 1.5]),
    say('tool', `a${'🙂'.repeat(140_000)}`),
    ['tool_invoked', { name: 'n'.repeat(2000), params: { lines: Array(30_000).fill('a long line') } }],
    [
      'tool_invoked',
      { name: 'deep', params: JSON.parse(`${'['.repeat(30)}${']'.repeat(30)}`), output: false },
    ],
  ],
  'invalid fields': [
    ['session', { session_id: 'invalid fields', budget: { max_tokens: -1 }, labels: { n: 1 }, task: 'Kept' }],
    ['llm_called', { prompt_tokens: 'many', completion_tokens: 1.5, cached_tokens: 3, timestamp: 'soon' }],
    ['tool_invoked', { name: '' }],
    ['record', { type: 'no_such_type' }],
    ['record', { type: 'session_erased' }],
    ['end', {}],
  ],
};
const SESSIONS = [...Object.keys(STORIES), 'child', 'grandchild'];

function callTool(session, { name, params, returns, raises, failed }) {
  const run = () => {
    if (raises) throw new TypeError(raises);
    return returns;
  };
  try {
    session.wrap(name, run, { failed: () => failed })(params);
  } catch {}
}

/** As libs/sdk-python/tests/tell_stories.py does. */
async function tell(trimtab, steps) {
  const [sessions, advice] = [[], []];
  for (const [action, fields] of steps) {
    const session = sessions.at(-1);
    if (action === 'session' || action === 'resume') sessions.push(trimtab[action](fields));
    else if (action === 'child') sessions.push(session.child(fields));
    else if (action === 'end') sessions.pop().end(fields);
    else if (action === 'call_tool') callTool(session, fields);
    else if (action === 'message') session.message(fields.role, fields.content);
    else if (action === 'update_scope') session.updateScope(fields.scope);
    else if (action === 'advice' || action === 'context') advice.push(await session[action]());
    else session[action.replace(/_(.)/, (_, letter) => letter.toUpperCase())](fields);
  }
  return advice;
}

let server: Awaited<ReturnType<typeof up>>;
let told: Promise<{ typescript: object; python: object }> | undefined;

beforeAll(async () => {
  server = await up();
});

async function tellBoth() {
  if (!PYTHON.includes('/')) needTools(PYTHON);
  const options = { url: server.url, contextTimeoutMs: 60_000, flushTimeoutMs: 60_000, onProblem() {} };
  const trimtab = new Trimtab({ ...options, project: 'typescript' });
  const typescript = {};
  for (const [name, steps] of Object.entries(STORIES)) typescript[name] = await tell(trimtab, steps);
  await trimtab.close();

  const env = {
    ...process.env,
    PYTHONPATH: join(PYTHON_SDK, 'src'),
    TRIMTAB_URL: server.url,
    TRIMTAB_PROJECT: 'python',
    TRIMTAB_CONTEXT_TIMEOUT_MS: '60000',
  };
  const telling = promisify(execFile)(PYTHON, [join(PYTHON_SDK, 'tests', 'tell_stories.py')], { env });
  telling.child.stdin.end(JSON.stringify(STORIES));
  return { typescript, python: JSON.parse((await telling).stdout) };
}

function bothTold(context) {
  told ??= tellBoth();
  return orSkip(context, told);
}

/** Of what differs from run to run, only its kind is kept. */
async function storedEvents(project, session) {
  const client = httpClient(server.url, { 'trimtab-project': project });
  const events = await client.list(`/v1/sessions/${encodeURIComponent(session)}/events`);
  const varying = ['event_id', 'timestamp', 'received_at', 'duration_ms', 'project'];
  return events.map((event) => ({
    ...event,
    ...Object.fromEntries(varying.map((name) => [name, typeof event[name]])),
  }));
}

test.for(SESSIONS)('both SDKs store the same events: %s', async (session, context) => {
  await bothTold(context);
  await expect
    .poll(async () => {
      const [python, typescript] = await Promise.all(
        ['python', 'typescript'].map((project) => storedEvents(project, session)),
      );
      expect(python).toEqual(typescript);
      return python.length;
    })
    .toBeGreaterThan(1);
});

test('both SDKs are given the same feedback', async (context) => {
  const { python, typescript } = await bothTold(context);
  expect(python).toEqual(typescript);
  expect(python.loop.map((text) => text.includes('Stall'))).toEqual([false, false, true, false, true, false]);
});
