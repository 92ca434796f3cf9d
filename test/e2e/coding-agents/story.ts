import type { Reply } from './model.ts';
import { SECRET } from './payloads.ts';
import { type AgentName, PROGRAMS } from './programs.ts';

// What the scripted model has every agent do, over two runs of one session.

export const FIRST_PROMPT = 'Show the deploy settings';
export const SECOND_PROMPT = 'Make the login test pass';
const CHILD_PROMPT = 'Count the words of the notes';

// Codex's sub-agents run beside their parent, which has to wait for them.
function wait(request: string) {
  const targets = [/agent_id\\":\\"([\w-]+)/.exec(request)?.[1]];
  return [{ name: 'wait_agent', namespace: 'multi_agent_v1', args: { targets, timeout_ms: 200_000 } }];
}

const completeTask = (response: string) => [{ name: 'complete_task', args: { result: { response } } }];

/** Requests that hold the prompt take the main agent's steps in order, and the others take the sub-agent's. */
const scriptOf = (prompt: string, main, child) => (body: object) => {
  const request = JSON.stringify(body);
  const step = (request.includes(prompt) ? main : child).shift() ?? 'The script is over.';
  return typeof step === 'function' ? step(request) : step;
};

/** Gives a script for `startModel`. */
export function story(agent: AgentName): (body: object) => Reply {
  const { shell, read, subagent } = PROGRAMS[agent];
  const notes = shell('cat notes.txt');
  // Qwen Code now and then loses a quick command's output, and results that differ are no loop. Its command prints nothing.
  const failing = shell(`${agent === 'qwen' ? ':' : 'echo'} "login: expected 200, got 401"; exit 3`);
  const main = [
    [shell(`echo ${SECRET}`)],
    'Those are the settings.',
    // Calls that are issued together are no loop.
    [notes, notes, notes],
    // On most agents, a call with invalid arguments fires no hook of its own.
    [read({})],
    subagent(CHILD_PROMPT),
    ...(agent === 'codex' ? [wait] : []),
    ...Array(4).fill([failing]),
    'I could not fix it.',
  ];
  const child = [
    [shell('wc -w notes.txt')],
    agent === 'gemini' ? completeTask('Five words.') : 'Five words.',
  ];
  return scriptOf(FIRST_PROMPT, main, child);
}

export const CLAIM = 'All tests pass now.';
export const SECOND_CLAIM = 'The tests pass, really.';

/** The sub-agent and then the main agent claim success after a failing test. The main agent does so twice. */
export function falseClaims(agent: AgentName): (body: object) => Reply {
  const { shell, subagent } = PROGRAMS[agent];
  const check = [shell('./pytest')];
  const main = [
    subagent('Mend the login'),
    ...(agent === 'codex' ? [wait] : []),
    check,
    CLAIM,
    check,
    SECOND_CLAIM,
  ];
  const child = [check, agent === 'gemini' ? completeTask(CLAIM) : CLAIM, 'The test still fails.'];
  return scriptOf(SECOND_PROMPT, main, child);
}
