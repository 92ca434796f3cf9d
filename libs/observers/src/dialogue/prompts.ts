import { hashLongText } from '../calls/hash.ts';
import { isNudge, opensWithNudge } from './nudge.ts';

/** The user's latest message. */
export interface Prompt {
  readonly hash: number;
  /** How many times in a row it has been sent. */
  readonly times: number;
  /**
   * A `request` may set a new question, and a `nudge` only says to go on. An `echo` is one message sent again and
   * again without a pause, as a harness or another agent sends it.
   */
  readonly kind: 'request' | 'nudge' | 'echo';
  readonly asks_for_repeats?: true;
}

const SHORT_LENGTH = 24;
/** After this long, the same message comes from a person or a schedule. */
const PAUSE_SECONDS = 30;
const ECHOES = 3;
const ASKS_FOR_REPEATS =
  /\d (?:times|mal|fois|veces|vezes|раз)|\d ?[次遍回번]|\b(?:repeat|lyrics|chorus|refrain)/i;

export function nextPrompt(before: Prompt | undefined, text: string, secondsSinceLastEvent: number): Prompt {
  const hash = hashLongText(text);
  const times = hash === before?.hash && secondsSinceLastEvent < PAUSE_SECONDS ? before.times + 1 : 1;
  // A harness says "go on" at length, and a person may say it in a language that the list of words lacks.
  const isRoutine =
    times > 1 && ((text.length <= SHORT_LENGTH && !/[?？]/.test(text)) || opensWithNudge(text));
  const kind = isRoutine || isNudge(text) ? 'nudge' : times >= ECHOES ? 'echo' : 'request';
  const asks = kind === 'nudge' ? before?.asks_for_repeats : ASKS_FOR_REPEATS.test(text.slice(0, 1000));
  return asks ? { hash, times, kind, asks_for_repeats: true } : { hash, times, kind };
}
