import type { ToolCall } from '../calls/tool-call.ts';
import type { ObserverContext } from '../context.ts';
import type { Report } from '../observer.ts';
import { duration, grouped } from '../wording.ts';
import { cite, indexesOf, quoteCall, toolName } from './evidence.ts';
import type { Loop } from './loops.ts';

export function reportLoop(loop: Loop, context: ObserverContext, suggests: boolean): Report {
  const call_indexes = indexesOf(loop.calls);
  const [summary, finding, suggestion] = wordsFor(loop, context);
  const description = `Calls ${cite(call_indexes)} ${finding}`;
  return {
    summary,
    observations: [{ category: loop.kind, description, evidence: quoteCall(context), call_indexes }],
    suggestions: suggests ? [suggestion] : [],
  };
}

function wordsFor(
  { kind, calls, period, rounds }: Loop,
  context: ObserverContext,
): [summary: string, finding: string, suggestion: string] {
  const last = calls.at(-1) as ToolCall;
  const count = calls.length;
  switch (kind) {
    case 'repeat':
      return [
        `The same ${toolName(last, context)} call has ${last.error_hash ? 'failed the same way' : 'given the same result'} ${count} times.`,
        'have the same arguments and result, apart from any ids and times.',
        'Different arguments or another tool may show something new.',
      ];
    case 'polling':
      return [
        `${toolName(last, context)} has been polled ${count} times with no change.`,
        'report the same state.',
        'A longer wait between checks costs fewer calls. The job may also be waiting for input.',
      ];
    case 'cycle':
      return [
        period
          ? `The last ${count} calls go round the same ${period} steps with the same results.`
          : `The last ${count} calls each repeat an earlier call and its result.`,
        'bring nothing that the first round did not.',
        'The results so far may already hold the answer, or it may lie somewhere not yet tried.',
      ];
    case 'thrashing':
      return [
        `The last ${count} changes go back and forth between the same two versions.`,
        'each undo the one before.',
        'Both versions have been tried; a third may be needed.',
      ];
    case 'same_result':
      return [
        `${count} ${toolName(last, context)} calls with different arguments have given the same result.`,
        'differ in what they ask, and not in what comes back.',
        'The arguments may not be what decides this result. Another way may get further.',
      ];
    case 'restarting':
      return [
        `The same calls have given the same results ${rounds} times, each time after a "continue" or a compaction.`,
        'bring nothing that the first round did not.',
        'The results so far may be enough for the next step.',
      ];
    case 'waiting': {
      const { pause_ms = 0, tokens = 0 } = context.state.stale_run ?? {};
      const cost = tokens > 0 ? ` and ${grouped(tokens)} tokens` : '';
      return [
        `${rounds} checks in a row have shown nothing new, over ${duration(pause_ms / 1000)}${cost}.`,
        'report the same state.',
        'A much longer wait between checks costs less. The job may also be stuck, or waiting for input.',
      ];
    }
    case 'rereading':
      return [
        `${count} recent calls read only lines that were read before.`,
        'return content that has not changed since.',
        'What is sought may be in another place, or a search may find it faster.',
      ];
  }
}
