import type { EventJson, JsonObject } from '@trimtab/events';
import { count, digest, object, path, text } from '../core/fields.ts';
import type { Notes } from '../core/notes.ts';
import { toolOutput } from './tool-output.ts';
import { isInFirstReply, readModelCalls, sizeOf, type Unread } from './transcript.ts';

type Draft<Event = EventJson> = Event extends unknown
  ? Omit<Event, 'session_id'> & { session_id?: string }
  : never;

/** Stored in the notes, so the fields keep their names. */
interface Progress {
  /** The model turn under way. Undefined until Claude Code has shown that it reports batches. */
  iteration?: number;
  /** Stands for the user's latest prompt in event ids. */
  prompt?: string;
  /** The digest of that prompt's text, until it has been answered. */
  unanswered?: string;
  /** How much of the transcript has been read. */
  transcript_bytes?: number;
}

/** One firing of a hook. */
export interface Firing {
  readonly input: JsonObject;
  readonly session_id: string;
  /** Set in a sub-agent, which is a session of its own. */
  readonly parent_session_id: string | undefined;
  readonly notes: Notes<Progress>;
}

/** Every event id derives from what the hook was given, so a hook that fires again counts once. */
const HOOKS: Readonly<Record<string, (firing: Firing) => Draft[]>> = {
  SessionStart({ input, notes }) {
    notes.forgetOldSessions();
    // What a resumed or forked transcript already holds was spent before.
    notes.progress.transcript_bytes ??= sizeOf(text(input.transcript_path));
    if (input.source !== 'compact') {
      const attributes = { cwd: text(input.cwd), source: text(input.source) };
      return [{ type: 'session_started', event_id: 'start', model: text(input.model), attributes }];
    }
    // The model has lost what it was told.
    notes.forgetFeedback();
    return [
      { type: 'memory_compacted', event_id: `compact:${notes.progress.prompt}:${notes.progress.iteration}` },
    ];
  },

  UserPromptSubmit({ input, notes }) {
    const { progress } = notes;
    const content = text(input.prompt) ?? '';
    const hash = digest(content);
    // Older versions give no prompt_id. There, the same words after an answer are a new prompt.
    if (text(input.prompt_id)) progress.prompt = text(input.prompt_id);
    else if (progress.unanswered !== hash) progress.prompt = String(Date.now());
    progress.unanswered = hash;
    notes.clear('calls');
    const role = input.source === 'system' ? 'system' : 'user';
    return [{ type: 'message', event_id: `prompt:${progress.prompt}:${hash}`, role, content }];
  },

  PostToolUse: (firing) => recordCall(firing, toolOutput(firing.input.tool_response), true),
  PostToolUseFailure: (firing) => recordCall(firing, text(firing.input.error) ?? '', false),

  PostToolBatch(firing) {
    const { input, notes } = firing;
    const calls = Array.isArray(input.tool_calls) ? input.tool_calls.map(object) : [];
    const iteration = notes.progress.iteration ?? 1;
    // A call that was denied or had invalid input, such as an edit that matches nothing, fires no hook of its own.
    const unreported = calls.flatMap((call) => {
      const output = toolOutput(call.tool_response);
      const neverRan = notes.usable
        ? notes.mark('calls', callId(call))
        : output.startsWith('<tool_use_error>');
      return neverRan ? [toolInvoked(call, output, false, iteration)] : [];
    });
    notes.clear('calls');
    notes.progress.iteration = iteration + 1;
    const event_id = `batch:${callId(calls[0] ?? {})}`;
    return [...takeModelCalls(firing), ...unreported, { type: 'iteration_ended', event_id, iteration }];
  },

  Stop: (firing) => endTurn(firing, true),
  StopFailure: (firing) => endTurn(firing, false),

  SubagentStart: ({ session_id, parent_session_id }) => [
    {
      type: 'child_spawned',
      session_id: parent_session_id,
      event_id: `spawn:${digest(session_id)}`,
      child_session_id: session_id,
    },
    { type: 'session_started', event_id: 'start' },
  ],

  SubagentStop(firing) {
    const { input, session_id, parent_session_id } = firing;
    // Claude Code's own background helpers have no type, and no other hook fires for them.
    if (!parent_session_id || input.agent_type === '') return [];
    const answer = text(input.last_assistant_message);
    const event_id = `end:${digest(`${session_id} ${answer}`)}`;
    return [
      ...takeModelCalls(firing),
      { type: 'session_ended', event_id, status: 'completed', answer },
      {
        type: 'child_returned',
        session_id: parent_session_id,
        event_id,
        child_session_id: session_id,
        result: answer,
      },
    ];
  },

  SessionEnd(firing) {
    const { prompt, unanswered } = firing.notes.progress;
    const status = unanswered ? 'cancelled' : 'completed';
    return [
      ...takeModelCalls(firing),
      { type: 'session_ended', event_id: `end:${prompt}`, status, stop_reason: text(firing.input.reason) },
    ];
  },
};

