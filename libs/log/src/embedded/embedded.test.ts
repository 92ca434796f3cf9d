import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { open } from 'lmdb';
import { expect, test, vi } from 'vitest';
import { collect, logContract, numbered, readAll, upTo } from '../log.contract.ts';
import { openEmbeddedLog } from './index.ts';

function openFolder(ctx) {
  const path = mkdtempSync(join(tmpdir(), 'trimtab-log-'));
  const folder = {
    open() {
      folder.root = open({ path, maxDbs: 32 });
      folder.log = openEmbeddedLog(folder.root);
      return folder.log;
    },
    async close() {
      await folder.log.close();
      await folder.root.close();
    },
  };
  folder.open();
  ctx.onTestFinished(async () => {
    vi.useRealTimers();
    await folder.close();
    rmSync(path, { recursive: true });
  });
  return folder;
}

logContract(async (ctx) => openFolder(ctx).log);

test('records, positions and schemas are there after reopening', async (ctx) => {
  const folder = openFolder(ctx);
  const id = await folder.log.schemas.register('events', '"string"');
  await folder.log.append('events', numbered(10));
  await expect.poll((await collect(folder.log, { group: 'g' })).numbers).toEqual(upTo(10));
  await folder.close();

  const log = folder.open();
  await log.append('events', numbered(5, { from: 10 }));
  await expect.poll((await collect(log, { group: 'g' })).numbers).toEqual(upTo(5, 10));
  expect((await readAll(log, 'events')).map(({ offset }) => offset)).toEqual(upTo(15));
  expect(await log.schemas.lookup(id)).toBe('"string"');
  expect(await log.schemas.register('events', '"int"')).toBe(id + 1);
});

test('refuses a newer format', (ctx) => {
  const { root } = openFolder(ctx);
  root.openDB({ name: 'log.meta' }).putSync('version', 3);
  expect(() => openEmbeddedLog(root)).toThrow(/format 3.*Upgrade Trimtab/);
});

test('a second writer cannot overwrite a record', async (ctx) => {
  const { root, log } = openFolder(ctx);
  const second = openEmbeddedLog(root);
  await log.append('events', numbered(3));
  await expect(second.append('events', numbered(3, { from: 3 }))).rejects.toThrow('another process');
  expect((await readAll(log, 'events')).map(({ value }) => Number(value))).toEqual(upTo(3));
});

test('retention drops old records, but none that a group has yet to read', async (ctx) => {
  const folder = openFolder(ctx);
  const span = async () => (await folder.log.spans('events')).map(({ start, end }) => [start, end])[0];
  vi.useFakeTimers({ toFake: ['Date'], now: 0 });
  await folder.log.append('events', numbered(3000));
  const slow = await collect(folder.log, { group: 'slow' });
  await expect.poll(() => slow.records().length).toBe(3000);
  await slow.consumer.stop();
  await folder.log.append('events', numbered(10, { from: 3000 }));
  vi.setSystemTime(1_000_000);
  await folder.log.append('events', numbered(10, { from: 3010 }));

  await folder.log.retain(500_000);
  expect(await span()).toEqual([3000, 3020]);
  const rewinds = [{ rewindTo: 0 }];
  const resumed = await collect(folder.log, { group: 'slow', onBatch: () => rewinds.pop() });
  await expect.poll(() => resumed.batches.map(({ from }) => from)).toEqual([3000, 0]);
  await folder.log.retain(500_000);
  expect(await span()).toEqual([3010, 3020]);

  vi.setSystemTime(2_000_000);
  await folder.log.retain(500_000);
  await folder.close();
  await folder.open().append('events', numbered(1));
  expect(await span()).toEqual([3020, 3021]);
});

test('older records are packed small, read back the same, and dropped one by one', async (ctx) => {
  const folder = openFolder(ctx);
  const countOf = (name) => folder.root.openDB({ name }).getCount();
  const sent = upTo(4000).map((n) => ({
    key: n % 2 ? `s${n}` : null,
    value: n % 100 ? Buffer.from(`record ${n} `.repeat(100)) : null,
    headers: n % 7 ? undefined : { a: Buffer.from([n % 256]) },
  }));
  vi.useFakeTimers({ toFake: ['Date'] });
  for (let at = 0; at < sent.length; at += 100) {
    vi.setSystemTime(at);
    await folder.log.append('events', sent.slice(at, at + 100));
  }
  await expect.poll(() => countOf('log.events')).toBeLessThan(2000);
  const blocks = [...folder.root.openDB({ name: 'log.events.blocks', encoding: 'binary' }).getRange()];
  expect(Math.max(...blocks.map(({ value }) => value.length))).toBeLessThan(50_000);
  expect(folder.root.openDB({ name: 'log.meta' }).get('version')).toBe(2);
  await folder.close();

  const log = folder.open();
  const stored = sent.map((record, offset) => ({
    ...record,
    partition: 0,
    offset,
    timestampMs: offset - (offset % 100),
  }));
  // Comparing megabytes of Buffers byte by byte takes seconds.
  const asText = (records) =>
    records.map((record) => ({ ...record, value: record.value && String(record.value) }));
  expect(asText(await readAll(log, 'events'))).toEqual(asText(stored));
  expect(await log.offsetAt('events', 0, 650)).toBe(700);
  for (const kept of [700, 3900]) {
    vi.setSystemTime(kept + 1000);
    await log.retain(1000);
    expect(await log.spans('events')).toMatchObject([{ start: kept, end: 4000 }]);
    const rewinds = [{ rewindTo: 0 }];
    const { consumer, batches } = await collect(log, { onBatch: () => rewinds.pop() });
    await expect.poll(() => batches.slice(1).flatMap(({ records }) => records).length).toBe(4000 - kept);
    await consumer.stop();
    expect(asText(await readAll(log, 'events'))).toEqual(asText(stored.slice(kept)));
  }
  expect(countOf('log.events.blocks')).toBe(0);
});

test('retention waits only for the groups that it is given', async (ctx) => {
  const { log } = openFolder(ctx);
  vi.useFakeTimers({ toFake: ['Date'], now: 0 });
  await (await collect(log, { group: 'absent' })).consumer.stop();
  await log.append('events', numbered(10));
  vi.setSystemTime(1_000_000);
  await log.retain(500_000, ['absent']);
  expect(await log.spans('events')).toMatchObject([{ start: 0 }]);
  await log.retain(500_000, ['other']);
  expect(await log.spans('events')).toMatchObject([{ start: 10 }]);
});

test('an idle consumer holds no timer, and a backlog leaves the event loop free between batches', async (ctx) => {
  const { log } = openFolder(ctx);
  await log.append(
    'events',
    upTo(40).map(() => ({ key: 'k', value: Buffer.alloc(100_000) })),
  );
  let turns = 0;
  const turnsSeen = [];
  const seen = await collect(log, {
    onBatch() {
      turnsSeen.push(turns);
      setImmediate(() => turns++);
    },
  });
  await expect.poll(() => seen.records().length).toBe(40);
  expect(turnsSeen).toEqual(upTo(7));

  vi.useFakeTimers();
  await collect(log, { start: 'latest', lingerMs: 100 });
  await vi.advanceTimersByTimeAsync(1000);
  expect(vi.getTimerCount()).toBe(0);
});
