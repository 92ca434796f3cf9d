import type { JsonObject } from '@trimtab/events';
import { type Agent, blockStop, contextAnswer, groupedHooks, sessionIdOf } from '../core/agent.ts';
import { path, text } from '../core/fields.ts';
import { HOOKS, type Progress } from './events.ts';

/** Cursor and Copilot CLI run Claude Code's hooks too. Their sessions are for their own hooks to record. */
const isFromOtherAgent = (input: JsonObject) =>
  'cursor_version' in input || ('timestamp' in input && process.env.COPILOT_CLI !== undefined);

/** Once Claude Code reports batches, advice waits for the batch's hook, and so covers all of its calls. */
function takesAdvice(input: JsonObject, { iteration }: Partial<Progress>): boolean {
  const name = input.hook_event_name;
  if (name === 'PostToolUse' || name === 'PostToolUseFailure') return iteration === undefined;
  if (name === 'SessionStart') return input.source === 'compact';
  return name === 'PostToolBatch' || name === 'UserPromptSubmit';
}

export const claudeCode: Agent = {
  name: 'claude-code',
  title: 'Claude Code',
  programs: ['claude'],
  folder: (home, env) => env.CLAUDE_CONFIG_DIR || path.join(home, '.claude'),
  file: 'settings.json',
  settings: (command) => groupedHooks(Object.keys(HOOKS), command),
  sessionOf: (input) => (isFromOtherAgent(input) ? undefined : sessionIdOf(claudeCode, HOOKS, input)),
  sendBack: blockStop,

  read(firing) {
    const { input } = firing;
    const subagent = text(input.agent_id);
    const session = subagent
      ? firing.child<Progress>(`${input.session_id}:${subagent}`)
      : firing.session<Progress>();
    if (subagent) session.attributes = { agent_type: text(input.agent_type) };
    HOOKS[String(input.hook_event_name)]?.(session, input);
    return contextAnswer(input, takesAdvice(input, session.progress) && session);
  },
};
