import { randomUUID } from 'node:crypto';
import { InvalidDataError, parseEvent } from '@trimtab/events';
import { createEventCodec } from '@trimtab/events/avro';
import type { Log } from '@trimtab/log';
import { openKafkaLog } from '@trimtab/log/kafka';
import { type Inline, inline } from '../inline.ts';
import { Api } from '../remote/api.ts';
import { Feedback } from '../remote/feedback.ts';
import { Outbox, type Rejection } from '../remote/outbox.ts';
import type { Transport } from '../transport.ts';
import type { KafkaConnection } from './connection.ts';

export interface KafkaTransportOptions extends KafkaConnection {
  /** Observers in this process that give the feedback. Default: the api if there is a URL, else `inline()`. */
  readonly feedback?: Inline;
}

/** Kafka's sockets keep the process alive, so they are closed when they have been idle this long. */
const IDLE_MS = 5000;

function createWriter(connection: KafkaConnection, project: string) {
  let log: Log | undefined = openKafkaLog(connection);
  const codec = createEventCodec(log.schemas);
  let idle: NodeJS.Timeout | undefined;

  async function disconnect(): Promise<void> {
    clearTimeout(idle);
    const open = log;
    log = undefined;
    await open?.close();
  }

  async function write(lines: readonly string[]): Promise<number | Rejection> {
    clearTimeout(idle);
    try {
      const events = lines.map((line) => parseEvent(JSON.parse(line), { eventId: randomUUID, project }));
      const records = await codec.encode(events);
      log ??= openKafkaLog(connection);
      await log.append('events', records);
      idle = setTimeout(disconnect, IDLE_MS).unref();
      return lines.length;
    } catch (error) {
      await disconnect();
      if (!(error instanceof InvalidDataError)) throw error;
      return lines.length === 1
        ? { index: 0, reason: error.message }
        : write(lines.slice(0, lines.length >> 1));
    }
  }

  return { write, disconnect };
}

/** Writes Avro straight to the events topic, which `trimtab migrate` must have made. */
export function kafka({ feedback: given, ...connection }: KafkaTransportOptions): Transport {
  return {
    open(settings) {
      const writer = createWriter(connection, settings.project);
      const outbox = new Outbox(writer.write, settings);
      // The assessments topic cannot say that an event caused none, so it cannot answer for the call just made.
      const local = given || !settings.url ? (given ?? inline()).open(settings) : undefined;
      const api = new Api(settings);
      const remote = new Feedback(api, outbox, settings);
      return {
        send(event, mayRepeat) {
          outbox.add(event);
          local?.send(event, mayRepeat);
        },
        context: (sessionId) => (local ?? remote).context(sessionId),
        advice: async (sessionId, since, beforeStop) =>
          (local ?? remote).advice?.(sessionId, since, beforeStop),
        flush: () => outbox.flush(),
        async close() {
          remote.close();
          const flushed = await outbox.close();
          api.close();
          await writer.disconnect();
          return flushed;
        },
      };
    },
  };
}
