import type { JsonObject } from '@trimtab/events';
import { FILE_LIMITS } from '../../limits.ts';
import { contentId, type Output } from '../../output.ts';
import * as pick from '../../pick.ts';
import { type Ending, Transcript } from '../transcript.ts';
import { callsOf, responseOf, tellMessage, textOf, timeOf } from './messages.ts';
import { isMiniSweAgent, MiniSweAgentRun } from './mini-swe-agent.ts';

/** Ids that providers make up are at least this long. Shorter ones, such as call_1, recur in every run. */
const RANDOM_ID_LENGTH = 16;

function marksOf(message: JsonObject): unknown[] {
  const ids = [pick.id(responseOf(message).id), ...callsOf(message).map((call) => call.call_id)];
  const marks = [...ids.filter((id) => id && id.length >= RANDOM_ID_LENGTH), timeOf(message)];
  return marks.filter((mark) => mark !== undefined);
}

/**
 * A conversation has no id, so it is named by its messages up to the first that no other run could have.
 * That keeps two tries at one task apart, and keeps the name as the file grows.
 */
function fingerprint(messages: readonly JsonObject[], label: unknown): string {
  const marked = messages.findIndex((message) => marksOf(message).length > 0);
  const head = marked < 0 ? messages : messages.slice(0, marked + 1);
  return contentId(
    label,
    ...head.map((message) => [message.role, textOf(message), callsOf(message), marksOf(message)]),
  ).slice(0, 16);
}

/** What the record around a list of messages says of it. */
export interface About {
  readonly session_id?: string;
  /** Leads the derived session id. */
  readonly prefix?: string;
  /** Tells apart runs whose messages are the same. */
  readonly label?: unknown;
  readonly model?: string;
  readonly mini?: boolean;
}

/** A list of chat messages. Its head is held until the session can be named, and the rest streams. */
export class Conversation {
  readonly #output: Output;
  readonly #about: About;
  readonly #head: JsonObject[] = [];
  #headLength = 0;
  #transcript: Transcript | undefined;
  #mini: MiniSweAgentRun | undefined;

  constructor(output: Output, about: About = {}) {
    this.#output = output;
    this.#about = about;
  }

  tell(message: JsonObject, length = 0): void {
    if (this.#mini) this.#mini.tell(message);
    else if (this.#transcript) tellMessage(this.#transcript, message);
    else {
      this.#headLength += length;
      const full = this.#head.push(message) >= FILE_LIMITS.heldEvents;
      if (full || this.#headLength > FILE_LIMITS.lengthToRecognise) this.#open();
    }
  }

  end(stated?: Ending): void {
    const transcript = this.#transcript ?? this.#open();
    const ending = stated ?? this.#mini?.ending;
    if (ending) transcript.end(ending);
    else transcript.close();
  }

  #open(): Transcript {
    const head = this.#head.splice(0);
    const { mini = isMiniSweAgent(head), label, model } = this.#about;
    const { prefix = mini ? 'mini-swe-agent' : 'chat' } = this.#about;
    const session_id = this.#about.session_id ?? (pick.id(`${prefix}-${fingerprint(head, label)}`) as string);
    const transcript = new Transcript(this.#output, {
      session_id,
      agent_id: mini ? 'mini-swe-agent' : undefined,
    });
    transcript.model = model;
    this.#transcript = transcript;
    if (mini) this.#mini = new MiniSweAgentRun(transcript);
    for (const message of head) this.tell(message);
    return transcript;
  }
}
