import { isUtf8 } from 'node:buffer';
import { HttpError } from '../http-error.ts';

/** JSON begins with an ASCII character, so without a byte-order mark a zero byte gives UTF-16 away. */
function utf16Decoder([first, second]: Buffer) {
  if ((first === 0xff && second === 0xfe) || second === 0) return new TextDecoder('utf-16le');
  return (first === 0xfe && second === 0xff) || first === 0 ? new TextDecoder('utf-16be') : undefined;
}

/** UTF-8, or the UTF-16 that Windows shells write. Other bytes are refused rather than stored as U+FFFD. */
export function decodeText(bytes: Buffer): string {
  const utf16 = utf16Decoder(bytes);
  if (utf16) return utf16.decode(bytes);
  if (!isUtf8(bytes)) throw new HttpError(400, 'invalid_json', 'The body is not valid UTF-8.');
  return bytes.toString('utf8', bytes[0] === 0xef && bytes[1] === 0xbb ? 3 : 0);
}

/** Decodes a body chunk by chunk, well enough to see JSON's punctuation. Other characters may come out wrong. */
export function punctuationDecoder(): (chunk: Buffer) => string {
  let head = Buffer.alloc(0);
  let decode: ((chunk: Buffer) => string) | undefined;
  return (chunk) => {
    if (decode) return decode(chunk);
    // A gzip member may end after one byte, and it takes two to tell the encoding.
    head = Buffer.concat([head, chunk]);
    if (head.length < 2) return '';
    const utf16 = utf16Decoder(head);
    decode = (bytes) => (utf16 ? utf16.decode(bytes, { stream: true }) : bytes.toString('latin1'));
    return decode(head);
  };
}
