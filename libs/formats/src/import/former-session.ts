import { isCall, type Outline } from './outline.ts';
import type { Run } from './run.ts';

/** How far above a child its calls are looked for. */
const MAX_DEPTH = 64;

const idsOf = new WeakMap<Outline, Set<string>>();

function holds(outline: Outline, id: string): boolean {
  const ids = idsOf.get(outline) ?? new Set(outline.events.map(([stored]) => stored));
  idsOf.set(outline, ids);
  return ids.has(id);
}

/**
 * The run above a child from spans whose session has, or had until it was erased, the child's calls. Release 0.1.0
 * put them there, and so does a server that gets them before the span of the tool call around them.
 */
export function formerSessionOf(child: Run, outlineOf: (run: Run) => Outline | undefined): Run | undefined {
  if (outlineOf(child)?.has_calls) return undefined;
  const calls = child.held.filter(({ event }) => isCall(event));
  for (let run = child.parent, depth = 0; run && depth < MAX_DEPTH; run = run.parent, depth++) {
    const outline = run.placed?.outline ?? outlineOf(run);
    if (outline && (outline.erased || calls.some(({ id }) => holds(outline, id)))) return run.storedIn ?? run;
  }
  return undefined;
}
