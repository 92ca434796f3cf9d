import { deriveId, type Micros, type SessionRef } from '@trimtab/events';
import { type CallText, errorFamily } from '@trimtab/observers';
import type { QueryOptions, Warehouse } from '@trimtab/warehouse';
import { findVerdicts } from '../verdicts.ts';
import type { PastFailure } from './agreement.ts';
import { composeLessons } from './compose.ts';
import { fittingLessons } from './condition.ts';
import type { Lesson } from './lesson.ts';

// Only failures are stored. A lesson is put together from them whenever it is asked for, so it goes with its runs.

/** Of each family of errors, this many of the latest rows count. */
const ROWS_PER_FAMILY = 2000;
const FAMILIES_PER_READ = 100;
export const LESSON_ID = /^[0-9a-f]{24}$/;

export interface LessonSettings {
  /** How many different tasks must agree. */
  readonly min_tasks: number;
  /** With `agent`, a lesson is learnt from and given to the runs of one agent id. */
  readonly scope: 'project' | 'agent';
  /** The share of sessions that go without. */
  readonly holdout: number;
}

export interface FailureRow extends PastFailure, SessionRef {
  readonly agent_id: string;
  readonly call_index: number;
  readonly received_at: Micros;
  /** How many of the calls after it were known. */
  readonly calls_seen: number;
}

export interface ListedLesson extends Lesson {
  /** Null when it is for the whole project. */
  readonly agent_id: string | null;
}

export function insertFailures(warehouse: Warehouse, rows: readonly FailureRow[]): Promise<void> {
  return warehouse.insert(
    'failures',
    rows.map((row) => ({ ...row, family: errorFamily(row.error), steps: JSON.stringify(row.steps) })),
  );
}

export function insertDeletions(
  warehouse: Warehouse,
  deletions: readonly { project: string; lesson_id: string }[],
) {
  return warehouse.insert(
    'deleted_lessons',
    deletions.map(({ project, lesson_id }) => ({ project, lesson_id })),
  );
}

export const prefixOf = (family: number) => family.toString(16).padStart(8, '0');
const familyOf = (id: string) => Number.parseInt(id.slice(0, 8), 16) || 0;

export class LessonStore {
  readonly #warehouse: Warehouse;
  readonly #settings: LessonSettings;

  constructor(warehouse: Warehouse, settings: LessonSettings) {
    this.#warehouse = warehouse;
    this.#settings = settings;
  }

