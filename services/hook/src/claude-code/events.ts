import type { JsonObject } from '@trimtab/events';
import { typedWords } from '@trimtab/formats/claude-prompts';
import { digest, HOOK_IDS, shortKey } from '@trimtab/formats/hook-ids';
import { callKey, count, object, objects, path, text } from '../core/fields.ts';
import { type Reading, sizeOf } from '../core/lines.ts';
import type { Session } from '../core/session.ts';
import { toolOutput } from './tool-output.ts';
import { isInFirstReply, readModelCalls, type Unread } from './transcript.ts';

/** Stored in the notes, so the fields keep their names. */
export interface Progress extends Reading {
  /** The model turn under way. Undefined until Claude Code has shown that it reports batches. */
  iteration: number;
  /** When a fork began whose transcript was still to be written. */
  forked_at: string;
  /** This version fires UserPromptSubmit for a prompt that is typed during a turn. */
  reports_queued: boolean;
}

type ClaudeSession = Session<Progress>;

export const HOOKS: Readonly<Record<string, (session: ClaudeSession, input: JsonObject) => void>> = {
  SessionStart(session, input) {
    const { progress } = session;
    // What a resumed or forked transcript already holds was spent before.
    progress.transcript_bytes ??= sizeOf(text(input.transcript_path));
    const hasHistory = input.source === 'fork' || input.source === 'resume';
    if (hasHistory && progress.transcript_bytes === 0) progress.forked_at ??= new Date().toISOString();
    const attributes = { cwd: text(input.cwd), source: text(input.source) };
    if (input.source === 'compact') session.compacted(`${progress.prompt}:${progress.iteration}`);
    else session.start({ model: text(input.model), attributes });
  },

  UserPromptSubmit(session, input) {
    const { progress } = session;
    const content = text(input.prompt) ?? '';
    // Versions without the Interrupt hook leave only a line in the transcript.
    if (takeModelCalls(session, input).interrupted) session.interrupt();
    // Older versions give no prompt_id. There, the same words after an answer are a new prompt.
    const repeated = progress.unanswered === digest(content) ? progress.prompt : undefined;
    const turn = text(input.prompt_id) ?? repeated ?? String(Date.now());
    const words = input.source === 'system' ? undefined : typedWords(content);
    if (progress.unanswered && !repeated) progress.reports_queued = true;
    session.prompt(turn, content, words === undefined ? { role: 'system' } : { content: words });
  },

  PermissionRequest: (session, input) => session.awaitUser(text(input.tool_name)),

  PostToolUse: (session, input) => recordRun(session, input, toolOutput(input.tool_response), true),
  PostToolUseFailure: (session, input) => recordRun(session, input, text(input.error) ?? '', false),

  PostToolBatch(session, input) {
    const { notes, progress } = session;
    const calls = objects(input.tool_calls);
    const iteration = progress.iteration ?? 1;
    takeModelCalls(session, input);
    // A call that was denied or had invalid input, such as an edit that matches nothing, fires no hook of its own.
    for (const call of calls) {
      const output = toolOutput(call.tool_response);
      const neverRan = notes.usable ? !notes.hasCall(callId(call)) : output.startsWith('<tool_use_error>');
      if (neverRan) recordCall(session, call, { output, success: false, iteration });
    }
    progress.iteration = iteration + 1;
    session.add({
      type: 'iteration_ended',
      event_id: `batch:${shortKey(callId(calls[0] ?? {}))}`,
      iteration,
    });
  },

  Stop(session, input) {
    const turn = text(input.prompt_id);
    takeModelCalls(session, input);
    const answer = text(input.last_assistant_message);
    session.answer(answer, turn);
    session.beforeStop(answer, () => session.endTurn(true, text(input.model), turn));
  },

  StopFailure(session, input) {
    const turn = text(input.prompt_id);
    takeModelCalls(session, input);
    session.error(text(input.error_details) ?? text(input.error), turn);
    session.endTurn(false, text(input.model), turn);
  },

  Interrupt(session, input) {
    takeModelCalls(session, input);
    session.endTurn(false, text(input.model), text(input.prompt_id));
  },

  SubagentStart: (session) => session.start(),

  SubagentStop(session, input) {
    // Claude Code's own background helpers have no type, and no other hook fires for them.
    if (!session.progress.parent || input.agent_type === '') return;
    // No later hook reads this transcript, so its last reply must be in it.
    session.waitFor(() => takeModelCalls(session, input).answered);
    const answer = text(input.last_assistant_message);
    session.beforeStop(answer, () => session.returnToParent(answer));
  },

  SessionEnd(session, input) {
    takeModelCalls(session, input);
    session.end(text(input.reason));
  },
};

const callId = (call: JsonObject) => callKey(call.tool_use_id);

function recordCall(
  session: ClaudeSession,
  call: JsonObject,
  result: { output: string; success: boolean; iteration: number | undefined },
): void {
  session.toolCall(callId(call), {
    call_id: text(call.tool_use_id),
    name: text(call.tool_name) ?? 'unknown',
    params: call.tool_input,
    duration_ms: count(call.duration_ms),
    ...result,
  });
}

function recordRun(session: ClaudeSession, input: JsonObject, output: string, success: boolean): void {
  // Until a batch has been reported, only the transcript can show that calls were issued together.
  const iteration =
    session.progress.iteration ?? (isInFirstReply(unreadOf(session, input), callId(input)) ? 1 : undefined);
  recordCall(session, input, { output, success, iteration });
}

function unreadOf({ progress }: ClaudeSession, input: JsonObject): Unread {
  const main = text(input.transcript_path);
  const from = progress.transcript_bytes ?? 0;
  if (!main || !progress.parent)
    return { file: main, from, isSubagent: progress.parent !== undefined, since: progress.forked_at };
  const usual = path.join(main.replace(/\.jsonl$/, ''), 'subagents', `agent-${input.agent_id}.jsonl`);
  return { file: text(input.agent_transcript_path) ?? usual, from, isSubagent: true };
}

/** Records the model calls and queued prompts that the transcript has gained, and moves the read position past them. */
function takeModelCalls(session: ClaudeSession, input: JsonObject) {
  const { progress } = session;
  const { calls, answered, queued, interrupted, next } = readModelCalls(unreadOf(session, input));
  progress.transcript_bytes = next;
  for (const prompt of progress.reports_queued || progress.parent ? [] : queued) {
    const content = typedWords(prompt);
    const event_id = HOOK_IDS.prompt(String(progress.prompt), prompt);
    if (content) session.add({ type: 'message', event_id, role: 'user', content });
  }
  const context_budget = count(object(input.context_window).context_window_size);
  for (const { id, ...call } of calls)
    session.modelCall(id, 'sub_call' in call ? call : { ...call, context_budget });
  return { interrupted, answered };
}
