import type { JsonObject } from '@trimtab/events';
import type { Agent } from '../core/agent.ts';
import { text } from '../core/fields.ts';
import { Notes } from '../core/notes.ts';
import { eventsOf, type Firing, HOOK_NAMES } from './events.ts';

/** Claude Code's own limit on the hook. Ours ends it sooner. */
const TIMEOUT_SECONDS = 15;

function firingOf(input: JsonObject): Firing {
  const main = text(input.session_id);
  if (!main || !text(input.hook_event_name))
    throw new Error("Standard input must be Claude Code's hook JSON, with session_id and hook_event_name.");
  const subagent = text(input.agent_id);
  const session_id = subagent ? `${main}:${subagent}` : main;
  return { input, session_id, parent_session_id: subagent && main, notes: new Notes(session_id) };
}

/** Once Claude Code reports batches, feedback waits for the batch's hook, and so covers all of its calls. */
function takesFeedback({ input, notes }: Firing): boolean {
  const name = input.hook_event_name;
  if (name === 'PostToolUse' || name === 'PostToolUseFailure') return notes.progress.iteration === undefined;
  if (name === 'SessionStart') return input.source === 'compact';
  return name === 'PostToolBatch' || name === 'UserPromptSubmit';
}

export const claudeCode: Agent = {
  name: 'claude-code',
  title: 'Claude Code',

  settings(command) {
    const hooks = [{ type: 'command', command, timeout: TIMEOUT_SECONDS }];
    return { hooks: Object.fromEntries(HOOK_NAMES.map((name) => [name, [{ hooks }]])) };
  },

  read(input) {
    const firing = firingOf(input);
    const events = eventsOf(firing);
    const hookEventName = input.hook_event_name;
    return {
      session_id: firing.session_id,
      notes: firing.notes,
      events,
      feedbackOutput: takesFeedback(firing)
        ? (additionalContext) => ({ hookSpecificOutput: { hookEventName, additionalContext } })
        : undefined,
      // Only at the start, so that the person is told once a session.
      warningOutput: hookEventName === 'SessionStart' ? (systemMessage) => ({ systemMessage }) : undefined,
    };
  },
};
