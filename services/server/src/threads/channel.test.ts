import { MessageChannel } from 'node:worker_threads';
import { OutageError } from '@trimtab/events';
import { WarehouseError } from '@trimtab/warehouse';
import { expect, onTestFinished, test } from 'vitest';
import { connect, fromParcel, serve, toParcel } from './channel.ts';

function served(functions) {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  serve(port1, functions);
  return connect(port2);
}

test('an error keeps its class, fields and stack, even when its cause cannot be copied', async () => {
  const errors = [
    new OutageError('Redis', { retry() {} }),
    new WarehouseError(53, 'wrong type'),
    new RangeError('far'),
  ];
  const remote = served({ fail: (at) => Promise.reject(errors[at]) });
  const [outage, refusal, other] = await Promise.all(
    errors.map((_, at) => remote.fail(at).catch((error) => error)),
  );
  expect(outage).toBeInstanceOf(OutageError);
  expect(outage).toMatchObject({ store: 'Redis', message: errors[0].message, stack: errors[0].stack });
  expect(refusal).toBeInstanceOf(WarehouseError);
  expect(refusal.code).toBe(53);
  expect(other).toMatchObject({ name: 'RangeError', message: 'far' });
});

test('records arrive with their bytes as Buffers', async () => {
  const records = [
    { key: 'é', value: Buffer.from([0, 255]), headers: { a: Buffer.alloc(0) }, timestampMs: 2 ** 42 },
    { key: null, value: null },
  ];
  const remote = served({ echo: async (parcel) => toParcel(fromParcel(parcel)) });
  expect(fromParcel(await remote.echo(toParcel(records)))).toStrictEqual(records);
});
