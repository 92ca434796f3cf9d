import { hash } from 'node:crypto';

export const DEFAULT_PROJECT = 'default';

/** An id that depends only on its parts, so that doing the same work twice gives the same id. */
export function deriveId(...parts: readonly (string | number)[]): string {
  return hash('sha256', JSON.stringify(parts)).slice(0, 24);
}

export interface SessionRef {
  readonly project: string;
  readonly session_id: string;
}

/** One string per session across all projects. The length keeps ('a', 'b:c') apart from ('a:b', 'c'). */
export function sessionKey({ project, session_id }: SessionRef): string {
  return `${project.length}:${project}:${session_id}`;
}

/** One session's share of some events. */
export interface SessionShare<T> {
  readonly ref: SessionRef;
  /** By event id, in order. Of two with one id, the first is kept. */
  readonly events: Map<string, T>;
  /** With the repeats. */
  count: number;
  repeats: number;
}

/** By `sessionKey`. */
export function groupBySession<T extends { readonly value: SessionRef & { readonly event_id: string } }>(
  items: readonly T[],
): Map<string, SessionShare<T>> {
  const shares = new Map<string, SessionShare<T>>();
  let share: SessionShare<T> | undefined;
  for (const item of items) {
    const { project, session_id, event_id } = item.value;
    if (share?.ref.session_id !== session_id || share.ref.project !== project) {
      const key = sessionKey(item.value);
      share = shares.get(key) ?? { ref: { project, session_id }, events: new Map(), count: 0, repeats: 0 };
      if (share.count === 0) shares.set(key, share);
    }
    share.count++;
    if (share.events.has(event_id)) share.repeats++;
    else share.events.set(event_id, item);
  }
  return shares;
}

/** An id as a part of a URL's path. A client would resolve `.` and `..` however they are encoded, so they follow an `@`. */
export function pathSegment(id: string): string {
  return encodeURIComponent(id).replace(/^\.\.?$/, '@$&');
}
