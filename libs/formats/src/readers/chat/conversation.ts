import type { JsonObject } from '@trimtab/events';
import { FILE_LIMITS } from '../../limits.ts';
import type { Output } from '../../output.ts';
import * as pick from '../../pick.ts';
import { ReleasedIds } from '../released-ids.ts';
import { type Ending, Transcript } from '../transcript.ts';
import { ClineRun, isClineMessage } from './cline/index.ts';
import { roleOf } from './messages.ts';
import { isMiniSweAgent, MiniSweAgentRun, type Run } from './mini-swe-agent.ts';
import { fingerprint, tellAsReleased } from './released.ts';
import { ItemsRun } from './responses.ts';
import { earlierNamesOf, nameOf } from './session-name.ts';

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

/** A message or a Responses item. */
export interface Entry {
  readonly item: JsonObject;
  /** Whether release 0.1.0 read it. */
  readonly released: boolean;
  /** Of its text, where it is a record of its own. */
  readonly length?: number;
}

const itemsOf = (entries: readonly Entry[]) => entries.map(({ item }) => item);

/** The messages that release 0.1.0 named a session by. */
const releasedHead = (entries: readonly Entry[]) =>
  itemsOf(entries.filter(({ released }) => released).slice(0, FILE_LIMITS.heldEvents));

function identityOf(about: About, mini: boolean, name: () => string) {
  const { prefix = mini ? 'mini-swe-agent' : 'chat' } = about;
  const session_id = about.session_id ?? (pick.id(`${prefix}-${name()}`) as string);
  return { session_id, agent_id: mini ? 'mini-swe-agent' : undefined };
}

/** A list of chat messages. Its head is held until the session can be named, and the rest streams. */
export class Conversation {
  readonly #output: Output;
  readonly #about: About;
  readonly #head: Entry[] = [];
  readonly #held = { messages: 0, messagesLength: 0, length: 0 };
  #open: { transcript: Transcript; run: Run } | undefined;
  #releasedRun: Run | undefined;
  #count = 0;

  constructor(output: Output, about: About = {}) {
    this.#output = output;
    this.#about = about;
  }

  tell(entry: Entry): void {
    if (this.#open) {
      this.#tellReleased(entry);
      this.#open.run.tell({ ...entry.item, role: roleOf(entry.item) });
      this.#count++;
      return;
    }
    const held = this.#held;
    this.#head.push(entry);
    held.length += entry.length ?? 0;
    held.messages += entry.released ? 1 : 0;
    held.messagesLength += entry.released ? (entry.length ?? 0) : 0;
    const isFull =
      held.messages >= FILE_LIMITS.heldEvents || held.messagesLength > FILE_LIMITS.lengthToRecognise;
    if (isFull || held.length > FILE_LIMITS.recordLength) this.flush();
  }

  /** Takes a later request, whose first `known` entries this conversation has already. */
  goOn(about: About, entries: readonly Entry[], known: number): void {
    const { transcript } = this.flush();
    // The release took each request for a conversation of its own.
    if (entries.some(({ released }) => released))
      this.#beginReleased(transcript, about, releasedHead(entries));
    for (const entry of entries.slice(0, known)) this.#tellReleased(entry);
    for (const entry of entries.slice(known)) this.tell(entry);
  }

  /** Names the session by what has come so far, and tells that. */
  flush(): { transcript: Transcript; run: Run } {
    if (this.#open) return this.#open;
    const entries = this.#head.splice(0);
    const [items, released] = [itemsOf(entries), releasedHead(entries)];
    const { mini = isMiniSweAgent(released), label, model } = this.#about;
    const cline = !mini && items.some(isClineMessage);
    const identity = identityOf(this.#about, mini, () => nameOf(items, released, label));
    const transcript = new Transcript(this.#output, cline ? { ...identity, agent_id: 'cline' } : identity);
    transcript.model = model;
    if (this.#about.session_id === undefined)
      this.#output.earlierIds.set(identity.session_id, () =>
        earlierNamesOf(items, released, label).map(
          (name) => identityOf(this.#about, mini, () => name).session_id,
        ),
      );
    const run = cline ? new ClineRun(transcript) : new ItemsRun(transcript);
    this.#open = { transcript, run: mini ? new MiniSweAgentRun(transcript, run) : run };
    if (released.length > 0) this.#beginReleased(transcript, this.#about, released);
    for (const entry of entries) this.tell(entry);
    return this.#open;
  }

  end(stated?: Ending): void {
    const { transcript, run } = this.flush();
    const released = stated ?? this.#releasedRun?.ending;
    transcript.released?.step((old) => released && old.end(released));
    const ending = stated ?? run.ending;
    // The user may go on with a task, and its next end must have another id.
    if (ending && !released) transcript.key = `end ${this.#count}`;
    if (ending) transcript.end(ending);
    else transcript.close();
  }

  #beginReleased(transcript: Transcript, about: About, head: readonly JsonObject[]): void {
    const { mini = isMiniSweAgent(head) } = about;
    transcript.released = new ReleasedIds(
      this.#output,
      identityOf(about, mini, () => fingerprint(head, about.label)),
    );
    const old = transcript.released.transcript;
    old.model = about.model;
    const run = { tell: (message: JsonObject) => tellAsReleased(old, message) };
    this.#releasedRun = mini ? new MiniSweAgentRun(old, run) : run;
  }

  #tellReleased({ item, released }: Entry): void {
    this.#open?.transcript.released?.step(() => released && this.#releasedRun?.tell(item));
  }
}
