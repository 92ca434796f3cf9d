import type { CallText } from '@trimtab/observers';

export interface LessonStep extends CallText {
  readonly showed?: string | undefined;
  /** What the call had before, and has in its place. Either may be empty. */
  readonly removed?: string | undefined;
  readonly added?: string | undefined;
}

/** The words that an error and its call must have. */
export interface Condition {
  readonly error_words: readonly string[];
  readonly call_words: readonly string[];
}

export interface Lesson extends Condition {
  readonly id: string;
  readonly tool: string;
  readonly error: string;
  readonly steps: readonly LessonStep[];
  /** Whether what worked was a changed call, and not the same one after an action. */
  readonly call_changed: boolean;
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
