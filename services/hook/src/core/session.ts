import type { EventJson, EventType } from '@trimtab/events';
import { digest, HOOK_IDS, shortKey } from '@trimtab/formats/hook-ids';
import { Notes, removeOldNotes } from './notes.ts';
import { removeOldSpools } from './spool.ts';
import { waitUntil } from './wait.ts';

type Fields<Type extends EventType> = Omit<EventJson<Type>, 'type' | 'session_id' | 'event_id'>;
type Draft<Event = EventJson> = Event extends unknown
  ? Omit<Event, 'session_id'> & { event_id: string }
  : never;

/** What the sessions of one firing share. */
export interface Recording {
  readonly agent_id: string;
  readonly labels: Readonly<Record<string, string>> | undefined;
  readonly events: EventJson[];
  /** When the hook stops waiting for the agent's files. */
  readonly waitsEndAt: number;
  /** The user has opted in, and no stop hook has sent the agent back in this turn. */
  readonly maySendBack: boolean;
  /** The session whose answer the server is to be asked about, and what records its end if it may stop. */
  stopping?: { readonly session: Session; end(): void };
}

/** Stored in the notes, so the fields keep their names. */
interface Progress {
  started?: boolean;
  parent?: { session_id: string; depth: number };
  /** The key of the latest user turn. */
  prompt?: string;
  /** The digest of its prompt, until the turn has ended. */
  unanswered?: string;
  /** How that turn went, which is also how the session ends. */
  status?: 'completed' | 'failed' | 'cancelled';
  ended?: boolean;
  /** What that turn has taken so far. */
  turn?: { iterations: number; errors: number; iteration?: number };
  /** That turn's first answer was sent back. */
  sent_back?: boolean;
  /** The latest wait for the agent's files was in vain. */
  waited_in_vain?: boolean;
}

/** Whether a text holds advice that sends an agent back to work. */
export const isObjection = (text: string) => /### Verification \[(?:caution|warning)]/.test(text);

/** Records the events of one session. Every id derives from the agent's own, so a hook that fires again counts once. */
export class Session<Own extends object = object> {
  readonly id: string;
  readonly notes: Notes<Progress & Own>;
  readonly progress: Partial<Progress & Own>;
  /** Goes on each event that follows. */
  attributes: EventJson['attributes'];
  readonly #progress: Progress;
  readonly #recording: Recording;
  #parent: Session | undefined;
  #isMuted = false;

  constructor(id: string, recording: Recording) {
    this.id = id;
    this.notes = new Notes(id);
    this.progress = this.notes.progress;
    this.#progress = this.progress;
    this.#recording = recording;
  }

  adopt(parent: Session): void {
    this.#parent = parent;
    this.#progress.parent = { session_id: parent.id, depth: (parent.progress.parent?.depth ?? 0) + 1 };
  }

