import { fitToJson } from './fit-to-json.ts';

/** Replaces sensitive text with a marker. Pure, and changes nothing when applied twice. */
export type Mask = (text: string) => string;

export interface Span {
  readonly start: number;
  readonly end: number;
  readonly marker: string;
}

/** Reports each stretch of one kind of sensitive text, in time linear in the text's length. */
export type Finder = (text: string, found: (start: number, end: number) => void) => void;

export const MASK_NAME = '[a-z][a-z0-9_-]{0,31}';
const MARKER = new RegExp(`\\[masked ${MASK_NAME}\\]`, 'g');
// A marker can complete a shape beside it, so changed text is looked at again. Only an odd pattern needs more.
const MAX_ROUNDS = 8;

/** Each match of a global pattern. Unlike matchAll, it does not copy the pattern for every short string. */
export function eachMatch(pattern: RegExp, text: string, visit: (match: RegExpExecArray) => void): void {
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) visit(match);
}

/** The match of a sticky pattern at this very place. */
export function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}

/** Joins spans that overlap each other or an earlier marker, and drops those that lie within such a marker. */
function merge(text: string, spans: Span[]): Span[] {
  eachMatch(MARKER, text, ({ 0: marker, index }) => {
    spans.push({ start: index, end: index + marker.length, marker });
  });
  const merged: Span[] = [];
  const isOld = ({ start, end, marker }: Span) =>
    end - start === marker.length && text.startsWith(marker, start);
  spans.sort((a, b) => a.start - b.start || b.end - a.end || Number(isOld(b)) - Number(isOld(a)));
  for (const span of spans) {
    const last = merged.at(-1);
    if (!last || span.start >= last.end) merged.push(span);
    else if (span.end > last.end) merged[merged.length - 1] = { ...last, end: span.end };
  }
  return merged.filter((span) => !isOld(span));
}

function replace(text: string, spans: readonly Span[]): string {
  let result = '';
  let from = 0;
  for (const { start, end, marker } of spans) {
    result += text.slice(from, start) + marker;
    from = end;
  }
  return result + text.slice(from);
}

/** The mask that puts `[masked NAME]` in place of what each named finder reports. */
export function maskFrom(finders: readonly (readonly [name: string, find: Finder])[]): Mask {
  const rules = finders.map(([name, find]) => ({ marker: `[masked ${name}]`, find }));

  function maskOnce(text: string): string {
    const spans: Span[] = [];
    for (const { marker, find } of rules) {
      find(text, (start, end) => end > start && spans.push({ start, end, marker }));
    }
    return spans.length === 0 ? text : replace(text, fitToJson(text, merge(text, spans)));
  }

  return (original) => {
    let text = original;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const masked = maskOnce(text);
      if (masked === text) break;
      text = masked;
    }
    // A span may end between the halves of a surrogate pair.
    return text === original ? text : text.toWellFormed();
  };
}
