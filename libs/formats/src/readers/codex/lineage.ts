import { type JsonObject, type Micros, parseTime } from '@trimtab/events';
import { contentId } from '../../output.ts';
import * as pick from '../../pick.ts';
import type { Identity } from '../transcript.ts';

const UUID_V7 = /^[\da-f]{8}-[\da-f]{4}-7/;
/** A copy is written in one go, and no model replies this soon after it. */
const COPY_GAP_MICROS = 1_000_000;

/** Where a thread comes from, and which lines of its rollout are a copy of that thread's. */
export class Lineage {
  readonly identity: Identity;
  readonly forkedFrom: string | undefined;
  readonly #mayHoldCopy: boolean;
  readonly #createdAt: Micros | undefined;
  readonly #firstOwnOrdinal: number | undefined;
  /** Undefined while no turn's id shows its age. */
  #isTurnOlder: boolean | undefined;
  /** When the latest line of an unmarked copy was written. */
  #copiedAt: Micros | undefined;
  #hasOwnLines = false;

  constructor(meta: JsonObject, writtenAt: Micros | undefined) {
    const spawn = pick.object(pick.object(pick.object(meta.source).subagent).thread_spawn);
    const parent_session_id = pick.id(spawn.parent_thread_id ?? meta.parent_thread_id);
    this.identity = {
      session_id: pick.id(meta.id) ?? `codex-${contentId(meta)}`,
      agent_id: 'codex',
      parent_session_id,
      depth: parent_session_id ? pick.count(spawn.depth) || 1 : undefined,
    };
    this.forkedFrom = pick.id(meta.forked_from_id);
    this.#mayHoldCopy = Boolean(this.forkedFrom ?? spawn.parent_thread_id);
    this.#createdAt = parseTime(meta.timestamp);
    this.#firstOwnOrdinal = pick.count(meta.subagent_history_start_ordinal);
    this.#copiedAt = this.forkedFrom && !meta.history_base ? writtenAt : undefined;
  }

  /** Whether release 0.1.0 too took the latest line for a copy. */
  get wasKnownCopy(): boolean {
    return this.forkedFrom !== undefined && this.#isTurnOlder === true;
  }

  /** A copy has the headers of the threads that it came through. Any other header begins another rollout. */
  ownsHeader(id: string | undefined): boolean {
    if (id !== undefined && (id === this.identity.session_id || id === this.forkedFrom)) return true;
    return this.#mayHoldCopy && !this.#hasOwnLines;
  }

  /** Takes each line in turn. */
  isCopied(line: JsonObject, time: Micros | undefined): boolean {
    if (!this.#mayHoldCopy) return false;
    const payload = pick.object(line.payload);
    if (payload.type === 'task_started') {
      // These ids begin with their time, so a turn that sorts before the session is older than it.
      const [turn, session] = [pick.text(payload.turn_id), this.identity.session_id];
      this.#isTurnOlder = UUID_V7.test(turn) && UUID_V7.test(session) ? turn < session : undefined;
    }
    const isCopied = this.#isTurnOlder ?? this.#seemsCopied(line, time);
    this.#hasOwnLines ||= !isCopied;
    return isCopied;
  }

  #seemsCopied(line: JsonObject, time: Micros | undefined): boolean {
    const ordinal = pick.count(line.ordinal);
    if (ordinal !== undefined && this.#firstOwnOrdinal !== undefined) return ordinal < this.#firstOwnOrdinal;
    if (time === undefined || this.#hasOwnLines) return false;
    // Some versions keep the times of what they copy, and others stamp it all with the time of the fork.
    if (time < (this.#createdAt ?? 0)) {
      this.#copiedAt = undefined;
      return true;
    }
    if (this.#copiedAt === undefined || time - this.#copiedAt >= COPY_GAP_MICROS) return false;
    this.#copiedAt = time;
    return true;
  }
}
