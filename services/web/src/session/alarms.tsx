import { useState } from 'react';
import type { Assessment } from '../api/types.generated.ts';
import { SeverityMark } from '../ui/badges.tsx';
import { count, plural } from '../ui/format.ts';
import { Link } from '../ui/link.tsx';
import { Panel } from '../ui/page.tsx';
import { Sentence } from '../ui/text.tsx';
import { useSettings } from '../ui/url.ts';
import { RatingButtons, whenOf } from './judging.tsx';
import { rowUrl } from './row-url.ts';
import { useRun } from './run-context.ts';

const ALARMS_AT_ONCE = 100;

function Alarm({ alarm, isCurrent }: { alarm: Assessment; isCurrent: boolean }) {
  const { session_id, assessment_id, observer_name, severity, summary } = alarm;
  return (
    <li aria-current={isCurrent || undefined}>
      <Link
        className="side-line"
        data-tone={severity}
        to={rowUrl(session_id, { assessment: assessment_id })}
        preventScrollReset
      >
        <SeverityMark severity={severity} />
        <strong className="toned one-line">{observer_name}</strong>{' '}
        <span className="faint">
          {severity} {whenOf(alarm)}
        </span>
      </Link>
      <p className="clamp">
        <Sentence text={summary} />
      </p>
      <RatingButtons alarm={alarm} />
    </li>
  );
}

/** Every alarm, from the first. */
export function Alarms({ alarms }: { alarms: readonly Assessment[] }) {
  const { session } = useRun();
  const current = useSettings().setting('assessment');
  const [shown, setShown] = useState(ALARMS_AT_ONCE);
  if (alarms.length === 0) return null;
  const total = Math.max(alarms.length, session.alarm_count);
  const warnings = alarms.filter(({ severity }) => severity === 'warning').length;
  return (
    <Panel
      title="What went wrong"
      aside={`${plural(total, 'alarm')}${warnings > 0 ? `, ${count(warnings)} at warning` : ''}`}
    >
      <ol className="alarm-list">
        {alarms.slice(0, shown).map((alarm) => (
          <Alarm key={alarm.assessment_id} alarm={alarm} isCurrent={alarm.assessment_id === current} />
        ))}
      </ol>
      {total > shown && (
        <div className="panel-foot cluster">
          {shown < alarms.length && (
            <button type="button" className="button" onClick={() => setShown(shown + ALARMS_AT_ONCE)}>
              Show more
            </button>
          )}
          The first {count(Math.min(shown, alarms.length))} of {count(total)}
        </div>
      )}
    </Panel>
  );
}
