// JSON is found in any text, so it may be cut short, have line numbers, or be quoted as Python prints it.

const quoted = (quote: string) =>
  String.raw`${quote}[^${quote}\\\n]*(?:\\.[^${quote}\\\n]*)*(?:${quote}(?=[\s,:;.\]})]|$)|\\?(?=\n|$))`;

/** A string where JSON could have one. What stands around it keeps a stray quote from hiding the next. */
export const JSON_STRING = String.raw`(?<![\w\\])(?:${quoted('"')}|${quoted("'")})`;

/** A whole number where JSON could have one, and that is no line number. Shorter ones are counts. */
export const JSON_NUMBER = String.raw`(?<=[\s[,:])\d{4,}(?= *(?:[,\]}\r\n]|$))`;

const STRING_OR_NUMBER = new RegExp(`${JSON_STRING}|(${JSON_NUMBER})`, 'g');
const ESCAPE = /\\(?:u[\da-fA-F]{4}|["'\\/bfnrt])/g;
const CONTROLS: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

function characterOf(escaped: string): string {
  if (escaped.length > 2) return String.fromCharCode(Number.parseInt(escaped.slice(2), 16));
  return CONTROLS[escaped.charAt(1)] ?? escaped.charAt(1);
}

/** The part between a string's quotes. One that was cut short has no closing quote. */
export const insideOf = (token: string): string => token.slice(1, token.at(-1) === token[0] ? -1 : undefined);

/** Each long number and string's inside. Escaped quotes between two belong to a string that lost its head. */
export function* stringsIn(text: string): Generator<{ readonly inside: string; readonly start: number }> {
  let from = 0;
  for (const { 0: token, 1: number, index } of text.matchAll(STRING_OR_NUMBER)) {
    // A user's pattern may be anchored at both ends, and then matches a number only when it is shown alone.
    if (number) {
      yield { inside: number, start: index };
      continue;
    }
    const between = text.slice(from, index);
    if (between.includes('\\"')) yield { inside: between, start: from };
    yield { inside: insideOf(token), start: index + 1 };
    from = index + token.length;
  }
  if (text.includes('\\"', from)) yield { inside: text.slice(from), start: from };
}

export const unescaped = (inside: string): string =>
  inside.includes('\\') ? inside.replace(ESCAPE, characterOf) : inside;

/** Gives a function from a position in the unescaped text to that in `inside`. Positions must not decrease. */
export function escapedPositions(inside: string): (position: number) => number {
  const escapes = inside.matchAll(ESCAPE);
  let next = escapes.next().value;
  let shift = 0;
  return (position) => {
    for (; next && next.index < position + shift; next = escapes.next().value) shift += next[0].length - 1;
    return position + shift;
  };
}
