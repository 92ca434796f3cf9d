import type { TrajectoryEvent } from '../jsonl-log/line.ts';
import { failed, lineHtml, type Section } from './page-markup.ts';
import { head } from './tree.ts';

/** An event's lines, and the call that it ends, if any. */
export interface Entry {
  readonly lines: readonly TrajectoryEvent[];
  readonly call: string | undefined;
}

/** Entries as markup, by iteration. */
export class Sections {
  readonly all: Section[] = [];
  lines = 0;
  length = 0;

  add({ lines, call }: Entry, textLength: number): void {
    for (const line of lines) this.#show(line, textLength);
    if (call !== undefined) this.#sectionFor().parts.push({ call });
  }

  /** What comes before the first numbered iteration is shown with it, so that the open section has work in it. */
  #sectionFor(line?: TrajectoryEvent): Section {
    const last = this.all.at(-1);
    if (last && line?.iteration === undefined) return last;
    if (last && !last.iteration && last.gist === undefined)
      return Object.assign(last, { iteration: line?.iteration });
    const sameAgent = last?.depth === line?.depth || line?.event_type === 'child_spawn';
    if (last && last.iteration === line?.iteration && sameAgent) return last;
    const section = { iteration: line?.iteration, depth: line?.depth ?? 0, parts: [] };
    this.all.push(section);
    return section;
  }

  #show(line: TrajectoryEvent, textLength: number): void {
    const section = this.#sectionFor(line);
    // A copy, since a slice would keep the whole of a long text alive.
    const html = Buffer.from(lineHtml(line, textLength)).toString();
    section.parts.push(html);
    if (line.event_type === 'iteration_code') section.gist ??= head(line.data.code, 160);
    if (line.event_type === 'iteration_reasoning') section.thought ??= head(line.data.reasoning, 160);
    section.failed ||= failed(line);
    this.lines++;
    this.length += html.length;
  }
}
