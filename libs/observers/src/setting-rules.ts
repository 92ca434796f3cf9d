import { isJsonObject, UsageError } from '@trimtab/events';

export interface Rule {
  readonly expected: string;
  accepts(value: unknown): boolean;
}

export const FLAG: Rule = { expected: 'true or false', accepts: (value) => typeof value === 'boolean' };

export const SHARE: Rule = {
  expected: 'a number from 0 to 1',
  accepts: (value) => typeof value === 'number' && value >= 0 && value <= 1,
};

export const SECONDS: Rule = {
  expected: 'a number of seconds above 0',
  accepts: (value) => typeof value === 'number' && value > 0 && Number.isFinite(value),
};

export const NAMES: Rule = {
  expected: 'a list of names',
  accepts: (value) => Array.isArray(value) && value.every((name) => typeof name === 'string'),
};

export function wholeNumber(min: number, max = 1_000_000): Rule {
  return {
    expected: `a whole number from ${min} to ${max}`,
    accepts: (value) => Number.isInteger(value) && (value as number) >= min && (value as number) <= max,
  };
}

/** Checks `given` against the rules and lays it over the defaults. A setting that is null counts as left out. */
export function readSettings<T extends object>(
  owner: string,
  given: unknown,
  rules: Readonly<Record<keyof T, Rule>>,
  defaults: T,
): T {
  if (!isJsonObject(given)) throw new UsageError(`${owner} must be a map of settings`);
  const settings = { ...defaults };
  for (const [key, value] of Object.entries(given)) {
    if (!Object.hasOwn(rules, key)) {
      throw new UsageError(`${owner} has no setting "${key}"; it has ${Object.keys(rules).join(', ')}`);
    }
    if (value === undefined || value === null) continue;
    const { accepts, expected } = rules[key as keyof T];
    if (!accepts(value))
      throw new UsageError(`${owner}: ${key} must be ${expected}, not ${JSON.stringify(value)}`);
    settings[key as keyof T] = value as T[keyof T];
  }
  return settings;
}
