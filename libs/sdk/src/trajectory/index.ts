export {
  TRAJECTORY_EVENT_TYPES,
  type TrajectoryComparison,
  type TrajectoryEvent,
  type TrajectoryEventType,
  type TrajectorySummary,
} from '@trimtab/formats';
export { TrajectoryLogger, type TrajectoryLoggerOptions } from './logger.ts';
export { compareTrajectories, loadTrajectory, TrajectoryViewer } from './viewer.ts';
