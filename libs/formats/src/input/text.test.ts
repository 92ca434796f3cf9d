import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { compress, init } from '@bokuweb/zstd-wasm';
import Database from 'libsql';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { AGENT_SAMPLES } from '../../test/agent-samples.ts';
import { jsonLines, read, SAMPLES } from '../../test/samples.ts';
import { loadFile, readEvents, TooLargeError, UnknownFormatError } from '../index.ts';

function tempPath(name) {
  const folder = mkdtempSync(join(tmpdir(), 'a #folder?'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, name);
}

describe('zstd', () => {
  beforeAll(init);
  const pack = (text) => Buffer.from(compress(Buffer.from(text), 3));
  const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
  const many = jsonLines(
    Array.from({ length: 400 }, (_, n) => ({ ...SAMPLES.events[2], output: `${n}`.repeat(300) })),
  );

  test('is read in chunks of any size, as one frame or several with a skippable one between', async () => {
    const [head, tail] = [jsonLines(SAMPLES.codex.slice(0, 3)), jsonLines(SAMPLES.codex.slice(3))];
    const frames = Buffer.concat([pack(head), hex('502a4d18 01000000 ff'), pack(tail)]);
    for (const bytes of [pack(head + tail), frames])
      for (const chunk of [1, 7, 1000])
        expect(await read(bytes, {}, chunk)).toEqual(await read(SAMPLES.codex));
  });

  test('as the zstd command streams it, with a checksum and no size', async () => {
    expect(
      (
        await read(
          hex(
            '28b52ffd04586101007b2274797065223a2273657373696f6e5f73746172746564222c2273657373696f6e5f6964223a2273227d0a57e3d528',
          ),
        )
      ).events,
    ).toMatchObject([{ session_id: 's' }]);
  });

  test('that is cut off keeps the blocks before the cut, and says so', async () => {
    const path = tempPath('cut.zst');
    writeFileSync(path, pack(many).subarray(0, -20));
    const { events, skips } = await read(readFileSync(path), {}, 500);
    expect(events.length).toBeGreaterThan(200);
    expect(skips.at(-1).reason).toMatch(/zstd data is damaged/);
    expect(loadFile(path).events()).toEqual(events);
  });

  test('keeps to the size limit once unpacked', async () => {
    await expect(read(pack(many), { maxBytes: many.length - 1 })).rejects.toThrow(TooLargeError);
  });

  test.each([
    ['a window over 32 MiB', '28b52ffd 00 80 010000'],
    ['blocks that are too small', `28b52ffd 00 78 ${'000000'.repeat(200)}`],
  ])('is refused with %s', async (cause, bytes) => {
    await expect(read(hex(bytes))).rejects.toThrow(cause);
  });
});

describe("opencode's database", () => {
  const [exported] = AGENT_SAMPLES.opencode;

  function database(path) {
    const db = new Database(path);
    db.exec(`PRAGMA journal_mode = WAL;
      CREATE TABLE session (id, parent_id, time_created);
      CREATE TABLE message (id, session_id, time_created, data);
      CREATE TABLE part (id, message_id, data)`);
    for (const [id, parent] of [
      ['ses_a', null],
      ['ses_b', 'ses_a'],
      ['ses_c', 'ses_b'],
    ]) {
      db.prepare('INSERT INTO session VALUES (?, ?, ?)').run(id, parent, exported.info.time.created);
      for (const { info, parts } of exported.messages.toReversed()) {
        const message = parent ? `${id} ${info.id}` : info.id;
        db.prepare('INSERT INTO message VALUES (?, ?, ?, ?)').run(
          message,
          id,
          info.time.created,
          JSON.stringify(info),
        );
        for (const [index, part] of parts.entries())
          db.prepare('INSERT INTO part VALUES (?, ?, ?)').run(
            part.id ?? `p${index}`,
            message,
            JSON.stringify(part),
          );
      }
    }
    return db;
  }

  async function readPath(path) {
    const [events, skips] = [[], []];
    for await (const batch of readEvents(path, { onSkip: ({ reason }) => skips.push(reason) }))
      events.push(...batch);
    return { events, skips };
  }

  test('gives the events of an export, from rows that are still in its log, with each child under its parent', async () => {
    const path = tempPath('opencode.db');
    const db = database(path);
    const { events } = await readPath(path);
    db.close();
    expect(events.filter(({ depth }) => !depth)).toEqual((await read([exported])).events);
    expect(events.at(-1)).toMatchObject({ session_id: 'ses_c', parent_session_id: 'ses_b', depth: 2 });
  });

  test('is left as it was, and a broken row costs only itself', async () => {
    const [path, copy] = [tempPath('opencode.db'), tempPath('opencode.db')];
    const db = database(path);
    db.exec("INSERT INTO part VALUES ('z', 'm3', x'7bff'); PRAGMA wal_checkpoint(TRUNCATE)");
    db.close();
    writeFileSync(copy, readFileSync(path));
    const { events, skips } = await readPath(copy);
    expect([events.length, skips]).toEqual([21, ['a row of the database is not valid JSON']]);
    expect([readdirSync(join(copy, '..')), readFileSync(copy).equals(readFileSync(path))]).toEqual([
      ['opencode.db'],
      true,
    ]);
  });

  test('another database is in no known format, and one without a path is refused', async () => {
    const path = tempPath('other.db');
    new Database(path).exec('CREATE TABLE notes (text)');
    await expect(readPath(path)).rejects.toThrow(UnknownFormatError);
    await expect(read(readFileSync(path))).rejects.toThrow('by its path');
  });
});
