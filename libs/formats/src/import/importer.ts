import { type Event, sessionKey } from '@trimtab/events';
import { FILE_LIMITS } from '../limits.ts';
import type { Format } from '../readers/format.ts';
import { FORMATS } from '../readers/index.ts';
import { type Candidate, Copies, type FindCallHolders } from './copies.ts';
import { formerSessionOf } from './former-session.ts';
import { Matcher } from './matcher.ts';
import { isCall, isStep, type Outline } from './outline.ts';
import { OutlineCache, type ReadOutlines } from './outline-cache.ts';
import { moveToReleasedPlaces } from './released-sessions.ts';
import { isFromSpans, Run, type RunEvent } from './run.ts';

/** What became of an event. Only a new one is to be stored. */
type EventOutcome = 'new' | 'existing' | 'erased';

interface ImportedSession {
  readonly session_id: string;
  /** The file's id for it, where another run had that. */
  readonly renamed_from: string | undefined;
  readonly is_child: boolean;
  readonly erased: boolean;
}

export interface ImporterOptions {
  readonly readOutlines: ReadOutlines;
  /** Default: only copies among this import's own files are found. */
  readonly findCallHolders?: FindCallHolders;
  /** Where an event of this project is to go. Default: there. */
  projectFor?(project: string): string;
}

function lengthOf(event: Event): number {
  let length = 'params' in event ? (JSON.stringify(event.params)?.length ?? 0) : 0;
  for (const value of Object.values(event)) if (typeof value === 'string') length += value.length;
  return length;
}

/** Finds the session that each run of some files belongs to, and which of its events that session lacks. */
export class Importer {
  readonly #counts: Record<EventOutcome, number> = { new: 0, existing: 0, erased: 0 };
  /** By `sessionKey`. */
  readonly #sessions = new Map<string, ImportedSession>();
  readonly #cache: OutlineCache;
  readonly #copies: Copies;
  readonly #projectFor: (project: string) => string;
  /** The current file's latest run of each session id. */
  readonly #runs = new Map<string, Run>();
  /** The runs that are not placed yet, oldest first. */
  readonly #waiting = new Set<Run>();
  #held = { events: 0, length: 0 };
  readonly #fresh: [Run, Event][] = [];

  constructor({
    readOutlines,
    findCallHolders = async () => [],
    projectFor = (project) => project,
  }: ImporterOptions) {
    this.#cache = new OutlineCache(readOutlines);
    this.#copies = new Copies(findCallHolders);
    this.#projectFor = projectFor;
  }

  /** Takes the next events of a file, and gives those that can be stored now. */
  async add(events: readonly Event[], formatName: string): Promise<Event[]> {
    const format = FORMATS.find(({ name }) => name === formatName) as Format;
    await moveToReleasedPlaces(events, this.#cache, this.#projectFor);
    for (const event of events) {
      const run = this.#runOf(event, format);
      const read = run.read(event);
      if (run.placed) this.#admit(run, read);
      else this.#hold(run, read);
    }
    if (this.#holdsOver(1)) await this.#place(this.#takeOldest());
    return this.#copies.filter(this.#takeFresh(), false);
  }

  /** What follows is another file. Small files wait for each other, so that the server is asked about many at once. */
  endFile(): void {
    this.#runs.clear();
    this.#cache.trim();
  }

  /** Gives the rest of the new events. */
  async finish(): Promise<Event[]> {
    await this.#place([...this.#waiting]);
    this.#waiting.clear();
    this.#held = { events: 0, length: 0 };
    return this.#copies.filter(this.#takeFresh(), true);
  }

  /** What became of the files so far. Sessions that no other started come first. */
  summary() {
    const sessions = [...this.#sessions.values()].sort((a, b) => Number(a.is_child) - Number(b.is_child));
    const counts = this.#counts;
    return {
      sessions: sessions.map(({ session_id }) => session_id),
      events: counts.new + counts.existing + counts.erased,
      new_events: counts.new - this.#copies.count,
      existing_events: counts.existing + this.#copies.count,
      copied_events: this.#copies.count || undefined,
      erased_events: counts.erased,
      erased_sessions: sessions.filter(({ erased }) => erased).map(({ session_id }) => session_id),
      renamed_sessions: sessions.flatMap(({ session_id, renamed_from }) =>
        renamed_from === undefined ? [] : [{ session_id, renamed_from }],
      ),
    };
  }

  #runOf(event: Event, format: Format): Run {
    const key = sessionKey(event);
    const known = this.#runs.get(key);
    // Among Trimtab's own events a second start resumes the session. Elsewhere it opens another run.
    const restarts =
      event.type === 'session_started' && format.name !== 'events' && !isFromSpans(event, format);
    if (known && !(restarts && known.start)) return known;
    const { project, parent_session_id } = event;
    const parent =
      parent_session_id && this.#runs.get(sessionKey({ project, session_id: parent_session_id }));
    const run = new Run(event, format, parent || undefined);
    this.#runs.set(key, run);
    this.#waiting.add(run);
    return run;
  }

  #hold(run: Run, read: RunEvent): void {
    const length = lengthOf(read.event);
    run.held.push(read);
    run.heldLength += length;
    this.#held.events++;
    this.#held.length += length;
  }

  #holdsOver(share: number): boolean {
    const { events, length } = this.#held;
    return events > share * FILE_LIMITS.comparedEvents || length > share * FILE_LIMITS.comparedLength;
  }

