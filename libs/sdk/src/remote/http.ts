import type { Transport } from '../transport.ts';
import { Api, Refusal } from './api.ts';
import { Feedback } from './feedback.ts';
import { Outbox, type Rejection } from './outbox.ts';

async function post(api: Api, lines: readonly string[]): Promise<number | Rejection> {
  try {
    await api.request('/v1/events', 202, `[${lines.join(',')}]`);
    return lines.length;
  } catch (error) {
    if (!(error instanceof Refusal) || error.status >= 500) throw error;
    const index = (error.line ?? 0) - 1;
    if (index in lines) return { index, reason: error.message };
    // Any other refusal, such as of a key, is no fault of these events, so they are kept.
    if (error.status !== 413) throw error;
    if (lines.length === 1) return { index: 0, reason: error.message };
    return post(api, lines.slice(0, lines.length >> 1));
  }
}

export const http: Transport = {
  open(settings) {
    const api = new Api(settings);
    const outbox = new Outbox((lines) => post(api, lines), settings);
    const feedback = new Feedback(api, outbox, settings);
    return {
      send: (event) => outbox.add(event),
      context: (sessionId) => feedback.context(sessionId),
      advice: (sessionId, since, beforeStop) => feedback.advice(sessionId, since, beforeStop),
      flush: () => outbox.flush(),
      async close() {
        feedback.close();
        const flushed = await outbox.close();
        api.close();
        return flushed;
      },
    };
  },
};
