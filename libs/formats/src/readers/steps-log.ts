import { type JsonObject, parseTime } from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import { FILE_LIMITS } from '../limits.ts';
import * as pick from '../pick.ts';
import { chatUsage } from '../usage.ts';
import type { Format } from './format.ts';
import { Transcript } from './transcript.ts';

const recognises = (value: JsonObject) =>
  (value.type === 'step' || value.type === 'final') && 'run_id' in value;

function outputOf(observation: JsonObject): string {
  const streams = [observation.stdout, observation.stderr, observation.error].map(pick.text).filter(Boolean);
  return streams.length > 0 ? streams.join('\n') : pick.jsonText(observation);
}

function tellStep(transcript: Transcript, line: JsonObject): void {
  const { action: name, rationale, reasoning, ...rest } = pick.object(line.action);
  // The runner keeps its own notes on the reply under names that begin with an underscore.
  const params = Object.fromEntries(
    Object.entries(rest).filter(([key, value]) => value != null && key[0] !== '_'),
  );
  const observation = pick.object(line.observation);
  transcript.beginReply();
  transcript.think(pick.text(reasoning) || pick.text(rationale));
  transcript.count(chatUsage(pick.object(line.usage)));
  transcript.invoke(
    { name: pick.string(name ?? line.action), params },
    {
      output: typeof line.observation === 'string' ? line.observation : outputOf(observation),
      success: typeof observation.success === 'boolean' ? observation.success : !observation.error,
    },
  );
}

/** The layout that rlm-code's runner writes: a line for each step, and a final one. */
export const stepsLog: Format = {
  name: 'steps-log',
  title: 'its step/final layout',
  recognises,
  open(output) {
    const runs = lru<Transcript>(FILE_LIMITS.openSessions);
    return {
      read({ value }) {
        if (value.type !== 'step' && value.type !== 'final') return output.unknown(value.type);
        const session_id = pick.id(value.run_id);
        if (!session_id) return output.skip('run_id is required');
        const lineage = {
          parent_session_id: pick.id(value.parent_run_id),
          depth: pick.count(value.depth) || undefined,
        };
        const transcript = runs.get(session_id) ?? new Transcript(output, { session_id, ...lineage });
        runs.set(session_id, transcript);
        transcript.time = parseTime(value.timestamp);
        transcript.start(pick.string(value.task));
        if (value.type === 'step') return tellStep(transcript, value);
        transcript.countRest(chatUsage(pick.object(value.usage)));
        transcript.end({
          status: value.completed === true ? 'completed' : value.cancelled === true ? 'cancelled' : 'failed',
          answer: pick.text(value.final_response) || undefined,
        });
      },
    };
  },
};