  async #failures(
    project: string,
    family: number,
    agent: string | undefined,
    options: QueryOptions,
  ): Promise<FailureRow[]> {
    // Without FINAL, ClickHouse reads only the end of the family.
    const rows = await this.#warehouse.query<Omit<FailureRow, 'steps'> & { steps: string }>(
      `SELECT session_id, call_index, calls_seen, agent_id, task, tool, text, error, outcome, steps, failed_steps,
         subjects, lesson_id
       FROM failures WHERE project = {project:String} AND family = {family:UInt32}
         ${agent === undefined ? '' : 'AND agent_id = {agent:String}'}
       ORDER BY received_at DESC, session_id DESC, call_index DESC LIMIT ${ROWS_PER_FAMILY}`,
      { project, family, agent },
      options,
    );
    const latest = new Map<string, (typeof rows)[number]>();
    for (const row of rows) {
      const key = `${row.call_index} ${row.session_id}`;
      if (row.calls_seen >= (latest.get(key)?.calls_seen ?? 0)) latest.set(key, row);
    }
    const teachers = [...latest.values()]
      .filter(({ steps }) => steps !== '[]')
      .map(({ session_id }) => session_id);
    const verdicts = await findVerdicts(this.#warehouse, project, teachers, options);
    // A run that was graded as a failure may have made its error go away by the wrong means.
    const isMisleading = (row: (typeof rows)[number]) =>
      row.steps !== '[]' && verdicts.get(row.session_id) === 'failure';
    return [...latest.values()].flatMap((row) =>
      isMisleading(row) ? [] : { ...row, steps: JSON.parse(row.steps) },
    );
  }

  /** For each of these families that has rows, a number that changes with anything that its lessons depend on. */
  async stampsOf(project: string, families: readonly number[]): Promise<Map<number, string>> {
    const rows = await this.#warehouse.query<{ family: number; stamp: string }>(
      `SELECT family, toString(sum(cityHash64(f.session_id, call_index, calls_seen, said))
         + (SELECT count() FROM deleted_lessons WHERE project = {project:String})) AS stamp
       FROM failures AS f
       LEFT JOIN (SELECT session_id, argMax(toString(verdict), event_count) AS said FROM stored_sessions
                  WHERE project = {project:String} AND verdict != '' GROUP BY session_id) AS v USING session_id
       WHERE project = {project:String} AND family IN {families:Array(UInt32)} GROUP BY family SETTINGS max_threads = 1`,
      { project, families },
    );
    return new Map(rows.map(({ family, stamp }) => [family, stamp]));
  }

  /** The families in which some run took a step that mattered, and so all that can have a lesson. */
  async teachingFamilies(project: string, limit: number): Promise<number[]> {
    const rows = await this.#warehouse.query<{ family: number }>(
      `SELECT DISTINCT family FROM failures WHERE project = {project:String} AND steps != '[]'
       LIMIT {limit:UInt32} SETTINGS max_threads = 1`,
      { project, limit },
    );
    return rows.map(({ family }) => family);
  }

  /** `agent` narrows them only where lessons are kept within an agent id. */
  async ofFamily(project: string, family: number, agent?: string, onlyFor?: string): Promise<ListedLesson[]> {
    // With one error in hand, an agent is waiting.
    const options = { urgent: onlyFor !== undefined };
    const byAgent = this.#settings.scope === 'agent';
    const failures = await this.#failures(project, family, byAgent ? agent : undefined, options);
    if (!failures.some(({ steps }) => steps.length > 0)) return [];
    const deletions = await this.#warehouse.query<{ lesson_id: string }>(
      'SELECT lesson_id FROM deleted_lessons WHERE project = {project:String} AND startsWith(lesson_id, {prefix:String})',
      { project, prefix: prefixOf(family) },
      options,
    );
    const deleted = new Set(deletions.map(({ lesson_id }) => lesson_id));
    const groups = new Map<string | null, FailureRow[]>();
    for (const failure of failures) {
      const owner = byAgent ? failure.agent_id : null;
      if (!groups.get(owner)?.push(failure)) groups.set(owner, [failure]);
    }
    return [...groups].flatMap(([agent_id, own]) => {
      const idOf = (tool: string, key: string) =>
        prefixOf(family) + deriveId(project, agent_id ?? '', tool, key).slice(0, 16);
      const lessons = composeLessons(own, { minTasks: this.#settings.min_tasks, idOf, deleted, onlyFor });
      return lessons.map((lesson) => ({ ...lesson, agent_id }));
    });
  }

  /** Whose runs an agent's lessons come from. Undefined is the whole project's. */
  ownerOf(agent: string | undefined): string | undefined {
    return this.#settings.scope === 'agent' ? (agent ?? '') : undefined;
  }

  /** The lessons for an error, best first. */
  async find(
    project: string,
    failure: Partial<CallText> & { readonly error: string },
    agent: string | undefined,
  ): Promise<ListedLesson[]> {
    const lessons = await this.ofFamily(
      project,
      errorFamily(failure.error),
      this.ownerOf(agent),
      failure.error,
    );
    return fittingLessons(lessons, failure) as ListedLesson[];
  }

  async has(project: string, id: string): Promise<boolean> {
    return (
      LESSON_ID.test(id) && (await this.ofFamily(project, familyOf(id))).some((lesson) => lesson.id === id)
    );
  }

  /** In the order of their ids, from the one after `afterId`. */
  async *list(project: string, afterId: string): AsyncGenerator<ListedLesson> {
    for (let from = familyOf(afterId); ; ) {
      const families = await this.#warehouse.query<{ family: number }>(
        `SELECT family FROM failures WHERE project = {project:String} AND family >= {from:UInt64} AND steps != '[]'
         GROUP BY family HAVING uniqExact(task) >= {tasks:UInt32} ORDER BY family LIMIT ${FAMILIES_PER_READ}`,
        { project, from, tasks: this.#settings.min_tasks },
      );
      for (const { family } of families) {
        const lessons = await this.ofFamily(project, family);
        yield* lessons.filter(({ id }) => id > afterId).sort((a, b) => (a.id < b.id ? -1 : 1));
        from = family + 1;
      }
      if (families.length < FAMILIES_PER_READ) return;
    }
  }
}
