import { LinesToEvents, Output, parseLine, type TrajectoryEvent } from '@trimtab/formats';
import { http } from '../remote/http.ts';
import { readSettings } from '../settings.ts';
import { type Channel, SILENT } from '../transport.ts';
import type { TrimtabOptions } from '../trimtab.ts';

/** Sends lines of a log as events, with the ids that importing the log gives them, so doing both counts once. */
export class LineSender {
  readonly #channel: Channel;
  readonly #project: string;
  readonly #output: Output;
  readonly #converter: LinesToEvents;
  #closed: Promise<boolean> | undefined;

  constructor(options: TrimtabOptions) {
    const settings = readSettings(options);
    this.#channel = settings.enabled ? (options.transport ?? http).open(settings) : SILENT;
    this.#project = settings.project;
    this.#output = new Output(({ reason }) => settings.onProblem({ code: 'invalid_event', message: reason }));
    this.#converter = new LinesToEvents(this.#output);
  }

  send(line: string): void {
    this.#converter.add(parseLine(JSON.parse(line)) as TrajectoryEvent);
    for (const event of this.#output.take()) this.#channel.send({ ...event, project: this.#project }, true);
  }

  close(): Promise<boolean> {
    this.#closed ??= this.#channel.close();
    return this.#closed;
  }
}
