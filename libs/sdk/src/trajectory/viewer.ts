import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { type Assessment, type Event, sessionKey } from '@trimtab/events';
import {
  compareSummaries,
  loadFile,
  Page,
  type Skip,
  Summariser,
  type TrajectoryComparison,
  type TrajectoryEvent,
  type TrajectorySummary,
  Tree,
} from '@trimtab/formats';
import { createFold, type SessionState } from '@trimtab/observers';

function assess(events: readonly Event[]): Assessment[] {
  const fold = createFold({});
  const states = new Map<string, SessionState>();
  return events.flatMap((event) => {
    const key = sessionKey(event);
    const { state, assessments } = fold.step(states.get(key) ?? fold.initial(event), event);
    states.set(key, state);
    return assessments;
  });
}

/** A run from a JSONL log, or from a file in any other format that Trimtab reads. It is held whole in memory. */
export class TrajectoryViewer {
  readonly path: string;
  /** The lines that could not be read, and why. */
  readonly skipped: readonly Skip[];
  /** The fields that were left out, and any reason to think the file misread. */
  readonly warnings: readonly Skip[];
  readonly #file: ReturnType<typeof loadFile>;

  /** Throws when the file cannot be opened or is in no known format. */
  constructor(path: string) {
    this.path = path;
    this.#file = loadFile(path);
    this.skipped = this.#file.skipped;
    this.warnings = this.#file.warnings;
  }

  events(): TrajectoryEvent[] {
    return [...this.#file.lines];
  }

  /** The events in runs of one iteration. One without a number stays with those before it. */
  iterations(): TrajectoryEvent[][] {
    const groups: TrajectoryEvent[][] = [];
    let current: number | undefined;
    for (const line of this.#file.lines) {
      const { iteration = current } = line;
      if (groups.length === 0 || iteration !== current) groups.push([]);
      groups.at(-1)?.push(line);
      current = iteration;
    }
    return groups;
  }

  summary(): TrajectorySummary {
    return new Summariser().add(this.#file.lines).summary();
  }

  formatTree(): string {
    const summary = this.summary();
    const tree = new Tree();
    const body = tree.body(this.#file.lines);
    return tree.head(summary) + body + tree.foot(summary);
  }

  /** Writes one self-contained page. The assessments default to those of the built-in observers. */
  exportHtml(path: string, options: { assessments?: readonly Assessment[] } = {}): void {
    const events = this.#file.events();
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, new Page().add(events).html(options.assessments ?? assess(events)));
  }
}

export function loadTrajectory(path: string): TrajectoryViewer {
  return new TrajectoryViewer(path);
}

export function compareTrajectories(paths: readonly string[]): TrajectoryComparison {
  return compareSummaries(paths.map((path) => [path, loadTrajectory(path).summary()]));
}
