import { EventSourceParserStream } from 'eventsource-parser/stream';
import { useEffect, useState, useSyncExternalStore } from 'react';
import { cache, noteRefusal } from './cache.ts';
import { request } from './client.ts';

export type Connection = 'connecting' | 'live' | 'lost';

const TICK_MS = 1000;
const RECONNECT_MS = 2000;
/** The stream follows the log, and the warehouse trails it. So a session is read again after each of these ticks. */
const REFRESH_AT_TICKS = [0, 1, 3, 10];

/** Refreshes the queries whose key begins `['live', null]`, or `['live', id]` for a session with news. */
function createRefresher() {
  const ages = new Map<string | null, number>();
  const timer = setInterval(() => {
    for (const [id, age] of ages) {
      const queryKey = ['live', id];
      if (REFRESH_AT_TICKS.includes(age)) {
        // An answer that is on its way may predate the news, so the refresh waits for it.
        if (cache.isFetching({ queryKey })) continue;
        void cache.invalidateQueries({ queryKey });
      }
      if (age === REFRESH_AT_TICKS.at(-1)) ages.delete(id);
      else ages.set(id, age + 1);
    }
  }, TICK_MS);
  return {
    markChanged(ids: readonly string[]) {
      for (const id of [null, ...ids]) ages.set(id, 0);
    },
    stop: () => clearInterval(timer),
  };
}

async function listen(signal: AbortSignal, onOpen: () => void, markChanged: (ids: string[]) => void) {
  const { body } = await request('/v1/stream', { signal });
  onOpen();
  await body
    ?.pipeThrough(new TextDecoderStream())
    .pipeThrough(new EventSourceParserStream())
    .pipeTo(
      new WritableStream({
        write({ event, data }) {
          if (event === 'activity') markChanged(JSON.parse(data).session_ids);
          if (event === 'assessment') markChanged([JSON.parse(data).session_id]);
        },
      }),
    );
}

function onVisibilityChange(listener: () => void) {
  document.addEventListener('visibilitychange', listener);
  return () => document.removeEventListener('visibilitychange', listener);
}

/** Keeps what is on the page current. It reads with fetch, since EventSource cannot send a key. */
export function useLiveUpdates(): Connection {
  const [connection, setConnection] = useState<Connection>('connecting');
  // A browser has six connections to a server, so tabs that are not in view give theirs up.
  const visible = useSyncExternalStore(onVisibilityChange, () => !document.hidden);
  useEffect(() => {
    if (!visible) return;
    const abort = new AbortController();
    const refresher = createRefresher();
    function onOpen() {
      setConnection('live');
      // The stream has no past, so whatever was read before it opened is read again.
      void cache.invalidateQueries({
        predicate: ({ queryKey, state }) => queryKey[0] === 'live' || state.status === 'error',
      });
    }
    void (async () => {
      while (!abort.signal.aborted) {
        await listen(abort.signal, onOpen, refresher.markChanged).catch(noteRefusal);
        if (!abort.signal.aborted) setConnection('lost');
        await new Promise((resolve) => setTimeout(resolve, RECONNECT_MS));
      }
    })();
    return () => {
      abort.abort();
      refresher.stop();
    };
  }, [visible]);
  return connection;
}
