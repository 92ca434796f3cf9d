/** Microseconds since 1970, UTC. */
export type Micros = number;

/** The start of 2250: later times overflow a double's integers, and soon after that ClickHouse's dates. */
export const MAX_MICROS = Date.UTC(2250, 0) * 1000;

const MINUTE_MICROS = 60_000_000;

const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d)?(?:[.,](\d+))? ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?)?$/i;

export function nowMicros(): Micros {
  return Date.now() * 1000;
}

/**
 * Reads ISO 8601 text (UTC when it names no zone) or a count since 1970, whose unit follows from its size.
 * Gives undefined for anything else, and for times outside 1970 to 2249.
 */
export function parseTime(value: unknown): Micros | undefined {
  let micros = Number.NaN;
  if (typeof value === 'number') micros = fromCount(value);
  else if (typeof value === 'string') micros = fromText(value.trim());
  return micros >= 0 && micros < MAX_MICROS ? micros : undefined;
}

let lastMinute = { start: Number.NaN, text: '' };

/** ISO 8601 in UTC, with three decimals, or six when the time has microseconds. */
export function formatTime(micros: Micros): string {
  // Times come in runs, and Date is slow to spell one.
  const start = Math.floor(micros / MINUTE_MICROS) * MINUTE_MICROS;
  if (start !== lastMinute.start)
    lastMinute = { start, text: new Date(start / 1000).toISOString().slice(0, -7) };
  const digits = String(100_000_000 + (micros - start));
  return `${lastMinute.text}${digits.slice(1, 3)}.${digits.slice(3, micros % 1000 === 0 ? 6 : 9)}Z`;
}

function fromCount(count: number): number {
  if (count < 1e11) return Math.round(count * 1e6);
  if (count < 1e14) return Math.round(count * 1e3);
  return Math.round(count < 1e17 ? count : count / 1e3);
}

function fromText(text: string): number {
  const match = ISO.exec(text);
  if (!match) return /^\d{9,}(\.\d+)?$/.test(text) ? fromCount(Number(text)) : Number.NaN;
  const [, date = '', clock = '00:00', seconds = ':00', fraction = '', zone = 'Z'] = match;
  const day = Number(date.slice(8));
  // Date.parse rolls 30 February over into March.
  if (day > 28 && new Date(date).getUTCDate() !== day) return Number.NaN;
  const offset = /^[+-]/.test(zone) ? `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}` : 'Z';
  return (
    Date.parse(`${date}T${clock}${seconds}${offset}`) * 1000 + Number(fraction.slice(0, 6).padEnd(6, '0'))
  );
}
