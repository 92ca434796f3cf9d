export { applyChanges, type Change, isChange } from './apply-changes.ts';
export * from './baselines.ts';
export * from './capture/read-runs.ts';
export * from './capture/session-totals.ts';
export { withoutColours } from './colours.ts';
export { errorsOf } from './errors.ts';
export * from './find-examples.ts';
export * from './holdout.ts';
export { indexColouredTurns } from './index-coloured-turns.ts';
export * from './index-turns.ts';
export * from './jobs.ts';
export { MAX_POSTINGS } from './keywords/rank.ts';
export { createLearner, type FreshFailure } from './lessons/learn.ts';
export { lessonEvent } from './lessons/lesson-event.ts';
export { stepsText } from './lessons/steps-text.ts';
export {
  insertDeletions,
  LESSON_ID,
  type LessonSettings,
  LessonStore,
  type ListedLesson,
} from './lessons/store.ts';
export { WarmLessons } from './lessons/warm-lessons.ts';
export { listTrajectories } from './list-trajectories.ts';
export * from './patterns.ts';
export * from './report/failed-calls.ts';
export * from './report/index.ts';
export { differenceOf, estimateMean, estimateRate, type Sums } from './report/intervals.ts';
export * from './search-trajectories.ts';
export { readTurnRange, searchTurns, type TurnHit } from './search-turns.ts';
export * from './trajectory.ts';
export * from './trajectory-rows.ts';
export * from './trajectory-writer.ts';
export * from './verdicts.ts';
