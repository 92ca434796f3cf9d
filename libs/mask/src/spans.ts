export interface Span {
  readonly start: number;
  readonly end: number;
  readonly marker: string;
}

/** Reports each stretch of one kind of sensitive text, in time linear in the text's length. */
export type Finder = (text: string, found: (start: number, end: number) => void) => void;

export const MASK_NAME = '[a-z][a-z0-9_-]{0,31}';
const MARKER = new RegExp(`\\[masked ${MASK_NAME}\\]`, 'g');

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
export function merge(text: string, spans: Span[]): Span[] {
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

export function replace(text: string, spans: readonly Span[]): string {
  let result = '';
  let from = 0;
  for (const { start, end, marker } of spans) {
    result += text.slice(from, start) + marker;
    from = end;
  }
  return result + text.slice(from);
}