export const HOOK_NAMES = Object.keys(HOOKS);

/** Without an id, as in old versions, two equal calls cannot be told from one, and must not be merged. */
const callId = (call: JsonObject) => text(call.tool_use_id) ?? `${Date.now()}-${process.pid}`;

function toolInvoked(
  call: JsonObject,
  output: string,
  success: boolean,
  iteration: number | undefined,
): Draft {
  return {
    type: 'tool_invoked',
    event_id: `call:${callId(call)}`,
    call_id: text(call.tool_use_id),
    name: text(call.tool_name) ?? 'unknown',
    params: call.tool_input,
    duration_ms: count(call.duration_ms),
    output,
    success,
    iteration,
  };
}

function recordCall(firing: Firing, output: string, success: boolean): Draft[] {
  const { input, notes } = firing;
  notes.mark('calls', callId(input));
  // Until a batch has been reported, only the transcript can show that calls were issued together.
  const iteration =
    notes.progress.iteration ?? (isInFirstReply(unreadOf(firing), callId(input)) ? 1 : undefined);
  return [toolInvoked(input, output, success, iteration)];
}

function endTurn(firing: Firing, completed: boolean): Draft[] {
  const { input, notes } = firing;
  const turn = text(input.prompt_id) ?? notes.progress.prompt;
  const content = text(input.last_assistant_message);
  notes.progress.unanswered = undefined;
  const events = takeModelCalls(firing);
  if (!completed)
    events.push({
      type: 'error_raised',
      event_id: `error:${turn}`,
      error: text(input.error_details) ?? text(input.error),
    });
  else if (content)
    events.push({
      type: 'message',
      event_id: `answer:${turn}:${digest(content)}`,
      role: 'assistant',
      content,
    });
  return [...events, { type: 'turn_ended', event_id: `stop:${turn}`, completed, model: text(input.model) }];
}

function unreadOf({ input, parent_session_id, notes }: Firing): Unread {
  const main = text(input.transcript_path);
  const from = notes.progress.transcript_bytes ?? 0;
  if (!main || !parent_session_id) return { file: main, from, isSubagent: parent_session_id !== undefined };
  const usual = path.join(main.replace(/\.jsonl$/, ''), 'subagents', `agent-${input.agent_id}.jsonl`);
  return { file: text(input.agent_transcript_path) ?? usual, from, isSubagent: true };
}

/** The model calls that the transcript has gained. It moves the read position past them. */
function takeModelCalls(firing: Firing): Draft[] {
  const { calls, next } = readModelCalls(unreadOf(firing));
  firing.notes.progress.transcript_bytes = next;
  const context_budget = count(object(firing.input.context_window).context_window_size);
  return calls.map((call) => ({ ...call, context_budget }));
}

/** The events that a firing stands for. A hook that we do not use gives none. */
export function eventsOf(firing: Firing): EventJson[] {
  const { input, session_id, parent_session_id } = firing;
  const name = String(input.hook_event_name);
  const own = {
    session_id,
    agent_id: 'claude-code',
    ...(parent_session_id && { parent_session_id, depth: 1 }),
  };
  const kind = parent_session_id && { attributes: { agent_type: text(input.agent_type) } };
  const drafts = Object.hasOwn(HOOKS, name) ? (HOOKS[name]?.(firing) ?? []) : [];
  return drafts.map((draft) => {
    const envelope = draft.session_id ? { agent_id: own.agent_id } : { ...kind, ...own };
    return { ...envelope, ...draft, session_id: draft.session_id ?? session_id } as EventJson;
  });
}
