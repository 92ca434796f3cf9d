import type { ObserverContext } from '../context.ts';
import { findChant } from '../dialogue/chant.ts';
import { replyIn } from '../dialogue/dialogue.ts';
import type { Finding } from '../observer.ts';

export const TALK_PATTERNS: ReadonlySet<string | undefined> = new Set([
  'same_reply',
  'chanting',
  'empty_replies',
  'compacting',
]);

/** Calls for which a chant stays in the block, when the model says no more in words. */
const CHANT_CALLS = 8;

interface TalkRules {
  readonly repeats: number;
  readonly suggestions: boolean;
}

/** A stall on the model's side, where there is no tool call to compare. */
export function findTalk(context: ObserverContext, { repeats, suggestions }: TalkRules): Finding | undefined {
  const { event, state } = context;
  const { replies, chant, compactions = 0 } = state.dialogue;
  if (!replies && !chant && compactions === 0) return undefined;
  const finding = (
    pattern: string,
    isGrave: boolean,
    words: [string, string, string],
    quote?: () => string | undefined,
  ): Finding => ({
    pattern,
    severity: isGrave ? 'warning' : 'caution',
    report() {
      const [summary, description, suggestion] = words;
      const evidence = context.quote(quote?.() ?? '');
      return {
        summary,
        observations: [{ category: pattern, description, evidence }],
        suggestions: suggestions ? [suggestion] : [],
      };
    },
  });

  if (compactions >= repeats) {
    return finding('compacting', compactions >= repeats * 2, [
      `The history has been compacted ${compactions} times with no work in between.`,
      'No tool was called from the first of these compactions on.',
      'What is loaded after each compaction may fill the context by itself.',
    ]);
  }
  if (replies && replies.empties >= repeats) {
    return finding('empty_replies', replies.empties >= repeats * 2, [
      `The last ${replies.empties} replies were empty.`,
      'They hold neither text nor a tool call.',
      'A next step, or a word on what stands in the way, would move the run on.',
    ]);
  }
  const needed = replies?.is_short ? repeats * 4 : repeats + Number(replies?.nudged);
  if (replies && replies.repeats + 1 >= needed) {
    const times = replies.repeats + 1;
    const words: [string, string, string] = [
      replies.said.length === 1
        ? `The same reply has been given ${times} times.`
        : `The last ${times - 1} replies each repeat an earlier one.`,
      'No tool was called and no new request came in between.',
      'If the task is done, nothing more is needed. If not, it takes a step other than this reply.',
    ];
    return finding('same_reply', times >= needed * 2, words, () => replyIn(event));
  }
  if (!chant || state.call_index - chant.call_index > CHANT_CALLS) return undefined;
  const words: [string, string, string] = [
    `The last reply says one passage ${chant.times} times in a row.`,
    'Its copies add nothing to the first.',
    'The work can go on from where the passage began.',
  ];
  // Masked first, since the passage may begin in the middle of a secret.
  const text = event.type === 'reasoned' ? event.content : (replyIn(event) ?? '');
  return finding(
    'chanting',
    false,
    words,
    () => findChant(context.quote(text, Number.POSITIVE_INFINITY))?.passage,
  );
}
