import type { JsonObject } from '@trimtab/events';
import { hookCallKey, paramsOf, resultOf } from '@trimtab/formats/copilot-rules';
import { type Agent, blockStop, notHookJson, TIMEOUT_SECONDS } from '../core/agent.ts';
import { callKey, object, partsText, path, text } from '../core/fields.ts';
import { sizeOf } from '../core/lines.ts';
import { Notes } from '../core/notes.ts';
import type { Session } from '../core/session.ts';
import { toShell } from '../core/shell.ts';
import { followEvents, type Progress } from './events-file.ts';

interface Step {
  readonly session: Session<Progress>;
  readonly input: JsonObject;
  /** Follows the file until it tells of this very hook. Copilot writes it once it has been quiet for 100 ms. */
  catchUp(): boolean;
}

function recordCall({ session, input, catchUp }: Step, shown: string, succeeded: boolean): void {
  const { progress } = session;
  const name = text(input.toolName) ?? 'unknown';
  const params = paramsOf(input.toolArgs);
  // Only the file shows which calls were issued together. Where it shows a newer turn than the last call's, that will do.
  const isPlaced = (progress.iteration ?? 0) > (progress.called_in ?? 0) || catchUp();
  progress.called_in = progress.iteration;
  session.toolCall(hookCallKey(callKey(input.timestamp), JSON.stringify([name, params])), {
    name,
    params,
    ...resultOf(shown, succeeded, object(input.toolResult).binaryResultsForLlm, partsText),
    iteration: isPlaced ? progress.iteration : undefined,
  });
}

// A preToolUse hook that crashes denies the call, so there is none here.
const HOOKS = {
  sessionStart: ({ session, input }) =>
    session.start({ attributes: { cwd: text(input.cwd), source: text(input.source) } }),
  userPromptSubmitted({ session, input }) {
    const content = text(input.prompt) ?? '';
    if (!session.isOwnAdvice(content)) session.prompt(String(input.timestamp), content);
  },

  postToolUse(step) {
    const { textResultForLlm, resultType = 'success' } = object(step.input.toolResult);
    recordCall(step, text(textResultForLlm) ?? '', resultType === 'success');
  },
  postToolUseFailure: (step) => recordCall(step, text(step.input.error) ?? '', false),

  agentStop({ session, input, catchUp }) {
    catchUp();
    // Copilot ignores what this hook answers for a sub-agent, so the subagentStop that follows decides.
    if (input.agentId && (session.maySendBack || session.progress.sent_back)) return;
    // The input lacks the answer, but the file has just given it as a message.
    session.beforeStop(undefined, () => session.endTurn(true, session.progress.model));
  },

  subagentStart: ({ session, input }) => session.start({ attributes: { agent_type: text(input.agentType) } }),
  subagentStop({ session, input }) {
    const answer = text(input.response);
    session.beforeStop(answer, () => {
      if (session.progress.unanswered) session.endTurn(true, session.progress.model);
      session.returnToParent(answer);
    });
  },

  sessionEnd({ session, input, catchUp }) {
    if (session.progress.unanswered) catchUp();
    session.end(text(input.reason));
  },
} satisfies Record<string, (step: Step) => void>;

/** The input does not name its event, but each event has a field of its own. */
function hookOf(input: JsonObject): keyof typeof HOOKS | undefined {
  if ('toolName' in input)
    return 'toolResult' in input ? 'postToolUse' : 'error' in input ? 'postToolUseFailure' : undefined;
  if ('agentName' in input)
    return !input.agentId ? undefined : 'stopReason' in input ? 'subagentStop' : 'subagentStart';
  if ('stopReason' in input) return 'agentStop';
  if ('source' in input) return 'sessionStart';
  if ('prompt' in input) return 'userPromptSubmitted';
  return 'reason' in input ? 'sessionEnd' : undefined;
}

const TAKES_ADVICE = /^(?:userPrompt|postTool)/;

export const copilot: Agent = {
  name: 'copilot',
  title: 'Copilot CLI',
  programs: ['copilot'],
  folder: (home, env) => env.COPILOT_HOME || path.join(home, '.copilot'),
  file: 'hooks/trimtab.json',

  settings(command) {
    const hooks = [{ type: 'command', bash: toShell(command), timeoutSec: TIMEOUT_SECONDS }];
    return { version: 1, hooks: Object.fromEntries(Object.keys(HOOKS).map((name) => [name, hooks])) };
  },

  sessionOf(input) {
    if (!text(input.sessionId)) throw notHookJson(copilot, 'sessionId');
    return hookOf(input) && topSessionOf(String(input.parentAgentId ?? input.sessionId));
  },

  sendBack: blockStop,

  read(firing) {
    const { input } = firing;
    const name = hookOf(input) as keyof typeof HOOKS;
    const main = firing.session<Progress>();
    const session = text(input.agentId)
      ? firing.child<Progress>(String(input.agentId), text(input.parentAgentId))
      : main;
    const folder = copilot.folder(process.env.HOME ?? '', process.env);
    const file = text(input.transcriptPath) ?? path.join(folder, 'session-state', main.id, 'events.jsonl');
    // What a resumed session's file already holds was spent before.
    if (name === 'sessionStart') main.progress.transcript_bytes ??= sizeOf(file);
    const hasCaughtUp = () => {
      followEvents(firing, file);
      return (main.progress.hook_time ?? 0) >= Number(input.timestamp);
    };
    followEvents(firing, file);
    HOOKS[name]({ session, input, catchUp: () => main.waitFor(hasCaughtUp) });
    const output = (additionalContext: string) => ({ additionalContext });
    return TAKES_ADVICE.test(name) ? { advice: { session, output } } : {};
  },
};

/** A sub-agent names only its parent, which may be a sub-agent too. */
function topSessionOf(id: string): string {
  const { parent } = new Notes<{ parent: { session_id: string; depth: number } }>(id).progress;
  return parent && parent.session_id !== id ? topSessionOf(parent.session_id) : id;
}
