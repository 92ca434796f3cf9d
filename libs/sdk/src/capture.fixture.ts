import type { Event } from '@trimtab/events';
import { inline } from './inline.ts';
import type { Problem } from './problems.ts';
import type { Transport } from './transport.ts';
import { Trimtab } from './trimtab.ts';

/** An inline client that also keeps what it was sent and told. */
export function capture() {
  const events: Event[] = [];
  const problems: Problem[] = [];
  const transport: Transport = {
    open(settings) {
      const channel = inline().open(settings);
      const send: typeof channel.send = (event, mayRepeat) => {
        events.push(event);
        channel.send(event, mayRepeat);
      };
      return { ...channel, send };
    },
  };
  const trimtab = new Trimtab({ transport, onProblem: (problem) => problems.push(problem) });
  const session = trimtab.session({ session_id: 's' });
  events.length = 0;
  const calls = () => events.filter((event) => event.type === 'tool_invoked');
  return { trimtab, session, events, calls, problems };
}
