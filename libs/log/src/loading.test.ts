import { afterEach, expect, test, vi } from 'vitest';

const HEAVY = ['kafkajs', 'lmdb', 'zod', 'lz4-napi', 'snappyjs', '@bokuweb/zstd-wasm'];

afterEach(() => vi.resetModules());

test.for([
  ['./index.ts', []],
  ['./embedded/index.ts', []],
  ['./kafka/index.ts', ['kafkajs']],
  ['./kafka/settings.ts', ['zod']],
])('%s loads only %j', async ([entry, expected]) => {
  const loaded = [];
  for (const name of HEAVY) {
    vi.doMock(name, (original) => {
      loaded.push(name);
      return original();
    });
  }
  await import(entry);
  expect(loaded).toEqual(expected);
});
