import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { containerOrProcess } from './containers.ts';

// Stand-ins for an engine that answers `docker version`, and for what it does when asked for a container.
const engine = vi.hoisted(() => ({ start: vi.fn() }));
vi.mock('./tools.ts', () => ({ hasTool: () => true, runTool: async () => '' }));
vi.mock('testcontainers', async (original) => {
  const real = await original();
  class GenericContainer extends real.GenericContainer {
    start = engine.start;
  }
  return { ...real, GenericContainer };
});

const asProcess = async () => ({ url: 'a process', stop: async () => {} });
let warn: ReturnType<typeof vi.spyOn>;

beforeEach(() => {
  vi.stubEnv('TEST_SUITE', 'full').stubEnv('TRIMTAB_RIG', '');
  engine.start.mockReset();
  warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
});
afterEach(() => vi.useRealTimers().unstubAllEnvs().restoreAllMocks());

test('a container that starts is used', async () => {
  engine.start.mockResolvedValue({});
  expect((await containerOrProcess('redis', asProcess)).url).toMatch(/^redis:\/\/127\.0\.0\.1:\d+$/);
  expect(warn).not.toHaveBeenCalled();
});

test('a container that fails gives way to a process, with a warning that names the cause', async () => {
  engine.start.mockRejectedValue(new Error('manifest unknown'));
  expect((await containerOrProcess('redis', asProcess)).url).toBe('a process');
  expect(warn).toHaveBeenCalledExactlyOnceWith(
    expect.stringContaining(
      'The redis container did not start (manifest unknown), so redis runs as a process',
    ),
  );
});

test('a container that takes too long gives way to a process, and is stopped when it comes', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  const stop = vi.fn();
  engine.start.mockReturnValue(new Promise((resolve) => setTimeout(resolve, 3_600_000, { stop })));
  const starting = containerOrProcess('redis', asProcess);
  await expect.poll(() => engine.start).toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(90_000);
  expect((await starting).url).toBe('a process');
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('it took over 90 s'));
  await vi.runAllTimersAsync();
  expect(stop).toHaveBeenCalledOnce();
});

test.for([
  ['TEST_SUITE', 'quick'],
  ['TRIMTAB_RIG', 'processes'],
])('with %s=%s no container is tried', async ([name, value]) => {
  vi.stubEnv(name, value);
  expect((await containerOrProcess('clickhouse', asProcess)).url).toBe('a process');
  expect(engine.start).not.toHaveBeenCalled();
});
