import { useId } from 'react';

interface ChoiceProps {
  readonly label: string;
  readonly value: string;
  /** Each value, with its label. */
  readonly options: readonly (readonly [string, string])[];
  onChange(value: string): void;
}

/** One of a few, as radio buttons that look like a switch. */
export function Choice({ label, value, options, onChange }: ChoiceProps) {
  const name = useId();
  return (
    <fieldset className="choice" aria-label={label}>
      {options.map(([option, text]) => (
        <label key={option}>
          <input type="radio" name={name} checked={option === value} onChange={() => onChange(option)} />
          {text}
        </label>
      ))}
    </fieldset>
  );
}

export function Select({ label, value, options, onChange }: ChoiceProps) {
  // A URL may name a value that is not among the options.
  const all = options.some(([option]) => option === value) ? options : [...options, [value, value]];
  return (
    <select className="field" aria-label={label} value={value} onChange={(e) => onChange(e.target.value)}>
      {all.map(([option, text]) => (
        <option key={option} value={option}>
          {text?.slice(0, 100)}
        </option>
      ))}
    </select>
  );
}
