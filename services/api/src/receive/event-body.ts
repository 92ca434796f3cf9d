import { JsonBudget, messageOf, TooLargeError } from '@trimtab/events';
import { HttpError } from '../http-error.ts';
import { as413, MAX_BODY_JSON, readBody, type Upload } from './body.ts';
import { decodeText, punctuationDecoder } from './decode-text.ts';

const MAX_EVENTS = 100_000;
const NEWLINE = 10;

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
  let line = 1;
  let counted = 0;
  for (const { 0: filled, index } of text.matchAll(/\S[^\n]*/g)) {
    for (; counted < index; counted++) if (text.charCodeAt(counted) === NEWLINE) line++;
    counted += filled.length;
    const source = filled.trimEnd();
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

/** The content decides between one event, an array and JSON Lines, since clients label them all alike. */
function splitEventBody(bytes: Buffer): Iterable<Numbered> {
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

/** The events of a request, not yet checked. One that holds too much is refused before any of it is parsed. */
export async function readEventBody(upload: Upload): Promise<Iterable<Numbered>> {
  const budget = new JsonBudget(MAX_BODY_JSON);
  const decode = punctuationDecoder();
  function count(chunk: Buffer): void {
    budget.write(decode(chunk));
    if (budget.records > MAX_EVENTS)
      throw new TooLargeError(`A request may hold at most ${MAX_EVENTS} events.`);
  }
  try {
    return splitEventBody(await readBody(upload, count));
  } catch (error) {
    throw as413(error);
  }
}
