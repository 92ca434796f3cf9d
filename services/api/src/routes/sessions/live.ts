import { assessmentToJson, formatTime, OutageError } from '@trimtab/events';
import { restore, sessionStatus } from '@trimtab/observers';
import type { StateStore } from '@trimtab/state';
import type { Live } from './schemas.ts';

function liveOf(snapshot: Uint8Array): Live {
  const { assessments, budget, ...status } = sessionStatus(restore(snapshot));
  return {
    ...status,
    assessments: assessments.map(assessmentToJson) as unknown as Live['assessments'],
    budget: { ...budget, deadline: budget.deadline === undefined ? undefined : formatTime(budget.deadline) },
  };
}

/** The folded state of each session. History stays readable while the state store is away. */
export async function loadLive(
  state: StateStore,
  project: string,
  ids: readonly string[],
): Promise<(Live | null)[]> {
  if (ids.length === 0) return [];
  try {
    const loaded = await state.load(ids.map((session_id) => ({ ref: { project, session_id } })));
    return loaded.map(({ saved }) => (saved?.snapshot ? liveOf(saved.snapshot) : null));
  } catch (error) {
    if (error instanceof OutageError) return [];
    throw error;
  }
}
