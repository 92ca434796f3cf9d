import type { Tone } from './badges.tsx';

// Meters and bars draw what the text beside them says, so screen readers pass over them.

const width = (share: number) => `${Math.min(1, Math.max(0, share || 0)) * 100}%`;

/** A share from 0 to 1, on a track. */
export function Meter({ share, tone = 'calm' }: { share: number; tone?: Tone }) {
  return (
    <span className="meter" data-tone={tone} aria-hidden="true">
      <span style={{ width: width(share) }} />
    </span>
  );
}

export interface Series {
  readonly label: string;
  /** The name of a colour in tokens.css. */
  readonly color: `--${string}`;
}

export const PROMPT: Series = { label: 'Prompt', color: '--series-1' };
export const COMPLETION: Series = { label: 'Completion', color: '--series-2' };

/** Values laid end to end, where `max` fills the row. */
export function Bar({ parts, max }: { parts: readonly (readonly [Series, number])[]; max: number }) {
  return (
    <span className="bar" aria-hidden="true">
      {parts.map(
        ([{ label, color }, value]) =>
          value > 0 && (
            <span
              key={label}
              style={{ width: width(value / max), minWidth: 2, background: `var(${color})` }}
            />
          ),
      )}
    </span>
  );
}

export function Legend({ series }: { series: readonly Series[] }) {
  return (
    <span className="legend">
      {series.map(({ label, color }) => (
        <span key={label}>
          <i style={{ background: `var(${color})` }} />
          {label}
        </span>
      ))}
    </span>
  );
}
