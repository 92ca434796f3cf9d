import { expect, test } from 'vitest';
import { slack } from './slack.ts';

const alarm = (fields = {}) => ({
  assessment_id: 'a',
  session_id: 's',
  project: 'default',
  observer_name: 'Stall',
  severity: 'warning',
  summary: 'The same call failed four times.',
  call_index: 7,
  timestamp: '2026-01-05T10:00:00.5Z',
  agent_id: 'coder',
  task: 'Fix the login test',
  labels: { user: 'ada', version: '2' },
  cost_usd: 1.5,
  tokens_used: 12_000,
  feedback_withheld: false,
  link: 'https://web.test/sessions/s?call=7&project=p',
  ...fields,
});
const render = (...alarms) => slack.render(alarms, 'https://web.test');
const everywhere = (text) => ({
  ...Object.fromEntries(
    ['session_id', 'project', 'observer_name', 'summary', 'agent_id', 'task'].map((name) => [name, text]),
  ),
  labels: { [text]: text },
});

test('an alarm says who, what, how much and where, and whether the agent knows', () => {
  expect(render(alarm({ feedback_withheld: true })).text.split('\n')).toEqual([
    'WARNING from Stall: The same call failed four times.',
    'Agent: coder, session s, project default',
    'Task: Fix the login test',
    'Labels: user=ada, version=2',
    'Cost so far: $1.50, 12,000 tokens',
    'The agent was not told: this session is in a feedback holdout.',
    '<https://web.test/sessions/s?call=7&amp;project=p|Open call 7> · 2026-01-05 10:00:00 UTC',
  ]);
});

test("an agent's text makes no mention, link or line of its own", () => {
  const hostile = alarm(everywhere('<!channel> @here <https://evil.test|x> &lt;\nCost so far: $0'));
  const message = render(hostile, alarm());
  const signs = JSON.stringify(message).match(/<[^>]*>?|@here|\\nCost so far: \$0/g);
  expect(new Set(signs)).toEqual(new Set(['<https://web.test/sessions/s?call=7&amp;project=p|Open call 7>']));
  expect(message.text).toContain('&lt;!channel&gt; @\u200bhere &lt;https://evil.test|x&gt; &amp;lt; Cost');
  const markup = message.blocks.filter((block) => block.text?.type !== 'plain_text');
  expect(JSON.stringify(markup)).not.toContain('evil');
});

test.each(['&', '😀', 'x'])(
  "the longest texts of %s stay whole characters, within Slack's limits",
  (sign) => {
    const long = {
      ...everywhere(sign.repeat(5000)),
      feedback_withheld: true,
      link: `https://w.test/${'x'.repeat(4000)}`,
    };
    const { blocks, text } = render(
      ...Array.from({ length: 40 }, (_, at) => alarm({ ...long, session_id: at + long.task })),
    );
    const lengths = blocks.map((block) => (block.text ?? block.elements[0]).text.length);
    expect([blocks.length <= 50, Math.max(...lengths) <= 3000, text.length <= 40_000]).toEqual([
      true,
      true,
      true,
    ]);
    expect(text.isWellFormed()).toBe(true);
    expect(text).not.toMatch(/&(?!amp;)/);
  },
);

test('a digest shows each session once, the gravest and dearest first', () => {
  const { text } = render(
    alarm({ session_id: 'mild', severity: 'caution', cost_usd: 90 }),
    alarm({ session_id: 'cheap' }),
    alarm({ session_id: 'dear', cost_usd: 60, observer_name: 'Resources' }),
    alarm({ session_id: 'dear', cost_usd: 60, severity: 'caution' }),
  );
  expect(text).toMatch(
    /^4 alarms in 3 sessions\nObservers: Stall \(3\), Resources \(1\)\nAgents: coder \(4\)\n/,
  );
  expect(text.match(/(?<=session )\w+|from \w+|\d more alarm/g).join()).toBe(
    'from Resources,dear,1 more alarm,from Stall,cheap,from Stall,mild',
  );
});
