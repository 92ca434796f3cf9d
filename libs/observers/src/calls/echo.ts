import { HEADING } from '../wording.ts';

const MAX_ECHOES = 16;
const SECTION = /^### .{1,64} \[(?:info|caution|warning)\]$/;
const OWN_LINE = /^(?:$|_Generated after tool call #|\*\*.{1,64}\*\*:)/;
/** A rule or tag that a host puts around the feedback. */
const WRAPPER = /^(?:|[-=]{3,}|<\/?[\w -]{1,40}>|\[\/?(?:trimtab|feedback|system)[\w -]{0,30}\]:?)$/i;

/** Removes our own context block, which hosts append to results and which changes as a loop goes on. */
export function withoutEcho(output: string): string {
  let text = output;
  for (let echoes = 0; echoes < MAX_ECHOES; echoes++) {
    const start = text.indexOf(HEADING);
    if (start < 0) break;
    const rest = text.slice(start + HEADING.length);
    text = rest.startsWith('\\n')
      ? cutFromJson(text.slice(0, start), rest)
      : cutLines(text.slice(0, start), rest);
  }
  return text;
}

/** Inside a JSON string the block runs to the closing quote. */
function cutFromJson(before: string, rest: string): string {
  let end = 0;
  while (end < rest.length && rest[end] !== '"') end += rest[end] === '\\' ? 2 : 1;
  const head = trimWrappers(before.split('\\n')).join('\\n');
  // A field that held nothing else goes too, since results without feedback lack it.
  const field = /,\s?"\w{1,40}":\s?"$/.exec(head.slice(-50));
  return field ? head.slice(0, -field[0].length) + rest.slice(end + 1) : head + rest.slice(end);
}

function cutLines(before: string, rest: string): string {
  const lines = rest.split('\n');
  let expecting: 'summary' | 'suggestions' | undefined;
  let fence = '';
  let afterObservation = false;
  let end = 0;
  for (; end < lines.length; end++) {
    const line = (lines[end] as string).trim();
    if (fence) fence = line === fence ? '' : fence;
    else if (afterObservation && /^`{3,}$/.test(line)) fence = line;
    else if (SECTION.test(line)) expecting = 'summary';
    else if (line === '**Suggestions**:') expecting = 'suggestions';
    else if (expecting === 'summary') expecting = line ? undefined : expecting;
    else if (OWN_LINE.test(line)) expecting = undefined;
    else if (expecting !== 'suggestions' || !line.startsWith('- ')) break;
    afterObservation = line.startsWith('**');
  }
  const after = trimWrappers(lines.slice(end).reverse()).reverse();
  return [...trimWrappers(before.split('\n')), ...after].join('\n');
}

function trimWrappers(lines: string[]): string[] {
  return lines.slice(0, lines.findLastIndex((line) => !WRAPPER.test(line.trim())) + 1);
}
