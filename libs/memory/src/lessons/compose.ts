import { distinctWords } from '@trimtab/observers';
import { commonTo, has, isMost, onePerTask, type PastFailure, type Sample, sampleOf } from './agreement.ts';
import { commonError, commonSteps } from './common-text.ts';
import { callWordsOf, meets } from './condition.ts';
import type { Lesson } from './lesson.ts';
import { isBare, type Step } from './steps.ts';

/** Of the tasks that got past the error in a like call, at least this share must have taken the step. */
const MIN_SHARE = 0.25;
const MAX_SESSIONS = 5;
/** A lesson is judged by its latest uses. It is retired once it has missed this often, and helped in under a third. */
const SCORED_USES = 20;
const MISSES_TO_RETIRE = 3;

export interface ComposeOptions {
  readonly minTasks: number;
  /** The id of the lesson that is built on the step with this key, after a failure of this tool. */
  idOf(tool: string, key: string): string;
  readonly deleted: ReadonlySet<string>;
  /** An error. It saves the work on lessons for other errors. */
  readonly onlyFor?: string | undefined;
}

/** Whether it is one of the usual ways past the error, and for a look-up, what it nearly always shows. */
function isUsual(step: Step, taskCount: number, alike: readonly Sample[]): boolean {
  // A run that was shown a lesson had no need to find the way itself, and says nothing against it.
  const recovered = alike.filter(
    (run) => run.outcome === 'recovered' && (!run.lesson_id || has(step.key)(run)),
  );
  const looked = recovered.filter(({ steps }) => steps.some(({ text }) => text === step.text));
  const isSteady = step.showed === undefined || isMost(taskCount, onePerTask(looked).length);
  return isSteady && taskCount >= MIN_SHARE * onePerTask(recovered).length;
}

function scoreOf(ids: readonly string[], all: readonly Sample[]) {
  const uses = all.filter(({ lesson_id, outcome }) => outcome !== 'unknown' && ids.includes(lesson_id));
  const latest = uses.slice(0, SCORED_USES);
  const missed = latest.filter(({ outcome }) => outcome === 'persisted').length;
  const helped = latest.length - missed;
  return { helped, missed, retired: missed >= MISSES_TO_RETIRE && missed > 2 * helped };
}

const KIND_ORDER = { edit: 0, action: 1, 'look-up': 2 } as const;
const sessionCount = (runs: readonly Sample[]) => new Set(runs.map(({ session_id }) => session_id)).size;

/** Each step with the runs that took it. Those that say most come first. */
function candidatesIn(all: readonly Sample[], minTasks: number) {
  const byKey = new Map<string, { step: Step; runs: Sample[] }>();
  for (const run of all) {
    for (const step of run.steps) {
      const candidate = byKey.get(step.key) ?? { step, runs: [] };
      if (candidate.runs.at(-1) !== run) candidate.runs.push(run);
      byKey.set(step.key, candidate);
    }
  }
  const rank = (step: Step) => KIND_ORDER[step.kind] + Number(isBare(step));
  return (
    [...byKey.values()]
      .map((candidate) => ({ ...candidate, tasks: onePerTask(candidate.runs) }))
      // Runs look around all the time, so a look-up that has nothing to show needs one more.
      .filter(({ step, tasks }) => tasks.length >= minTasks + Number(isBare(step)))
      .sort(
        (a, b) =>
          rank(a.step) - rank(b.step) ||
          b.tasks.length - a.tasks.length ||
          (a.step.key < b.step.key ? -1 : 1),
      )
  );
}

function lessonsOfTool(tool: string, all: readonly Sample[], options: ComposeOptions): Lesson[] {
  const { minTasks, idOf, deleted } = options;
  const onlyFor = options.onlyFor === undefined ? undefined : new Set(distinctWords(options.onlyFor));
  const lessons: Lesson[] = [];
  /** For a step and an error: the most tasks of any lesson that already has them. */
  const covered = new Map<string, number>();
  for (const { step, runs, tasks } of candidatesIn(all, minTasks)) {
    const error_words = commonTo(tasks.map(({ errorWords }) => errorWords)).sort();
    if (onlyFor && !error_words.every((word) => onlyFor.has(word))) continue;
    const coverOf = (key: string) => `${key} ${error_words}`;
    if (isMost(covered.get(coverOf(step.key)) ?? 0, tasks.length)) continue;
    const sameError = all.filter((run) => meets(run, { error_words, call_words: [] }));
    const condition = { error_words, call_words: callWordsOf(step, tasks, sameError) };
    const alike = sameError.filter((run) => meets(run, condition));
    const worked = sessionCount(runs);
    const failed = sessionCount(alike.filter(({ failed_steps }) => failed_steps.includes(step.key)));
    if (failed > worked || !isUsual(step, tasks.length, alike)) continue;

    const keys = commonTo(tasks.map(({ steps }) => steps.map(({ key }) => key))).filter(
      (key) => tasks.filter(has(key)).length >= minTasks,
    );
    const fullest = tasks.find((run) => keys.every((key) => has(key)(run))) ?? (tasks[0] as Sample);
    const inOrder = [...new Set(fullest.steps.map(({ key }) => key))].filter((key) => keys.includes(key));
    const steps = commonSteps(inOrder, tasks);
    if (steps.length === 0) continue;
    for (const cover of keys.map(coverOf))
      covered.set(cover, Math.max(tasks.length, covered.get(cover) ?? 0));

    // Which of its actions names a lesson can change as runs come in, and a deletion or a score must outlast that.
    const ids = fullest.steps
      .filter(({ kind, key }) => kind !== 'look-up' && keys.includes(key))
      .concat(step)
      .map(({ key }) => idOf(tool, key));
    if (ids.some((id) => deleted.has(id))) continue;
    lessons.push({
      id: idOf(tool, step.key),
      tool,
      error: commonError(tasks),
      ...condition,
      steps,
      call_changed: step.kind !== 'action',
      worked,
      failed,
      tasks: tasks.length,
      ...scoreOf(ids, all),
      session_ids: tasks.slice(0, MAX_SESSIONS).map(({ session_id }) => session_id),
    });
  }
  return lessons;
}

/** The lessons in the failures of one family of errors, which come latest first. For each tool, the best come first. */
export function composeLessons(failures: readonly PastFailure[], options: ComposeOptions): Lesson[] {
  const samples = failures.map(sampleOf);
  const tools = new Set(samples.flatMap(({ tool, steps }) => (steps.length > 0 ? tool : [])));
  return [...tools].flatMap((tool) =>
    lessonsOfTool(
      tool,
      samples.filter((run) => run.tool === tool),
      options,
    ),
  );
}
