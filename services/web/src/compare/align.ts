import { diffArrays } from 'diff';
import { describe } from '../session/describe.ts';
import type { EventRow } from '../session/rows.ts';

export interface Step {
  readonly a?: EventRow;
  readonly b?: EventRow;
  /** Both runs made this call, with the same params as far as the outline has them. */
  readonly same: boolean;
}

function signature(row: EventRow): string {
  const { label, text } = describe(row);
  return JSON.stringify([label, text]);
}

/** Lines two runs' tool calls up on those that they share. What lies between is set side by side. */
export function align(a: readonly EventRow[], b: readonly EventRow[]): Step[] {
  const steps: Step[] = [];
  const [restA, restB] = [[...a], [...b]];
  let [onlyA, onlyB]: [EventRow[], EventRow[]] = [[], []];
  function flush(): void {
    for (let at = 0; at < Math.max(onlyA.length, onlyB.length); at++)
      steps.push({ a: onlyA[at], b: onlyB[at], same: false });
    [onlyA, onlyB] = [[], []];
  }
  for (const { added, removed, count } of diffArrays(a.map(signature), b.map(signature))) {
    if (removed) onlyA.push(...restA.splice(0, count));
    else if (added) onlyB.push(...restB.splice(0, count));
    else {
      flush();
      for (let at = 0; at < count; at++) steps.push({ a: restA.shift(), b: restB.shift(), same: true });
    }
  }
  flush();
  return steps;
}
