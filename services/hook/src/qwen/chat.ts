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

const RESPONSE = 'qwen-code.api_response';

export const subagentOf = (firing: Firing, id: string) =>
  firing.child<Progress>(`${firing.session().id}:${id}`);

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
  for (const { value: line } of takeLines(file, progress, ['"assistant"', RESPONSE])) {
    const parts = objects(object(line.message).parts);
    if (line.type === 'assistant' && parts.length > 0) {
      progress.iteration = (progress.iteration ?? 0) + 1;
      progress.calls = parts.flatMap(({ functionCall }) => text(object(functionCall).id) ?? []);
      progress.model = text(line.model) ?? progress.model;
      progress.context_budget = count(line.contextWindowSize) ?? progress.context_budget;
    }
    // Unlike the replies, these records cover every model call: those of sub-agents, and side calls such as summaries.
    const response = object(object(line.systemPayload).uiEvent);
    if (response['event.name'] !== RESPONSE) continue;
    const subagent = response.subagent_id ? subagentOf(firing, String(response.subagent_id)) : undefined;
    const owner = subagent?.progress.started ? subagent : session;
    const isSideCall =
      owner === session && (Boolean(subagent) || !String(response.prompt_id).startsWith(session.id));
    const [prompt_tokens = 0, total = 0] = [
      count(response.input_token_count),
      count(response.total_token_count),
    ];
    owner.modelCall(String(line.uuid), {
      model: text(response.model),
      request_id: text(response.response_id),
      prompt_tokens,
      // Some providers count thoughts as output, and some apart. The total has them once.
      completion_tokens: Math.max(count(response.output_token_count) ?? 0, total - prompt_tokens),
      cached_tokens: count(response.cached_content_token_count),
      reasoning_tokens: count(response.thoughts_token_count),
      context_budget: isSideCall ? undefined : owner.progress.context_budget,
      sub_call: isSideCall || undefined,
      duration_ms: count(response.duration_ms),
      timestamp: time(line.timestamp),
    });
  }
}
