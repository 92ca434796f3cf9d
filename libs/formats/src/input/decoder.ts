import { StringDecoder } from 'node:string_decoder';

interface Decoder {
  write(bytes: Uint8Array): string;
  end(): string;
}

const REPLACEMENT = '\ufffd';
const countIn = (text: string, part: string) => text.split(part).length - 1;

/** Bytes in a legacy code page cannot be told apart, so they are replaced, and that is reported once. */
function utf8(onDamage: (reason: string) => void): Decoder {
  const decoder = new StringDecoder('utf8');
  const spelled = Buffer.from(REPLACEMENT).toString('latin1');
  let tail = Buffer.alloc(0);
  let reported = false;
  return {
    write(bytes) {
      const text = decoder.write(bytes);
      // Tools' output often holds the replacement character itself, which is no damage.
      if (!reported && text.includes(REPLACEMENT)) {
        reported =
          countIn(text, REPLACEMENT) > countIn(Buffer.concat([tail, bytes]).toString('latin1'), spelled);
        if (reported)
          onDamage('characters that are not UTF-8, now U+FFFD; save the file as UTF-8 to keep them');
      }
      tail = Buffer.concat([tail, bytes.subarray(-2)]).subarray(-2);
      return text;
    },
    end: () => decoder.end(),
  };
}

/** JSON begins with an ASCII character, so a zero byte gives UTF-16 away even without a byte-order mark. */
export function decoderFor([first, second]: Uint8Array, onDamage: (reason: string) => void): Decoder {
  const little = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const big = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0);
  if (!little && !big) return utf8(onDamage);
  const decoder = new TextDecoder(little ? 'utf-16le' : 'utf-16be');
  return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
}
