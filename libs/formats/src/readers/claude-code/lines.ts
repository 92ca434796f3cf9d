import type { JsonObject } from '@trimtab/events';
import * as pick from '../../pick.ts';

// The parts of a line of Claude Code's session file.

export const messageOf = (line: JsonObject) => pick.object(line.message);
export const replyIdOf = (line: JsonObject) => pick.id(messageOf(line).id);
/** A sub-agent's lines name its parent's turn, and the hook records no turns for it. */
export const turnOf = (line: JsonObject) =>
  line.isSidechain === true ? undefined : pick.string(line.promptId);

export function blocksOf(line: JsonObject): JsonObject[] {
  const { content } = messageOf(line);
  return typeof content === 'string' ? [{ type: 'text', text: content }] : pick.objects(content);
}

export const isResult = (block: JsonObject) => typeof block.tool_use_id === 'string';
export const isCall = (block: JsonObject) => pick.string(block.type)?.endsWith('tool_use') === true;

export const childId = (sessionId: string, agentId: string) => pick.id(`${sessionId}:${agentId}`) as string;
