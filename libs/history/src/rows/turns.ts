import { crc32 } from 'node:zlib';
import type { Event, TurnKind } from '@trimtab/events';
import type { SessionRow } from './session-row.ts';

const KIND_OF_ROLE = new Map<string, TurnKind>([
  ['user', 'prompt'],
  ['assistant', 'reply'],
  ['tool', 'tool_result'],
]);

function kindOf(event: Event): TurnKind | '' {
  switch (event.type) {
    case 'session_started':
      return 'prompt';
    case 'message':
      return KIND_OF_ROLE.get(event.role) ?? '';
    case 'llm_called':
      return event.sub_call ? '' : 'reply';
    case 'answer_given':
    case 'session_ended':
      return 'reply';
    default:
      return '';
  }
}

/** Counts the event's turns into its session, and gives the kind of the first. */
export function addTurns(session: SessionRow, event: Event, text: string | null): TurnKind | '' {
  if (event.type === 'tool_invoked') {
    session.turn_count += 2;
    session.last_turn = '';
    return 'tool_call';
  }
  const kind = kindOf(event);
  if (!kind || !text) return '';
  // A task often comes again as the first message, and a last reply as the answer. Said once, it is one turn.
  const said = ` ${kind} ${crc32(text)}`;
  const isEcho = session.last_turn.endsWith(said) && session.last_turn !== event.type + said;
  session.last_turn = event.type + said;
  if (isEcho) return '';
  session.turn_count++;
  return kind;
}
