import { basename, dirname } from 'node:path';
import type { JsonObject } from '@trimtab/events';
import { contentId, type Output } from '../../output.ts';
import * as pick from '../../pick.ts';
import type { Format, Reader } from '../format.ts';
import { Chat } from './chat.ts';

const isHeader = (value: JsonObject) =>
  typeof value.sessionId === 'string' &&
  !value.type &&
  ('projectHash' in value || ('startTime' in value && 'lastUpdated' in value));
const isReply = ({ type, id }: JsonObject) => type === 'gemini' && id !== undefined;

/** Only its place tells whose a sub-agent is: chats/PARENT/CHILD.jsonl. */
function parentOf(path: string): string | undefined {
  const folder = dirname(path);
  return basename(dirname(folder)) === 'chats' ? pick.id(basename(folder)) : undefined;
}

/** A session is one document with its messages, or a header and then a line for each change. */
function open(output: Output, name: string): Reader {
  let chat: Chat | undefined;

  function begin(header: JsonObject): Chat {
    const isSubagent = header.kind === 'subagent';
    const parent_session_id = isSubagent ? parentOf(name) : undefined;
    if (isSubagent && !parent_session_id)
      output.warn("a Gemini CLI sub-agent's file names no parent; read it in its folder to link the two");
    const session_id = pick.id(header.sessionId) ?? `gemini-${contentId(header)}`;
    const lineage = parent_session_id ? { parent_session_id, depth: 1 } : {};
    chat?.close();
    return new Chat(output, { session_id, agent_id: 'gemini', ...lineage }, isSubagent);
  }

  return {
    read({ value }) {
      if (isHeader(value) && pick.id(value.sessionId) !== chat?.transcript.identity.session_id)
        chat = begin(value);
      // What was rewound or patched had been spent and said, so it stands.
      if (isHeader(value) || value.$set || value.$patch || value.$rewindTo) {
        const messages = pick.objects(value.messages ?? pick.object(value.$set).messages);
        output.coverage.addRecords(messages.length);
        for (const message of messages) chat?.read(message);
      } else if (value.id === undefined) output.unknown(value.type);
      else {
        // A file that has lost its head is named by its first message.
        chat ??= begin({ first: value.id });
        chat.read(value);
      }
    },
    end: () => chat?.close(),
  };
}

export const gemini: Format = {
  name: 'gemini',
  title: 'Gemini CLI sessions',
  hasHook: true,
  recognises: (value) => isHeader(value) || isReply(value),
  open,
};
