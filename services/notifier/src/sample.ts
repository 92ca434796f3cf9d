import { randomUUID } from 'node:crypto';
import { DEFAULT_PROJECT, formatTime, nowMicros } from '@trimtab/events';
import { type Alarm, linkTo } from './alarm.ts';
import type { Receiver } from './options.ts';
import { post } from './post.ts';

/** Posts a made-up alarm once. Its link leads to the web app's first page, since the session does not exist. */
export async function sendSample(receiver: Receiver, publicUrl: string) {
  const alarm: Alarm = {
    assessment_id: randomUUID(),
    session_id: 'sample',
    project: DEFAULT_PROJECT,
    observer_name: 'Test',
    severity: 'warning',
    summary: 'This is a sample from "trimtab notify test". No agent is in trouble.',
    call_index: 0,
    timestamp: formatTime(nowMicros()),
    agent_id: 'sample-agent',
    task: 'Show what an alarm looks like',
    labels: { environment: 'sample' },
    cost_usd: 5.25,
    tokens_used: 310_000,
    feedback_withheld: false,
    link: linkTo(publicUrl, '', DEFAULT_PROJECT),
  };
  const { delivered, description } = await post(
    receiver,
    { id: alarm.assessment_id, alarms: [alarm] },
    publicUrl,
  );
  return { receiver: receiver.name, delivered, answer: description };
}
