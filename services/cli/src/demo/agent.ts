import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from '../client.ts';
import { indent, paint, plain, print } from '../output.ts';
import {
  ANSWER,
  BUDGET,
  type DemoCall,
  EARLIER_RUNS,
  firstTry,
  OPENING,
  RECOVERY,
  retry,
  TASK,
  WAY_OUT,
} from './script.ts';

const MAX_RETRIES = 8;
const LEARN_WAIT_MS = 15_000;
const AGENT = 'demo-coder';
const ALARM = /^### (Stall|ErrorCascade) \[(caution|warning)\]/m;

/** Records two earlier runs, and waits until the curator has learnt from them. Their ids are fixed, so they count once. */
async function recordHistory(client: Client): Promise<void> {
  const events = EARLIER_RUNS.flatMap(({ task, calls }, run) =>
    [
      { type: 'session_started', agent_id: AGENT, task },
      ...calls.map((call) => ({ type: 'tool_invoked', ...call })),
      { type: 'session_ended' },
    ].map((event, at) => ({ ...event, session_id: `demo-earlier-${run + 1}`, event_id: `e${at}` })),
  );
  await client.post('/v1/events', events);
  const query = { error: firstTry().output, agent_id: AGENT };
  for (const deadline = performance.now() + LEARN_WAIT_MS; performance.now() < deadline; await sleep(100)) {
    // A key that may only record cannot search, and the lesson may then come too late for this run.
    const found = await client
      .post<{ results: unknown[]; notice?: string }>('/v1/lessons/search', query)
      .catch(() => undefined);
    if (!found || found.notice || found.results.length > 0) return;
  }
}

/** Runs the scripted agent over HTTP. It leaves its loop only when the feedback that it reads tells it of one. */
export async function runDemoAgent(client: Client, pauseMs: number): Promise<string> {
  const session_id = `demo-${randomUUID().slice(0, 8)}`;
  const path = `/v1/sessions/${session_id}`;
  let iteration = 0;
  let since = '0';

  async function record(...events: object[]): Promise<string | undefined> {
    const body = events.map((event) => ({ session_id, trace_id: session_id, ...event }));
    return (await client.post<{ event_ids: string[] }>('/v1/events', body)).event_ids.at(-1);
  }

  /** Makes one model call and one tool call, and gives the feedback for the next prompt. */
  async function act(call: DemoCall): Promise<string> {
    await sleep(pauseMs);
    iteration++;
    const usage = { prompt_tokens: 2400 + iteration * 550, completion_tokens: 120, context_budget: 128_000 };
    const after = await record(
      { type: 'llm_called', iteration, model: 'gpt-4o', capability: 'coding', duration_ms: 900, ...usage },
      { type: 'tool_invoked', iteration, duration_ms: 300, ...call },
    );
    const query = { after, since, wait_ms: 10_000 };
    const { context, cursor } = await client.get<{ context: string; cursor: string }>(
      `${path}/context`,
      query,
    );
    since = cursor;
    const outcome = call.success === false ? paint('red', 'failed') : paint('green', 'ok');
    await print(`#${iteration} ${call.name} ${call.params.command ?? call.params.path}  ${outcome}`);
    if (context)
      await print(`\n   Its next prompt ends with:\n${paint('yellow', indent(plain(context), '   | '))}\n`);
    return context;
  }

  await recordHistory(client);
  await print('Two earlier runs, on other tasks, are in the history.');
  await print(`A scripted agent is given a task: ${paint('bold', TASK)}\n`);
  await record(
    { type: 'session_started', agent_id: AGENT, task: TASK, budget: BUDGET },
    { type: 'workflow_updated', slug: 'fix-login', status: 'implementing' },
    { type: 'message', role: 'user', content: TASK },
  );
  for (const call of OPENING) await act(call);
  const isTaught = (await act(firstTry())).includes(WAY_OUT.params.command as string);
  await print(
    isTaught
      ? 'The agent takes that way out at once.\n'
      : '\nIt gets no lesson, and has to find the way out itself.\n',
  );
  await act(WAY_OUT);
  let warned = false;
  for (let attempt = 0; !warned && attempt < MAX_RETRIES; attempt++)
    warned = ALARM.test(await act(retry(attempt)));

  if (warned) {
    await print('The agent reads that, and tries something else.\n');
    for (const call of RECOVERY) await act(call);
    await record(
      { type: 'message', role: 'assistant', content: ANSWER },
      {
        type: 'turn_ended',
        turn_idx: 0,
        iterations: iteration,
        tool_error_count: iteration - OPENING.length - RECOVERY.length - 1,
      },
      { type: 'workflow_updated', slug: 'fix-login', status: 'complete' },
      { type: 'session_ended', status: 'completed', stop_reason: 'end_turn', answer: ANSWER },
    );
    await print(`\nDone: ${ANSWER}`);
  } else {
    await record({ type: 'session_ended', status: 'failed', stop_reason: 'max_iterations' });
    await print('\nNo configured observer told the agent of its loop, so it never left it.');
  }
  return session_id;
}
