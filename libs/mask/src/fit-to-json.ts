import type { Span } from './spans.ts';

function isJsonText(text: string): boolean {
  if (!/^\s*[[{"]/.test(text)) return false;
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Where the character that is spelled at `at` inside a string ends. */
const nextCharacter = (text: string, at: number) =>
  at + (text[at] !== '\\' ? 1 : text[at + 1] === 'u' ? 6 : 2);

/**
 * In JSON text, narrows ordered spans to the insides of strings, widens them to whole escapes, and turns a
 * number that one touches into a string, so that the text still parses. Other text keeps its spans.
 */
export function fitToJson(text: string, spans: readonly Span[]): readonly Span[] {
  if (spans.length === 0 || !isJsonText(text)) return spans;
  const fitted: Span[] = [];
  let next = 0;

  function touching(start: number, end: number): Span | undefined {
    while ((spans[next]?.end ?? Number.POSITIVE_INFINITY) <= start) next++;
    const span = spans[next];
    return span && span.start < end ? span : undefined;
  }

  function fitString(open: number): number {
    let previous: Span | undefined;
    let at = open + 1;
    for (let end = nextCharacter(text, at); text[at] !== '"'; at = end, end = nextCharacter(text, at)) {
      const span = touching(at, end);
      if (span)
        fitted.push({
          start: span === previous ? (fitted.pop() as Span).start : at,
          end,
          marker: span.marker,
        });
      previous = span;
    }
    return at + 1;
  }

  const token = /"|-?\d[\d.eE+-]*/g;
  for (let match = token.exec(text); match && next < spans.length; match = token.exec(text)) {
    if (match[0] === '"') token.lastIndex = fitString(match.index);
    else {
      const span = touching(match.index, token.lastIndex);
      if (span) fitted.push({ start: match.index, end: token.lastIndex, marker: `"${span.marker}"` });
    }
  }
  return fitted;
}
