import { type Assessment, InvalidDataError, SEVERITY_RANK } from '@trimtab/events';
import { hashText } from '../calls/hash.ts';

/** The latest assessment of one observer that an agent has been given, or was spared. */
export interface Told {
  readonly assessment: string;
  readonly rank: number;
  readonly call_index: number;
}

export const FIRST_CURSOR = '0';
export const MAX_CURSOR_LENGTH = 1024;
const ENTRY = /^([0-9a-z]{1,7})-([0-9a-z]{1,7})-([012])-([0-9a-z]{1,10})$/;

export const shortHash = (text: string): string => (hashText(text) >>> 0).toString(36);

export function toldOf({ assessment_id, severity, call_index }: Assessment): Told {
  return { assessment: shortHash(assessment_id), rank: SEVERITY_RANK[severity], call_index };
}

/** By the hash of the observer's name. The cursor holds it all, so asking changes nothing and can be repeated. */
export function readCursor(cursor: string): Map<string, Told> {
  const told = new Map<string, Told>();
  for (const entry of cursor === FIRST_CURSOR ? [] : cursor.split('.')) {
    const [, observer, assessment = '', rank, call = ''] = ENTRY.exec(entry) ?? [];
    if (!observer) throw new InvalidDataError('since', 'must be 0, or the cursor of an earlier answer');
    told.set(observer, { assessment, rank: Number(rank), call_index: Number.parseInt(call, 36) });
  }
  return told;
}

export function writeCursor(told: Iterable<readonly [string, Told]>): string {
  const entries = [...told].map(([observer, { assessment, rank, call_index }]) =>
    [observer, assessment, rank, call_index.toString(36)].join('-'),
  );
  return entries.join('.') || FIRST_CURSOR;
}
