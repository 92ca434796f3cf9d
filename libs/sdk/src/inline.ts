import {
  type AssessmentJson,
  assessmentToJson,
  DEFAULT_PROJECT,
  type Event,
  InvalidDataError,
  isJsonObject,
  messageOf,
  SEVERITY_RANK,
  sessionKey,
} from '@trimtab/events';
import type { Lru } from '@trimtab/events/lru';
import { lru } from '@trimtab/events/lru';
import {
  type Advice,
  createFold,
  type Fold,
  type FoldOptions,
  newAdvice,
  renderContext,
  restore,
  type SessionState,
  sessionStatus,
  snapshot,
} from '@trimtab/observers';
import { createPrice, type PriceOverrides, parsePriceOverrides } from '@trimtab/pricing';
import { guarded, type OnProblem } from './problems.ts';
import { amount, type Settings } from './settings.ts';
import { type Channel, SILENT, type Transport } from './transport.ts';

export interface InlineOptions extends Omit<FoldOptions, 'price'> {
  /** As `prices:` in trimtab.yaml. */
  readonly prices?: PriceOverrides;
  /** Called with each new assessment, before the call that caused it returns. */
  readonly onAssessment?: (assessment: AssessmentJson) => void;
  /** Beyond this many sessions, the one idle for longest is forgotten. Default 10,000. */
  readonly maxSessions?: number;
}

interface InlineSession {
  state: SessionState;
  /** The ids that callers chose. Those that we made cannot come again, so most sessions have none. */
  eventIds?: Set<string>;
  /** Stays at the oldest id. An LRUCache for each session would nearly double the memory of many short ones. */
  oldestId?: Iterator<string>;
}

const SNAPSHOT_VERSION = 1;
const MAX_EVENT_IDS = 100_000;

/** The observers, in this process. Its methods are synchronous. */
export class Inline implements Transport {
  readonly #fold: Fold;
  readonly #sessions: Lru<InlineSession>;
  readonly #onAssessment: InlineOptions['onAssessment'];
  #project = DEFAULT_PROJECT;

  /** Use `inline()`. */
  constructor({ prices, onAssessment, maxSessions = 10_000, ...options }: InlineOptions) {
    this.#fold = createFold({ lessons: false, ...options, price: createPrice(parsePriceOverrides(prices)) });
    this.#sessions = lru(amount('maxSessions', maxSessions));
    this.#onAssessment = onAssessment && guarded('onAssessment', onAssessment);
  }

  open({ project, onProblem }: Settings): Channel {
    this.#project = project;
    return {
      ...SILENT,
      send: (event, mayRepeat) => this.#apply(event, mayRepeat, onProblem),
      context: async (sessionId) => this.context(sessionId, project),
      advice: async (sessionId, since, beforeStop) => {
        try {
          if (beforeStop !== undefined && !Object.hasOwn(SEVERITY_RANK, beforeStop))
            throw new InvalidDataError('severity', 'must be info, caution or warning');
          return newAdvice(this.#find(sessionId, project)?.state, since, beforeStop);
        } catch (error) {
          onProblem({
            code: 'no_feedback',
            message: `The agent goes on without feedback: ${messageOf(error)}`,
          });
          return undefined;
        }
      },
    };
  }

  #apply(event: Event, mayRepeat: boolean, onProblem: OnProblem): void {
    const key = sessionKey(event);
    let session = this.#sessions.get(key);
    if (!session) {
      session = { state: this.#fold.initial(event) };
      this.#sessions.set(key, session);
    }
    if (mayRepeat) {
      session.eventIds ??= new Set();
      if (session.eventIds.has(event.event_id)) return;
      session.eventIds.add(event.event_id);
      if (session.eventIds.size > MAX_EVENT_IDS) {
        session.oldestId ??= session.eventIds.values();
        session.eventIds.delete(session.oldestId.next().value);
      }
    }
    try {
      const { state, assessments, failures } = this.#fold.step(session.state, event);
      session.state = state;
      for (const { observer_name, message } of failures)
        onProblem({ code: 'observer_failed', message: `The observer ${observer_name} threw: ${message}` });
      for (const assessment of assessments) this.#onAssessment?.(assessmentToJson(assessment));
    } catch (error) {
      onProblem({ code: 'observer_failed', message: `An event could not be folded: ${messageOf(error)}` });
    }
  }

  #find(session_id: string, project: string): InlineSession | undefined {
    return this.#sessions.peek(sessionKey({ project, session_id }));
  }

  /** What `Session.context` gives, without the promise. */
  context(sessionId: string, project = this.#project): string {
    const session = this.#find(sessionId, project);
    return session ? renderContext(session.state) : '';
  }

  /** What is new since the answer with this cursor, or '0' to begin. Throws for any other text. */
  advice(sessionId: string, since: string, project = this.#project): Advice {
    return newAdvice(this.#find(sessionId, project)?.state, since);
  }

  /** The assessments in the session's block, gravest first. */
  assessments(sessionId: string, project = this.#project): AssessmentJson[] {
    const session = this.#find(sessionId, project);
    return session ? sessionStatus(session.state).assessments.map(assessmentToJson) : [];
  }

  /** All that the observers know of a session, as text to store with the agent's own checkpoint. */
  snapshot(sessionId: string, project = this.#project): string {
    const session = this.#find(sessionId, project);
    const state = session?.state ?? this.#fold.initial({ project, session_id: sessionId });
    return JSON.stringify({
      version: SNAPSHOT_VERSION,
      state: Buffer.from(snapshot(state)).toString('base64'),
      event_ids: [...(session?.eventIds ?? [])],
    });
  }

  /** Puts a session back as it was, and gives what `Trimtab.resume` takes. Throws if the text is no snapshot. */
  restore(text: string): { session_id: string } {
    const session = readSnapshot(text);
    this.#sessions.set(sessionKey(session.state), session);
    return { session_id: session.state.session_id };
  }
}

function readSnapshot(text: string): InlineSession {
  try {
    const saved: unknown = JSON.parse(text);
    if (!isJsonObject(saved) || saved.version === undefined) throw new Error('it has no version');
    if (saved.version !== SNAPSHOT_VERSION)
      throw new Error(`it has version ${saved.version}, and this release reads ${SNAPSHOT_VERSION}`);
    if (typeof saved.state !== 'string' || !Array.isArray(saved.event_ids))
      throw new Error('it is incomplete');
    const eventIds = new Set(saved.event_ids.map(String));
    return { state: restore(Buffer.from(saved.state, 'base64')), eventIds };
  } catch (error) {
    throw new InvalidDataError('snapshot', `cannot be read: ${messageOf(error)}`);
  }
}

/** Feedback with no server. Nothing is stored or sent. */
export function inline(options: InlineOptions = {}): Inline {
  return new Inline(options);
}
