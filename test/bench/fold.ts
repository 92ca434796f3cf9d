import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Event } from '@trimtab/events';
import type { SessionState } from '@trimtab/observers';
import { build } from 'tsdown';
import { median, perSecond, type Row, times } from './rows.ts';
import { inScratchFolder } from './scratch.ts';
import { runs, toolCalls } from './workload.ts';

const ROUNDS = 7;
const WINDOW = 100;

function elapsedMs(work: () => void): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** Bundled as it is shipped, since tsx slows down every inner function to keep its name. */
function loadFold() {
  return inScratchFolder(async (outDir) => {
    const entry = fileURLToPath(new URL('fold-entry.ts', import.meta.url));
    await build({
      entry,
      outDir,
      config: false,
      dts: false,
      logLevel: 'silent',
      deps: { alwaysBundle: [/./], onlyBundle: false },
    });
    const { createFold, createPrice, parseEvent }: typeof import('./fold-entry.ts') = await import(
      pathToFileURL(join(outDir, 'fold-entry.mjs')).href
    );
    const fold = createFold({ price: createPrice() });
    const plainFold = createFold({ price: createPrice(), lessons: false });
    return {
      folds: [fold, plainFold],
      read: (json: unknown) => parseEvent(json, { eventId: () => 'e' }),
      foldAll(
        events: readonly Event[],
        start: SessionState = fold.initial(events[0] as Event),
      ): SessionState {
        let state = start;
        for (const event of events) state = fold.step(state, event).state;
        return state;
      },
    };
  });
}

type Loaded = Awaited<ReturnType<typeof loadFold>>;

function againstParsing({ read, foldAll }: Loaded): Row {
  const lines = runs().flat();
  const [parsing, folding]: [number[], number[]] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    parsing.push(
      elapsedMs(() => {
        for (const line of lines) JSON.parse(line);
      }),
    );
    // Fresh strings each round, since V8 remembers a string's hash.
    const sessions = runs().map((run) => run.map((line) => read(JSON.parse(line))));
    folding.push(
      elapsedMs(() => {
        for (const events of sessions) foldAll(events);
      }),
    );
  }
  const ratio = median(folding) / median(parsing);
  const rate = (durations: number[]) => perSecond((lines.length / median(durations)) * 1000);
  return {
    measure: 'Inline fold',
    ours: rate(folding),
    baseline: `JSON.parse: ${rate(parsing)}`,
    result: `${times(ratio)} its time`,
    target: '≤ 6×',
    met: ratio <= 6,
  };
}

/** The same calls are folded into a session of 100 calls and into one of 100,000. */
function lateAgainstEarly({ read, foldAll }: Loaded): Row {
  const calls = toolCalls();
  const stretch = (from: number, length: number) =>
    Array.from({ length }, (_, at) =>
      read({ ...calls[(from + at) % calls.length], session_id: 'long', iteration: undefined }),
    );
  const [young, old] = [foldAll(stretch(99_900, 100)), foldAll(stretch(0, 100_000))];
  let [youngMs, oldMs] = [0, 0];
  for (let round = 0; round < 600; round++) {
    const [first, second] = [stretch(round * WINDOW, WINDOW), stretch(round * WINDOW, WINDOW)];
    const timeYoung = () => {
      youngMs += elapsedMs(() => foldAll(first, young));
    };
    const timeOld = () => {
      oldMs += elapsedMs(() => foldAll(second, old));
    };
    for (const time of round % 2 ? [timeYoung, timeOld] : [timeOld, timeYoung]) time();
  }
  const each = (total: number) => `${((total / 600 / WINDOW) * 1000).toFixed(1)} µs`;
  const ratio = oldMs / youngMs;
  return {
    measure: "A session's 100,000th call",
    ours: each(oldMs),
    baseline: `its 100th: ${each(youngMs)}`,
    result: times(ratio),
    target: 'the same (≤ 1.1×)',
    met: ratio <= 1.1,
  };
}

/** Runs in which no call fails or prints an error, with lessons and without. */
function withoutErrors({ read, folds }: Loaded): Row {
  const foldWith = (fold: Loaded['folds'][number], events: readonly Event[]) => {
    let state = fold.initial(events[0] as Event);
    let hasError = false;
    for (const event of events) {
      state = fold.step(state, event).state;
      hasError ||= Boolean(state.window.calls.at(-1)?.error_hash);
    }
    return hasError;
  };
  const sessions = runs()
    .map((run) => run.map((line) => read(JSON.parse(line))))
    .filter((events) => !folds.some((fold) => foldWith(fold, events)));
  const taken = folds.map((fold) => ({ fold, durations: [] as number[] }));
  for (let round = 0; round < 4 * ROUNDS; round++)
    for (const { fold, durations } of round % 2 ? taken.toReversed() : taken)
      durations.push(elapsedMs(() => void sessions.map((events) => foldWith(fold, events))));
  const [on = 0, off = 0] = taken.map(({ durations }) => (median(durations) * 1000) / sessions.flat().length);
  return {
    measure: 'Folding a step without an error',
    ours: `${on.toFixed(1)} µs`,
    baseline: `with lessons off: ${off.toFixed(1)} µs`,
    result: times(on / off),
    target: 'the same (≤ 1.05×)',
    met: on / off <= 1.05,
  };
}

export async function measureFold(): Promise<Row[]> {
  const fold = await loadFold();
  return [againstParsing(fold), lateAgainstEarly(fold), withoutErrors(fold)];
}
