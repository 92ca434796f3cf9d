import type { Event } from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import { FILE_LIMITS } from '../limits.ts';
import { HOOK_IDS } from '../readers/hook-ids.ts';
import { RANDOM_ID_LENGTH } from './outline.ts';

/** Gives the stored sessions that hold any of these calls. It is given at most FILE_LIMITS.callsPerLookup. */
export type FindCallHolders = (request: {
  readonly project: string;
  readonly call_ids: readonly string[];
}) => Promise<readonly { readonly call_id: string; readonly session_id: string }[]>;

/** An event that its session lacks. `run` stands for its file's run, if that kind of file may hold copies. */
export interface Candidate {
  readonly event: Event;
  readonly run: object | undefined;
}

const REPLY = HOOK_IDS.modelCall('');

/** As the table session_calls has them. */
function callIdsOf(event: Event): string[] {
  if (event.type === 'tool_invoked') return event.call_id ? [event.call_id] : [];
  if (event.type !== 'llm_called') return [];
  const { event_id, request_id = '' } = event;
  const isRandom = event_id.startsWith(REPLY) && event_id.length >= REPLY.length + RANDOM_ID_LENGTH;
  return [...(isRandom ? [event_id] : []), ...(request_id.length >= RANDOM_ID_LENGTH ? [request_id] : [])];
}

const isReply = (event: Event) => event.type === 'llm_called' && !event.sub_call;
const isPrompt = (event: Event) => event.type === 'message' && event.role === 'user';
const isModels = (event: Event) =>
  event.type === 'reasoned' || (event.type === 'message' && event.role === 'assistant');

/**
 * Claude Code copies a session's history into the file of a fork or a sub-agent, often with no mark. The provider's
 * ids stay, so a reply that another session holds is a copy, and so are its calls, its words and its prompt.
 */
export class Copies {
  count = 0;
  readonly #find: FindCallHolders;
  /** The holder of each call that this import has passed on, which the server may not have stored yet. */
  readonly #passed = lru<string>(FILE_LIMITS.rememberedIds);
  /** For each run, the holders of its copied replies, by iteration. */
  readonly #copied = new WeakMap<object, Map<number, string>>();
  #waiting: Candidate[] = [];

  constructor(find: FindCallHolders) {
    this.#find = find;
  }

  /** Gives the events that are no copies. Unless these are the last, those whose reply is still to come wait. */
  async filter(next: readonly Candidate[], areLast: boolean): Promise<Event[]> {
    const candidates = this.#waiting.concat(next);
    const decided = candidates.findLastIndex(({ run, event }) => !run || isReply(event)) + 1;
    const waits = !areLast && candidates.length - decided <= FILE_LIMITS.heldEvents;
    this.#waiting = waits ? candidates.splice(decided) : [];

    const stored = await this.#lookUp(candidates);
    const copiedCalls = new Set<Event>();
    for (const { event, run } of candidates) {
      if (run && this.#isCopiedCall(event, run, stored)) copiedCalls.add(event);
    }
    const kept = candidates.filter(
      ({ event, run }) => !(run && (copiedCalls.has(event) || this.#goesWithCopy(event, run))),
    );
    this.count += candidates.length - kept.length;
    const prompted = new Set(kept.filter(({ event }) => isPrompt(event)).map(({ run }) => run));
    // Without the task that it copied, a fork takes its own first prompt for one.
    const hasOwnTask = (run?: object) => run && prompted.has(run) && this.#copied.get(run)?.has(1);
    return kept.map(({ event, run }) =>
      event.type === 'session_started' && hasOwnTask(run) ? { ...event, task: undefined } : event,
    );
  }

  /** The holders of each call, by project and id. */
  async #lookUp(candidates: readonly Candidate[]): Promise<Map<string, string[]>> {
    const byProject = new Map<string, Set<string>>();
    for (const { event, run } of candidates) {
      const ids = byProject.get(event.project) ?? new Set();
      for (const id of run ? callIdsOf(event) : []) ids.add(id);
      byProject.set(event.project, ids);
    }
    const holders = new Map<string, string[]>();
    for (const [project, ids] of byProject) {
      const all = [...ids];
      for (let at = 0; at < all.length; at += FILE_LIMITS.callsPerLookup) {
        const call_ids = all.slice(at, at + FILE_LIMITS.callsPerLookup);
        for (const { call_id, session_id } of await this.#find({ project, call_ids })) {
          const key = `${project} ${call_id}`;
          holders.set(key, [...(holders.get(key) ?? []), session_id]);
        }
      }
    }
    return holders;
  }

  #isCopiedCall(event: Event, run: object, stored: ReadonlyMap<string, string[]>): boolean {
    const keys = callIdsOf(event).map((id) => `${event.project} ${id}`);
    const holders = keys.flatMap((key) => [...(stored.get(key) ?? []), this.#passed.get(key)]);
    const holder = holders.find((session_id) => session_id && session_id !== event.session_id);
    const copied = this.#copied.get(run) ?? new Map<number, string>();
    const iteration = event.iteration ?? 0;
    // Some models number their tool calls alike in every run, so such an id counts only in a copied reply.
    if (holder && (event.type === 'llm_called' || copied.has(iteration))) {
      if (isReply(event)) this.#copied.set(run, copied.set(iteration, holder));
      return true;
    }
    for (const key of keys) this.#passed.set(key, event.session_id);
    return false;
  }

  #goesWithCopy(event: Event, run: object): boolean {
    const { type, iteration = 0, session_id } = event;
    if (
      type === 'session_started' ||
      type === 'session_ended' ||
      type === 'llm_called' ||
      type === 'tool_invoked'
    )
      return false;
    const leadsToReply = type === 'memory_compacted' || (type === 'message' && !isModels(event));
    const holder = this.#copied.get(run)?.get(iteration + Number(leadsToReply));
    // A sub-agent may have been given only the reply that started it.
    return holder !== undefined && (isModels(event) || !holder.startsWith(`${session_id}:`));
  }
}
