import { createHash } from 'node:crypto';
import { deriveId, type Event } from '@trimtab/events';
import { withoutDigests } from './content.ts';
import { jsonText, sortKeys } from './json-text.ts';

// These hashes name stored events and sessions. If one changes, a file that is imported again counts twice.

/** The same for the same data, however its keys are ordered. */
export function contentId(...parts: readonly unknown[]): string {
  return deriveId(...parts.map((part) => withoutDigests(jsonText(part, sortKeys))));
}

/** `contentId` of the first part, of the first two and so on, in linear time. */
export function contentIdsOfPrefixes(parts: readonly unknown[]): string[] {
  const hash = createHash('sha256');
  return parts.map((part, at) => {
    hash.update((at === 0 ? '[' : ',') + JSON.stringify(withoutDigests(jsonText(part, sortKeys))));
    return hash.copy().update(']').digest('hex').slice(0, 24);
  });
}

/** Fields that release 0.1.0 did not have, which JSON.stringify leaves out. */
const LATER_FIELDS = {
  cache_write_1h_tokens: undefined,
  service_tier: undefined,
  inference_geo: undefined,
  web_search_requests: undefined,
  content_hidden: undefined,
};
const LATER_NAMES = Object.keys(LATER_FIELDS);

/** On a draft: the values that release 0.1.0 read for fields that are now read otherwise. Its id derives from those. */
export const FIRST_READ_AS = Symbol('first read as');

/** The same for the same event, however its file spelled times or ordered keys. */
export function contentOf(event: Event): string {
  const free = event.attributes !== undefined || 'params' in event || 'data' in event;
  const isCall = event.type === 'llm_called' || event.type === 'tool_invoked';
  const differs = isCall && LATER_NAMES.some((name) => name in event);
  return withoutDigests(
    JSON.stringify(differs ? { ...event, ...LATER_FIELDS } : event, free ? sortKeys : undefined),
  );
}
