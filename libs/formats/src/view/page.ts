import type { Assessment, Event } from '@trimtab/events';
import { EventsToLines } from '../jsonl-log/from-events.ts';
import type { TrajectoryEvent } from '../jsonl-log/line.ts';
import { FILE_LIMITS } from '../limits.ts';
import { failed, lineHtml, pageHtml, type Section, sectionHtml } from './page-markup.ts';
import { Summariser, type TrajectorySummary } from './summary.ts';
import { head } from './tree.ts';

const callKey = (session_id: string, index: number) => `${index} ${session_id}`;

/** One self-contained HTML page for a run. It has no script, and its policy allows none. */
export class Page {
  readonly #converter = new EventsToLines();
  readonly #summariser = new Summariser();
  readonly #sections: Section[] = [];
  readonly #calls = new Map<string, number>();
  readonly #times = { first: Number.POSITIVE_INFINITY, last: 0 };
  #lines = 0;
  #length = 0;

  /** Whether later events will only be counted, not shown. */
  get full(): boolean {
    return this.#lines >= FILE_LIMITS.pageEvents || this.#length >= FILE_LIMITS.pageLength;
  }

  add(events: readonly Event[]): this {
    for (const event of events) {
      const lines = this.#converter.add(event);
      this.#summariser.add(lines);
      this.#times.first = Math.min(this.#times.first, event.timestamp ?? Number.POSITIVE_INFINITY);
      this.#times.last = Math.max(this.#times.last, event.timestamp ?? 0);
      if (this.full) continue;
      // A log may not say that a call failed, where its event does.
      const success = event.type === 'tool_invoked' ? event.success : undefined;
      for (const line of lines)
        this.#show(
          line.event_type === 'iteration_output' ? { ...line, data: { ...line.data, success } } : line,
        );
      const before = this.#calls.get(event.session_id);
      if (before !== undefined && event.type !== 'tool_invoked') continue;
      const calls = (before ?? 0) + (event.type === 'tool_invoked' ? 1 : 0);
      this.#calls.set(event.session_id, calls);
      this.#sectionFor().parts.push({ call: callKey(event.session_id, calls) });
    }
    return this;
  }

  summary(): TrajectorySummary {
    return this.#summariser.summary();
  }

  /** Each assessment stands after the call at which it fired. */
  html(assessments: readonly Assessment[] = []): string {
    const byCall = new Map<string, Assessment[]>();
    for (const assessment of assessments) {
      const key = callKey(assessment.session_id, assessment.call_index);
      const ofCall = byCall.get(key) ?? [];
      ofCall.push(assessment);
      byCall.set(key, ofCall);
    }
    const sections = this.#sections.map((section, index) => sectionHtml(section, index === 0, byCall));
    return pageHtml(this.summary(), sections, {
      shown: this.#lines,
      assessments: assessments.length,
      elapsedMs: (this.#times.last - this.#times.first) / 1000,
    });
  }

  /** What comes before the first numbered iteration is shown with it, so that the open section has work in it. */
  #sectionFor(line?: TrajectoryEvent): Section {
    const last = this.#sections.at(-1);
    if (last && line?.iteration === undefined) return last;
    if (last && !last.iteration && last.gist === undefined)
      return Object.assign(last, { iteration: line?.iteration });
    const sameAgent = last?.depth === line?.depth || line?.event_type === 'child_spawn';
    if (last && last.iteration === line?.iteration && sameAgent) return last;
    const section = { iteration: line?.iteration, depth: line?.depth ?? 0, parts: [] };
    this.#sections.push(section);
    return section;
  }

  #show(line: TrajectoryEvent): void {
    const section = this.#sectionFor(line);
    // A copy, since a slice would keep the whole of a long text alive.
    const html = Buffer.from(lineHtml(line)).toString();
    section.parts.push(html);
    if (line.event_type === 'iteration_code') section.gist ??= head(line.data.code, 160);
    if (line.event_type === 'iteration_reasoning') section.thought ??= head(line.data.reasoning, 160);
    section.failed ||= failed(line);
    this.#lines++;
    this.#length += html.length;
  }
}
