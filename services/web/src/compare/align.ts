import { diffArrays } from 'diff';
import type { StoredEvent } from '../api/history.ts';
import { buildRows } from '../session/rows.ts';

/** Lining up takes time by the square of the calls that differ, so it goes this many at a time. */
const WINDOW = 600;

export interface Call {
  readonly event: StoredEvent<'tool_invoked'>;
  /** The event that issued it, where that is the one with its params. */
  readonly request?: StoredEvent<'tool_requested'>;
}

/** `outcome`: it passed in one run and failed in the other. `result`: only its output differs. */
export type Likeness = 'same' | 'result' | 'outcome' | 'hidden' | 'differs';

export interface Step {
  readonly a?: Call;
  readonly b?: Call;
  readonly likeness: Likeness;
}

export const callsOf = (events: readonly StoredEvent[]): Call[] =>
  buildRows(events, []).flatMap(({ event, ...row }) =>
    event?.type === 'tool_invoked'
      ? [{ event, request: event.params == null && 'request' in row ? row.request : undefined }]
      : [],
  );

const signature = ({ event, request }: Call) => `${(request ?? event).params_digest ?? ''} ${event.name}`;

function likenessOf({ event: a }: Call, { event: b }: Call): Likeness {
  if ((a.success === false) !== (b.success === false)) return 'outcome';
  if (a.content_hidden || b.content_hidden) return 'hidden';
  return a.output_digest === b.output_digest ? 'same' : 'result';
}

type Match = readonly [inA: number, inB: number];

function matchesWithin(a: readonly string[], b: readonly string[]): Match[] {
  const matches: Match[] = [];
  let [inA, inB] = [0, 0];
  for (const { added, removed, count } of diffArrays([...a], [...b])) {
    if (!added && !removed) for (let at = 0; at < count; at++) matches.push([inA + at, inB + at]);
    if (!added) inA += count;
    if (!removed) inB += count;
  }
  return matches;
}

/** The places of the signatures that two lists share, in order. */
function matchesOf(a: readonly string[], b: readonly string[]): Match[] {
  // What only one run has can match nothing, and leaving it out lets a window reach past a long detour.
  const sharedPlaces = (own: readonly string[], other: ReadonlySet<string>) =>
    [...own.keys()].filter((at) => other.has(own[at] as string));
  const [placesA, placesB] = [sharedPlaces(a, new Set(b)), sharedPlaces(b, new Set(a))];
  const matches: Match[] = [];
  for (let [fromA, fromB] = [0, 0]; fromA < placesA.length && fromB < placesB.length; ) {
    const [windowA, windowB] = [placesA.slice(fromA, fromA + WINDOW), placesB.slice(fromB, fromB + WINDOW)];
    const found = matchesWithin(
      windowA.map((at) => a[at] as string),
      windowB.map((at) => b[at] as string),
    );
    for (const [inA, inB] of found) matches.push([windowA[inA] as number, windowB[inB] as number]);
    const [lastA, lastB] = found.at(-1) ?? [-1, -1];
    // Each round moves on by half a window at least, which keeps the whole linear.
    const shortfall = Math.max(0, WINDOW / 2 - Math.max(lastA, lastB));
    fromA += lastA + 1 + (windowA.length === WINDOW ? shortfall : 0);
    fromB += lastB + 1 + (windowB.length === WINDOW ? shortfall : 0);
    if (windowA.length < WINDOW && windowB.length < WINDOW) break;
  }
  return matches;
}

/** Lines two runs' tool calls up on those that they share. What lies between is set side by side. */
export function align(a: readonly Call[], b: readonly Call[]): Step[] {
  const steps: Step[] = [];
  let [nextA, nextB] = [0, 0];
  for (const [inA, inB] of [
    ...matchesOf(a.map(signature), b.map(signature)),
    [a.length, b.length] as const,
  ]) {
    while (nextA < inA || nextB < inB)
      steps.push({
        a: nextA < inA ? a[nextA++] : undefined,
        b: nextB < inB ? b[nextB++] : undefined,
        likeness: 'differs',
      });
    const [callA, callB] = [a[nextA++], b[nextB++]];
    if (callA && callB) steps.push({ a: callA, b: callB, likeness: likenessOf(callA, callB) });
  }
  return steps;
}
