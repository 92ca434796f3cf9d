import {
  type Assessment,
  deriveId,
  type Observation,
  SEVERITY_RANK,
  type SessionRef,
  type Severity,
} from '@trimtab/events';
import type { Mask } from '@trimtab/mask';
import type { Finding, Report } from './observer.ts';
import type { ReportedPattern, SessionState } from './state.ts';
import { excerpt } from './wording.ts';

/** Text is cut and lists are shortened to these, which keeps both the state and the prompt small. */
export const ASSESSMENT_LIMITS = { label: 64, text: 1000, items: 8, callIndexes: 32 } as const;

// Users' observers are plain JavaScript, so nothing here trusts the types.

export function reportedPatternOf(
  finding: Finding,
  standing: ReportedPattern | undefined,
  mask: Mask,
): ReportedPattern {
  if (typeof finding !== 'object')
    throw new TypeError('observe must return an object with a summary, or nothing');
  const { severity = 'info', pattern = '' } = finding;
  if (!Object.hasOwn(SEVERITY_RANK, severity)) {
    throw new TypeError(`severity must be info, caution or warning, not ${String(severity)}`);
  }
  return {
    pattern:
      pattern === '' || pattern === standing?.pattern
        ? pattern
        : text(pattern, 'pattern', ASSESSMENT_LIMITS.label, mask),
    severity,
  };
}

/** `eventCount` counts the session's folded events, up to the one that raised it. */
export const assessmentId = ({ project, session_id }: SessionRef, observerName: string, eventCount: number) =>
  deriveId(project, session_id, observerName, eventCount);

export function toAssessment(
  finding: Finding,
  severity: Severity,
  observerName: string,
  state: SessionState,
  mask: Mask,
): Assessment {
  const report = 'report' in finding ? finding.report() : finding;
  const { project, session_id, call_index, time } = state;
  const assessment = {
    assessment_id: assessmentId(state, observerName, state.event_count),
    session_id,
    project,
    observer_name: observerName,
    severity,
    summary: text(report.summary, 'summary', ASSESSMENT_LIMITS.text, mask),
    observations: list(report.observations, 'observations').map((item) => toObservation(item, mask)),
    suggestions: list(report.suggestions, 'suggestions').map((item) =>
      text(item, 'a suggestion', ASSESSMENT_LIMITS.text, mask),
    ),
    call_index,
  };
  return time === undefined ? assessment : { ...assessment, timestamp: time };
}

function toObservation(item: NonNullable<Report['observations']>[number], mask: Mask): Observation {
  const call_indexes = list(item.call_indexes, 'call_indexes', ASSESSMENT_LIMITS.callIndexes);
  if (!call_indexes.every((index) => Number.isInteger(index) && index > 0 && index < 2 ** 31)) {
    throw new TypeError('call_indexes must be whole numbers from 1');
  }
  const category = text(item.category, 'category', ASSESSMENT_LIMITS.label, mask);
  const description = text(item.description, 'description', ASSESSMENT_LIMITS.text, mask);
  if (!item.evidence) return { category, description, call_indexes };
  const evidence = text(item.evidence, 'evidence', ASSESSMENT_LIMITS.text, mask);
  return { category, description, evidence, call_indexes };
}

function text(value: unknown, field: string, maxLength: number, mask: Mask): string {
  if (typeof value !== 'string' || value === '') throw new TypeError(`${field} must be text, and not empty`);
  return excerpt(mask(value), maxLength);
}

function list<T>(
  value: readonly T[] | undefined,
  field: string,
  maxLength: number = ASSESSMENT_LIMITS.items,
): T[] {
  if (value === undefined) return [];
  if (!Array.isArray(value)) throw new TypeError(`${field} must be a list`);
  // Array.from fills holes, which map would pass over unchecked.
  return Array.from(value.slice(0, maxLength));
}
