import type { Assessment } from '../api/types.generated.ts';
import { SeverityMark } from '../ui/badges.tsx';
import { Link } from '../ui/link.tsx';
import { Sentence } from '../ui/text.tsx';
import { sessionUrl } from '../ui/url.ts';
import { BlockThen } from './context-block.tsx';
import { RatingButtons } from './judging.tsx';

interface Props {
  readonly assessment: Assessment;
  /** Whether the URL points to it. */
  readonly isTarget: boolean;
  readonly open: boolean;
  onToggle(): void;
}

function Grounds({ assessment, isTarget }: Pick<Props, 'assessment' | 'isTarget'>) {
  const { session_id, assessment_id, severity, call_index, observations, suggestions } = assessment;
  return (
    <div className="grounds">
      {observations.map(({ description, evidence, call_indexes }, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: an assessment never changes
        <div key={index}>
          <p>
            <Sentence text={description} />{' '}
            {[...new Set(call_indexes)].map((call) => (
              <Link
                key={call}
                className="call-number"
                to={sessionUrl(session_id, call)}
                preventScrollReset
                aria-label={`Call ${call}`}
              >
                {call}
              </Link>
            ))}
          </p>
          {evidence && <pre>{evidence}</pre>}
        </div>
      ))}
      {suggestions.length > 0 && (
        <ul aria-label="Suggestions">
          {[...new Set(suggestions)].map((suggestion) => (
            <li key={suggestion}>
              <Sentence text={suggestion} />
            </li>
          ))}
        </ul>
      )}
      <div className="grounds-foot">
        <BlockThen
          title="Feedback for the agent at this point"
          moment={{ at_assessment: assessment_id }}
          callIndex={call_index}
          startsOpen={isTarget}
        />
        {severity !== 'info' && <RatingButtons alarm={assessment} />}
      </div>
    </div>
  );
}

export function AssessmentLine({ assessment, isTarget, open, onToggle }: Props) {
  const { severity, observer_name, summary } = assessment;
  return (
    <div className="assessment" data-tone={severity}>
      <button type="button" className="event-line" aria-expanded={open} onClick={onToggle}>
        <span className="event-mark">
          <SeverityMark severity={severity} />
        </span>
        <span className="event-label one-line">
          {observer_name} <span>{severity}</span>
        </span>
        <span className={open ? undefined : 'one-line'}>
          <Sentence text={summary} />
        </span>
      </button>
      {open && <Grounds assessment={assessment} isTarget={isTarget} />}
    </div>
  );
}
