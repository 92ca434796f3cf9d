import { assessmentToJson, formatTime, nowMicros, OutageError } from '@trimtab/events';
import { isSilent, restore, type SessionState, sessionStatus } from '@trimtab/observers';
import type { StateStore } from '@trimtab/state';
import type { Live } from './schemas.ts';

/** An open session whose last event is older than this is taken for an import, whose time does not run on. */
const RECENT_MICROS = 24 * 3600e6;

/** The time to a deadline runs down while an agent hangs. */
function statusOf(state: SessionState) {
  const [status, now] = [sessionStatus(state), nowMicros()];
  const isOpen = !state.ended && (isSilent(state) || now - (state.time ?? 0) < RECENT_MICROS);
  return isOpen && status.budget.deadline !== undefined ? sessionStatus(state, now) : status;
}

function liveOf(state: SessionState): Live {
  const { assessments, budget, ...status } = statusOf(state);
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
    const reads = ids.map((session_id) => ({ ref: { project, session_id } }));
    const loaded = await state.load(reads);
    return loaded.map(({ saved }, at) =>
      saved?.snapshot ? liveOf(restore(saved.snapshot, reads[at]?.ref)) : null,
    );
  } catch (error) {
    if (error instanceof OutageError) return [];
    throw error;
  }
}
