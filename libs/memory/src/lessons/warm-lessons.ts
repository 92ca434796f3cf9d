import { setTimeout as sleep } from 'node:timers/promises';
import { type CallText, errorFamily } from '@trimtab/observers';
import { LRUCache } from 'lru-cache';
import { fittingLessons } from './condition.ts';
import type { LessonStore, ListedLesson } from './store.ts';

// An agent waits for its lesson, and reading and composing a family takes several times as long as its step. So the
// families that agents have asked about are kept composed, and checked against the warehouse in the background.

const MAX_FAMILIES = 1000;
/** In a project with more families that teach, each new error is looked up. */
const MAX_TEACHING = 10_000;
/** A copy that has not been checked for this long is not used. */
const MAX_AGE_MS = 5000;
const MIN_PAUSE_MS = 1000;
/** The checks rest this many times as long as they worked. */
const REST_RATIO = 5;
/** They stop when no agent has asked for this long. */
const IDLE_MS = 60_000;

interface Family {
  readonly project: string;
  readonly family: number;
  readonly agent: string | undefined;
  copy?: {
    readonly stamp: string | undefined;
    readonly lessons: readonly ListedLesson[];
    checkedAtMs: number;
  };
}

export class WarmLessons {
  readonly #store: LessonStore;
  readonly #families = new LRUCache<string, Family>({ max: MAX_FAMILIES });
  /** By project. Most new errors are of none of these, and so need no look-up. */
  readonly #teaching = new Map<string, { families: ReadonlySet<number>; checkedAtMs: number }>();
  #askedAtMs = 0;
  #doubtedAtMs = 0;
  #isChecking = false;

  constructor(store: LessonStore) {
    this.#store = store;
  }

  /** As the store's `find`, but up to five seconds behind it. */
  async find(
    project: string,
    failure: CallText & { readonly error: string },
    agent_id: string | undefined,
  ): Promise<ListedLesson[]> {
    const wanted = { project, family: errorFamily(failure.error), agent: this.#store.ownerOf(agent_id) };
    const key = JSON.stringify(wanted);
    const known: Family = this.#families.get(key) ?? wanted;
    this.#families.set(key, known);
    this.#askedAtMs = performance.now();
    if (!this.#isChecking) void this.#keepChecking();
    const [{ copy }, teaching] = [known, this.#teaching.get(project)];
    const isCurrent = ({ checkedAtMs }: { checkedAtMs: number }) =>
      checkedAtMs > Math.max(this.#doubtedAtMs, this.#askedAtMs - MAX_AGE_MS);
    if (copy && isCurrent(copy)) return fittingLessons(copy.lessons, failure) as ListedLesson[];
    if (teaching && isCurrent(teaching) && !teaching.families.has(wanted.family)) return [];
    return this.#store.find(project, failure, agent_id);
  }

  /** No copy is used until it has been checked again. */
  doubt(): void {
    this.#doubtedAtMs = performance.now();
  }

  async #keepChecking(): Promise<void> {
    this.#isChecking = true;
    for (let workedMs = 0; performance.now() - this.#askedAtMs < IDLE_MS; ) {
      await sleep(Math.max(MIN_PAUSE_MS, workedMs * REST_RATIO), undefined, { ref: false });
      const startMs = performance.now();
      // An agent's own look-up then meets the same failure, and reports it.
      await this.#check().catch(() => {});
      workedMs = performance.now() - startMs;
    }
    this.#isChecking = false;
  }

  /** Those that were asked about last are composed first, and the rest in a later round if this one grows long. */
  async #check(): Promise<void> {
    const all = [...this.#families.values()];
    const deadline = performance.now() + MIN_PAUSE_MS / 2;
    const projects = new Set(all.map((one) => one.project));
    for (const project of this.#teaching.keys()) if (!projects.has(project)) this.#teaching.delete(project);
    for (const project of projects) {
      const own = all.filter((one) => one.project === project);
      const checkedAtMs = performance.now();
      const families = new Set(await this.#store.teachingFamilies(project, MAX_TEACHING));
      if (families.size < MAX_TEACHING) this.#teaching.set(project, { families, checkedAtMs });
      const stamps = await this.#store.stampsOf(
        project,
        own.map(({ family }) => family),
      );
      for (const one of own) {
        const stamp = stamps.get(one.family);
        if (one.copy && one.copy.stamp === stamp) one.copy.checkedAtMs = checkedAtMs;
        else if (families.size < MAX_TEACHING && !families.has(one.family)) one.copy = undefined;
        else if (stamp === undefined) one.copy = { stamp, lessons: [], checkedAtMs };
        else if (performance.now() < deadline)
          one.copy = {
            stamp,
            lessons: await this.#store.ofFamily(project, one.family, one.agent),
            checkedAtMs,
          };
      }
    }
  }
}
