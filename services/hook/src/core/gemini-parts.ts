// Qwen Code began as a fork of Gemini CLI, and still shares the form of its tools' results.
import type { JsonObject } from '@trimtab/events';
import { object, objects, partsText } from './fields.ts';

/** The process group is new for every command, and would make each result look like news. */
export const withoutProcessGroup = (output: string) => output.replace(/\nProcess Group PGID: .*$/m, '');

/** What the model was shown of a call, from the parts of its result. */
export function responseText(parts: unknown): string {
  const shown = (part: JsonObject) => {
    const { output, error } = object(object(part.functionResponse).response);
    return partsText(error ?? output ?? part);
  };
  return objects(parts).map(shown).join('\n');
}