  #takeOldest(): Run[] {
    const runs: Run[] = [];
    for (const run of this.#waiting) {
      if (!this.#holdsOver(0.5)) break;
      this.#waiting.delete(run);
      this.#held.events -= run.held.length;
      this.#held.length -= run.heldLength;
      runs.push(run);
    }
    return runs;
  }

  #projectOf = (run: Run) => this.#projectFor(run.first.project);

  /** Asks about all the runs at once, and then about each that has to go by another id. A parent comes first. */
  async #place(runs: readonly Run[]): Promise<void> {
    const possibleIds = new Map(runs.map((run) => [run, run.takePossibleIds()]));
    await this.#load(runs, (run) => possibleIds.get(run) ?? [], false);
    await this.#load(runs, (run) => [this.#storedId(run, possibleIds.get(run))], true);
    const outlineOf = (run: Run) => this.#cache.get(this.#projectOf(run), run.idWith());
    for (const run of runs) if (run.isFromSpans) run.storedIn = formerSessionOf(run, outlineOf);
    for (const run of runs) {
      if (run.storedIn) {
        run.placed = run.storedIn.placed;
        for (const read of run.held.splice(0)) this.#admit(run, read);
        continue;
      }
      // Asked again, since a shorter copy of it may have been placed just now.
      run.session_id = this.#storedId(run, possibleIds.get(run));
      run.suffix = run.parent?.suffix ?? '';
      const outline = await this.#findSession(run);
      run.placed = { outline, matcher: new Matcher(outline) };
      const { session_id, erased } = outline;
      this.#sessions.set(sessionKey({ project: this.#projectOf(run), session_id }), {
        session_id,
        renamed_from: run.suffix ? run.first.session_id : undefined,
        is_child: run.first.parent_session_id !== undefined,
        erased,
      });
      for (const read of run.held.splice(0)) this.#admit(run, read);
    }
  }

  async #load(runs: readonly Run[], idsOf: (run: Run) => readonly string[], claim: boolean): Promise<void> {
    const ids = new Map<string, string[]>();
    for (const run of runs) {
      const own = ids.get(this.#projectOf(run)) ?? [];
      for (const id of idsOf(run)) own.push(id);
      ids.set(this.#projectOf(run), own);
    }
    for (const [project, own] of ids) await this.#cache.load(project, own, claim);
  }

  /** The first of these ids whose session holds the run, or held it until it was erased. Otherwise its own. */
  #storedId(run: Run, ids: readonly string[] = []): string {
    const holdsRun = (id: string) => {
      const outline = this.#cache.get(this.#projectOf(run), id);
      if (!outline?.started) return outline?.erased;
      return id === run.session_id || !run.divergeFrom(outline);
    };
    return ids.find(holdsRun) ?? run.session_id;
  }

  async #findSession(run: Run): Promise<Outline> {
    const project = this.#projectOf(run);
    for (;;) {
      await this.#cache.load(project, [run.idWith()]);
      const outline = this.#cache.get(project, run.idWith()) as Outline;
      const suffix = outline.erased ? await this.#suffixBesideErased(run) : run.divergeFrom(outline);
      if (!suffix) return outline;
      run.suffix = suffix;
    }
  }

  /** An erased run leaves nothing to compare with, and must not come back. Only one that was kept apart before goes on. */
  async #suffixBesideErased(run: Run): Promise<string | undefined> {
    if (!run.mayBeAnother) return undefined;
    const project = this.#projectOf(run);
    const suffixes = run.possibleSuffixes(FILE_LIMITS.sessionsPerLookup);
    const ids = suffixes.map((suffix) => run.idWith(suffix));
    await this.#cache.load(project, ids, false);
    return suffixes.find((suffix) => this.#cache.get(project, run.idWith(suffix)));
  }

  #admit(run: Run, read: RunEvent): void {
    const { outline, matcher } = run.placed as NonNullable<Run['placed']>;
    const outcome = outline.erased
      ? 'erased'
      : run.isRedundant(read.event) || matcher.match(read)
        ? 'existing'
        : 'new';
    this.#counts[outcome]++;
    if (outcome !== 'new') return;
    const { event, id, contents } = read;
    outline.started ||= event.type === 'session_started';
    outline.has_calls ||= isCall(event);
    this.#cache.add(outline, [id, contents[0] ?? id, isStep(event) ? 0 : -1]);
    if (run.storedIn)
      this.#fresh.push([run.storedIn, { ...event, parent_session_id: undefined, depth: undefined }]);
    else this.#fresh.push([run, event]);
  }

  #takeFresh(): Candidate[] {
    return this.#fresh.splice(0).map(([run, event]) => ({
      event: this.#inItsSession(run, event),
      run: run.mayHoldCopies ? run : undefined,
    }));
  }

  #inItsSession(run: Run, event: Event): Event {
    const placed = { ...event, project: this.#projectOf(run), session_id: run.idWith() };
    const { parent } = run;
    if (parent && placed.parent_session_id === parent.first.session_id)
      placed.parent_session_id = parent.idWith();
    if (!('child_session_id' in placed)) return placed;
    const child = run.children.get(placed.child_session_id ?? '');
    if (child) placed.child_session_id = child.idWith(child.placed ? child.suffix : run.suffix);
    return placed;
  }
}
