import { SEVERITY_RANK, sessionKey } from '@trimtab/events';
import { type Alarm, linkTo } from './alarm.ts';
import type { Format } from './format.ts';

const LISTED_SESSIONS = 10;
/** Slack refuses a message with a longer text in one block. */
const MAX_BLOCK_LENGTH = 3000;
const MAX_FIELD_LENGTH = 300;
const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

/** Without angle brackets there is no mention and no link. Slack's imitators also act on a bare `@channel`. */
function escaped(text: string): string {
  return text
    .replace(/[&<>]/g, (sign) => ENTITIES[sign] ?? sign)
    .replace(/@(?=(?:channel|here|everyone|all)\b)/gi, '@\u200b');
}

function cut(text: string, maxLength: number): string {
  if (text.length <= maxLength) return text;
  return `${text.slice(0, maxLength - 1).replace(/&\w{0,3}$|[\ud800-\udbff]$/, '')}…`;
}

/** On one line, so that an agent's text cannot pass for another field. */
const field = (text: string, maxLength = MAX_FIELD_LENGTH) =>
  cut(escaped(text.replace(/\s+/g, ' ')), maxLength);

const counted = (count: number, noun: string) =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;

function spending({ cost_usd, tokens_used }: Alarm): string {
  const cost =
    cost_usd === null ? 'unknown' : `$${cost_usd.toFixed(cost_usd > 0 && cost_usd < 0.01 ? 4 : 2)}`;
  return tokens_used ? `${cost}, ${counted(tokens_used, 'token')}` : cost;
}

function describe(alarm: Alarm): string {
  const { severity, observer_name, agent_id, session_id, project, task } = alarm;
  const labels = Object.entries(alarm.labels).map(([name, value]) => `${name}=${value}`);
  const lines = [
    `${severity.toUpperCase()} from ${field(observer_name, 100)}: ${field(alarm.summary, 1100)}`,
    `Agent: ${field(agent_id ?? 'unnamed', 150)}, session ${field(session_id, 150)}, project ${field(project, 100)}`,
    task && `Task: ${field(task)}`,
    labels.length > 0 && `Labels: ${field(labels.join(', '), 600)}`,
    `Cost so far: ${spending(alarm)}`,
    alarm.feedback_withheld && 'The agent was not told: this session is in a feedback holdout.',
  ];
  return lines.filter(Boolean).join('\n');
}

/** A message's part. Agents' text goes only in `text`, which Slack shows without reading it as markup. */
interface Part {
  readonly text: string;
  readonly footer?: string;
}

function link(url: string, label: string): string {
  const markup = `<${escaped(url).replaceAll('|', '%7C')}|${label}>`;
  return markup.length < MAX_BLOCK_LENGTH - 200 ? markup : 'The link is too long for Slack';
}

function partOf(alarm: Alarm, others = 0): Part {
  const footer = [
    link(alarm.link, alarm.call_index > 0 ? `Open call ${alarm.call_index}` : 'Open the session'),
    `${alarm.timestamp.slice(0, 19).replace('T', ' ')} UTC`,
    others > 0 && `${counted(others, 'more alarm')} in this session`,
  ];
  return { text: describe(alarm), footer: footer.filter(Boolean).join(' · ') };
}

function tally(names: readonly string[]): string {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  const commonest = [...counts].sort((a, b) => b[1] - a[1]);
  return field(commonest.map(([name, count]) => `${name} (${count})`).join(', '));
}

/** Totals, and then the gravest and dearest sessions, each with its gravest and latest alarm. */
function digestOf(alarms: readonly Alarm[], publicUrl: string): Part[] {
  const rank = ({ severity }: Alarm) => SEVERITY_RANK[severity];
  const sessions = new Map<string, { shown: Alarm; count: number }>();
  for (const alarm of alarms) {
    const { shown = alarm, count = 0 } = sessions.get(sessionKey(alarm)) ?? {};
    sessions.set(sessionKey(alarm), { shown: rank(alarm) >= rank(shown) ? alarm : shown, count: count + 1 });
  }
  const ranked = [...sessions.values()].sort(
    ({ shown: a }, { shown: b }) => rank(b) - rank(a) || (b.cost_usd ?? 0) - (a.cost_usd ?? 0),
  );
  const listed = ranked.slice(0, LISTED_SESSIONS).map(({ shown, count }) => partOf(shown, count - 1));
  if (ranked.length === 1) return listed;

  const totals = [
    `${counted(alarms.length, 'alarm')} in ${counted(ranked.length, 'session')}`,
    `Observers: ${tally(alarms.map(({ observer_name }) => observer_name))}`,
    `Agents: ${tally(alarms.map(({ agent_id }) => agent_id ?? 'unnamed'))}`,
  ];
  const parts = [{ text: totals.join('\n') }, ...listed];
  const unlisted = ranked[LISTED_SESSIONS];
  if (!unlisted) return parts;
  const footer = link(linkTo(publicUrl, '', unlisted.shown.project), 'Open Trimtab');
  return [...parts, { text: `And ${counted(ranked.length - LISTED_SESSIONS, 'more session')}.`, footer }];
}

export const slack: Format = {
  // Slack takes one message a second.
  split: (items) => [items],

  render(alarms, publicUrl) {
    const parts = digestOf(alarms, publicUrl);
    return {
      // For notifications, and for services that take Slack's messages but not its blocks.
      text: parts.map(({ text, footer }) => (footer ? `${text}\n${footer}` : text)).join('\n\n'),
      mrkdwn: false,
      unfurl_links: false,
      blocks: parts.flatMap(({ text, footer }) => [
        { type: 'section', text: { type: 'plain_text', text, emoji: false } },
        ...(footer
          ? [{ type: 'context', elements: [{ type: 'mrkdwn', text: footer, verbatim: true }] }]
          : []),
      ]),
    };
  },
};
