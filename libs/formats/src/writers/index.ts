import { type Event, eventToJson, sessionKey, UsageError } from '@trimtab/events';
import { EventsToLines } from '../jsonl-log/from-events.ts';
import { lineToJson } from '../jsonl-log/line.ts';
import { FILE_LIMITS } from '../limits.ts';
import { type SessionTree, toAtif } from './atif.ts';

export const OUTPUT_FORMATS = ['events', 'jsonl-log', 'atif'] as const;
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

type Batches = AsyncIterable<readonly Event[]>;

const MAX_DEPTH = 32;

const jsonLines = (values: readonly unknown[]) =>
  values.map((value) => `${JSON.stringify(value)}\n`).join('');

async function* writeLog(batches: Batches): AsyncGenerator<string> {
  const converter = new EventsToLines();
  for await (const events of batches)
    yield jsonLines(events.flatMap((event) => converter.add(event)).map(lineToJson));
}

interface Run {
  readonly tree: SessionTree;
  readonly keys: string[];
  length: number;
  ended: boolean;
}

/** One run is one indented document. Several are one document a line. */
async function* writeAtif(batches: Batches): AsyncGenerator<string> {
  const sessions = new Map<string, { tree: SessionTree; run: Run; depth: number }>();
  const runs = new Set<Run>();
  let held = 0;
  let written = false;

  function open(event: Event, key: string) {
    const parent = sessions.get(sessionKey({ ...event, session_id: event.parent_session_id ?? '' }));
    const above = parent && parent.depth < MAX_DEPTH ? parent : undefined;
    const tree: SessionTree = { events: [], children: [] };
    const run: Run = above?.run ?? { tree, keys: [], length: 0, ended: false };
    const session = { tree, run, depth: above ? above.depth + 1 : 0 };
    above?.tree.children.push(tree);
    run.keys.push(key);
    runs.add(run);
    sessions.set(key, session);
    return session;
  }

  for await (const events of batches) {
    for (const event of events) {
      const key = sessionKey(event);
      const { tree, run } = sessions.get(key) ?? open(event, key);
      const { length } = JSON.stringify(event);
      tree.events.push(event);
      run.length += length;
      run.ended ||= event.type === 'session_ended' && tree === run.tree;
      held += length;
    }
    if (held <= FILE_LIMITS.atifLength) continue;
    for (const run of runs) {
      if (!run.ended) continue;
      yield jsonLines([toAtif(run.tree)]);
      for (const key of run.keys) sessions.delete(key);
      runs.delete(run);
      held -= run.length;
      written = true;
    }
    if (held > FILE_LIMITS.atifLength) {
      throw new UsageError(
        `ATIF is written a whole session at a time, and the sessions under way hold more than ${FILE_LIMITS.atifLength} characters. Choose one session, or write events or jsonl-log.`,
      );
    }
  }
  const indent = written || runs.size > 1 ? undefined : 2;
  for (const { tree } of runs) yield `${JSON.stringify(toAtif(tree), undefined, indent)}\n`;
}

/** Events as the text of a file, in pieces. */
export async function* writeEvents(batches: Batches, format: OutputFormat): AsyncGenerator<string> {
  if (format === 'atif') yield* writeAtif(batches);
  else if (format === 'jsonl-log') yield* writeLog(batches);
  else for await (const events of batches) yield jsonLines(events.map(eventToJson));
}
