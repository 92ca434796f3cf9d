import { basename, dirname } from 'node:path';
import { isJsonObject } from '@trimtab/events';
import { contentId, type Output } from '../../output.ts';
import * as pick from '../../pick.ts';
import type { Format, Reader } from '../format.ts';
import { Session } from './session.ts';

const SURE_TYPE =
  /^(?:session\.(?:start|resume|usage_record)|assistant\.(?:message|turn_start)|tool\.execution_\w+)$/;
const KNOWN_TYPE =
  /^(?:abort$|(?:session|user|assistant|tool|tool_search|hook|subagent|system|permission|skill|mcp|external_tool|human_response)\.)/;

function open(output: Output, name: string): Reader {
  let session: Session | undefined;
  return {
    read({ value: event }) {
      if (!KNOWN_TYPE.test(pick.text(event.type))) {
        output.unknown(event.type);
        return;
      }
      const start = event.type === 'session.start' ? pick.object(event.data) : {};
      const id = pick.id(start.sessionId);
      if (!session || (id && id !== session.main.transcript.identity.session_id)) {
        // A file that has lost its head is named by its folder, session-state/ID, or else by its first event.
        const folder =
          basename(dirname(dirname(name))) === 'session-state' && pick.id(basename(dirname(name)));
        session?.close();
        session = new Session(output, id ?? (folder || `copilot-${contentId(event)}`), start);
      }
      session.read(event);
    },
    end: () => session?.close(),
  };
}

export const copilot: Format = {
  name: 'copilot',
  title: 'Copilot CLI sessions',
  hasHook: true,
  recognises: ({ type, data }) => SURE_TYPE.test(pick.string(type) ?? '') && isJsonObject(data),
  open,
};
