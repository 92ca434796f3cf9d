import type { Event, JsonObject } from '@trimtab/events';
import { Output } from '../output.ts';
import { readLogs } from './logs.ts';
import { readSpans } from './spans.ts';
import { type Batch, SpansToEvents } from './to-events.ts';

export { decodeLogsRequest, decodeStatus, decodeTraceRequest, encodeAnswer } from './protobuf.ts';

/** The events of a request, and for each span or log record that could not be taken, the reason. */
export interface Received {
  readonly events: Event[];
  readonly rejected: string[];
}

/** Reads the export requests that one server receives. */
export class TraceReceiver {
  readonly #converter = new SpansToEvents();

  read(request: JsonObject, project: string, maxSpans?: number): Received {
    const rejected: string[] = [];
    return this.#convert(
      { spans: readSpans(request, (reason) => rejected.push(reason), maxSpans), project },
      rejected,
    );
  }

  /** Most log records give no event at once, but add their content to a span that comes later. */
  readLogs(request: JsonObject, project: string, maxRecords?: number): Received {
    return this.#convert({ logs: readLogs(request, maxRecords), project }, []);
  }

  #convert(batch: Batch, rejected: string[]): Received {
    const output = new Output(({ reason }) => rejected.push(reason));
    this.#converter.add(batch, output);
    return { events: output.take(), rejected };
  }
}
