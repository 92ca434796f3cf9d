import type { Alarms, Message, Outcome } from '@trimtab/memory';

export interface Signals {
  readonly status: string;
  readonly stop_reason: string;
  readonly messages: readonly Message[];
  readonly tool_call_count: number;
  readonly alarms: readonly Pick<Alarms, 'observer_name' | 'count' | 'severity' | 'call_index'>[];
}

export type Judgement = { type: Outcome; confidence: number; reasoning: string[] };

const NATURAL_END = /^(end_turn|stop|stop_sequence|submitted|completed|finished|done|success)$/i;
const LIMIT = /^max_|limit|length|budget|timeout|timed_out|deadline|exceeded|exit_(cost|context)/i;
const ERROR = /error|fail|invalid|exception|refusal|content_filter/i;
const CANCELLED = /^(cancell?ed|aborted|interrupted)$/i;

/**
 * These observers say that the work is going wrong, and the others speak of what it costs. An alarm this few calls
 * before the end left the agent no time to recover. Verification speaks at the end, and any call after it is an answer.
 */
const LAST_CALLS = new Map([
  ['Stall', 2],
  ['ErrorCascade', 2],
  ['Verification', 0],
]);
const ENGAGED_MESSAGES = 3;

const times = (count: number) => (count === 1 ? 'once' : `${count} times`);

/** Judges a run by how it ended. It cannot know whether the work was right. */
export function judgeOutcome({ status, stop_reason, messages, tool_call_count, alarms }: Signals): Judgement {
  const alarmReasons = alarms.map(
    ({ observer_name, count }) => `${observer_name} raised an alarm ${times(count)}`,
  );
  const judgement = (type: Outcome, percent: number, ...reasons: (string | false)[]): Judgement => ({
    type,
    confidence: percent / 100,
    reasoning: [...reasons.filter((reason) => reason !== false), ...alarmReasons],
  });
  const stopped = stop_reason !== '' && `Its stop reason was ${stop_reason}`;

  if (CANCELLED.test(status) || CANCELLED.test(stop_reason))
    return judgement('failure', 80, 'The run was cancelled');
  if (ERROR.test(status)) return judgement('failure', 90, 'The run failed', stopped);
  if (LIMIT.test(stop_reason)) return judgement('partial_success', 50, 'The run reached a limit', stopped);
  if (ERROR.test(stop_reason)) return judgement('failure', 85, 'The run stopped on an error', stopped);
  if (status === 'running') return judgement('unknown', 50, 'The run fell silent without ending');
  if (status !== 'completed')
    return judgement('unknown', 50, status ? `Its status was ${status}` : 'It has no status');

  const standing = alarms.find(
    ({ observer_name, severity, call_index }) =>
      severity !== 'info' && tool_call_count - call_index <= (LAST_CALLS.get(observer_name) ?? -1),
  );
  if (standing)
    return judgement(
      'partial_success',
      50,
      'The run completed',
      `It ended with an alarm of ${standing.observer_name} standing`,
    );
  const last = messages.at(-1);
  if (last?.is_error)
    return judgement('partial_success', 50, 'The run completed', 'It ended on a failed tool call');

  const natural = NATURAL_END.test(stop_reason);
  const prompts = messages.filter(({ role }) => role === 'user').length;
  const worked = messages.some(({ role, is_error }) => role === 'tool' && !is_error);
  const engaged = prompts >= ENGAGED_MESSAGES;
  const percent = 70 + (natural ? 5 : 0) + (engaged ? 5 : 0) + (worked ? 5 : 0) - 5 * alarms.length;
  return judgement(
    'success',
    Math.min(80, Math.max(70, percent)),
    'The run completed',
    natural ? 'The agent ended its turn by itself' : stopped,
    engaged && `The user wrote ${prompts} messages`,
    worked && 'The agent used tools that worked',
  );
}
