import { RESPONSE_EVENT, readQwenResponse, subagentSessionId } from '@trimtab/formats/qwen-rules';
import { count, object, objects, path, text, time } from '../core/fields.ts';
import type { Firing } from '../core/firing.ts';
import { type Reading, takeLines } from '../core/lines.ts';
import type { Session } from '../core/session.ts';

/** Stored in the notes, so the fields keep their names. */
export interface Progress extends Reading {
  iteration: number;
  /** The ids of the latest reply's calls. Empty for an answer, and undefined until the turn has a reply. */
  calls: string[];
  model: string;
  context_budget: number;
}

export const subagentOf = (firing: Firing, id: string) =>
  firing.child<Progress>(subagentSessionId(firing.session().id, id));

/** Records what the files of the session, and of the sub-agent that fired the hook, have gained. */
export function followChat(firing: Firing): void {
  const { transcript_path, session_id, agent_id } = firing.input;
  const chat = text(transcript_path);
  if (!chat) return;
  if (text(agent_id)) {
    const file = path.join(chat, '..', '..', 'subagents', String(session_id), `agent-${agent_id}.jsonl`);
    followFile(firing, subagentOf(firing, String(agent_id)), file);
  }
  followFile(firing, firing.session(), chat);
}

function followFile(firing: Firing, session: Session<Progress>, file: string): void {
  const { progress } = session;
  for (const { value: line } of takeLines(file, progress, ['"assistant"', RESPONSE_EVENT])) {
    const parts = objects(object(line.message).parts);
    if (line.type === 'assistant' && parts.length > 0) {
      progress.iteration = (progress.iteration ?? 0) + 1;
      progress.calls = parts.flatMap(({ functionCall }) => text(object(functionCall).id) ?? []);
      progress.model = text(line.model) ?? progress.model;
      progress.context_budget = count(line.contextWindowSize) ?? progress.context_budget;
    }
    // Unlike the replies, these records cover every model call: those of sub-agents, and side calls such as summaries.
    const response = object(object(line.systemPayload).uiEvent);
    if (response['event.name'] !== RESPONSE_EVENT) continue;
    const subagent = response.subagent_id ? subagentOf(firing, String(response.subagent_id)) : undefined;
    const owner = subagent?.progress.started ? subagent : session;
    const isSideCall =
      owner === session && (Boolean(subagent) || !String(response.prompt_id).startsWith(session.id));
    owner.modelCall(String(line.uuid), {
      ...readQwenResponse(response, count),
      context_budget: isSideCall ? undefined : owner.progress.context_budget,
      sub_call: isSideCall || undefined,
      timestamp: time(line.timestamp),
    });
  }
}
