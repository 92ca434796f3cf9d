import { expect, test } from 'vitest';
import { unpackBatch } from './record-batch.ts';

test('a batch that cannot be decompressed becomes one record, at its last offset, with its bytes', async () => {
  const head = Buffer.alloc(61);
  head.writeUInt32BE(40, 4);
  head.writeInt16BE(1, 21);
  head.writeInt32BE(2, 23);
  const value = Buffer.from('not gzip');
  const records = [];
  await unpackBatch(Buffer.concat([head, value]), 5, 0, records);
  expect(records).toMatchObject([
    { partition: 5, offset: 42, value, headers: { unpack_error: Buffer.from('incorrect header check') } },
  ]);
});
