import type { JsonObject } from '@trimtab/events';
import { responseText, withoutProcessGroup } from '@trimtab/formats/gemini-rules';
import { type Agent, blockStop, contextAnswer, groupedHooks, sessionIdOf } from '../core/agent.ts';
import { callKey, count, object, objects, partsText, path, text } from '../core/fields.ts';
import type { Firing } from '../core/firing.ts';
import { sizeOf } from '../core/lines.ts';
import type { Session } from '../core/session.ts';
import { followChat, type Progress, subagentOf } from './chat.ts';

type QwenSession = Session<Progress>;

/** A single call's hook has an id of its own in tool_use_id, which neither its batch nor the file has. */
const callId = (call: JsonObject) => callKey(call.tool_call_id ?? call.tool_use_id);

function recordCall(session: QwenSession, call: JsonObject, output: string, success: boolean): void {
  const call_id = callId(call);
  const { calls, iteration } = session.progress;
  session.toolCall(call_id, {
    call_id,
    name: text(call.tool_name) ?? 'unknown',
    params: call.tool_input,
    output: withoutProcessGroup(output),
    success,
    duration_ms: count(call.duration_ms),
    // Without a terminal, each call comes as a batch of its own. Only the file shows which were issued together.
    iteration: calls?.includes(call_id) ? iteration : undefined,
  });
}

/** Without a terminal no hook follows a turn's end, so the answer's tokens must be in the file by now. */
function waitForAnswer(session: QwenSession, firing: Firing): void {
  session.waitFor(() => {
    followChat(firing);
    return session.progress.calls?.length === 0;
  });
}

const HOOKS: Readonly<Record<string, (session: QwenSession, input: JsonObject, firing: Firing) => void>> = {
  SessionStart(session, input) {
    const attributes = { cwd: text(input.cwd), source: text(input.source) };
    if (input.source === 'compact') session.compacted(String(input.timestamp));
    else session.start({ model: text(input.model), attributes });
  },

  UserPromptSubmit(session, input) {
    const content = text(input.submitted_prompt) ?? text(input.prompt);
    const turn = String(input.prompt_id ?? input.timestamp);
    // It also fires before each request that sends results, within the same turn.
    if (!content || turn === session.progress.prompt || session.isOwnAdvice(content)) return;
    session.interrupt();
    session.prompt(turn, content);
    session.progress.calls = undefined;
  },

  PermissionRequest: (session, input) => session.awaitUser(text(input.tool_name)),

  PostToolUse: (session, input) =>
    recordCall(session, input, partsText(object(input.tool_response).llmContent), true),
  PostToolUseFailure: (session, input) => recordCall(session, input, text(input.error) ?? '', false),

  // A call that was denied or had invalid arguments fires no hook of its own.
  PostToolBatch(session, input) {
    for (const call of objects(input.tool_calls)) {
      const output = responseText(object(call.tool_response).response_parts, partsText);
      if (!session.notes.hasCall(callId(call))) recordCall(session, call, output, call.status === 'success');
    }
  },

  Stop(session, input, firing) {
    waitForAnswer(session, firing);
    const answer = text(input.last_assistant_message);
    session.answer(answer);
    session.beforeStop(answer, () => session.endTurn(true, session.progress.model));
  },

  StopFailure(session, input) {
    session.error(text(input.error_details) ?? text(input.error));
    session.endTurn(false, session.progress.model);
  },

  SubagentStart: (session, input) => session.start({ attributes: { agent_type: text(input.agent_type) } }),

  SubagentStop(session, input, firing) {
    waitForAnswer(session, firing);
    const answer = text(input.last_assistant_message);
    session.beforeStop(answer, () => session.returnToParent(answer));
  },

  SessionEnd: (session, input) => session.end(text(input.reason)),
};

const TAKES_ADVICE = /^(?:SessionStart|UserPromptSubmit|PostTool)/;

export const qwen: Agent = {
  name: 'qwen',
  title: 'Qwen Code',
  programs: ['qwen'],
  folder: (home, env) => env.QWEN_HOME || path.join(home, '.qwen'),
  file: 'settings.json',
  settings: (command) => groupedHooks(Object.keys(HOOKS), command),
  sessionOf: (input) => sessionIdOf(qwen, HOOKS, input),
  sendBack: blockStop,

  read(firing) {
    const { input } = firing;
    const name = String(input.hook_event_name);
    const session = text(input.agent_id)
      ? subagentOf(firing, String(input.agent_id))
      : firing.session<Progress>();
    // What a resumed session's file already holds was spent before.
    if (name === 'SessionStart') session.progress.transcript_bytes ??= sizeOf(text(input.transcript_path));
    followChat(firing);
    HOOKS[name]?.(session, input, firing);
    return contextAnswer(input, TAKES_ADVICE.test(name) && session);
  },
};
