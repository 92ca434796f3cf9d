import type { JsonObject } from '@trimtab/events';
import * as pick from '../pick.ts';

const SOURCES: readonly [RegExp, Source][] = [
  [/^(?:agent|assistant|model|ai|bot)$/, 'agent'],
  [/^(?:user|human)$/, 'user'],
  [/^(?:system|developer|tool|environment)$/, 'system'],
];

export type Source = 'agent' | 'user' | 'system';

export function statedSourceOf(step: JsonObject): Source | undefined {
  const stated = pick
    .text(step.source ?? step.role)
    .trim()
    .toLowerCase();
  return SOURCES.find(([spellings]) => spellings.test(stated))?.[1];
}

/** Only the agent's steps may have calls or metrics. */
export const sourceOf = (step: JsonObject): Source =>
  statedSourceOf(step) ?? (step.tool_calls || step.metrics ? 'agent' : 'system');

/** Release 0.1.0 took any other spelling for the system. */
export function releasedSourceOf({ source }: JsonObject): Source {
  if (source === 'agent' || source === 'assistant') return 'agent';
  return source === 'user' ? 'user' : 'system';
}
