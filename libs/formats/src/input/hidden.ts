import { type Event, isJsonObject } from '@trimtab/events';

/** What OpenInference, and the programs that follow it, write in place of content that they were told to hide. */
const HIDDEN = /^\s*(?:"?__REDACTED__"?\s*)+$/;
const MAX_HIDDEN_LENGTH = 1024;
const OPTIONAL_TEXTS = [
  'task',
  'answer',
  'response',
  'prompt',
  'preview',
  'result',
  'error',
  'params',
] as const;
/** Some events cannot go without these, so they are emptied. */
const TEXTS = ['output', 'content', 'summary'] as const;

const isHiddenText = (value: unknown) =>
  typeof value === 'string' && value.length <= MAX_HIDDEN_LENGTH && HIDDEN.test(value);

/** Arguments may be hidden one by one. The rest would make different calls look equal, so they go to `attributes`. */
function isHidden(value: unknown): boolean {
  if (Array.isArray(value)) return value.length > 0 && value.every(isHiddenText);
  return isJsonObject(value) ? Object.values(value).some(isHiddenText) : isHiddenText(value);
}

/** The event without the content that its sender hid. Undefined when nothing of it is left. */
export function withoutHidden(event: Event): Event | undefined {
  if (!Object.values(event).some(isHidden)) return event;
  const fields = event as unknown as Readonly<Record<string, unknown>>;
  const absent = OPTIONAL_TEXTS.filter((name) => isHidden(fields[name]));
  const empty = TEXTS.filter((name) => isHiddenText(fields[name]));
  if (absent.length + empty.length === 0) return event;
  // A prompt still begins a turn. An empty reply would say that the model said nothing.
  if (event.type === 'reasoned' || (event.type === 'message' && event.role !== 'user')) return undefined;
  const shown = { ...fields };
  for (const name of absent) delete shown[name];
  for (const name of empty) shown[name] = '';
  if (event.type === 'tool_invoked') shown.content_hidden = true;
  if (absent.includes('params') && isJsonObject(fields.params) && !event.attributes) {
    const rest = Object.entries(fields.params).filter(([, value]) => !isHiddenText(value));
    if (rest.length > 0) shown.attributes = Object.fromEntries(rest);
  }
  return shown as unknown as Event;
}
