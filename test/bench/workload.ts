import { execFileSync } from 'node:child_process';
import { appendFileSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { deriveId, type Event, eventToJson, type JsonObject, nowMicros, parseEvent } from '@trimtab/events';
import { ROOT } from '../rig/index.ts';

const CORPUS = join(ROOT, '..', 'shared', 'corpus', 'events');
export const WORKLOAD = existsSync(CORPUS) ? 'the corpus of real runs' : 'generated runs';

/** The JSON lines of one session. */
export type Run = readonly string[];

function corpusRuns(): Run[] {
  const archives = readdirSync(CORPUS).filter((name) => name.endsWith('.jsonl.xz'));
  const text = execFileSync('xz', ['-dc', ...archives], { cwd: CORPUS, maxBuffer: 2 ** 30 });
  const runs = new Map<string, string[]>();
  for (let start = 0, end = text.indexOf(10); end > 0; start = end + 1, end = text.indexOf(10, start)) {
    const line = text.toString('utf8', start, end);
    const { session_id } = JSON.parse(line);
    if (!runs.get(session_id)?.push(line)) runs.set(session_id, [line]);
  }
  // In an order that mixes the families, and is the same every time.
  return [...runs]
    .map(([id, run]) => ({ order: deriveId(id), run }))
    .sort((a, b) => (a.order < b.order ? -1 : 1))
    .map(({ run }) => run);
}

/** Runs of about the corpus's sizes: 15 events of 600 bytes, with some failures and repeats. */
function generatedRuns(): Run[] {
  return Array.from({ length: 7000 }, (_, run) => {
    const calls = Array.from({ length: 3 + (run % 9) }, (_, call) => {
      const seed = run * 16 + (run % 3 === 0 ? call % 2 : call);
      const lines = Array.from(
        { length: 1 + (seed % 7) ** 2 },
        (_, line) => `${line}: return ${deriveId(seed, line)}(request, settings)`,
      );
      const params = { command: `sed -n 1,${lines.length}p src/module_${seed}.py` };
      return [
        {
          type: 'llm_called',
          iteration: call + 1,
          model: 'gpt-4o',
          prompt_tokens: 2000 + call * 400,
          completion_tokens: 90,
        },
        {
          type: 'tool_invoked',
          iteration: call + 1,
          name: 'bash',
          params,
          output: lines.join('\n'),
          success: seed % 5 > 0,
        },
      ];
    });
    const events = [
      { type: 'session_started', agent_id: 'coder', task: `Fix the failing test in src/module_${run}.py` },
      ...calls.flat(),
      { type: 'session_ended' },
    ];
    return events.map((event) => JSON.stringify({ ...event, session_id: `run-${run}` }));
  });
}

let loaded: Run[] | undefined;

export function runs(): Run[] {
  loaded ??= existsSync(CORPUS) ? corpusRuns() : generatedRuns();
  return loaded;
}

/** Events of `width` sessions that take turns, the worst order for batching. When one ends, another takes its place. */
export function* interleaved(width: number, count: number, prefix = 's'): Generator<Event> {
  const parsed = runs().map((run) => run.map((line) => parseEvent(JSON.parse(line), { eventId: () => '' })));
  const startMicros = nowMicros() - count * 5000;
  let started = 0;
  const begin = () => ({
    events: parsed[started % parsed.length] as Event[],
    session_id: `${prefix}-${deriveId(started++)}`,
    at: 0,
  });
  const slots = Array.from({ length: width }, begin);
  for (let index = 0; index < count; index++) {
    let slot = slots[index % width] as ReturnType<typeof begin>;
    if (slot.at === slot.events.length) {
      slot = begin();
      slots[index % width] = slot;
    }
    const event = slot.events[slot.at++] as Event;
    yield {
      ...event,
      session_id: slot.session_id,
      event_id: crypto.randomUUID(),
      timestamp: startMicros + index * 5000,
    };
  }
}

export function* inChunks<T>(items: Iterable<T>, size: number): Generator<T[]> {
  let chunk: T[] = [];
  for (const item of items) {
    if (chunk.push(item) < size) continue;
    yield chunk;
    chunk = [];
  }
  if (chunk.length > 0) yield chunk;
}

export function writeEvents(path: string, events: Iterable<Event>): void {
  for (const chunk of inChunks(events, 10_000))
    appendFileSync(path, chunk.map((event) => `${JSON.stringify(eventToJson(event))}\n`).join(''));
}

/** Tool calls alone, for a session that goes on for as long as is needed. */
export function toolCalls() {
  return runs()
    .flat()
    .map((line) => JSON.parse(line))
    .filter(({ type }) => type === 'tool_invoked') as {
    name: string;
    params: JsonObject;
    output: string;
    success?: boolean;
  }[];
}
