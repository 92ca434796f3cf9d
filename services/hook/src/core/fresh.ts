import type { Notes } from './notes.ts';

/** The block's heading, then one section for each observer. Quoted output inside a fence is never a heading. */
function split(context: string): string[] {
  const parts: string[][] = [[]];
  let fence: string | undefined;
  for (const line of context.split('\n')) {
    if (fence) fence = line === fence ? undefined : fence;
    else if (/^`{3,}$/.test(line)) fence = line;
    else if (line.startsWith('### ')) parts.push([]);
    parts.at(-1)?.push(line);
  }
  return parts.map((lines) => lines.join('\n').trimEnd());
}

/** The block without the sections that were given before: the agent keeps each in the conversation. */
export function freshPart(context: string, notes: Notes): string {
  const [heading, ...sections] = split(context);
  notes.clear('shown', sections);
  const fresh: string[] = [];
  for (const section of sections) {
    const isNew = notes.mark('shown', section);
    if (isNew) fresh.push(section);
  }
  return fresh.length > 0 ? [heading, ...fresh].join('\n\n') : '';
}
