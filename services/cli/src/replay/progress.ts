import type { Totals } from './history.ts';

const MAX_LINES = 20;
const MIN_EVENTS_PER_LINE = 5000;
const EVENTS_PER_REDRAW = 500;

const number = (count: number) => count.toLocaleString('en-US');

/** How far a replay has come, on standard error. A terminal's line is drawn over, and a log gets a few lines. */
export class Progress {
  totals: Totals = { sessions: 0, events: 0 };
  sessions = 0;
  #events = 0;

  countEvent(): void {
    const { isTTY } = process.stderr;
    const { sessions, events } = this.totals;
    const step = isTTY ? EVENTS_PER_REDRAW : Math.max(MIN_EVENTS_PER_LINE, Math.ceil(events / MAX_LINES));
    if (++this.#events % step !== 0) return;
    // Sessions that are running add to what was counted at the start.
    const percent = Math.min(100, Math.floor((100 * this.#events) / events));
    const text = `Replaying session ${number(this.sessions)} of ${number(Math.max(sessions, this.sessions))}: ${percent}% of the events`;
    process.stderr.write(isTTY ? `\r${text}\u001b[K` : `${text}\n`);
  }

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\u001b[K');
  }
}
