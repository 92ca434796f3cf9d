import type { JsonObject } from '@trimtab/events';
import { withoutEditorContext } from '@trimtab/formats/codex-rules';
import {
  type Agent,
  blockStop,
  contextAnswer,
  groupedHooks,
  sessionIdOf,
  TIMEOUT_SECONDS,
} from '../core/agent.ts';
import { callKey, object, partsText, path, text } from '../core/fields.ts';
import { sizeOf } from '../core/lines.ts';
import type { Session } from '../core/session.ts';
import { type Progress, Rollout } from './rollout.ts';

/** `rollout` is undefined in a session that Codex does not save. */
type Hook = (session: Session<Progress>, input: JsonObject, rollout: Rollout | undefined) => void;

const start: Hook = (session, input, rollout) => {
  if (input.source !== 'compact') {
    const attributes = {
      cwd: text(input.cwd),
      source: text(input.source),
      agent_type: text(input.agent_type),
    };
    session.start({ model: text(input.model), attributes });
  }
  if (session.progress.transcript_bytes === undefined) session.passOver(() => rollout?.follow());
  else rollout?.follow();
};

const stop: Hook = (session, input, rollout) => {
  const [answer, turn] = [text(input.last_assistant_message), text(input.turn_id)];
  const isCounted = () => {
    rollout?.follow();
    return !rollout || !answer || session.progress.answered === true;
  };
  if (!session.waitFor(isCounted) || !rollout) session.answer(answer, turn);
  session.beforeStop(answer, () => {
    session.endTurn(true, text(input.model), turn);
    if (input.hook_event_name === 'SubagentStop') session.returnToParent(answer);
  });
};

const HOOKS: Readonly<Record<string, Hook>> = {
  SessionStart: start,
  SubagentStart: start,

  UserPromptSubmit(session, input, rollout) {
    const turn = String(input.turn_id);
    rollout?.follow();
    // A turn that ends in an error fires no hook.
    if (session.progress.prompt !== turn) session.interrupt();
    const prompt = text(input.prompt) ?? '';
    session.prompt(turn, prompt, { content: withoutEditorContext(prompt) });
  },

  // A call that fails before it runs fires no PostToolUse. Without this, an agent that fails only so is never advised.
  PreToolUse: (_session, _input, rollout) => rollout?.follow(),

  PermissionRequest: (session, input) => session.awaitUser(text(input.tool_name)),

  PostToolUse(session, input, rollout) {
    const call_id = callKey(input.tool_use_id);
    const { content, isError } = object(input.tool_response);
    const [output, success] = [partsText(content ?? input.tool_response), isError !== true];
    // The rollout has a call that another one made only as a part of that one.
    if (input.parent_tool_use_id) return rollout?.follow();
    if (rollout?.recordReported(call_id, input.tool_name === 'Bash', output, success)) return;
    const call = { call_id, name: text(input.tool_name) ?? 'unknown', params: input.tool_input };
    session.toolCall(call_id, { ...call, output, success, ...session.progress.outcomes?.[call_id] });
  },

  Stop: stop,
  SubagentStop: stop,

  Interrupt(session, input, rollout) {
    rollout?.follow();
    session.endTurn(false, text(input.model), text(input.turn_id));
  },

  SessionEnd(session, input, rollout) {
    rollout?.follow();
    session.end(text(input.reason));
  },
};

const TAKES_ADVICE = new Set<unknown>(['SessionStart', 'UserPromptSubmit', 'PreToolUse', 'PostToolUse']);
/** Codex allows these no longer, and warns of a setting that asks for more. */
const LIMITED_SECONDS: Readonly<Record<string, number>> = { SessionEnd: 3, Interrupt: 3 };

export const codex: Agent = {
  name: 'codex',
  title: 'Codex',
  programs: ['codex'],
  folder: (home, env) => env.CODEX_HOME || path.join(home, '.codex'),
  file: 'hooks.json',
  settings: (command) =>
    groupedHooks(Object.keys(HOOKS), command, (event) => LIMITED_SECONDS[event] ?? TIMEOUT_SECONDS),
  nextStep:
    'Codex skips hooks that are new or changed: trust them in /hooks, or when it asks at its next start.',
  sessionOf: (input) => sessionIdOf(codex, HOOKS, input),
  sendBack: blockStop,

  read(firing) {
    const { input } = firing;
    const subagent = text(input.agent_id);
    const session = subagent ? firing.child<Progress>(subagent) : firing.session<Progress>();
    const file = text(
      input.hook_event_name === 'SubagentStop' ? input.agent_transcript_path : input.transcript_path,
    );
    HOOKS[String(input.hook_event_name)]?.(
      session,
      input,
      file && sizeOf(file) > 0 ? new Rollout(session, file) : undefined,
    );
    return contextAnswer(input, TAKES_ADVICE.has(input.hook_event_name) && session);
  },
};
