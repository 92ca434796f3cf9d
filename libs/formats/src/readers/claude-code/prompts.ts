// The hook loads this before an agent's every step, so it imports only types.
import type { JsonObject } from '@trimtab/events';

/** Text that Claude Code writes in the user's name. */
const NOT_TYPED =
  /^\s*(?:<(?:local-command|bash|system-reminder|task-notification|ide_)|\[Request interrupted)/;

/**
 * A prompt without what an editor or an app put around it: `<ide_…>` elements that begin a line, and
 * `<system-reminder>` ones before the first word.
 */
export function withoutContext(prompt: string): string {
  const opening = /^[ \t]*<(ide_\w{1,40}|system-reminder)>/m;
  let [kept, rest] = ['', prompt];
  for (let found = opening.exec(rest); found; found = opening.exec(rest)) {
    const closing = `</${found[1]}>`;
    const end = rest.indexOf(closing, found.index);
    const before = rest.slice(0, found.index);
    if (end < 0 || (found[1] === 'system-reminder' && (kept || before.trim()))) break;
    if (before.trim()) kept += before;
    rest = rest.slice(end + closing.length);
  }
  return rest === prompt ? prompt : (kept + rest).trim();
}

/** What a person typed, or undefined when Claude Code wrote it all. */
export function typedWords(prompt: string): string | undefined {
  const words = withoutContext(prompt);
  return NOT_TYPED.test(words) || (words !== prompt && !words) ? undefined : words;
}

/** The prompt on a line that records what was typed while the model or a tool was at work. Else undefined. */
export function queuedPrompt({ type, attachment }: JsonObject): JsonObject[string] | undefined {
  if (type !== 'attachment' || typeof attachment !== 'object' || attachment === null) return undefined;
  const { type: kind, commandMode = 'prompt', isMeta, origin, prompt } = attachment as JsonObject;
  const sender = (origin as JsonObject | null | undefined)?.kind ?? 'human';
  return kind === 'queued_command' && commandMode === 'prompt' && !isMeta && sender === 'human'
    ? prompt
    : undefined;
}

/** A prompt as the UserPromptSubmit hook is given it. */
export function hookText(content: unknown): string {
  if (!Array.isArray(content)) return typeof content === 'string' ? content : '';
  return content.flatMap((block) => (typeof block?.text === 'string' ? [block.text] : [])).join('\n');
}
