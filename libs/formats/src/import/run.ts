import { deriveId, type Event } from '@trimtab/events';
import { EARLIER_IDS } from '../earlier-ids.ts';
import type { Format } from '../readers/format.ts';
import { type Digests, Matcher } from './matcher.ts';
import { contentDigest, factsOf, idDigest, isCall, isStep, md5, type Outline } from './outline.ts';
import { holdsMisreading } from './released-sessions.ts';

const DERIVED_ID = /^[\da-f]{24}$/;
const KEPT_ID_LENGTH = 240;
const SUFFIX_LENGTH = 8;

export interface RunEvent extends Digests {
  readonly event: Event;
  /** Its id is the agent's own, which no other run has. */
  readonly hasOwnId: boolean;
}

/** Spans name their conversation, whose traces come in any number of files. */
export const isFromSpans = (event: Event, format: Format): boolean =>
  event.trace_id !== undefined && format.name !== 'events';

/** One run of a file: the events of one session id, from its start. */
export class Run {
  readonly first: Event;
  readonly parent: Run | undefined;
  /** By the id that the file gives each. */
  readonly children = new Map<string, Run>();
  /** Its events, until it is known which session they belong to. */
  readonly held: RunEvent[] = [];
  heldLength = 0;
  /** Its id in the file, or the one that it was stored under when the file was shorter. */
  session_id: string;
  /** What its session id gains to keep it apart from another run. */
  suffix = '';
  placed: { readonly outline: Outline; readonly matcher: Matcher } | undefined;
  start: Event | undefined;
  /** The run above it whose session already has its calls, so that it gets no session of its own. */
  storedIn: Run | undefined;
  readonly #format: Format;
  #calls = 0;

  constructor(first: Event, format: Format, parent: Run | undefined) {
    this.first = first;
    this.session_id = first.session_id;
    this.#format = format;
    this.parent = parent;
    parent?.children.set(first.session_id, this);
  }

  get isFromSpans(): boolean {
    return isFromSpans(this.first, this.#format);
  }

  get mayHoldCopies(): boolean {
    return this.#format.copiesHistory === true;
  }

  idWith(suffix = this.suffix): string {
    const { session_id } = this;
    return suffix ? `${session_id.slice(0, KEPT_ID_LENGTH).toWellFormed()}~${suffix}` : session_id;
  }

  /** A child that is stored in a session above it has no start, end or link of its own. */
  isRedundant(event: Event): boolean {
    if (this.storedIn) return !isCall(event);
    return (
      'child_session_id' in event && this.children.get(event.child_session_id ?? '')?.storedIn !== undefined
    );
  }

  /** Its id, and then those that it had before, latest first. Empty where the id never changes. Call it once. */
  takePossibleIds(): string[] {
    const earlier = EARLIER_IDS.get(this.first);
    EARLIER_IDS.delete(this.first);
    return earlier ? [this.session_id, ...earlier().reverse()] : [];
  }

  /** Takes the run's next event. */
  read(event: Event): RunEvent {
    if (event.type === 'session_started') this.start ??= event;
    if (event.type === 'tool_invoked') this.#calls++;
    const id = idDigest(event.event_id);
    // A sender's own ids say which events are the same, whatever they hold.
    if (this.#format.name === 'events' && !DERIVED_ID.test(event.event_id))
      return { event, id, contents: [], hasOwnId: true };
    const facts = factsOf(event, this.#calls);
    const contents = [contentDigest(facts)];
    // A file that was still being written may have shown the call without its result.
    if (event.type === 'tool_invoked')
      contents.push(contentDigest({ ...facts, text_md5: md5(), success: true }));
    const hasOwnId = this.#format.hasHook === true && event.type !== 'session_started';
    return { event, id, contents: this.start ? contents : [], hasOwnId };
  }

  /** Without its start it is the rest of a run, and belongs to whichever has its session id. */
  get mayBeAnother(): boolean {
    const { start } = this;
    if (start?.type !== 'session_started' || isFromSpans(start, this.#format)) return false;
    // An agent that resumes a session writes its id into the next file, with no prompt if that is a stream.
    return !this.#format.hasHook || start.task !== undefined;
  }

  /**
   * The suffix to try next if the stored session is another run, which it is when each has a step that the other
   * lacks. The suffix comes from the steps up to the first of those, so it stays as either file grows.
   */
  divergeFrom(outline: Outline): string | undefined {
    if (!outline.started || !this.mayBeAnother) return undefined;
    // Claude Code may begin a file with a line or two of the session before. They are no run of their own.
    if (this.#format.hasHook && !(outline.has_calls && this.held.some(({ event }) => isCall(event))))
      return undefined;
    if (this.start && holdsMisreading(outline, this.start)) return undefined;
    const matcher = new Matcher(outline);
    let suffix = this.suffix;
    let diverged = false;
    for (const step of this.#steps()) {
      const found = matcher.match(step);
      if (found === 'id' && step.hasOwnId) return undefined;
      if (!diverged) suffix = nextSuffix(suffix, step);
      diverged ||= !found;
    }
    return diverged && !matcher.coversStoredRun ? suffix : undefined;
  }

  /** What `divergeFrom` would give if the first step to differ were the first, the second and so on. */
  possibleSuffixes(limit: number): string[] {
    let suffix = this.suffix;
    return this.#steps()
      .slice(0, limit)
      .map((step) => {
        suffix = nextSuffix(suffix, step);
        return suffix;
      });
  }

  #steps(): RunEvent[] {
    return this.held.filter(({ event }) => isStep(event));
  }
}

const nextSuffix = (suffix: string, { id, contents }: Digests) =>
  deriveId(suffix, contents[0] ?? id).slice(0, SUFFIX_LENGTH);
