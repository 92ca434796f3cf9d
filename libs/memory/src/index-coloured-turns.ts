import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Micros, SessionRef } from '@trimtab/events';
import { markersIn, type Warehouse } from '@trimtab/warehouse';
import type { TurnRecord } from './examples.ts';
import { turnContent } from './keywords/contents.ts';
import { type DocPostings, postingsOf } from './keywords/postings.ts';
import { termOfSlot } from './keywords/slots.ts';
import { eraseAgain } from './trajectory-writer.ts';

const DONE = 'coloured-turns-indexed';
const TURNS_PER_READ = 200;

interface Row extends SessionRef {
  readonly doc: number;
  readonly received_at: Micros;
  readonly record: string;
}

/** The postings of the words that were glued to a colour code. The turn has its others already. */
function missingPostings({ record, ...source }: Row): DocPostings {
  const turn: TurnRecord = JSON.parse(record);
  const had = new Set(postingsOf(source, turnContent(turn, turn.content)).slots.map(termOfSlot));
  const all = postingsOf(source, turnContent(turn));
  const isMissing = (_: number, at: number) => !had.has(termOfSlot(all.slots[at] as number));
  return { ...all, slots: all.slots.filter(isMissing), frequencies: all.frequencies.filter(isMissing) };
}

/** Release 0.1.0 indexed colour codes as parts of words. This adds the words, once, and is safe to repeat. */
export async function indexColouredTurns(warehouse: Warehouse, signal?: AbortSignal): Promise<void> {
  const markers = markersIn(warehouse);
  if (await markers.read(DONE)) return;
  for (let last: Pick<Row, 'project' | 'doc'> | undefined = { project: '', doc: 0 }; last; ) {
    signal?.throwIfAborted();
    const rows: Row[] = await warehouse.query<Row>(
      `SELECT project, doc, session_id, toUnixTimestamp64Micro(t.received_at) AS received_at, record
       FROM indexed_turns AS t
       WHERE (project > {project:String} OR project = {project:String} AND doc > {doc:UInt64})
         AND multiSearchAnyCaseInsensitive(record, {escapes:Array(String)})
       ORDER BY project, doc LIMIT ${TURNS_PER_READ}`,
      { project: last.project, doc: last.doc, escapes: ['\\u001b', '\\x1b', '\\033'] },
    );
    const postings: DocPostings[] = [];
    for (const row of rows) {
      postings.push(missingPostings(row));
      await nextTurn();
    }
    await warehouse.insert('new_postings', postings);
    await eraseAgain(warehouse, rows);
    last = rows.at(-1);
  }
  await markers.write(DONE, 'yes');
}
