import type { Json } from '@trimtab/events';
import { type StoredEvent, useWholeEvent } from '../api/history.ts';
import { words } from '../ui/format.ts';
import { Loaded } from '../ui/states.tsx';
import { CopyButton, TextBlock } from '../ui/text.tsx';
import { BlockThen } from './context-block.tsx';
import { isObject, withoutColors } from './describe.ts';
import type { EventRow } from './rows.ts';

/** Fields that hold prose or data, in the order that they are read. Any other is a short fact. */
const BLOCKS = [
  ...['task', 'content', 'user_prompt', 'prompt', 'params', 'output', 'response', 'result', 'answer'],
  ...['summary', 'preview', 'error', 'traceback', 'attributes'],
];
/** What the page or the row already says. */
const SAID = [
  'type',
  'session_id',
  'project',
  'event_index',
  'call_index',
  'name',
  'role',
  'success',
  'untimed',
];
/** Params with more keys than this are shown as one piece of JSON. */
const MAX_PARAM_KEYS = 20;

const pretty = (value: Json) => (typeof value === 'string' ? value : JSON.stringify(value, null, 2));

/** A command or a patch reads far better as its own text than as a string inside JSON. */
function blocksOf(name: string, value: Json): [string, string][] {
  const entries = name === 'params' && isObject(value) ? Object.entries(value) : undefined;
  if (!entries || entries.length > MAX_PARAM_KEYS) return [[words(name), pretty(value)]];
  const texts = entries.map(([key, item]) => [key, pretty(item)] as const);
  const { listed = [], apart = [] } = Object.groupBy(texts, ([, text]) =>
    texts.length > 1 && !text.includes('\n') ? 'listed' : 'apart',
  );
  const blocks = apart.map(([key, text]): [string, string] => [`Params: ${key}`, text]);
  return listed.length > 0
    ? [['Params', listed.map((entry) => entry.join(': ')).join('\n')], ...blocks]
    : blocks;
}

function Fields({ event, only }: { event: StoredEvent; only?: string }) {
  const fields = new Map(
    Object.entries(event as object as Record<string, Json>).filter(
      ([name, value]) =>
        (only ? name === only : !SAID.includes(name)) && value != null && pretty(value) !== '[]',
    ),
  );
  const blocks = BLOCKS.flatMap((name) => (fields.has(name) ? blocksOf(name, fields.get(name) ?? null) : []));
  const facts = [...fields].filter(([name]) => !BLOCKS.includes(name));
  return (
    <>
      {blocks.map(([title, text]) => (
        <div key={title}>
          <div className="detail-title">
            <span className="one-line">{title}</span>
            <CopyButton text={text} what={title} />
          </div>
          {text ? <TextBlock text={withoutColors(text)} /> : <p className="faint">Empty</p>}
        </div>
      ))}
      {facts.length > 0 && (
        <dl className="facts">
          {facts.map(([name, value]) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{typeof value === 'string' ? value : JSON.stringify(value)}</dd>
            </div>
          ))}
        </dl>
      )}
    </>
  );
}

function Whole({ event, only }: { event: StoredEvent; only?: string }) {
  return <Loaded query={useWholeEvent(event)}>{(whole) => <Fields event={whole} only={only} />}</Loaded>;
}

export function EventDetail({ row: { event, request } }: { row: Pick<EventRow, 'event' | 'request'> }) {
  return (
    <div className="event-detail">
      {request && !('params' in event && event.params != null) && <Whole event={request} only="params" />}
      <Whole event={event} />
      {event.type === 'tool_invoked' && (
        <BlockThen
          title="Feedback for the agent after this call"
          moment={{ at_call: event.call_index }}
          callIndex={event.call_index}
        />
      )}
    </div>
  );
}
