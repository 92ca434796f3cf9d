/** An alarm is sent until it is this old, which outlasts a weekend. */
export const MAX_AGE_MS = 3 * 24 * 3_600_000;

/** A live agent's event reaches the log within this long of its timestamp, a slow clock included. */
export const MAX_TRANSIT_MS = 10 * 60_000;
