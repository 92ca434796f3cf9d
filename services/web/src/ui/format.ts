// The app is in English, so its numbers are too. Times are in the reader's own zone.
const LOCALE = 'en-US';
/** Stands for a value that is not known, which is never shown as zero. */
export const UNKNOWN = '–';

type Maybe = number | null | undefined;

const whole = new Intl.NumberFormat(LOCALE, { maximumFractionDigits: 0 });
const short = new Intl.NumberFormat(LOCALE, { notation: 'compact', maximumSignificantDigits: 3 });
const cents = new Intl.NumberFormat(LOCALE, { style: 'currency', currency: 'USD' });
const dayAndTime = new Intl.DateTimeFormat(LOCALE, { dateStyle: 'medium', timeStyle: 'short' });
const clock = { hour: '2-digit', minute: '2-digit', hourCycle: 'h23' } as const;
const thisYear = new Intl.DateTimeFormat(LOCALE, { month: 'short', day: 'numeric', ...clock });
const anyYear = new Intl.DateTimeFormat(LOCALE, {
  year: 'numeric',
  month: 'short',
  day: 'numeric',
  ...clock,
});
const day = new Intl.DateTimeFormat(LOCALE, { dateStyle: 'medium' });

export const count = (value: Maybe) => (value == null ? UNKNOWN : whole.format(value));
export const compact = (value: Maybe) => (value == null ? UNKNOWN : short.format(value).replace('K', 'k'));
export const decimal = (value: Maybe, digits = 1) => (value == null ? UNKNOWN : value.toFixed(digits));
/** Of a value from 0 to 100. */
export const percent = (value: Maybe, digits = 1) => (value == null ? UNKNOWN : `${value.toFixed(digits)}%`);
export const plural = (value: number, noun: string) => `${count(value)} ${noun}${value === 1 ? '' : 's'}`;
export const dateTime = (iso: string) => dayAndTime.format(new Date(iso));
/** Of a value from 0 to 1. Only none is 0%, and only all is 100%. */
export function rate(value: Maybe): string {
  if (value == null) return UNKNOWN;
  if (value > 0 && value < 0.005) return '<1%';
  return value >= 0.995 && value < 1 ? '>99%' : percent(value * 100, 0);
}

/** "Jan 5, 14:30", with the year unless it is this one. */
export function shortDateTime(iso: string, nowMs = Date.now()): string {
  const date = new Date(iso);
  return (date.getFullYear() === new Date(nowMs).getFullYear() ? thisYear : anyYear).format(date);
}

/** `tool_result` as "Tool result". */
export const words = (name: string) => name.charAt(0).toUpperCase() + name.slice(1).replaceAll('_', ' ');

export function dollars(value: Maybe): string {
  if (value == null) return UNKNOWN;
  if (value === 0 || value >= 0.1) return cents.format(value);
  return value < 0.0001 ? '<$0.0001' : `$${value.toFixed(value < 0.01 ? 4 : 3)}`;
}

export function duration(ms: Maybe): string {
  if (ms == null) return UNKNOWN;
  if (ms < 999.5) return `${Math.round(ms)}ms`;
  if (ms < 59_950) return `${(ms / 1000).toFixed(1)}s`;
  const seconds = Math.round(ms / 1000);
  const minutes = Math.floor(seconds / 60);
  const hours = Math.floor(minutes / 60);
  if (hours === 0) return `${minutes}m ${seconds % 60}s`;
  return hours < 48 ? `${hours}h ${minutes % 60}m` : `${Math.floor(hours / 24)}d ${hours % 24}h`;
}

export function ago(iso: string, nowMs: number): string {
  const minutes = (nowMs - Date.parse(iso)) / 60_000;
  if (Math.abs(minutes) < 1) return 'just now';
  if (minutes < 0 || minutes >= 7 * 24 * 60) return day.format(new Date(iso));
  if (minutes < 60) return `${Math.floor(minutes)}m ago`;
  return minutes < 24 * 60 ? `${Math.floor(minutes / 60)}h ago` : `${Math.floor(minutes / (24 * 60))}d ago`;
}

/** With calls that have no price, the sum of the rest is only a floor. */
export const cost = (usd: Maybe, unpricedCalls: number) =>
  (usd != null && unpricedCalls > 0 ? '≥ ' : '') + dollars(usd);

/** A task's first line, unless that is too short to tell it by, or only leads into the rest. */
export function headline(task: string): string {
  const start = task.trim().slice(0, 500);
  return /^[^\n]{20,}[^\s:](?=[ \t\r]*\n)/.exec(start)?.[0] ?? start;
}
