import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type Database from 'libsql';
import { object } from '../pick.ts';
import { UnknownFormatError, unreadable } from './errors.ts';
import { parseJson } from './records.ts';

const BUSY_TIMEOUT_MS = 5000;

// The same database holds opencode's credentials, so no other table is read.
const TABLES = "SELECT name FROM sqlite_master WHERE type = 'table'";
const SESSIONS = 'SELECT id, parent_id, time_created FROM session ORDER BY time_created, id';
// As bytes, since the driver cannot take text that is not UTF-8.
const MESSAGES =
  'SELECT id, CAST(data AS BLOB) AS data FROM message WHERE session_id = ? ORDER BY time_created, id';
const PARTS = 'SELECT id, CAST(data AS BLOB) AS data FROM part WHERE message_id = ? ORDER BY id';
const ONLY_IN_NEWER_TABLE = `SELECT 1 FROM session_message
  WHERE type = 'assistant' AND session_id NOT IN (SELECT session_id FROM message) LIMIT 1`;

interface SessionRow {
  readonly id: string;
  readonly parent_id: string | null;
  readonly time_created: number;
}

interface DataRow {
  readonly id: string;
  readonly data: ArrayBuffer;
}

export const isSqlite = (head: Buffer) => head.toString('latin1', 0, 6) === 'SQLite';

/** Opens it for reading only, as it stands at this moment, and gives the names of its tables. */
async function open(path: string): Promise<[Database.Database, Set<string>]> {
  const { default: Sqlite } = await import('libsql');
  // Without its log nobody is writing it, and SQLite must not make one: the folder may be read-only.
  const mode = existsSync(`${path}-wal`) ? 'mode=ro' : 'mode=ro&immutable=1';
  const database = new Sqlite(`${pathToFileURL(path).href}?${mode}`, { timeout: BUSY_TIMEOUT_MS });
  try {
    database.exec('BEGIN');
    const tables = database.prepare(TABLES).all() as { name: string }[];
    return [database, new Set(tables.map(({ name }) => name))];
  } catch (error) {
    database.close();
    throw error;
  }
}

function* exportLines(database: Database.Database, onDamage: (reason: string) => void): Generator<string> {
  const [messages, parts] = [database.prepare(MESSAGES), database.prepare(PARTS)];
  const recordOf = ({ id, data }: DataRow) => {
    const value = parseJson(Buffer.from(data).toString());
    if (value === undefined) onDamage('a row of the database is not valid JSON');
    return { ...object(value), id };
  };
  for (const { id, parent_id, time_created } of database.prepare(SESSIONS).all() as SessionRow[]) {
    const info = { id, parentID: parent_id, time: { created: time_created } };
    for (const row of messages.iterate(id) as Iterable<DataRow>) {
      const message = { info: recordOf(row), parts: (parts.all(row.id) as DataRow[]).map(recordOf) };
      yield `${JSON.stringify({ info, messages: [message] })}\n`;
    }
  }
}

/** The sessions in opencode's database, in the form that `opencode export` writes, with one message a line. */
export async function* readOpencodeDatabase(
  path: string,
  name: string,
  onDamage: (reason: string) => void,
): AsyncGenerator<string> {
  const [database, tables] = await open(path).catch((error) => Promise.reject(unreadable(name, error)));
  try {
    if (!['session', 'message', 'part'].every((table) => tables.has(table)))
      throw new UnknownFormatError(`${name} is an SQLite database, but not opencode's.`);
    if (tables.has('session_message') && database.prepare(ONLY_IN_NEWER_TABLE).all().length > 0)
      onDamage('sessions that opencode keeps only in its session_message table, which is not read');
    yield* exportLines(database, onDamage);
  } catch (error) {
    throw error instanceof UnknownFormatError ? error : unreadable(name, error);
  } finally {
    database.close();
  }
}
