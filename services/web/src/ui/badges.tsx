import type { Severity } from '@trimtab/events';
import { Ban, Check, Minus, X } from 'lucide-react';
import { words } from './format.ts';

export type Tone = Severity | 'calm';

export const rankOf = (severity?: Severity | null) =>
  severity === 'warning' ? 2 : severity === 'caution' ? 1 : 0;

// Each severity has a shape of its own, so that colour is never the only sign.
const SHAPES: Readonly<Record<Severity, string>> = {
  info: 'M6 1.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9z',
  caution: 'M6 .5 12 11H0z',
  warning: 'M6 0l6 6-6 6-6-6z',
};

export function SeverityMark({ severity }: { severity: Severity }) {
  return (
    <svg className="severity-mark" data-tone={severity} viewBox="0 0 12 12" aria-hidden="true">
      <path d={SHAPES[severity]} />
    </svg>
  );
}

export function SeverityBadge({ severity, label = words(severity) }: { severity: Severity; label?: string }) {
  return (
    <span className="badge" data-tone={severity}>
      <SeverityMark severity={severity} />
      <span className="one-line">{label}</span>
    </span>
  );
}

const STATUS_MARKS = new Map([
  ['running', <span key="running" className="pulse" />],
  ['completed', <Check key="completed" />],
  ['complete', <Check key="complete" />],
  ['failed', <X key="failed" />],
  ['cancelled', <Ban key="cancelled" />],
]);

const STATUS_TONES = new Map<string, Tone>([
  ['running', 'calm'],
  ['failed', 'warning'],
]);

/** The status of a session or a workflow, which may be any word of the sender's. */
export function Status({ status }: { status: string }) {
  return (
    <span className="status" data-tone={STATUS_TONES.get(status)}>
      {STATUS_MARKS.get(status) ?? <Minus />}
      <span className="one-line">{words(status)}</span>
    </span>
  );
}
