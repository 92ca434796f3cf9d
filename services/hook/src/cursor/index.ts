import type { JsonObject } from '@trimtab/events';
import { type Agent, notHookJson, TIMEOUT_SECONDS } from '../core/agent.ts';
import { callKey, count, parseObject, partsText, path, text } from '../core/fields.ts';
import type { Session } from '../core/session.ts';
import { toShell } from '../core/shell.ts';

/** `default` means that Cursor chose, and does not say which. */
function modelOf(input: JsonObject): string | undefined {
  const model = text(input.model_id) ?? text(input.model);
  return model === 'default' || model === 'unknown' ? undefined : model;
}

function recordCall(session: Session, input: JsonObject, output: string, success: boolean): void {
  const call_id = text(input.tool_use_id);
  session.toolCall(callKey(call_id), {
    call_id,
    name: text(input.tool_name) ?? 'unknown',
    params: input.tool_input,
    duration_ms: count(input.duration),
    output,
    success,
  });
}

/** Cursor gives one count for a whole user turn, with the cached tokens inside the input. */
function recordTokens(session: Session, input: JsonObject): void {
  const [given, completion_tokens] = [count(input.input_tokens), count(input.output_tokens)];
  if (given === undefined && completion_tokens === undefined) return;
  const [cached_tokens, cache_write_tokens] = [
    count(input.cache_read_tokens),
    count(input.cache_write_tokens),
  ];
  const cache = (cached_tokens ?? 0) + (cache_write_tokens ?? 0);
  session.modelCall(`${input.generation_id}:${input.loop_count ?? 0}`, {
    model: modelOf(input),
    prompt_tokens: (given ?? 0) + (cache > (given ?? 0) ? cache : 0),
    completion_tokens,
    cached_tokens,
    cache_write_tokens,
  });
}

const HOOKS: Readonly<Record<string, (session: Session, input: JsonObject) => void>> = {
  sessionStart: (session, input) => session.start({ model: modelOf(input) }),
  beforeSubmitPrompt(session, input) {
    const content = text(input.prompt) ?? '';
    if (!session.isOwnAdvice(content)) session.prompt(String(input.generation_id), content);
  },

  postToolUse(session, input) {
    const shown = partsText(input.tool_output);
    const { output, exitCode, isError } = parseObject(shown);
    const isShell = typeof output === 'string' && typeof exitCode === 'number';
    recordCall(session, input, isShell ? output : shown, !(isShell && exitCode) && isError !== true);
  },
  postToolUseFailure: (session, input) => recordCall(session, input, text(input.error_message) ?? '', false),

  afterAgentResponse: (session, input) => session.answer(text(input.text), text(input.generation_id)),
  preCompact: (session, input) => session.compacted(`${input.generation_id}:${input.message_count}`),

  stop(session, input) {
    recordTokens(session, input);
    if (input.status === 'error') session.error(undefined, text(input.generation_id));
    const completed = input.status === 'completed';
    const end = () => session.endTurn(completed, modelOf(input), text(input.generation_id));
    // The input lacks the answer, which afterAgentResponse has recorded.
    if (completed) session.beforeStop(undefined, end);
    else end();
  },

  sessionEnd: (session, input) => session.end(text(input.reason)),
};

const TAKES_ADVICE = /^(?:beforeSubmitPrompt|postTool)/;

export const cursor: Agent = {
  name: 'cursor',
  title: 'Cursor',
  programs: ['cursor', 'cursor-agent'],
  folder: (home) => path.join(home, '.cursor'),
  file: 'hooks.json',
  nextStep: 'This hook has not been run against Cursor itself. Check with "trimtab doctor" that it is heard.',

  settings(command) {
    const hooks = [{ command: toShell(command), timeout: TIMEOUT_SECONDS }];
    return { version: 1, hooks: Object.fromEntries(Object.keys(HOOKS).map((name) => [name, hooks])) };
  },

  sessionOf(input) {
    const name = text(input.hook_event_name);
    if (!name || !('conversation_id' in input))
      throw notHookJson(cursor, 'conversation_id and hook_event_name');
    // A window that closes before any conversation has an empty id.
    return Object.hasOwn(HOOKS, name) ? text(input.conversation_id) : undefined;
  },

  sendBack: (followup_message) => ({ followup_message }),

  read(firing) {
    const name = String(firing.input.hook_event_name);
    const session = firing.session();
    HOOKS[name]?.(session, firing.input);
    const goOn = name === 'beforeSubmitPrompt' && { continue: true };
    const output = (additional_context: string) => ({ ...goOn, additional_context });
    return TAKES_ADVICE.test(name) ? { advice: { session, output } } : {};
  },
};
