import type { JsonObject } from '@trimtab/events';
import { eventsOf, type Firing } from './events.ts';
import { fs, parseObject, text } from './fields.ts';
import { type Flags, readFlags } from './flags.ts';
import { freshPart } from './fresh.ts';
import { Notes } from './notes.ts';
import { Refused, request } from './server.ts';
import { settingsSnippet } from './settings.ts';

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

function firingOf(input: JsonObject): Firing {
  const main = text(input.session_id);
  if (!main || !text(input.hook_event_name))
    throw new Error("Standard input must be Claude Code's hook JSON, with session_id and hook_event_name.");
  const agent = text(input.agent_id);
  const session_id = agent ? `${main}:${agent}` : main;
  return { input, session_id, parent_session_id: agent && main, notes: new Notes(session_id, process.env) };
}

/** Where batches are reported, a batch's calls leave the feedback to it, which then covers them all. */
function takesFeedback({ input, notes }: Firing): boolean {
  const name = input.hook_event_name;
  if (name === 'PostToolUse' || name === 'PostToolUseFailure') return notes.progress.iteration === undefined;
  return (
    name === 'PostToolBatch' ||
    name === 'UserPromptSubmit' ||
    (name === 'SessionStart' && input.source === 'compact')
  );
}

/** Records the firing, and gives the feedback that is new. */
async function exchange(firing: Firing, { server, timeoutMs }: Flags): Promise<string> {
  const { notes, session_id } = firing;
  const events = eventsOf(firing);
  notes.save();
  const after = events.at(-1)?.event_id;
  if (!after) return '';
  const wasSlow = notes.slow;
  const giveUp = () => {
    notes.slow = true;
    process.exit(0);
  };
  setTimeout(giveUp, wasSlow ? Math.min(timeoutMs, SLOW_TIMEOUT_MS) : timeoutMs).unref();
  if (!(await request(server, '/v1/events', JSON.stringify(events))) || !takesFeedback(firing)) return '';
  const query = `after=${encodeURIComponent(after)}&wait_ms=${timeoutMs}`;
  const answer = await request(server, `/v1/sessions/${encodeURIComponent(session_id)}/context?${query}`);
  if (answer?.caught_up !== true) return '';
  if (wasSlow) notes.slow = false;
  return freshPart(text(answer.context) ?? '', notes);
}

async function respond(flags: Flags): Promise<object | undefined> {
  const source = await readInput();
  if (/^(false|0|no|off)$/i.test(process.env.TRIMTAB_ENABLED?.trim() ?? '')) return undefined;
  const firing = firingOf(parseObject(source));
  const hookEventName = firing.input.hook_event_name;
  try {
    const additionalContext = await exchange(firing, flags);
    return additionalContext ? { hookSpecificOutput: { hookEventName, additionalContext } } : undefined;
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
    console.error(`trimtab: ${error.message}`);
    // Said once a session, to the person and not the model.
    return hookEventName === 'SessionStart'
      ? { systemMessage: `Trimtab is not recording: ${error.message}` }
      : undefined;
  }
}

/** Never exits with 2, which would make Claude Code block the step. */
export async function runHook(args: readonly string[]): Promise<void> {
  try {
    const flags = readFlags(args, process.env);
    if (flags.printSettings) return console.log(settingsSnippet(flags));
    const output = await respond(flags);
    if (output) process.stdout.write(`${JSON.stringify(output)}\n`, () => process.exit(0));
    else process.exit(0);
  } catch (error) {
    console.error(`trimtab: ${(error as Error).message}`);
    process.exitCode = 1;
  }
}
