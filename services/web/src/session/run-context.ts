import { createContext, use } from 'react';
import type { Tree } from '../api/related.ts';
import type { Session } from '../api/types.generated.ts';
import type { Remarks } from './remarks.ts';

interface Run {
  readonly session: Session;
  readonly remarks: Remarks;
  readonly tree: Tree | undefined;
}

/** What the rows of a timeline need to know of their session. */
export const RunContext = createContext<Run | undefined>(undefined);

export function useRun(): Run {
  const run = use(RunContext);
  if (!run) throw new Error('This belongs on the page of a session.');
  return run;
}
