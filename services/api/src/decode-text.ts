import { isUtf8 } from 'node:buffer';
import { HttpError } from './errors.ts';

/** UTF-8, or the UTF-16 that Windows shells write. Other bytes are refused rather than stored as U+FFFD. */
export function decodeText(bytes: Buffer): string {
  // JSON begins with an ASCII character, so without a byte-order mark a zero byte gives UTF-16 away.
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || bytes[1] === 0)
    return new TextDecoder('utf-16le').decode(bytes);
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0)
    return new TextDecoder('utf-16be').decode(bytes);
  if (!isUtf8(bytes)) throw new HttpError(400, 'invalid_json', 'The body is not valid UTF-8.');
  return bytes.toString('utf8', bytes[0] === 0xef && bytes[1] === 0xbb ? 3 : 0);
}
