import { spawnSync } from 'node:child_process';
import { BIN, startTrimtab } from './processes.ts';
import { median, type Row, slowdown } from './rows.ts';
import { toolCalls } from './workload.ts';

const RUNS = 60;

export async function measureHook(): Promise<Row[]> {
  const server = await startTrimtab(['up']);
  const calls = toolCalls();
  const [hook, bare]: [number[], number[]] = [[], []];
  function timed(args: readonly string[], input: string): number {
    const start = performance.now();
    spawnSync(process.execPath, args, {
      input,
      env: { ...process.env, TRIMTAB_URL: server.url, XDG_CACHE_HOME: server.folder },
    });
    return performance.now() - start;
  }
  for (const [index, { name, params, output }] of calls.slice(0, RUNS).entries()) {
    const input = JSON.stringify({
      hook_event_name: 'PostToolUse',
      session_id: 'hooked',
      tool_use_id: `call-${index}`,
      tool_name: name,
      tool_input: params,
      tool_response: output,
    });
    hook.push(timed([BIN, 'hook', 'claude-code'], input));
    bare.push(timed(['-e', '0'], input));
  }
  // The hook is silent about failures, so a fast one must be shown to have worked.
  const { call_index } = (await (await fetch(`${server.url}/v1/sessions/hooked/context`)).json()) as {
    call_index: number;
  };
  await server.stop();
  if (call_index !== RUNS) throw new Error(`The hook recorded ${call_index} of ${RUNS} calls.`);
  return [slowdown('`trimtab hook claude-code`', median(hook), median(bare), '`node -e 0`', 2)];
}