  add(draft: Draft): void {
    if (this.#isMuted) return;
    const { parent } = this.#progress;
    this.#recording.events.push({
      session_id: this.id,
      agent_id: this.#recording.agent_id,
      parent_session_id: parent?.session_id,
      depth: parent?.depth,
      attributes: this.attributes,
      ...draft,
      // An event that waits in the spool must not take the time of its arrival.
      timestamp: draft.timestamp ?? new Date().toISOString(),
    } as EventJson);
  }

  /** Runs `read` and records nothing: what a resumed or forked session's file already holds happened before. */
  passOver(read: () => void): void {
    this.#isMuted = true;
    read();
    this.#isMuted = false;
  }

  /**
   * Agents write their files with a short delay, so this repeats `check` until it passes. A version that never
   * writes what is awaited must not cost every step the wait, so after one in vain it checks only once.
   */
  waitFor(check: () => boolean): boolean {
    const timeoutMs = this.#progress.waited_in_vain ? 0 : this.#recording.waitsEndAt - Date.now();
    const passed = waitUntil(check, this.notes.usable ? timeoutMs : 0);
    this.#progress.waited_in_vain = passed ? undefined : true;
    return passed;
  }

  start(fields: Fields<'session_started'> = {}): void {
    const { id: child_session_id } = this;
    const { task, timestamp } = fields;
    const spawn = `spawn:${digest(child_session_id)}`;
    this.#parent?.add({ type: 'child_spawned', event_id: spawn, child_session_id, task, timestamp });
    this.add({
      type: 'session_started',
      event_id: HOOK_IDS.start,
      labels: this.#recording.labels,
      ...fields,
    });
    this.#progress.started = true;
    this.#progress.ended = undefined;
    if (this.#parent) return;
    removeOldNotes();
    removeOldSpools();
  }

  /** Begins a user turn. A hook that was connected during the session sees no start before it. */
  prompt(turn: string, content: string, fields: Partial<Fields<'message'>> = {}): void {
    if (!this.#progress.started) this.start({ timestamp: fields.timestamp });
    this.#progress.prompt = turn;
    this.#progress.unanswered = digest(content);
    this.#progress.status = undefined;
    this.#progress.sent_back = undefined;
    this.notes.clearCalls();
    this.add({ type: 'message', event_id: HOOK_IDS.prompt(turn, content), role: 'user', content, ...fields });
  }

  modelCall(key: string, fields: Fields<'llm_called'>): void {
    this.add({ type: 'llm_called', event_id: HOOK_IDS.modelCall(key), ...fields });
  }

  toolCall(key: string, fields: Fields<'tool_invoked'>): void {
    if (this.#isMuted) return;
    const { call_id, iteration, success } = fields;
    const event_id = HOOK_IDS.toolCall(key);
    this.add({ type: 'tool_invoked', event_id, ...fields, call_id: call_id && shortKey(call_id) });
    if (this.notes.hasCall(key)) return;
    this.notes.markCall(key);
    const { iterations = 0, errors = 0, iteration: before } = this.#progress.turn ?? {};
    this.#progress.turn = {
      iterations: iterations + Number(iteration === undefined || iteration !== before),
      errors: errors + Number(success === false),
      iteration,
    };
  }

  /** What the model said to the user. */
  answer(content: string | undefined, turn = this.#progress.prompt, timestamp?: string): void {
    if (!content?.trim()) return;
    const event_id = HOOK_IDS.answer(String(turn), content);
    this.add({ type: 'message', event_id, role: 'assistant', content, timestamp });
  }

  /** The agent waits for its user's approval, which is no silence. */
  awaitUser(what: string | undefined): void {
    this.add({ type: 'input_requested', event_id: `input:${Date.now()}`, prompt: what });
  }

  error(error: string | undefined, turn = this.#progress.prompt): void {
    this.add({ type: 'error_raised', event_id: `error:${shortKey(String(turn))}`, error });
    this.#progress.status = 'failed';
  }

  get maySendBack(): boolean {
    // Without notes, nothing would remember that it has been sent back.
    return this.#recording.maySendBack && !this.#progress.sent_back && this.notes.usable;
  }

  /** The agent has answered, and is about to stop. `end` records that, unless the agent is sent back to work. */
  beforeStop(answer: string | undefined, end: () => void): void {
    if (!this.maySendBack) return void end();
    const { prompt, turn } = this.#progress;
    const event_id = `proposed:${digest(`${prompt} ${turn?.iterations} ${answer}`)}`;
    this.add({ type: 'answer_given', event_id, answer });
    this.#recording.stopping = { session: this, end };
  }

  /** The turn goes on, and the answer was one of its model turns. */
  sendBack(): void {
    const { iterations = 0, errors = 0 } = this.#progress.turn ?? {};
    this.#progress.turn = { iterations: iterations + 1, errors };
    this.#progress.sent_back = true;
  }

  /** Some agents take the advice that sent them back as a prompt, but it begins no turn. */
  isOwnAdvice(prompt: string): boolean {
    return this.#progress.sent_back === true && isObjection(prompt);
  }

  endTurn(completed: boolean, model?: string, turn = this.#progress.prompt): void {
    const { iterations = 0, errors = 0 } = this.#progress.turn ?? {};
    this.add({
      type: 'turn_ended',
      event_id: HOOK_IDS.turnEnd(String(turn)),
      completed,
      model,
      // The answer is a model turn too.
      iterations: iterations + Number(completed),
      tool_error_count: errors,
    });
    this.#progress.unanswered = undefined;
    this.#progress.turn = undefined;
    this.#progress.sent_back = undefined;
    this.#progress.status = completed ? 'completed' : (this.#progress.status ?? 'cancelled');
  }

  /** Ends the turn under way, if there is one, as not completed. */
  interrupt(): void {
    if (this.#progress.unanswered) this.endTurn(false);
  }

  /** The model has lost its history, and with it the advice. */
  compacted(key: string): void {
    if (!this.#isMuted) this.notes.forgetAdvice();
    this.add({ type: 'memory_compacted', event_id: `compact:${shortKey(key)}` });
  }

  /** The session ends as its last turn did, unless the agent says that it failed. */
  end(stop_reason?: string): void {
    this.interrupt();
    const { prompt, status = 'completed' } = this.#progress;
    const event_id = `end:${shortKey(String(prompt))}`;
    this.add({
      type: 'session_ended',
      event_id,
      status: stop_reason === 'error' ? 'failed' : status,
      stop_reason,
    });
    this.#progress.ended = true;
  }

  /** A sub-agent has finished. It may be given more work, and finish again. */
  returnToParent(answer: string | undefined, success = true): void {
    const event_id = `end:${digest(`${this.id} ${answer}`)}`;
    this.add({ type: 'session_ended', event_id, status: success ? 'completed' : 'failed', answer });
    this.#progress.sent_back = undefined;
    this.#parent?.add({
      type: 'child_returned',
      event_id,
      child_session_id: this.id,
      result: answer,
      success,
    });
  }
}
