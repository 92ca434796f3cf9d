// A report has one clock: a run belongs to the period by the time of its own last event, whenever it was imported.

export const IN_PERIOD =
  'project = {project:String} AND toUnixTimestamp64Milli(last_event_at) >= {since_ms:Float64}';
export const RECENT_SESSIONS = `SELECT session_id FROM stored_sessions FINAL WHERE ${IN_PERIOD}`;
export const OF_RECENT_SESSIONS = `project = {project:String} AND session_id IN (${RECENT_SESSIONS})`;

export type Period = { readonly project: string; readonly since_ms: number };

export const periodOf = (project: string, days: number): Period => ({
  project,
  since_ms: Date.now() - days * 86_400_000,
});
