import { Check, CircleSlash, type LucideIcon, ThumbsDown, ThumbsUp, X } from 'lucide-react';
import type { Assessment } from '../api/types.generated.ts';
import type { Tone } from '../ui/badges.tsx';
import { count, decimal } from '../ui/format.ts';
import { Panel } from '../ui/page.tsx';
import { useRun } from './run-context.ts';

type Option<Value> = readonly [value: Value, text: string, Icon: LucideIcon, tone: Tone];

interface ButtonsProps<Value> {
  readonly label: string;
  readonly options: readonly Option<Value>[];
  readonly chosen: string | undefined;
  readonly quiet?: boolean;
  onChoose(value: Value): void;
}

/** Not radio buttons, whose arrow keys would save each value that they pass. */
function Buttons<Value extends string>({ label, options, chosen, quiet, onChoose }: ButtonsProps<Value>) {
  return (
    <fieldset className="judging" aria-label={label}>
      {options.map(([value, text, Icon, tone]) => (
        <button
          key={value}
          type="button"
          className={quiet ? 'button quiet' : 'button'}
          data-tone={tone}
          aria-pressed={value === chosen}
          // Saying the same again would only drop the score and the reason.
          onClick={() => value !== chosen && onChoose(value)}
        >
          <Icon /> {text}
        </button>
      ))}
    </fieldset>
  );
}

const OUTCOMES = [
  ['success', 'Success', Check, 'calm'],
  ['partial_success', 'Partial', CircleSlash, 'caution'],
  ['failure', 'Failure', X, 'warning'],
] as const;

const RATINGS = [
  ['right', 'Right', ThumbsUp, 'calm'],
  ['wrong', 'Wrong', ThumbsDown, 'warning'],
] as const;

export function VerdictPanel() {
  const { verdict, grade } = useRun().remarks;
  const detail = [verdict?.score != null && `Score ${decimal(verdict.score, 2)}`, verdict?.reason]
    .filter(Boolean)
    .join(' · ');
  return (
    <div className="verdict" data-bare={!detail || undefined}>
      <Panel
        title="Verdict"
        aside={
          <Buttons
            label="How the run really went"
            options={OUTCOMES}
            chosen={verdict?.outcome}
            onChoose={grade}
          />
        }
      >
        {detail && <p className="panel-body">{detail}</p>}
      </Panel>
    </div>
  );
}

export const whenOf = ({ call_index }: Assessment) =>
  call_index === 0 ? 'before any call' : `at call ${count(call_index)}`;

export function RatingButtons({ alarm }: { alarm: Assessment }) {
  const { ratingOf, rate } = useRun().remarks;
  return (
    <Buttons
      quiet
      label={`Rate the ${alarm.observer_name} ${alarm.severity} ${whenOf(alarm)}`}
      options={RATINGS}
      chosen={ratingOf(alarm)}
      onChoose={(rating) => rate(alarm, rating)}
    />
  );
}
