import type { JsonObject } from '@trimtab/events';
import { contentId, type Output } from '../output.ts';
import * as pick from '../pick.ts';
import { callsOf, textOf } from './chat/messages.ts';
import { endingOf } from './chat/mini-swe-agent.ts';
import type { Format } from './format.ts';
import { Transcript } from './transcript.ts';

const recognises = (value: JsonObject) =>
  Array.isArray(value.trajectory) &&
  (Array.isArray(value.history) || 'model_stats' in pick.object(value.info));

/** Gives a function that finds the next reply with a command, and passes over the replies before it. */
function replyFinder(replies: readonly JsonObject[]): (command: string) => JsonObject | undefined {
  // Latest first, so that the earliest is popped. Long commands go by their hash, since a Map is slow with them.
  const indexes = new Map<string | undefined, number[]>();
  for (let index = replies.length - 1; index >= 0; index--) {
    const key = pick.id(pick.text(replies[index]?.action).trim());
    const later = indexes.get(key) ?? [];
    later.push(index);
    indexes.set(key, later);
  }
  let next = 0;
  return (command) => {
    const candidates = indexes.get(pick.id(command)) ?? [];
    for (let index = candidates.pop(); index !== undefined; index = candidates.pop()) {
      if (index < next) continue;
      next = index + 1;
      return replies[index];
    }
    return undefined;
  };
}

function read(output: Output, value: JsonObject): void {
  const steps = pick.objects(value.trajectory);
  const history = pick.objects(value.history).filter((message) => !message.is_demo);
  const firstReply = history.findIndex((message) => message.role === 'assistant');
  const prompts = firstReply < 0 ? history : history.slice(0, firstReply);
  // The first step's run time marks a run from its start. Older files have only their whole content.
  const marks = steps[0]?.execution_time ? steps.slice(0, 1) : steps;
  const fingerprint = contentId(
    prompts.map(textOf),
    marks.map((step) => [step.action, step.thought, pick.number(step.execution_time)]),
  );
  const session_id = pick.id(
    `${pick.id(value.environment) ?? 'swe-agent'}-${fingerprint.slice(0, 16)}`,
  ) as string;
  const transcript = new Transcript(output, { session_id, agent_id: 'swe-agent' });
  const config = pick.object(pick.unpacked(value.replay_config));
  transcript.model = pick.string(pick.object(pick.object(config.agent).model).name);
  for (const message of prompts) transcript.say(message.role === 'user' ? 'user' : 'system', textOf(message));

  // Steps have the whole output, and the history has the calls as the model made them.
  const nextReply = replyFinder(history.filter((message) => message.role === 'assistant'));
  for (const step of steps) {
    const command = pick.text(step.action).trim();
    const observation = pick.text(step.observation);
    if (!command) {
      transcript.say('system', [pick.text(step.thought), observation].join('\n').trim());
      continue;
    }
    const [call] = callsOf(nextReply(command) ?? {});
    transcript.beginReply();
    transcript.think(pick.text(step.thought));
    transcript.invoke(call ?? { name: command.split(/\s/, 1)[0], params: { command } }, {
      output: observation,
      duration_ms: pick.millisOfSeconds(step.execution_time),
    });
  }

  const info = pick.object(value.info);
  const stats = pick.object(info.model_stats);
  const ending = endingOf(info);
  if (ending || !output.growing) {
    transcript.countRest({
      prompt_tokens: pick.count(stats.tokens_sent),
      completion_tokens: pick.count(stats.tokens_received),
      cost_usd: pick.amount(stats.instance_cost),
    });
  }
  if (ending) transcript.end(ending);
  else transcript.close();
}

export const sweAgent: Format = {
  name: 'swe-agent',
  title: 'SWE-agent',
  recognises,
  open: (output) => ({
    read: ({ value }) =>
      recognises(value) ? read(output, value) : output.skip('not a SWE-agent trajectory'),
  }),
};
