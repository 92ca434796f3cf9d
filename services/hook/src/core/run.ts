import { askAdvice, askBeforeStop } from './advice.ts';
import type { Agent } from './agent.ts';
import { commandOf } from './command.ts';
import { Delivery } from './deliver.ts';
import { fs, parseObject } from './fields.ts';
import { Firing } from './firing.ts';
import { type Flags, readFlags } from './flags.ts';
import { saveLastRun } from './last-run.ts';
import { Notes } from './notes.ts';
import { Connection, RefusedError } from './server.ts';
import { lock } from './wait.ts';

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

/** The hooks of parallel calls run at once, so they take turns with the session's notes. */
function inTurn<T>(notes: Notes, flags: Flags, action: () => T): T {
  // Without the lock some events may be sent twice, which is better than none.
  const release = lock(notes.file('reading'), flags.timeoutMs / 2);
  try {
    return action();
  } finally {
    release?.();
  }
}

async function respond(agent: Agent, flags: Flags): Promise<object | undefined> {
  const source = await readInput();
  if (/^(false|0|no|off)$/i.test(process.env.TRIMTAB_ENABLED?.trim() ?? '')) return undefined;
  const input = parseObject(source);
  const sessionId = agent.sessionOf(input);
  if (!sessionId) return undefined;
  const notes = new Notes(sessionId);
  const firing = new Firing(agent.name, sessionId, input, flags);
  const [answer, events] = inTurn(notes, flags, () => [agent.read(firing), firing.finish()] as const);
  if (events.length === 0) return undefined;

  const wasSlow = notes.slow;
  const timeoutMs = wasSlow ? Math.min(flags.timeoutMs, SLOW_TIMEOUT_MS) : flags.timeoutMs;
  const connection = new Connection(flags.server, timeoutMs);
  const delivery = new Delivery(connection);
  const { stopping } = firing;
  let sent = await delivery.send(events);
  let refusal: string | undefined;
  let output: object | undefined;
  try {
    if (sent && stopping) {
      const objection = await askBeforeStop(connection, stopping.session, events);
      output = objection ? agent.sendBack?.(objection) : undefined;
    } else if (sent) output = await askAdvice(connection, answer, events);
  } catch (error) {
    if (!(error instanceof RefusedError)) throw error;
    refusal = error.message;
  }
  // Only now is it known whether the turn has ended.
  if (stopping) {
    const ending = inTurn(notes, flags, () => {
      if (output) stopping.session.sendBack();
      else stopping.end();
      return firing.finish();
    });
    if (ending.length > 0) sent = await delivery.send(ending);
  }
  const reason = delivery.refusal ?? refusal;
  // The mark is not renewed, so that a server which is merely far away gets the whole time now and then.
  const isSlow = connection.leftMs === 0 || connection.timedOut;
  if (isSlow !== wasSlow) notes.slow = isSlow;

  const outcome = reason ? 'refused' : sent ? 'delivered' : 'spooled';
  saveLastRun(agent.name, { at: new Date().toISOString(), outcome, reason });
  if (!reason) return output;
  console.error(`trimtab: ${reason}`);
  return output ?? answer.warning?.(`Trimtab is not recording: ${reason}`);
}

/** The settings as they are printed, or written to a file of their own. */
export function settingsText(agent: Agent, command: readonly string[]): string {
  const settings = agent.settings(command);
  return typeof settings === 'string' ? settings : `${JSON.stringify(settings, null, 2)}\n`;
}

/** Never exits with 2, which agents take as an order to block the step. */
export async function runHook(agent: Agent, args: readonly string[]): Promise<void> {
  try {
    const flags = readFlags(args, process.env);
    if (flags.printSettings) return void process.stdout.write(settingsText(agent, commandOf(agent, flags)));
    const output = await respond(agent, flags);
    if (output) process.stdout.write(`${JSON.stringify(output)}\n`, () => process.exit(0));
    else process.exit(0);
  } catch (error) {
    console.error(`trimtab: ${(error as Error).message}`);
    process.exitCode = 1;
  }
}
