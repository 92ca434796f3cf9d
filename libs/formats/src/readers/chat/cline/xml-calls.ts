import type { Call } from '../../transcript.ts';

// Without native tool calls, the model writes `<tool><param>value</param></tool>` in its text. That is not XML:
// nothing in it is escaped. Each fork has tools of its own, so a tool is known by its shape, not from a list.

const OPENING = /<(think(?:ing)?)>|<([a-z]{1,40}(?:_[a-z]{1,40}){1,5}|condense)>(?=\s*<(?:\w{1,64}>|\/\2>))/g;
const PARAMETER = /<(\w{1,64})>/g;
/** These hold the text of a file, which may have the closing tag in it. */
const FILE_TEXTS = new Set(['content', 'diff']);

function paramsOf(body: string): Record<string, string> {
  const params = new Map<string, string>();
  const opening = new RegExp(PARAMETER);
  for (let match = opening.exec(body); match; match = opening.exec(body)) {
    const name = match[1] as string;
    const closing = `</${name}>`;
    const found = FILE_TEXTS.has(name) ? body.lastIndexOf(closing) : body.indexOf(closing, opening.lastIndex);
    const end = found < opening.lastIndex ? body.length : found;
    params.set(name, body.slice(opening.lastIndex, end).trim());
    opening.lastIndex = end + closing.length;
  }
  return Object.fromEntries(params);
}

/** Takes the text of a reply apart. What is never closed runs to the end. */
export function parseReply(reply: string): { words: string; thoughts: string; calls: Call[] } {
  const [words, thoughts, calls]: [string[], string[], Call[]] = [[], [], []];
  const opening = new RegExp(OPENING);
  let start = 0;
  for (let match = opening.exec(reply); match; match = opening.exec(reply)) {
    const [, thinking, name] = match;
    const closing = `</${thinking ?? name}>`;
    const found = reply.indexOf(closing, opening.lastIndex);
    const end = found < 0 ? reply.length : found;
    const body = reply.slice(opening.lastIndex, end);
    words.push(reply.slice(start, match.index).trim());
    if (thinking) thoughts.push(body.trim());
    else calls.push({ name, params: paramsOf(body) });
    start = end + closing.length;
    opening.lastIndex = start;
  }
  words.push(reply.slice(start).trim());
  return { words: words.filter(Boolean).join('\n'), thoughts: thoughts.join('\n'), calls };
}
