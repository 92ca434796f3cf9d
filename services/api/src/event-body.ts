import { messageOf } from '@trimtab/events';
import { decodeText } from './decode-text.ts';
import { HttpError } from './errors.ts';

/** A JSON value, with its line in JSON Lines or its position in an array, from 1. */
export interface Numbered {
  readonly line: number;
  readonly json: unknown;
}

function invalidJson(line: number | undefined, error: unknown): HttpError {
  return new HttpError(
    400,
    'invalid_json',
    `${line ? `Line ${line}` : 'The body'} is not valid JSON: ${messageOf(error)}`,
    { line },
  );
}

function* jsonLines(text: string, wholeError: unknown): Generator<Numbered> {
  let line = 0;
  for (let start = 0; start < text.length; ) {
    const newline = text.indexOf('\n', start);
    const end = newline < 0 ? text.length : newline;
    const source = text.slice(start, end).trim();
    start = end + 1;
    line++;
    if (source === '') continue;
    let json: unknown;
    try {
      json = JSON.parse(source);
    } catch (error) {
      // A lone brace opens one indented document, whose own error says more.
      throw source === '{' ? invalidJson(undefined, wholeError) : invalidJson(line, error);
    }
    yield { line, json };
  }
}

/** Reads one event, an array or JSON Lines. The content decides which, since clients label them all alike. */
export function splitEventBody(bytes: Buffer): Iterable<Numbered> {
  const text = decodeText(bytes);
  if (!/\S/.test(text))
    throw new HttpError(400, 'invalid_json', 'The body is empty. Send one event, an array or JSON Lines.');
  try {
    const whole: unknown = JSON.parse(text);
    return Array.isArray(whole)
      ? whole.map((json, index) => ({ line: index + 1, json }))
      : [{ line: 1, json: whole }];
  } catch (error) {
    if (/^\s*\[/.test(text)) throw invalidJson(undefined, error);
    return jsonLines(text, error);
  }
}
