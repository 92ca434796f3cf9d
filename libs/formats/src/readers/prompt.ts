import type { FIRST_READ_AS } from '../content-id.ts';
import type { Transcript } from './transcript.ts';

export interface Prompt {
  readonly content: string;
  /** Typed while the agent worked, so the turn goes on. */
  readonly isMidTurn?: boolean;
  readonly hookId?: string;
  readonly [FIRST_READ_AS]?: object;
}

/** Adds what a user typed. Unlike `Transcript.say`, it leaves the turn to be named by its number. */
export function addPrompt(
  transcript: Transcript,
  { isMidTurn, ...prompt }: Prompt,
  key = transcript.key,
): void {
  if (!prompt.content.trim()) return;
  transcript.start(prompt.content);
  if (!isMidTurn) transcript.endTurn();
  transcript.add({ type: 'message', role: 'user', ...prompt }, key);
}
