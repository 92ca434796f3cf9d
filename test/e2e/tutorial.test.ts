import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { freePort, needTools, orSkip, ROOT } from '../rig/index.ts';
import { BIN, tempDir } from './harness.ts';

const run = promisify(execFile);

/** The whole of an output as the page shows it, where `...` stands for any text. */
function shownAs(text) {
  const parts = text.split('...').map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return new RegExp(`^${parts.join('.*')}\\s*$`, 's');
}

/** A shell in an empty folder, where `trimtab` is the built command and uses this port. */
function terminal(port) {
  const bin = tempDir();
  writeFileSync(join(bin, 'trimtab'), `#!/bin/sh\nexec node '${BIN}' "$@"\n`, { mode: 0o755 });
  const env = {
    PATH: [bin, dirname(process.execPath), process.env.PATH].join(delimiter),
    TRIMTAB_PORT: String(port),
    TRIMTAB_URL: `http://127.0.0.1:${port}`,
    TRIMTAB_EMBEDDINGS_PROVIDER: 'none',
  };
  return { cwd: tempDir(), env };
}

test('each command of the tutorial prints what the page shows', async (context) => {
  await orSkip(
    context,
    Promise.resolve().then(() => needTools('curl')),
  );
  const port = await freePort();
  const options = terminal(port);
  const page = readFileSync(join(ROOT, 'docs', 'tutorial.md'), 'utf8').replaceAll(':4318', `:${port}`);
  const blocks = [...page.matchAll(/```sh\n(.*?)\n```\n\n```text\n(.*?)\n```/gs)];
  expect(blocks).toHaveLength(page.match(/```sh/g).length);
  const [start, ...steps] = blocks.map(([, command, output]) => ({ command, output: shownAs(output) }));

  const server = spawn('/bin/sh', ['-c', `exec ${start.command}`], options);
  const closed = once(server, 'close');
  context.onTestFinished(async () => {
    server.kill();
    await closed;
  });
  const [firstOutput] = await Promise.race([once(server.stdout, 'data'), closed]);
  expect(String(firstOutput)).toMatch(start.output);

  for (const { command, output } of steps) {
    const printed = async () => (await run('/bin/sh', ['-ec', command], options)).stdout;
    // The page says that the search index trails the events.
    if (command.startsWith('trimtab search')) await expect.poll(printed).toMatch(output);
    else expect(await printed(), command).toMatch(output);
  }
  const [, link] = /<(http:.*?)>/.exec(page);
  expect((await fetch(link, { headers: { accept: 'text/html' } })).status).toBe(200);
});
