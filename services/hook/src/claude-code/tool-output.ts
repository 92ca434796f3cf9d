import { digest, inLetters } from '@trimtab/formats/hook-ids';
import { object, text } from '../core/fields.ts';

/** As near as a tool's structured response allows, the text that the model was shown. */
export function toolOutput(response: unknown): string {
  if (typeof response === 'string') return response;
  if (Array.isArray(response)) return response.map(toolOutput).join('\n');
  const { stdout, stderr, file, type, text: words, content } = object(response);
  if (typeof stdout === 'string') return [stdout, text(stderr)].filter(Boolean).join('\n');
  if (type === 'text' && typeof (words ?? object(file).content) === 'string')
    return String(words ?? object(file).content);
  if (Array.isArray(content)) return toolOutput(content);
  if (type === 'image' || type === 'pdf' || type === 'document')
    return `[${type} ${inLetters(digest(JSON.stringify(response)))}]`;
  // An edit's response holds the whole file, which the model never sees.
  return JSON.stringify(response, (key, value) => (key === 'originalFile' ? undefined : value)) ?? '';
}
