import type { Reply } from './model.ts';
import { SECRET } from './payloads.ts';
import { type AgentName, PROGRAMS } from './programs.ts';

// What the scripted model has every agent do, over two runs of one session.

export const FIRST_PROMPT = 'Show the deploy settings';
export const SECOND_PROMPT = 'Make the login test pass';
const CHILD_PROMPT = 'Count the words of the notes';

/** Gives a script for `startModel`. */
export function story(agent: AgentName): (body: object) => Reply {
  const { shell, read, subagent } = PROGRAMS[agent];
  const notes = shell('cat notes.txt');
  // Qwen Code now and then loses a quick command's output, and results that differ are no loop. Its command prints nothing.
  const failing = shell(`${agent === 'qwen' ? ':' : 'echo'} "login: expected 200, got 401"; exit 3`);
  // Codex's sub-agents run beside their parent, which has to wait for them.
  const wait = (request: string) => {
    const targets = [/agent_id\\":\\"([\w-]+)/.exec(request)?.[1]];
    return [{ name: 'wait_agent', namespace: 'multi_agent_v1', args: { targets, timeout_ms: 200_000 } }];
  };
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
  const finish = [{ name: 'complete_task', args: { result: { response: 'Five words.' } } }];
  const child = [[shell('wc -w notes.txt')], agent === 'gemini' ? finish : 'Five words.'];
  return (body) => {
    const request = JSON.stringify(body);
    const step = (request.includes(FIRST_PROMPT) ? main : child).shift() ?? 'The script is over.';
    return typeof step === 'function' ? step(request) : step;
  };
}
