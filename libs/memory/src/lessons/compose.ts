import { type CallText, distinctWords } from '@trimtab/observers';
import {
  areAboutDifferentRecords,
  commonTo,
  isMost,
  onePerTask,
  type PastFailure,
  type Sample,
  sampleOf,
  template,
} from './agreement.ts';
import { GAP, withGaps, withoutIdentifiers, withoutValues } from './particulars.ts';
import type { Step } from './steps.ts';

/** Of the tasks that got past the error in a like call, at least this share must have taken the step. */
const MIN_SHARE = 0.25;
/** A word sets runs apart when so many of the others, drawn at random, would all have it less often than this. */
const BY_CHANCE = 0.25;
const MAX_DRAWS = 8;
const MAX_STEPS = 4;
const MAX_SESSIONS = 5;
/** A lesson is judged by its latest uses. It is retired once it has missed this often, and helped in under a third. */
const SCORED_USES = 20;
const MISSES_TO_RETIRE = 3;

export interface LessonStep extends CallText {
  readonly showed?: string | undefined;
  /** What the call had before, and has in its place. Either may be empty. */
  readonly removed?: string | undefined;
  readonly added?: string | undefined;
}

/** The words that an error and its call must have. */
interface Condition {
  readonly error_words: readonly string[];
  readonly call_words: readonly string[];
}

export interface Lesson extends Condition {
  readonly id: string;
  readonly tool: string;
  readonly error: string;
  readonly steps: readonly LessonStep[];
  /** Runs in which the steps got past the error, and in which it came back after them. */
  readonly worked: number;
  readonly failed: number;
  readonly tasks: number;
  /** Of the latest times that it was shown: how often the error then went, and how often it stayed. */
  readonly helped: number;
  readonly missed: number;
  readonly retired: boolean;
  readonly session_ids: readonly string[];
}

export interface ComposeOptions {
  readonly minTasks: number;
  /** The id of the lesson that is built on the step with this key, after a failure of this tool. */
  idOf(tool: string, key: string): string;
  readonly deleted: ReadonlySet<string>;
  /** An error. It saves the work on lessons for other errors. */
  readonly onlyFor?: string | undefined;
}

type Wording = Pick<Sample, 'errorWords' | 'callWords'>;

const meets = ({ errorWords, callWords }: Wording, { error_words, call_words }: Condition) =>
  error_words.every((word) => errorWords.has(word)) && call_words.every((word) => callWords.has(word));

const stepWith = (key: string, { steps }: Sample) => steps.find((step) => step.key === key) as Step;
const has = (key: string) => (run: Sample) => run.steps.some((step) => step.key === key);

/** The words of the call that set these runs apart: "unknown column name" has another answer for each table. */
function callWordsOf(step: Step, tasks: readonly Sample[], sameError: readonly Sample[]): string[] {
  const own = new Set(tasks.map(({ task }) => task));
  const others = onePerTask(sameError.filter(({ task }) => !own.has(task)));
  const named = distinctWords(step.kind === 'look-up' ? step.text : (step.edit?.removed ?? ''));
  function setsApart(word: string): boolean {
    const hasIt = (runs: readonly Sample[]) => runs.filter(({ callWords }) => callWords.has(word)).length;
    const shareOfOthers = (hasIt(others) + 0.5) / Math.max(others.length, 0.5);
    const draws = hasIt(tasks) === tasks.length ? Math.min(tasks.length, MAX_DRAWS) : 2;
    return shareOfOthers ** draws < BY_CHANCE;
  }
  const keepsValues = areAboutDifferentRecords(tasks);
  const texts = tasks.map(({ text }) => (keepsValues ? text : withoutValues(text)));
  const shared = commonTo(texts.map((text) => distinctWords(withoutIdentifiers(text))));
  return shared.filter((word) => named.includes(word) || setsApart(word));
}

/** Without what the calls put into it, where that may be one customer's. */
function commonError(tasks: readonly Sample[]): string {
  const error = withoutIdentifiers(template(tasks.map((run) => run.error)));
  if (areAboutDifferentRecords(tasks)) return error;
  const [{ text, callWords }] = tasks as [Sample];
  const shape = distinctWords(withoutValues(text));
  return withGaps(error, (token) =>
    distinctWords(token).every((word) => shape.includes(word) || !(callWords.has(word) || /\d/.test(word))),
  );
}

/** Whether it is one of the usual ways past the error, and for a look-up, what it nearly always shows. */
function isUsual(step: Step, taskCount: number, alike: readonly Sample[]): boolean {
  const recovered = alike.filter(({ outcome }) => outcome === 'recovered');
  const looked = recovered.filter(({ steps }) => steps.some(({ text }) => text === step.text));
  const isSteady = step.showed === undefined || isMost(taskCount, onePerTask(looked).length);
  return isSteady && taskCount >= MIN_SHARE * onePerTask(recovered).length;
}

/** The steps that most of these runs took, with only the values that they agree on. */
function commonSteps(keys: readonly string[], tasks: readonly Sample[]): LessonStep[] {
  const steps = keys.flatMap((key): (LessonStep & Pick<Step, 'kind'>)[] => {
    const runs = tasks.filter(has(key));
    const { kind, tool, showed, edit } = stepWith(key, runs[0] as Sample);
    const texts = runs.map((run) => stepWith(key, run).text);
    if (areAboutDifferentRecords(runs)) return [{ kind, tool, text: template(texts), showed, ...edit }];
    // What suited one customer, such as a refund in place of an exchange, is no lesson for the next.
    return edit || showed !== undefined ? [] : [{ kind, tool, text: template(texts.map(withoutValues)) }];
  });
  const addsNothing = (step: (typeof steps)[number]) =>
    isBare(step) &&
    steps.some((other) => !isBare(other) && (other.text === step.text || step.text.includes(GAP)));
  return steps
    .filter((step) => !addsNothing(step))
    .slice(-MAX_STEPS)
    .map(({ kind, ...step }) => step);
}

function scoreOf(ids: readonly string[], all: readonly Sample[]) {
  const uses = all.filter(({ lesson_id, outcome }) => outcome !== 'unknown' && ids.includes(lesson_id));
  const latest = uses.slice(0, SCORED_USES);
  const missed = latest.filter(({ outcome }) => outcome === 'persisted').length;
  const helped = latest.length - missed;
  return { helped, missed, retired: missed >= MISSES_TO_RETIRE && missed > 2 * helped };
}

const KIND_ORDER = { edit: 0, action: 1, 'look-up': 2 } as const;
const isBare = ({ kind, showed }: { kind: Step['kind']; showed?: string | undefined }) =>
  kind === 'look-up' && showed === undefined;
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

/** The lessons that fit an error. A tool or a call that is not given fits any. */
export function fittingLessons(
  lessons: readonly Lesson[],
  failure: Partial<CallText> & { error: string },
): Lesson[] {
  const errorWords = new Set(distinctWords(failure.error));
  const callWords = new Set(distinctWords(failure.text ?? ''));
  return lessons.filter(
    (lesson) =>
      !lesson.retired &&
      (failure.tool ?? lesson.tool) === lesson.tool &&
      meets({ errorWords, callWords }, failure.text === undefined ? { ...lesson, call_words: [] } : lesson),
  );
}
