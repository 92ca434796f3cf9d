import type { JsonObject } from '@trimtab/events';
import { readCopilotUsage } from '@trimtab/formats/copilot-rules';
import { count, object, objects, text, time } from '../core/fields.ts';
import type { Firing } from '../core/firing.ts';
import { type Reading, takeLines } from '../core/lines.ts';
import type { Session } from '../core/session.ts';

/** Stored in the notes, so the fields keep their names. */
export interface Progress extends Reading {
  /** The model turn that the file has reached. */
  iteration: number;
  /** The model turn of the latest call or answer. A call that comes after an answer is of a later turn. */
  called_in: number;
  model: string;
  /** The time of the latest hook that the file tells of, in milliseconds. */
  hook_time: number;
}

function recordUsage(session: Session<Progress>, usage: JsonObject, line: JsonObject): void {
  session.progress.model = text(usage.model) ?? session.progress.model;
  session.modelCall(String(line.id), {
    ...readCopilotUsage(usage, count),
    iteration: session.progress.iteration,
    timestamp: time(line.timestamp),
  });
}

/** Records what a session's events.jsonl has gained. It holds the sub-agents' events too. */
export function followEvents(firing: Firing, file: string): void {
  const main = firing.session<Progress>();
  for (const { value: line } of takeLines(file, main.progress)) {
    const data = object(line.data);
    const subagent = text(line.agentId) && firing.session<Progress>(String(line.agentId));
    const session = subagent || main;
    if (line.type === 'hook.start')
      main.progress.hook_time = Math.max(
        main.progress.hook_time ?? 0,
        Number(object(data.input).timestamp) || 0,
      );
    // Copilot's own helpers fire no hooks, so their tokens go to the session that they serve.
    else if (line.type === 'session.usage_record')
      recordUsage(session.progress.started ? session : main, object(data.usage), line);
    else if (subagent && !subagent.progress.started) continue;
    else if (line.type === 'assistant.turn_start')
      session.progress.iteration = (session.progress.iteration ?? 0) + 1;
    else if (line.type === 'assistant.message' && objects(data.toolRequests).length === 0) {
      session.progress.called_in = session.progress.iteration;
      session.answer(text(data.content), session.progress.prompt, time(line.timestamp));
    } else if (line.type === 'session.compaction_complete' && data.success)
      session.compacted(String(line.id));
    else if (line.type === 'session.error') session.error(text(data.message));
    else if (line.type === 'abort') session.interrupt();
  }
}
