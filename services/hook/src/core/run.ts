import type { Agent, HookCall } from './agent.ts';
import { shellCommand } from './command.ts';
import { fs, parseObject, text } from './fields.ts';
import { type Flags, readFlags } from './flags.ts';
import { RefusedError, request } from './server.ts';

/** The time limit while the server is known to be slow, so that an outage does not cost each step the whole one. */
const SLOW_TIMEOUT_MS = 250;

async function readInput(): Promise<string> {
  const chunks: Buffer[] = [];
  try {
    for (;;) {
      const chunk = Buffer.allocUnsafe(65_536);
      const length = fs.readSync(0, chunk);
      if (length === 0) break;
      chunks.push(chunk.subarray(0, length));
    }
  } catch {
    // A non-blocking pipe needs the stream, which is slower to load.
    for await (const chunk of process.stdin) chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString().trim();
}

/** Records the call's events, and gives the output for any feedback that is new. */
async function exchange(call: HookCall, { server, timeoutMs }: Flags): Promise<object | undefined> {
  const { session_id, notes, events, feedbackOutput } = call;
  const after = events.at(-1)?.event_id;
  if (!after) return undefined;
  const wasSlow = notes.slow;
  const giveUp = () => {
    notes.slow = true;
    process.exit(0);
  };
  setTimeout(giveUp, wasSlow ? Math.min(timeoutMs, SLOW_TIMEOUT_MS) : timeoutMs).unref();
  const recorded = await request(server, '/v1/events', JSON.stringify(events));
  if (!recorded || !feedbackOutput) return undefined;
  const query = `after=${encodeURIComponent(after)}&wait_ms=${timeoutMs}&since=${encodeURIComponent(notes.cursor)}`;
  const answer = await request(server, `/v1/sessions/${encodeURIComponent(session_id)}/context?${query}`);
  if (answer?.caught_up !== true) return undefined;
  if (wasSlow) notes.slow = false;
  const feedback = text(answer.context);
  const cursor = text(answer.cursor);
  if (cursor) notes.cursor = cursor;
  // The hooks of parallel calls ask with the same cursor, and only one of them is to pass the answer on.
  return feedback && notes.mark('shown', `${cursor} ${feedback}`) ? feedbackOutput(feedback) : undefined;
}

async function respond(agent: Agent, flags: Flags): Promise<object | undefined> {
  const source = await readInput();
  if (/^(false|0|no|off)$/i.test(process.env.TRIMTAB_ENABLED?.trim() ?? '')) return undefined;
  const call = agent.read(parseObject(source));
  call.notes.save();
  try {
    return await exchange(call, flags);
  } catch (error) {
    if (!(error instanceof RefusedError)) throw error;
    console.error(`trimtab: ${error.message}`);
    return call.warningOutput?.(`Trimtab is not recording: ${error.message}`);
  }
}

/** Never exits with 2, which agents take as an order to block the step. */
export async function runHook(agent: Agent, args: readonly string[]): Promise<void> {
  try {
    const flags = readFlags(args, process.env);
    if (flags.printSettings)
      return console.log(JSON.stringify(agent.settings(shellCommand(agent.name, flags)), null, 2));
    const output = await respond(agent, flags);
    if (output) process.stdout.write(`${JSON.stringify(output)}\n`, () => process.exit(0));
    else process.exit(0);
  } catch (error) {
    console.error(`trimtab: ${(error as Error).message}`);
    process.exitCode = 1;
  }
}
