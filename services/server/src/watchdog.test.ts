import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';

const run = (code) =>
  spawnSync(
    process.execPath,
    [
      '--import=tsx',
      '--input-type=module',
      '-e',
      `import { startWatchdog } from '${new URL('watchdog.ts', import.meta.url)}'; ${code}`,
    ],
    { encoding: 'utf8' },
  );

test('a process whose main thread is stuck is ended, and says why', () => {
  expect(run('startWatchdog(600); for (;;);')).toMatchObject({
    signal: 'SIGKILL',
    stderr: expect.stringContaining('stuck for 0.6 s'),
  });
});

test('so is one with another thread that does not answer', () => {
  expect(run('startWatchdog(600, () => new Promise(() => {})); setInterval(() => {}, 1000);').signal).toBe(
    'SIGKILL',
  );
});

test('a process that is idle for longer than the limit ends by itself', () => {
  expect(run('startWatchdog(2400); setTimeout(() => {}, 4000);')).toMatchObject({ status: 0, stderr: '' });
});
