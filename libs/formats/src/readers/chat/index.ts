import type { JsonObject } from '@trimtab/events';
import { lru } from '@trimtab/events/lru';
import type { InputRecord } from '../../input/records.ts';
import { FILE_LIMITS } from '../../limits.ts';
import type { Output } from '../../output.ts';
import * as pick from '../../pick.ts';
import type { Format, Reader } from '../format.ts';
import { isAnthropicMessage } from './anthropic.ts';
import { isClineMessage } from './cline/index.ts';
import { Conversation } from './conversation.ts';
import { type ChatDocument, documentOf, historyKey, isItem, isMessage, replyIn } from './documents.ts';
import { endingOf } from './mini-swe-agent.ts';
import { isResponsesItem } from './responses.ts';

const isMiniDocument = (value: JsonObject) =>
  pick.string(value.trajectory_format)?.startsWith('mini-swe-agent') === true ||
  (Array.isArray(value.messages) && 'exit_status' in pick.object(value.info));

/** A conversation that a later request of the file may go on with. */
interface Logged {
  readonly conversation: Conversation;
  /** How the next request would refer to it: by its history, or by the id of its last response. */
  keys: string[];
}

class ChatReader implements Reader {
  readonly #output: Output;
  /** The conversation whose messages are the file's own records. */
  #bare: { list: number | undefined; conversation: Conversation } | undefined;
  /** The one that has waited longest comes first. */
  readonly #logged = new Set<Logged>();
  readonly #loggedByKey = lru<Logged>(2 * FILE_LIMITS.openSessions);

  constructor(output: Output) {
    this.#output = output;
  }

  read({ value, list, length }: InputRecord): void {
    const document =
      isMessage(value) || (isItem(value) && value.object !== 'response') ? undefined : documentOf(value);
    const item = isItem(value) ? value : replyIn(value);
    if (document) {
      this.#endBare();
      this.#readDocument(value, document);
    } else if (item) {
      if (this.#bare?.list !== list) this.#endBare();
      this.#bare ??= { list, conversation: new Conversation(this.#output) };
      this.#bare.conversation.tell({ item, released: isMessage(value), length });
    } else {
      this.#output.unknown(value.type);
      this.#output.skip('holds no chat messages');
    }
  }

  end(): void {
    this.#endBare();
    for (const logged of this.#logged) this.#endLogged(logged);
  }

  #endBare(): void {
    this.#bare?.conversation.end();
    this.#bare = undefined;
  }

  #endLogged(logged: Logged): void {
    this.#forget(logged);
    logged.conversation.end();
  }

  #forget(logged: Logged): void {
    this.#logged.delete(logged);
    for (const key of logged.keys) if (this.#loggedByKey.get(key) === logged) this.#loggedByKey.delete(key);
  }

  #readDocument(value: JsonObject, { request, entries, hasReply }: ChatDocument): void {
    const info = pick.object(value.info);
    const about = {
      session_id: pick.id(value.session_id ?? value.conversation_id),
      prefix: pick.id(value.instance_id),
      label: [value.task_id, value.trial],
      model: pick.string(value.model ?? pick.object(pick.object(info.config).model).model_name),
      mini: isMiniDocument(value) || undefined,
    };
    this.#output.coverage.addRecords(entries.length);
    const history = hasReply ? historyKey(entries.slice(0, -1)) : undefined;
    const previous = pick.id(request.previous_response_id);
    const earlier = history && this.#loggedByKey.get(previous ?? `${about.session_id} ${history.key}`);
    const conversation = earlier?.conversation ?? new Conversation(this.#output, about);
    if (history && earlier) {
      this.#forget(earlier);
      conversation.goOn(about, entries, previous ? 0 : history.length);
    } else for (const entry of entries) conversation.tell(entry);

    const reward = pick.number(value.reward);
    const graded =
      reward === undefined ? undefined : ({ status: reward >= 1 ? 'completed' : 'failed' } as const);
    const ending = endingOf(info) ?? graded;
    if (ending || !hasReply) conversation.end(ending);
    else
      this.#keep(conversation, [
        `${about.session_id} ${historyKey(entries).key}`,
        pick.id(entries.at(-1)?.item.id) ?? '',
      ]);
  }

  #keep(conversation: Conversation, keys: string[]): void {
    conversation.flush();
    const logged = { conversation, keys };
    this.#logged.add(logged);
    for (const key of keys) this.#loggedByKey.set(key, logged);
    if (this.#logged.size > FILE_LIMITS.openSessions)
      this.#endLogged(this.#logged.values().next().value as Logged);
  }
}

const open = (output: Output) => new ChatReader(output);

/** Recognises a record that is such a message, or holds one. */
const holds = (test: (item: JsonObject) => boolean) => (value: JsonObject) =>
  isItem(value) ? test(value) : (documentOf(value)?.entries.some(({ item }) => test(item)) ?? false);

export const miniSweAgent: Format = {
  name: 'mini-swe-agent',
  title: 'mini-swe-agent',
  recognises: isMiniDocument,
  open,
};

const dialect = (name: string, title: string, test: (item: JsonObject) => boolean): Format => ({
  name,
  title,
  recognises: holds(test),
  open,
  family: 'chat',
});

/** All may begin with the same plain prompt. The most particular comes first. */
export const CHAT_FORMATS: readonly Format[] = [
  dialect('cline', 'Cline tasks', isClineMessage),
  dialect('openai-responses', 'OpenAI Responses items', isResponsesItem),
  dialect('anthropic-messages', 'Anthropic messages', isAnthropicMessage),
  {
    ...dialect('openai-chat', 'OpenAI chat messages', isMessage),
    recognises: (value) => holds(isMessage)(value) || replyIn(value) !== undefined,
  },
];
