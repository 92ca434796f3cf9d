import type { EventJson, JsonObject } from '@trimtab/events';
import type { Agent, Answer } from './agent.ts';
import { commandOf } from './command.ts';
import { Delivery } from './deliver.ts';
import { fs, parseObject, text } from './fields.ts';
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
function record(agent: Agent, sessionId: string, input: JsonObject, flags: Flags) {
  const notes = new Notes(sessionId);
  // Without the lock some events may be sent twice, which is better than none.
  const release = lock(notes.file('reading'), flags.timeoutMs / 2);
  try {
    const firing = new Firing(agent.name, sessionId, input, flags);
    const answer = agent.read(firing);
    return { notes, answer, events: firing.finish() };
  } finally {
    release?.();
  }
}

/** The output for any advice that is new. One hook asks at a time, so that each has the cursor of the one before. */
async function askAdvice(connection: Connection, { advice }: Answer, events: readonly EventJson[]) {
  const after = events.findLast(({ session_id }) => session_id === advice?.session.id)?.event_id;
  if (!advice || !after) return undefined;
  const { id, notes } = advice.session;
  const release = lock(notes.file('asking'), connection.leftMs);
  if (!release) return undefined;
  try {
    const query = `after=${encodeURIComponent(after)}&wait_ms=${connection.leftMs}&since=${encodeURIComponent(notes.cursor)}`;
    const answer = await connection.request(`/v1/sessions/${encodeURIComponent(id)}/context?${query}`);
    if (answer?.caught_up !== true) return undefined;
    notes.cursor = text(answer.cursor) ?? notes.cursor;
    const unsaid = [...notes.keptAdvice, text(answer.context) ?? []].flat();
    notes.keptAdvice = advice.output ? [] : unsaid;
    return unsaid.length > 0 ? advice.output?.(unsaid.join('\n\n')) : undefined;
  } finally {
    release();
  }
}

async function respond(agent: Agent, flags: Flags): Promise<object | undefined> {
  const source = await readInput();
  if (/^(false|0|no|off)$/i.test(process.env.TRIMTAB_ENABLED?.trim() ?? '')) return undefined;
  const input = parseObject(source);
  const sessionId = agent.sessionOf(input);
  if (!sessionId) return undefined;
  const { notes, answer, events } = record(agent, sessionId, input, flags);
  if (events.length === 0) return undefined;

  const wasSlow = notes.slow;
  const timeoutMs = wasSlow ? Math.min(flags.timeoutMs, SLOW_TIMEOUT_MS) : flags.timeoutMs;
  const connection = new Connection(flags.server, timeoutMs);
  const delivery = new Delivery(connection);
  const sent = await delivery.send(events);
  let reason = delivery.refusal;
  let output: object | undefined;
  try {
    if (sent) output = await askAdvice(connection, answer, events);
  } catch (error) {
    if (!(error instanceof RefusedError)) throw error;
    reason ??= error.message;
  }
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
    if (flags.printSettings)
      return void process.stdout.write(settingsText(agent, commandOf(agent.name, flags)));
    const output = await respond(agent, flags);
    if (output) process.stdout.write(`${JSON.stringify(output)}\n`, () => process.exit(0));
    else process.exit(0);
  } catch (error) {
    console.error(`trimtab: ${(error as Error).message}`);
    process.exitCode = 1;
  }
}
