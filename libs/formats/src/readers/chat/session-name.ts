import type { JsonObject } from '@trimtab/events';
import { contentId, contentIdsOfPrefixes } from '../../content-id.ts';
import * as pick from '../../pick.ts';
import { textOf, timeOf } from './messages.ts';
import { fingerprint, fingerprintPart, marksOf, RANDOM_ID_LENGTH } from './released.ts';
import { callIdOf, callOf, kindOf } from './response-items.ts';

/** Cline writes the time into the editor's details. */
const CLINE_TIME = /^# Current Time/m;

/** What no other run could have, and release 0.1.0 did not look for. */
function laterMarkOf(item: JsonObject): unknown {
  const id = callIdOf(item);
  if (id && id.length >= RANDOM_ID_LENGTH) return id;
  return timeOf(item) ?? (CLINE_TIME.test(textOf(item)) || undefined);
}

/**
 * Tells a conversation from all others, and stays as it grows where it can. `released` has the items that
 * release 0.1.0 read. Its name for them stands wherever it serves.
 */
export function nameOf(
  items: readonly JsonObject[],
  released: readonly JsonObject[],
  label: unknown,
): string {
  const isMarked = released.some((message) => marksOf(message).length > 0);
  const marked = isMarked ? -1 : items.findIndex((item) => laterMarkOf(item) !== undefined);
  if (isMarked || (marked < 0 && !items.some(kindOf))) return fingerprint(released, label);
  const head = marked < 0 ? items : items.slice(0, marked + 1);
  return contentId(label, ...head.map(namePart)).slice(0, 16);
}

const namePart = (item: JsonObject) => [
  item.role,
  textOf(item),
  callOf(item),
  pick.text(item.output),
  laterMarkOf(item),
];

/** The names that `nameOf` gave it while its file was shorter and had no mark yet. */
export function earlierNamesOf(
  items: readonly JsonObject[],
  released: readonly JsonObject[],
  label: unknown,
): string[] {
  function namesOf(all: readonly JsonObject[], partOf: (item: JsonObject) => unknown): string[] {
    const marked = all.findIndex((item) => marksOf(item).length > 0 || laterMarkOf(item) !== undefined);
    const parts = all.slice(0, marked < 0 ? undefined : marked + 1).map(partOf);
    // The first id is that of the label alone.
    return contentIdsOfPrefixes([label, ...parts])
      .slice(1)
      .map((id) => id.slice(0, 16));
  }
  return [...namesOf(released, fingerprintPart), ...(items.some(kindOf) ? namesOf(items, namePart) : [])];
}
