import { type Assessment, type Event, type Json, REMARK_TYPES } from '@trimtab/events';
import { EventsToLines } from '../jsonl-log/from-events.ts';
import type { TrajectoryEvent } from '../jsonl-log/line.ts';
import { FILE_LIMITS } from '../limits.ts';
import { alarmIndexHtml, gapHtml, pageHtml } from './page-frame.ts';
import { sectionHtml } from './page-markup.ts';
import { type Entry, Sections } from './page-sections.ts';
import { Summariser, type TrajectorySummary } from './summary.ts';

const callKey = (session_id: string, index: number) => `${index} ${session_id}`;

/** One self-contained HTML page for a run. It has no script, and its policy allows none. */
export class Page {
  readonly #converter = new EventsToLines();
  readonly #summariser = new Summariser();
  readonly #first = new Sections();
  /** The latest entries that came once the page was full. */
  readonly #last: Entry[] = [];
  readonly #calls = new Map<string, number>();
  readonly #times = { first: Number.POSITIVE_INFINITY, last: 0 };
  readonly #callCounts: { first: number; inFull?: number } = { first: 0 };
  #answer: Json | undefined;

  /** Whether later events will be left out, but for the last few. */
  get full(): boolean {
    return this.#first.lines >= FILE_LIMITS.pageEvents || this.#first.length >= FILE_LIMITS.pageLength;
  }

  add(events: readonly Event[]): this {
    for (const event of events) {
      const lines = this.#converter.add(event);
      this.#summariser.add(lines);
      // A verdict can come days after the run.
      if (event.timestamp !== undefined && !REMARK_TYPES.has(event.type)) {
        this.#times.first = Math.min(this.#times.first, event.timestamp);
        this.#times.last = Math.max(this.#times.last, event.timestamp);
      }
      const isOwn = (line: TrajectoryEvent) => line.event_type === 'final_detected' && line.depth === 0;
      this.#answer = lines.find(isOwn)?.data.answer ?? this.#answer;
      this.#place(event, lines);
    }
    return this;
  }

  summary(): TrajectorySummary {
    return this.#summariser.summary();
  }

  /** Each assessment stands after the call at which it fired. `total` is more when the caller had to leave some out. */
  html(assessments: readonly Assessment[] = [], total = assessments.length): string {
    const byCall = new Map<string, Assessment[]>();
    for (const assessment of assessments) {
      const key = callKey(assessment.session_id, assessment.call_index);
      const ofCall = byCall.get(key) ?? [];
      ofCall.push(assessment);
      byCall.set(key, ofCall);
    }
    const last = new Sections();
    for (const entry of this.#last) last.add(entry, FILE_LIMITS.pageTextLength);
    const placed = new Set(
      [...this.#first.all, ...last.all].flatMap(({ parts }) =>
        parts.flatMap((part) => (typeof part === 'string' ? [] : part.call)),
      ),
    );
    const alarms = assessments.filter(({ severity }) => severity !== 'info');
    const unplaced = alarms.filter((alarm) => !placed.has(callKey(alarm.session_id, alarm.call_index)));
    const summary = this.summary();
    const omittedEvents = summary.total_events - this.#first.lines - last.lines;
    return pageHtml(
      { ...summary, answer: summary.answer ?? this.#answer ?? null },
      [
        alarmIndexHtml(alarms, summary.run_id),
        ...this.#first.all.map((section, index) => sectionHtml(section, index === 0, byCall)),
        gapHtml(omittedEvents, unplaced),
        ...last.all.map((section) => sectionHtml(section, false, byCall)),
      ],
      {
        assessments: total,
        omittedAssessments: total - assessments.length,
        omittedEvents,
        callsBeforeGap: this.#callCounts.first,
        callsInFull: this.#callCounts.inFull,
        elapsedMs: (this.#times.last - this.#times.first) / 1000,
      },
    );
  }

  #place(event: Event, lines: readonly TrajectoryEvent[]): void {
    const isCall = event.type === 'tool_invoked';
    const before = this.#calls.get(event.session_id);
    const calls = (before ?? 0) + (isCall ? 1 : 0);
    this.#calls.set(event.session_id, calls);
    // A log may not say that a call failed, where its event does.
    const success = isCall ? event.success : undefined;
    const entry = {
      lines: lines.map((line) =>
        line.event_type === 'iteration_output' ? { ...line, data: { ...line.data, success } } : line,
      ),
      call: isCall || before === undefined ? callKey(event.session_id, calls) : undefined,
    };
    if (this.full) {
      if (lines.length > 0 && this.#last.push(entry) > FILE_LIMITS.pageLastEvents) this.#last.shift();
      return;
    }
    const counts = this.#callCounts;
    if (this.#first.length >= FILE_LIMITS.pageLengthInFull) counts.inFull ??= counts.first;
    this.#first.add(
      entry,
      counts.inFull === undefined ? FILE_LIMITS.pageTextLength : FILE_LIMITS.pageShortTextLength,
    );
    if (isCall) counts.first++;
  }
}
