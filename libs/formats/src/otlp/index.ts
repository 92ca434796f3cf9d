import type { Event, JsonObject } from '@trimtab/events';
import { Output } from '../output.ts';
import { readSpans } from './spans.ts';
import { SpansToEvents } from './to-events.ts';

export { decodeTraceRequest, encodeAnswer } from './protobuf.ts';

/** Reads the export requests that one server receives. */
export class TraceReceiver {
  readonly #converter = new SpansToEvents();

  /** The events of a request, and for each span that could not be taken, the reason. */
  read(request: JsonObject, project: string, maxSpans?: number): { events: Event[]; rejected: string[] } {
    const rejected: string[] = [];
    const output = new Output(({ reason }) => rejected.push(reason));
    this.#converter.add(
      readSpans(request, (reason) => rejected.push(reason), maxSpans),
      project,
      output,
    );
    return { events: output.take(), rejected };
  }
}
