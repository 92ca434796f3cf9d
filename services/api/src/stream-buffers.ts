import { PassThrough } from 'node:stream';

export interface BufferLimits {
  /** What one reader may leave unread. */
  readonly streamBytes: number;
  /** What all readers together may. */
  readonly totalBytes: number;
}

/** The buffers of all open streams. A reader that is cut off can connect again, and ask for what it missed. */
export function createStreamBuffers({ streamBytes, totalBytes }: BufferLimits) {
  const streams = new Set<PassThrough>();
  let isChecked = false;

  /** Those furthest behind go first, so a reader that keeps up never pays for one that has stalled. */
  function closeSlowest(): void {
    let total = 0;
    for (const stream of [...streams].sort((a, b) => a.writableLength - b.writableLength)) {
      total += stream.writableLength;
      if (total > totalBytes) stream.destroy();
    }
  }

  return {
    open(): PassThrough {
      const stream = new PassThrough();
      streams.add(stream);
      return stream.on('close', () => streams.delete(stream));
    },

    write(stream: PassThrough, data: string | Buffer): void {
      // Once for each turn of the event loop, and before its writes, which no reader has had time to take.
      if (!isChecked) {
        closeSlowest();
        isChecked = true;
        setImmediate(() => {
          isChecked = false;
        });
      }
      if (stream.writableLength > streamBytes) stream.destroy();
      else if (stream.writable) stream.write(data);
    },
  };
}
