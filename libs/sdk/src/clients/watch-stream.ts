import { isJsonObject, type JsonObject } from '@trimtab/events';
import { createParser, type EventSourceMessage } from 'eventsource-parser';
import { parsed } from './api.ts';

export interface StreamWatcher {
  /** False leaves the event out of the stream. */
  onEvent(data: JsonObject): boolean;
  /** The stream has ended, broken off or been given up. */
  onClose(): void;
}

function spelled({ event, data }: EventSourceMessage): string {
  return `${event ? `event: ${event}\n` : ''}data: ${data.replaceAll('\n', '\ndata: ')}\n\n`;
}

/** The same server-sent events, each shown to the watcher before the client reads it. */
export function watchStream(
  source: ReadableStream<Uint8Array>,
  { onEvent, onClose }: StreamWatcher,
): ReadableStream<Uint8Array> {
  const reader = source.getReader();
  const decoder = new TextDecoder();
  let ready = '';
  const parser = createParser({
    onComment: (comment) => (ready += `: ${comment}\n\n`),
    onEvent(message) {
      const data = parsed(message.data);
      if (message.data === '[DONE]') onClose();
      if (!isJsonObject(data) || onEvent(data)) ready += spelled(message);
    },
  });
  // A client that is aborted stops reading, and does not cancel.
  reader.closed.catch(onClose);

  return new ReadableStream({
    async pull(controller) {
      let ended = false;
      while (!ready && !ended) {
        const { done, value } = await reader.read();
        ended = done;
        // The clients take a last event that lacks its blank line.
        parser.feed(done ? '\n\n' : decoder.decode(value, { stream: true }));
      }
      if (ended) onClose();
      if (ready) controller.enqueue(Buffer.from(ready));
      ready = '';
      if (ended) controller.close();
    },
    cancel(reason) {
      onClose();
      return reader.cancel(reason);
    },
  });
}
