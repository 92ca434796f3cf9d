import type { Warehouse } from '@trimtab/warehouse';
import { ALARMS } from './filters.ts';

export const MAX_PROJECTS = 1000;
export const MAX_LABEL_NAMES = 50;
export const MAX_LABEL_VALUES = 50;
const MAX_OBSERVERS = 100;

/** The agents whose ids sort after `after`. */
export function listAgents(warehouse: Warehouse, project: string, after: string, limit: number) {
  return warehouse.query<{ agent_id: string; session_count: number }>(
    `SELECT agent_id, count() AS session_count FROM stored_sessions FINAL
     WHERE project = {project:String} AND agent_id > {after:String}
     GROUP BY agent_id ORDER BY agent_id LIMIT {limit:UInt32}`,
    { project, after, limit },
  );
}

/** The most used names, each with its most used values. */
export function listLabels(warehouse: Warehouse, project: string) {
  return warehouse.query<{ name: string; values: string[] }>(
    `SELECT name, arraySort(groupArray(value)) AS values FROM (
       SELECT pair.1 AS name, pair.2 AS value, count() AS sessions
       FROM stored_sessions FINAL ARRAY JOIN JSONExtractKeysAndValues(labels, 'String') AS pair
       WHERE project = {project:String} GROUP BY name, value
       ORDER BY sessions DESC, value LIMIT ${MAX_LABEL_VALUES} BY name
     ) GROUP BY name ORDER BY sum(sessions) DESC, name LIMIT ${MAX_LABEL_NAMES}`,
    { project },
  );
}

/** Those that have raised an alarm. */
export async function listObservers(warehouse: Warehouse, project: string): Promise<string[]> {
  const rows = await warehouse.query<{ observer_name: string }>(
    `SELECT DISTINCT observer_name FROM ${ALARMS} ORDER BY observer_name LIMIT ${MAX_OBSERVERS}`,
    { project },
  );
  return rows.map(({ observer_name }) => observer_name);
}

export async function listProjects(warehouse: Warehouse): Promise<string[]> {
  const rows = await warehouse.query<{ project: string }>(
    `SELECT DISTINCT project FROM stored_sessions ORDER BY project LIMIT ${MAX_PROJECTS}`,
  );
  return rows.map(({ project }) => project);
}
