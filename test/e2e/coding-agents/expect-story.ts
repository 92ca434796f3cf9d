import { expect } from 'vitest';
import type { Usage } from './model.ts';
import { type AgentName, PROGRAMS } from './programs.ts';
import { FIRST_PROMPT, SECOND_PROMPT } from './story.ts';

/** Dollars for a million tokens, for the settings of the server. */
const RATES = { prompt: 2, cached: 0.5, completion: 10 };
export const PRICES = Object.fromEntries(Object.values(PROGRAMS).map(({ model }) => [model, RATES]));

const sum = (items, field) => items.reduce((total, item) => total + item[field], 0);

/** The agent's two sessions, the parent first, each with its events. */
export async function storedStory(server, agent: AgentName) {
  const sessions = await server.list(`/v1/sessions?agent_id=${agent}`);
  const parentFirst = sessions.toSorted((a, b) => (a.depth ?? 0) - (b.depth ?? 0));
  const eventsOf = ({ session_id }) => server.list(`/v1/sessions/${encodeURIComponent(session_id)}/events`);
  return Promise.all(
    parentFirst.map(async ({ live: _, ...session }) => ({ ...session, events: await eventsOf(session) })),
  );
}

/** Holds what the server has to the story, and to the usage that the model reported. */
export async function expectStory(server, agent: AgentName, usages: readonly Usage[]): Promise<void> {
  // Without a terminal, Qwen Code fires no hook when it exits.
  const [status, lastType] = agent === 'qwen' ? ['running', 'turn_ended'] : ['completed', 'session_ended'];
  const lastEvents = async () => {
    const [main, child] = await storedStory(server, agent);
    const turns = main?.events.filter(({ type }) => type === 'turn_ended').length;
    return [turns, main?.events.at(-1).type, main?.event_count === main?.events.length, child?.status];
  };
  await expect.poll(lastEvents).toEqual([2, lastType, true, 'completed']);

  const sessions = await storedStory(server, agent);
  const [main, child] = sessions;
  const ofType = (type) => main.events.filter((event) => event.type === type);
  expect(sessions).toMatchObject([
    { status, task: FIRST_PROMPT, model: PROGRAMS[agent].model },
    { parent_session_id: main.session_id, depth: 1, tool_error_count: 0 },
  ]);
  expect(ofType('session_started')).toMatchObject([{ labels: { team: 'login' } }]);
  expect(ofType('message').map(({ role, content }) => [role, content])).toEqual([
    ['user', FIRST_PROMPT],
    ['assistant', 'Those are the settings.'],
    ['user', SECOND_PROMPT],
    ['assistant', 'I could not fix it.'],
  ]);

  const waits = agent === 'codex' ? [true] : [];
  const calls = ofType('tool_invoked');
  expect(calls.map(({ success }) => success)).toEqual([
    true,
    true,
    true,
    true,
    false,
    true,
    ...waits,
    false,
    false,
    false,
    false,
  ]);
  expect(calls[0].output).toContain('[masked credential]');
  expect(calls.at(-1).output).toContain('expected 200, got 401');
  expect(JSON.stringify(calls)).not.toContain('Stall');
  expect(calls.slice(1, 4).map(({ iteration }) => iteration)).toEqual(
    Array(3).fill(calls[1].iteration ?? 'a turn'),
  );
  expect(ofType('turn_ended')).toMatchObject([
    { completed: true, iterations: 2, tool_error_count: 0 },
    { completed: true, iterations: 8 + waits.length, tool_error_count: 5 },
  ]);
  expect([...ofType('child_spawned'), ...ofType('child_returned')]).toMatchObject(
    Array(2).fill({ child_session_id: child.session_id }),
  );
  expect(child.events.find(({ type }) => type === 'tool_invoked').params).toMatchObject(
    PROGRAMS[agent].shell('wc -w notes.txt').args,
  );

  const [prompt, cached, completion] = ['prompt', 'cached', 'completion'].map((kind) => sum(usages, kind));
  const stored = ['llm_call_count', 'prompt_tokens', 'cached_tokens', 'completion_tokens'].map((field) =>
    sum(sessions, field),
  );
  expect(stored).toEqual([usages.length, prompt, cached, completion]);
  expect(child.llm_call_count).toBe(2);
  const cost =
    ((prompt - cached) * RATES.prompt + cached * RATES.cached + completion * RATES.completion) / 1e6;
  expect(sum(sessions, 'cost_usd')).toBeCloseTo(cost, 9);
}

/** Where each agent keeps its sessions. */
export const SESSION_FILES = {
  'claude-code': '.claude/projects',
  codex: '.codex/sessions',
  gemini: '.gemini/tmp',
  qwen: '.qwen/projects',
  copilot: '.copilot/session-state',
  opencode: '.local/share/opencode',
};

/** In a project where no hook has been, the agent's files alone give what the hook gave. */
export async function expectImportAlone(server, agent: AgentName, folder: string): Promise<void> {
  const project = `files-${agent}`;
  const fields = [
    'session_id',
    'parent_session_id',
    'llm_call_count',
    'prompt_tokens',
    'cached_tokens',
    'completion_tokens',
    'tool_call_count',
    'tool_error_count',
  ];
  const totals = (sessions) =>
    sessions.map((session) => [...fields.map((field) => session[field]), session.cost_usd.toFixed(9)]).sort();
  const hooked = await storedStory(server, agent);
  expect(await server.trimtab(['import', folder, '--project', project])).toMatchObject({ code: 0 });
  await expect
    .poll(async () => totals(await server.list(`/v1/sessions?project=${project}`)))
    .toEqual(totals(hooked));
  const events = await server.list(`/v1/sessions/${hooked[0].session_id}/events?project=${project}`);
  expect(JSON.stringify(events.filter(({ type }) => type === 'tool_invoked'))).not.toContain('Stall');
}

export async function expectImportToAddNothing(server, agent: AgentName, folder: string): Promise<void> {
  const before = await storedStory(server, agent);
  const { code, stdout } = await server.trimtab(['import', folder, '--json']);
  expect([code, JSON.parse(stdout)]).toMatchObject([0, { sessions: 2, hooked_sessions: 2 }]);
  // The log is in order, so what the import sent is stored once this is.
  const marker = `after-${agent}`;
  await server.send({ type: 'session_started', session_id: marker });
  await expect.poll(async () => (await server.request('GET', `/v1/sessions/${marker}`)).status).toBe(200);
  const counted = (sessions) => sessions.map(({ events, status }) => ({ events, status }));
  expect(counted(await storedStory(server, agent))).toEqual(counted(before));
}
