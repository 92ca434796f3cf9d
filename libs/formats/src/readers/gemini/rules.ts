// What the readers and the hooks of Gemini CLI and its fork Qwen Code must agree on.
// A hook loads this before an agent's every step, so it imports little.
import type { JsonObject } from '@trimtab/events';
import { type Count, object, objects, type Render } from '../light-pick.ts';

const WRAPPED = /^<untrusted_context>\n(.*)\n<\/untrusted_context>$/s;
const SHELL_FAILURE = /\n(?:Exit Code: -?[1-9]\d*|Signal: \w+)(?:\nBackground PIDs: .*)?$/;
const HOOK_CONTEXT = '\n\n<hook_context>';

/** Turns have no ids, so the message before a prompt stands in. This does where there is none. */
export const FIRST_TURN = 'first';
export const FINAL_STATUSES = new Set<unknown>(['success', 'error', 'cancelled']);

/** The process group is new for every command, and would make each result look like news. */
export const withoutProcessGroup = (output: string) => output.replace(/\nProcess Group PGID: .*$/m, '');

/** What the model was shown of a call, from the parts of its result. An attachment is beside its response, or in it. */
export function responseText(parts: unknown, render: Render): string {
  const shown = (part: JsonObject) => {
    const { response, parts: attachments } = object(part.functionResponse);
    const { output, error } = object(response);
    return [error ?? output ?? response ?? part, ...objects(attachments)].map((block) => render(block));
  };
  return objects(parts).flatMap(shown).join('\n');
}

/** Gemini CLI takes a command that exits with an error for a call that succeeded. */
export function resultOf(name: unknown, shown: string, hasError: boolean) {
  // What a hook added, such as our advice, is not the tool's.
  const added = shown.endsWith('</hook_context>') ? shown.lastIndexOf(HOOK_CONTEXT) : -1;
  const output = withoutProcessGroup((added < 0 ? shown : shown.slice(0, added)).replace(WRAPPED, '$1'));
  return { output, success: !hasError && !(name === 'run_shell_command' && SHELL_FAILURE.test(output)) };
}

export const reachedGoal = (subagentResult: string) =>
  !/^Termination Reason: (?!GOAL$)/m.test(subagentResult);

/** Gemini counts thoughts apart from the output, and what its own tools add apart from the input. */
export function readGeminiUsage({ input, tool, output, thoughts, cached }: JsonObject, count: Count) {
  return {
    provider: 'google',
    prompt_tokens: (count(input) ?? 0) + (count(tool) ?? 0),
    completion_tokens: (count(output) ?? 0) + (count(thoughts) ?? 0),
    cached_tokens: count(cached),
    reasoning_tokens: count(thoughts),
  };
}
