import type { JsonObject } from '@trimtab/events';
import * as pick from '../../pick.ts';
import { withoutEditorContext } from './rules.ts';

/** Text that Codex writes in the user's name. Release 0.1.0 knew only the first kinds. */
const NOT_TYPED =
  /^\s*(?:<(?:environment_context|user_instructions|hook_prompt|subagent_notification|turn_aborted|skill|user_shell_command)\b|# AGENTS\.md instructions)/;
const ALSO_NOT_TYPED = /^\s*<(?:recommended_plugins|codex_internal_context|goal_context|hook_prompt)\b/;

/** What the user typed of a message in the user's name, and the role that release 0.1.0 gave all of it. */
export function readUserMessage(item: JsonObject): { typed: string; releasedRole: string } {
  const { content_item_kinds: kinds } = pick.object(item.internal_chat_message_metadata_passthrough);
  const isTyped = (part: string, index: number) => {
    const kind = pick.string(Array.isArray(kinds) && kinds[index]) ?? 'unknown';
    return kind === 'unknown'
      ? !NOT_TYPED.test(part) && !ALSO_NOT_TYPED.test(part)
      : kind.startsWith('user.');
  };
  const parts = (Array.isArray(item.content) ? item.content : [item.content]).map((part) => pick.text(part));
  return {
    typed: parts.filter(isTyped).map(withoutEditorContext).join('\n'),
    releasedRole: NOT_TYPED.test(pick.text(item.content)) ? 'system' : 'user',
  };
}
