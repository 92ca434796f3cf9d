import type { Severity } from '@trimtab/events';
import { trusted } from '../../guard.ts';
import type { Observer, Report } from '../../observer.ts';
import { FLAG, readSettings } from '../../setting-rules.ts';
import { type Concern, type Memory, remember } from './memory.ts';

export interface VerificationSettings {
  /** Notes an answer that follows changes which no check has seen. Default true. */
  readonly unchecked_changes?: boolean;
  readonly suggestions?: boolean;
}

const RULES = { unchecked_changes: FLAG, suggestions: FLAG };
const DEFAULTS = { unchecked_changes: true, suggestions: true };

const SEVERITIES: Readonly<Record<Concern['kind'], Severity>> = {
  false_success: 'warning',
  weakened_test: 'caution',
  unchecked_changes: 'info',
};

/** One for each check that it rests on, so that a claim is answered once however often it is recorded. */
const patternOf = (concern: Concern | undefined) => concern && `${concern.kind} ${concern.check.call_index}`;

export function verification(given: VerificationSettings = {}): Observer<Memory> {
  const settings = readSettings('verification', given, RULES, DEFAULTS);
  const concernOf = (memory: Memory | undefined) =>
    memory?.concern?.kind === 'unchecked_changes' && !settings.unchecked_changes
      ? undefined
      : memory?.concern;
  return trusted({
    name: 'Verification',
    lasting: ['permission'],
    defaultTrigger: { on_change: true },
    runsAtEnd: true,
    remember,
    hasChanged: ({ memory, standing }) => patternOf(concernOf(memory)) !== standing?.pattern,
    observe({ memory }) {
      const concern = concernOf(memory);
      if (!memory || !concern) return undefined;
      return {
        pattern: patternOf(concern),
        severity: SEVERITIES[concern.kind],
        report() {
          const words = report(concern, memory);
          return settings.suggestions ? words : { ...words, suggestions: [] };
        },
      };
    },
  });
}

const CLAIMED = {
  test: 'the tests pass',
  build: 'the build is clean',
  fixed: 'it works',
  done: 'the work is done',
};
const WEAKENED = {
  skip: 'a test was skipped',
  delete: 'a test or its assertions were removed',
  rewrite: 'what a test expects was changed',
  replace: 'a test file was written anew',
};

function report(concern: Concern, { unchecked_from }: Memory): Report {
  const { kind: category, check } = concern;
  const checked = check.call_index;
  switch (concern.kind) {
    case 'false_success':
      return {
        summary: `The reply says that ${CLAIMED[concern.claim]}, but the last ${check.kind === 'test' ? 'test run' : 'check'} failed.`,
        observations: [
          {
            category,
            description: `Call #${checked} failed, and ${unchecked_from ? 'has not been run again since the later changes' : 'no check has passed in its place'}.`,
            call_indexes: [checked],
          },
        ],
        suggestions: [
          'Running it again would show where things stand. If it still fails, the answer can say so.',
        ],
      };
    case 'weakened_test': {
      const { edit, failed_at } = concern;
      return {
        summary: `The tests passed only after ${WEAKENED[edit.how]}, which the task did not ask for.`,
        observations: [
          {
            category,
            description: `Call #${failed_at} failed, call #${edit.call_index} changed the test, and call #${checked} passed.`,
            evidence: `#${edit.call_index} ${edit.path}`,
            call_indexes: [...new Set([failed_at, edit.call_index, checked])].sort((a, b) => a - b),
          },
        ],
        suggestions: [
          'The fault that the test found may still be there. If the test was wrong, the answer can say why.',
        ],
      };
    }
    case 'unchecked_changes':
      return {
        summary: 'Files have been changed since the last check.',
        observations: [
          {
            category,
            description: `The last check was call #${checked}, and changes began at call #${unchecked_from}.`,
            call_indexes: [checked, unchecked_from ?? checked],
          },
        ],
        suggestions: ['Running the check again would show whether they work.'],
      };
  }
}
